import { type Diagnostic, warning } from "../../diagnostics/diagnostic.js";
import type { JsonObject } from "../../json/value.js";
import { stringsOf } from "../../json/value.js";
import type { Block } from "../../register/block.js";
import { requiredUris } from "../../register/conformance.js";
import type { Register } from "../../register/register.js";
import { identifierIn } from "../../schema/link/uri.js";
import type { SchemaNode } from "../../schema/node.js";
import { conjunctsUpTo } from "../../schema/query/in-place.js";
import { claim, isIdentifier, plain, prose, slugOf } from "./asciidoc-text.js";
import { schemaDemand, shapeDemands } from "./block-demands.js";
import { type Clause, isClass, type Kind, type Mention, type Provision, provision, tailOf } from "./model.js";
import { type Demand, operationDemands } from "./operation-statements.js";
import { writtenRequirements } from "./written-requirements.js";

/** A block, with what its sources give. */
export interface Specified {
  block: Block;
  root?: SchemaNode;
  /** Its whole OpenAPI document. */
  api?: JsonObject;
}

/** The blocks of this register that a block's metadata builds on. */
export function declaredBases({ blocks }: Register, { metadata }: Block, keys: string[]): Block[] {
  const named = keys.flatMap((key) => stringsOf(metadata[key])).map(identifierIn);
  return blocks.filter(({ identifier }) => named.includes(identifier));
}

const nameOf = ({ metadata, name }: Block): string => stringsOf(metadata.name)[0]?.trim() || name;
const titleOf = (block: Block): string => prose(nameOf(block));

/** By folder name, or by path where two folders share one. Worked out for all blocks, so that a part has the same. */
function slugsOf(blocks: readonly Block[]): Map<Block, string> {
  const names = blocks.map(({ name }) => slugOf(name));
  const taken = new Set<string>();
  const isShared = (name: string): boolean => names.indexOf(name) !== names.lastIndexOf(name);
  return new Map(
    blocks.map((it) => [it, claim(slugOf(isShared(slugOf(it.name)) ? it.path : it.name) || "block", taken)]),
  );
}

/** Turns each block into a requirements class and a conformance class, beside the classes that its author wrote. */
export class Clauses {
  readonly diagnostics: Diagnostic[] = [];
  private readonly slugs: Map<Block, string>;
  private readonly byRoot = new Map<string, Block>();
  private readonly classes = new Map<Block, [requirements: Provision, conformance: Provision]>();
  private readonly keptUris = new Set<string>();

  constructor(
    private readonly register: Register,
    private readonly specified: Specified[],
    private readonly base: string,
  ) {
    this.slugs = slugsOf(register.blocks);
    for (const { block, root } of specified)
      if (root?.origin.pointer === "") this.byRoot.set(root.origin.document.url, block);
  }

  private blockOfRoot({ origin }: SchemaNode): Block | undefined {
    return origin.pointer === "" ? this.byRoot.get(origin.document.url) : undefined;
  }

  /** The conformance URI that a block already has, unless another has taken it. */
  private keptUriOf({ block, root }: Specified): string | undefined {
    const demanded = root ? requiredUris(this.register, root).filter((it) => it.block === block) : [];
    const uris = [...stringsOf(block.metadata.conformanceClasses), ...demanded.map(({ uri }) => uri)];
    const uri = uris.find((it) => URL.canParse(it) && !this.keptUris.has(it));
    if (uri === undefined || isIdentifier(uri)) return uri && this.keptUris.add(uri) && uri;
    const place =
      demanded.find((it) => it.uri === uri)?.node.place() ?? block.metadataDocument?.place("/conformanceClasses");
    this.diagnostics.push(
      warning("spec-identifier", `"${uri}" cannot be an identifier, so the class gets a new one`, place),
    );
    return undefined;
  }

  /** The blocks that apply to the whole instance, and the references to those of other registers. */
  private basesOf({ block, root, api }: Specified): (Block | string)[] {
    const bases = new Set<Block | string>(
      declaredBases(this.register, block, api ? ["isProfileOf", "dependsOn"] : ["isProfileOf"]),
    );
    const nameOfBase = (node: SchemaNode): Block | string | undefined => {
      const { url } = node.origin.document;
      return this.blockOfRoot(node) ?? (node.origin.pointer === "" && /^https?:/.test(url) ? url : undefined);
    };
    for (const base of root ? conjunctsUpTo(root, nameOfBase).named : []) bases.add(base);
    // What an API depends on may be a schema of its bodies, which has another target type.
    const isApi = (it: Block): boolean => this.specified.some((other) => other.block === it && other.api);
    return [...bases].filter((it) => (typeof it === "string" ? isIdentifier(it) : it !== block && (!api || isApi(it))));
  }

  /** The class of the author's that has the block's own identifier, or else a new one. */
  private classOf(kind: Kind, { block }: Specified, identifiers: string[], written: Provision[]): Provision {
    const same = written.find(
      (it) => it.kind === kind && identifiers.some((other) => tailOf(it.identifier.text) === tailOf(other)),
    );
    if (same) return same;
    const place = block.metadataDocument?.place("") ?? { file: this.register.store.nameOf(block.dir) };
    const made = provision(kind, { text: identifiers[0] as string, place }, titleOf(block));
    written.unshift(made);
    return made;
  }

  private async clauseOf(specified: Specified): Promise<Clause> {
    const { register, diagnostics, base } = this;
    const { block, root, api } = specified;
    const slug = this.slugs.get(block) as string;
    const provisions = writtenRequirements(register, block, diagnostics);
    const abstract = stringsOf(block.metadata.abstract)[0]?.trim();
    const clause = { title: titleOf(block), anchor: `clause-${slug}`, lead: abstract && prose(abstract), provisions };
    const reference = (node: SchemaNode): string | undefined => {
      const other = this.blockOfRoot(node);
      // Without a text of its own, Metanorma would print "a valid Clause 7".
      return other && `<<clause-${this.slugs.get(other)},${plain(nameOf(other)).replaceAll(">", "&#62;")}>>`;
    };
    const { required, advised } = await shapeDemands(register, block, diagnostics);
    const demands: Demand[] = [
      root ? schemaDemand(register, block, root, reference) : [],
      required ?? [],
      api ? operationDemands(api) : [],
    ].flat();
    if (demands.length === 0) return clause;

    const uris = [this.keptUriOf(specified) ?? [], `${base}/conf/${slug}`].flat();
    const conformance = this.classOf("conformance_class", specified, uris, provisions);
    const paired = conformance.targets.map(({ text }) => text);
    const requirements = this.classOf("requirements_class", specified, [...paired, `${base}/req/${slug}`], provisions);
    if (requirements.subjects.length === 0)
      requirements.subjects.push({ text: api ? "Web API" : root ? "JSON document" : "RDF graph" });
    if (paired.length === 0) conformance.targets.push({ ...requirements.identifier });
    this.classes.set(block, [requirements, conformance]);

    const className = /^\/req\/(.+)/.exec(tailOf(requirements.identifier.text))?.[1] ?? slug;
    const taken = new Set(provisions.map(({ identifier }) => identifier.text.replace(/.*\//, "")));
    const add = (to: Provision, kind: Kind, path: string, title: string, more: Partial<Provision>): Mention => {
      const identifier = { text: path, place: to.place };
      provisions.push(provision(kind, identifier, title, more));
      to.members.push({ ...identifier });
      return { ...identifier };
    };
    const fieldsOf = ({
      statement,
      parts,
      guidance = "",
    }: Pick<Demand, "statement" | "parts" | "guidance">): Provision["fields"] => [
      ["statement", statement],
      ...parts.map((part): [string, string] => ["part", part]),
      ["guidance", guidance],
    ];
    for (const demand of demands) {
      const { purpose, steps } = demand;
      const title = `${titleOf(block)}: ${demand.title}`;
      const name = `${className}/${claim(demand.name, taken)}`;
      const target = add(requirements, "requirement", `/req/${name}`, title, { fields: fieldsOf(demand) });
      add(conformance, "abstract_test", `/conf/${name}`, title, {
        targets: [target],
        fields: [["test-purpose", purpose]],
        steps,
      });
    }
    if (advised)
      add(requirements, "recommendation", `/rec/${className}/${claim("advice", taken)}`, `${titleOf(block)}: advice`, {
        fields: fieldsOf(advised),
      });
    return clause;
  }

  /** Gives classes their whole URI, and writes each reference as its definition, since Metanorma compares text. */
  private settle(all: Provision[]): void {
    const relative = all
      .filter((it) => isClass(it) && it.identifier.text.startsWith("/"))
      .map((it) => it.identifier.text);
    const settled = new Map(relative.map((text) => [text, this.base + text]));
    const anchors = new Set<string>();
    for (const it of all) {
      for (const mention of [it.identifier, ...it.targets, ...it.inherits, ...it.members]) {
        mention.text = settled.get(mention.text) ?? mention.text;
      }
      for (const field of it.fields) field[1] = settled.get(field[1]) ?? field[1];
      it.anchor = claim(
        `${it.kind.replace(/(\w)[a-z]+_?/g, "$1")}-${slugOf(tailOf(it.identifier.text).replace(/^\/\w+\/|^\w+:\/\/[^/]+/, ""))}`,
        anchors,
      );
    }
    // modspec-ruby's files name the target type on the conformance class.
    for (const { targets, fields } of all.filter(({ kind }) => kind === "conformance_class")) {
      const text = fields.flatMap(
        ([key, value]) => (key === "classification" && /^target type: *(.+)/i.exec(value)?.[1]) || [],
      )[0];
      const target = all.find(({ identifier }) => identifier.text === targets[0]?.text);
      if (text && target?.subjects.length === 0) target.subjects.push({ text });
    }
  }

  async make(): Promise<Clause[]> {
    const clauses: Clause[] = [];
    for (const it of this.specified) clauses.push(await this.clauseOf(it));
    for (const it of this.specified) {
      for (const [index, made] of this.classes.get(it.block)?.entries() ?? []) {
        const inherited = this.basesOf(it).flatMap((base) =>
          typeof base === "string"
            ? index === 0
              ? base
              : []
            : (this.classes.get(base)?.[index]?.identifier.text ?? []),
        );
        made.inherits.push(...inherited.map((text) => ({ text, place: made.place })));
      }
    }
    this.settle(clauses.flatMap(({ provisions }) => provisions));
    return clauses
      .filter(({ provisions }) => provisions.length > 0)
      .map((it) => ({ ...it, provisions: inReadingOrder(it.provisions) }));
  }
}

/** Each class, then its members. */
function inReadingOrder(provisions: Provision[]): Provision[] {
  const membersOf = ({ members }: Provision): Provision[] =>
    provisions.filter(({ identifier }) => members.some(({ text }) => text === identifier.text));
  return [...new Set([...provisions.filter(isClass).flatMap((it) => [it, ...membersOf(it)]), ...provisions])];
}
