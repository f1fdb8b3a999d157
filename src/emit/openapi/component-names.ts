import type { ParsedDocument } from "../../diagnostics/place.js";
import type { Block, LinkedBlock } from "../../register/block.js";
import type { Register } from "../../register/register.js";
import type { SchemaNode } from "../../schema/node.js";
import { TypeNamer } from "../../schema/render/names.js";
import { claimName, graphInForce, schemasToName } from "../named-schemas.js";

export interface Components {
  /** Every component, by name. */
  schemas: Map<string, SchemaNode>;
  /** The name by which a schema is referred to. */
  names: Map<SchemaNode, string>;
}

/** OpenAPI allows only these characters in a component's name. */
function legal(name: string): string {
  return (
    name
      .normalize("NFKD")
      .replace(/\p{M}/gu, "")
      .replace(/[^\w.-]+/g, "_") || "_"
  );
}

/** A block goes by its folder's name, or by its path where another block of the register has that name too. */
function blockNames({ blocks }: Register, taken: Set<string>): Map<Block, string> {
  const counts = new Map<string, number>();
  for (const { name } of blocks) counts.set(legal(name), (counts.get(legal(name)) ?? 0) + 1);
  const wanted = ({ name, path }: Block): string =>
    legal(counts.get(legal(name)) === 1 ? name : path.replaceAll("/", "."));
  return new Map(blocks.map((block) => [block, claimName(wanted(block), taken)]));
}

/** A component for each block and each `$defs` entry that is a type (`block.Entry`), and for what they refer to. */
export function componentsOf(register: Register, blocks: readonly LinkedBlock[]): Components {
  const taken = new Set<string>();
  const ofBlock = blockNames(register, taken);
  const schemas = new Map<string, SchemaNode>();
  const names = new Map<SchemaNode, string>();
  const add = (name: string, node: SchemaNode): void => {
    schemas.set(name, node);
    if (!names.has(node)) names.set(node, name);
  };
  for (const { block, schema } of blocks) {
    const { root, definitions } = graphInForce(schema, register.settings.merge);
    const name = ofBlock.get(block) as string;
    add(name, root);
    for (const [key, node] of definitions) if (!node.isAlias) add(claimName(legal(`${name}.${key}`), taken), node);
  }

  const namers = new Map<ParsedDocument, TypeNamer>();
  for (const { schema } of blocks) {
    const namer = new TypeNamer(schema);
    for (const document of schema.documents) if (!namers.has(document)) namers.set(document, namer);
  }
  for (const node of schemasToName([...names.keys()]).filter((it) => !names.has(it))) {
    const { document, pointer } = node.origin;
    const home = register.blockOf(document);
    const homeName = home && (ofBlock.get(home) as string);
    const own = namers.get(document)?.preferredName(node) ?? "schema";
    if (homeName && pointer === "" && document.path === home.schemaPath && !schemas.has(homeName)) add(homeName, node);
    else add(claimName(legal(homeName ? `${homeName}.${own}` : own), taken), node);
  }
  return { schemas, names };
}
