import { cached } from "../../cache.js";
import { entriesOf, isObject, type Json } from "../../json/value.js";
import type { Block } from "../../register/block.js";
import { contextOf } from "../../register/context.js";
import { documentsIn, type Sweep } from "./sweep.js";

/** In Turtle, SPARQL, XML, or JSON that is only quoted. */
const DECLARATION =
  /(?:@?prefix\s+([\p{L}][\p{L}\p{N}_.-]*)?:\s*<|xmlns:([\w.-]+)=["']|"([\w.-]+)":\s*"(?=https?:[^"\s]*[/#]"))([^\s<>"']+)/giu;
/** The keys whose maps bind prefixes. */
export const PREFIX_MAPS = ["@context", "prefixes", "x-jsonld-prefixes", "x-jsonld-extra-terms"];

export function prefixesIn(text: string): [prefix: string, namespace: string][] {
  return [...text.matchAll(DECLARATION)].map(([, turtle, xml, json, iri]) => [
    turtle ?? xml ?? json ?? "",
    iri as string,
  ]);
}

/** A local part that needs no escape in any syntax. */
export const isSimpleLocal = (local: string): boolean => /^[\p{L}\p{N}_]([\p{L}\p{N}_.-]*(?<!\.))?$/u.test(local);

type Tally = Map<string, Map<string, number>>;

const commonest = (counts: Map<string, number> | undefined): [string, number][] =>
  [...(counts ?? [])].sort((a, b) => b[1] - a[1]);

/** How a register's files bind their prefixes, for a name whose own file does not say. */
export class UsualPrefixes {
  private readonly all: Tally = new Map();
  private readonly byBlock = new Map<Block | undefined, Tally>();

  static async of({ register, files }: Sweep): Promise<UsualPrefixes> {
    const usual = new UsualPrefixes();
    for (const file of files.values()) {
      const { language, passage, block } = file;
      if (language === "turtle") for (const [prefix, iri] of prefixesIn(passage.text)) usual.add(block, prefix, iri);
      if (!/json|yaml/.test(language) || !PREFIX_MAPS.some((key) => passage.text.includes(key))) continue;
      const keys = file.isExample || file.isRecord ? ["@context"] : PREFIX_MAPS;
      for (const it of documentsIn(file)) usual.collect(block, it.parse(language)?.value, keys);
    }
    for (const block of register.blocks)
      usual.collect(block, (await contextOf(register, block)).context, ["@context"], true);
    return usual;
  }

  /** @param keys those whose maps bind prefixes */
  private collect(block: Block | undefined, value: Json | undefined, keys: string[], isMap = false): void {
    if (Array.isArray(value)) for (const item of value) this.collect(block, item, keys, isMap);
    for (const [key, inner] of isObject(value) ? entriesOf(value) : []) {
      const iri = isObject(inner) && inner["@prefix"] === true ? inner["@id"] : inner;
      if (isMap && typeof iri === "string" && key[0] !== "@" && (iri !== inner || /[/#:]$/.test(iri)))
        this.add(block, key, iri);
      else if (typeof inner === "object") this.collect(block, inner, keys, keys.includes(key));
    }
  }

  private add(block: Block | undefined, prefix: string, namespace: string): void {
    for (const tally of prefix === "" ? [] : [this.all, cached(this.byBlock, block, () => new Map())]) {
      const counts = cached(tally, prefix, () => new Map());
      counts.set(namespace, (counts.get(namespace) ?? 0) + 1);
    }
  }

  /** Each with how often it is bound, the commonest first. */
  namespacesOf(prefix: string): [string, number][] {
    return commonest(this.all.get(prefix));
  }

  /** What the block's files mostly mean by a prefix, or else the register's. */
  namespaceOf(prefix: string, block?: Block): string | undefined {
    const counts = (block && this.byBlock.get(block)?.get(prefix)) ?? this.all.get(prefix);
    return counts && commonest(counts)[0]?.[0];
  }

  /** Each prefix with its commonest namespace, the most used first. */
  get bindings(): [prefix: string, namespace: string][] {
    const counted = [...this.all.keys()].map(
      (prefix) => [prefix, ...(this.namespacesOf(prefix)[0] as [string, number])] as const,
    );
    return counted.sort((a, b) => b[2] - a[2]).map(([prefix, namespace]) => [prefix, namespace]);
  }
}
