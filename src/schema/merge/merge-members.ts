import type { Keywords, SchemaNode } from "../node.js";
import { regExpOf } from "../pattern.js";
import { acceptsAll } from "../same-schema.js";

/** What the rules for one keyword group work with. */
export interface MergeTarget {
  keywords: Keywords;
  /** The one schema that means all of these. */
  merge(conjuncts: SchemaNode[]): SchemaNode;
  /** Keeps keywords of a part that cannot be merged exactly, in the residual `allOf`. */
  leave(part: SchemaNode, keywords: Keywords): void;
  /** Which of the schemas that several parts give one property still count. */
  choose(name: string, declared: SchemaNode[]): SchemaNode[];
  /** The schema `true`. */
  anything(at: SchemaNode): SchemaNode;
}

function collect(parts: SchemaNode[], keyword: string): Map<string, SchemaNode[]> {
  const byKey = new Map<string, SchemaNode[]>();
  for (const part of parts) {
    for (const [key, schema] of part.members(keyword)) {
      if (!byKey.get(key)?.push(schema)) byKey.set(key, [schema]);
    }
  }
  return byKey;
}

/** For a map whose entries hold each on its own: `patternProperties` and `dependentSchemas`. */
export function mergeByKey(keyword: string, parts: SchemaNode[], target: MergeTarget): void {
  if (!parts.some((part) => part.has(keyword))) return;
  const merged = [...collect(parts, keyword)].map(([key, schemas]) => [key, target.merge(schemas)] as const);
  target.keywords.set(keyword, new Map(merged));
}

/**
 * A part's `additionalProperties` goes on applying to the names that only other parts declare.
 * @param parts by precedence
 * @param inWrittenOrder the parts that have `properties`
 */
export function mergeProperties(parts: SchemaNode[], inWrittenOrder: SchemaNode[], target: MergeTarget): void {
  const allPatterns = collect(parts, "patternProperties");
  const closers = new Map<SchemaNode, RegExp[]>();
  const additional: SchemaNode[] = [];
  for (const part of parts) {
    const rest = part.child("additionalProperties");
    if (!rest) continue;
    const patterns = [...part.members("patternProperties").keys()].map(regExpOf);
    if (parts.length === 1 || acceptsAll(rest)) additional.push(rest);
    else if (patterns.length === allPatterns.size && patterns.every((pattern) => pattern !== undefined)) {
      additional.push(rest);
      closers.set(part, patterns);
    } else {
      // No single keyword says "names that match their pattern and not ours".
      const scope: Keywords = new Map();
      for (const keyword of ["properties", "patternProperties"]) {
        const names = [...part.members(keyword).keys()];
        if (names.length > 0) scope.set(keyword, new Map(names.map((name) => [name, target.anything(part)])));
      }
      target.leave(part, scope.set("additionalProperties", target.merge([rest])));
    }
  }

  const byPrecedence = collect(parts, "properties");
  const properties = new Map<string, SchemaNode>();
  for (const [name, written] of collect(inWrittenOrder, "properties")) {
    const chosen = target.choose(name, written);
    const conjuncts = chosen === written ? (byPrecedence.get(name) ?? []) : chosen;
    const undeclared = [...closers]
      .filter(([part, patterns]) => !part.members("properties").has(name) && !patterns.some((it) => it.test(name)))
      .map(([part]) => part.child("additionalProperties") as SchemaNode);
    properties.set(name, target.merge([...undeclared, ...conjuncts]));
  }
  if (inWrittenOrder.length > 0) target.keywords.set("properties", properties);
  mergeByKey("patternProperties", parts, target);
  if (additional.length > 0) target.keywords.set("additionalProperties", target.merge(additional));
}

/** At each position, every part has its say: by `prefixItems` where that is long enough, else by `items`. */
export function mergeItems(parts: SchemaNode[], target: MergeTarget): void {
  const at = (index: number): SchemaNode[] =>
    parts.flatMap((part) => part.list("prefixItems")[index] ?? part.child("items") ?? []);
  const length = Math.max(...parts.map((part) => part.list("prefixItems").length));
  if (length > 0)
    target.keywords.set(
      "prefixItems",
      Array.from({ length }, (_, index) => target.merge(at(index))),
    );
  if (at(length).length > 0) target.keywords.set("items", target.merge(at(length)));
}
