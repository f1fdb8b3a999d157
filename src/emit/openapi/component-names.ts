import type { ParsedDocument } from "../../diagnostics/place.js";
import type { Block, LinkedBlock } from "../../register/block.js";
import type { Register } from "../../register/register.js";
import type { LinkedSchema } from "../../schema/link/linker.js";
import type { SchemaNode } from "../../schema/node.js";
import { TypeNamer } from "../../schema/render/names.js";
import { reachable } from "../../schema/walk.js";
import { claimName, componentName, graphInForce, schemasToName } from "../named-schemas.js";

/** A block goes by its folder's name, or by its path where another block of the register has that name too. */
function blockNames({ blocks }: Register, taken: Set<string>): Map<Block, string> {
  const counts = new Map<string, number>();
  for (const { name } of blocks) counts.set(componentName(name), (counts.get(componentName(name)) ?? 0) + 1);
  const wanted = ({ name, path }: Block): string =>
    componentName(counts.get(componentName(name)) === 1 ? name : path.replaceAll("/", "."));
  return new Map(blocks.map((block) => [block, claimName(wanted(block), taken)]));
}

/** The schemas of `components.schemas`, and their names. */
export class Components {
  readonly schemas = new Map<string, SchemaNode>();
  /** The name by which a schema is referred to. */
  readonly names = new Map<SchemaNode, string>();
  private readonly taken: Set<string>;
  private readonly ofBlock: Map<Block, string>;
  private readonly namers = new Map<ParsedDocument, TypeNamer>();

  /** @param own an API's own components, which keep their names */
  constructor(
    private readonly register: Register,
    own: ReadonlyMap<string, SchemaNode> = new Map(),
  ) {
    this.taken = new Set(own.keys());
    this.ofBlock = blockNames(register, this.taken);
    for (const [name, node] of own) this.add(name, node);
    // One that only points to a block takes its place, or the block would need a second name.
    for (const [name, { ref, keywords }] of own)
      if (ref && keywords.size === 1 && !this.names.has(ref)) this.add(name, ref);
  }

  private add(name: string, node: SchemaNode): void {
    this.schemas.set(name, node);
    if (!this.names.has(node)) this.names.set(node, name);
  }

  /** A component for the block, and for each `$defs` entry that is a type (`block.Entry`). */
  addBlock({ block, schema }: LinkedBlock): void {
    const { root, definitions } = graphInForce(schema, this.register.settings.merge);
    const name = this.ofBlock.get(block) as string;
    this.add(name, root);
    for (const [key, node] of definitions)
      if (!node.isAlias) this.add(claimName(componentName(`${name}.${key}`), this.taken), node);
    this.learnNames(schema);
  }

  learnNames(schema: LinkedSchema): void {
    const namer = new TypeNamer(schema);
    for (const document of schema.documents) if (!this.namers.has(document)) this.namers.set(document, namer);
  }

  /** Names those that are `wanted`, and whatever a component or an inline schema refers to. */
  complete(linked: LinkedSchema[], wanted: SchemaNode[], inline: SchemaNode[]): void {
    for (const schema of linked) this.learnNames(schema);
    const roots = [...this.names.keys(), ...wanted.filter((node) => this.nameOfSameSource(node) === undefined)];
    const referred = new Set([...roots, ...[...reachable([...roots, ...inline])].map(({ ref }) => ref?.core)]);
    const unnamed = new Set(inline.filter((node) => !referred.has(node)));
    for (const node of schemasToName([...roots, ...inline]))
      if (!this.names.has(node) && !unnamed.has(node)) this.add(this.newName(node), node);
  }

  nameOf(node: SchemaNode): string {
    return this.names.get(node) ?? (this.nameOfSameSource(node) as string);
  }

  /** Merging by override makes other nodes of the same source. */
  private nameOfSameSource({ origin: { document, pointer } }: SchemaNode): string | undefined {
    return [...this.names].find(([{ origin }]) => origin.document === document && origin.pointer === pointer)?.[1];
  }

  private newName(node: SchemaNode): string {
    const { document, pointer } = node.origin;
    const home = this.register.blockOf(document);
    const homeName = home && (this.ofBlock.get(home) as string);
    if (homeName && pointer === "" && document.path === home.schemaPath && !this.schemas.has(homeName)) return homeName;
    const component = /^\/components\/schemas\/([^/]+)$/.exec(pointer)?.[1];
    const own = this.namers.get(document)?.preferredName(node) ?? "schema";
    return claimName(componentName(component ?? (homeName ? `${homeName}.${own}` : own)), this.taken);
  }
}
