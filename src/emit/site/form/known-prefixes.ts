import { groupedBy, memoized } from "../../../cache.js";
import { entriesOf, isObject, type Json, member } from "../../../json/value.js";
import { contextOf } from "../../../register/context.js";
import type { Register } from "../../../register/register.js";
import type { SchemaNode } from "../../../schema/node.js";
import { reachable } from "../../../schema/walk.js";
import type { PackedRules } from "./packed-rules.js";

type Prefix = [name: string, namespace: string];

const termsOf = (contexts: Json[]): [string, Json][] => contexts.flat().filter(isObject).flatMap(entriesOf);

function prefixesAmong(terms: [string, Json][]): Prefix[] {
  return terms.flatMap(([name, term]): Prefix[] => {
    const iri = member(term, "@id") ?? term;
    return typeof iri === "string" && !/[@:]/.test(name) && /[:/?#@[\]]$/.test(iri) ? [[name, iri]] : [];
  });
}

/** A schema may use a prefix that only another block defines. Where blocks disagree on one, to pick would be a guess. */
const agreedIn = memoized(async (register: Register): Promise<Prefix[]> => {
  const contexts: Json[] = [];
  for (const block of register.blocks) contexts.push((await contextOf(register, block)).context ?? {});
  const byName = groupedBy(prefixesAmong(termsOf(contexts)), ([name]) => name);
  return [...byName.values()].filter((all) => new Set(all.map(([, iri]) => iri)).size === 1).flat();
});

/**
 * The namespaces that a form can declare in a record, by prefix. They come from the register's other blocks, the constants
 * that the schema has for any `@context`, the examples' prefixes and the block's context. The later wins, as it does when a
 * record is read.
 */
export async function knownPrefixes(
  register: Register,
  root: SchemaNode,
  { prefixes, contexts }: PackedRules,
): Promise<Record<string, string>> {
  const ofSchema = [...reachable([root])]
    .flatMap((node) => [...(node.members("properties").get("@context")?.core.members("properties") ?? [])])
    .map(([name, node]): [string, Json] => [name, node.core.data("const") ?? null]);
  const own = prefixesAmong([...ofSchema, ...termsOf([prefixes, ...contexts])]);
  return Object.fromEntries([...(await agreedIn(register)), ...own]);
}
