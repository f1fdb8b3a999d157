import { entriesOf, isObject, type Json, member } from "../../../json/value.js";
import type { SchemaNode } from "../../../schema/node.js";
import { reachable } from "../../../schema/walk.js";
import type { PackedRules } from "./packed-rules.js";

/**
 * The namespaces that a form can declare in a record, by prefix. They come from the constants that the schema has for any
 * `@context`, the examples' prefixes and the block's context. The later wins, as it does when a record is read.
 */
export function knownPrefixes(root: SchemaNode, { prefixes, contexts }: PackedRules): Record<string, string> {
  const ofSchema = [...reachable([root])]
    .flatMap((node) => [...(node.members("properties").get("@context")?.core.members("properties") ?? [])])
    .map(([name, node]): [string, Json] => [name, node.core.data("const") ?? null]);
  const terms = [...ofSchema, ...[prefixes, ...contexts.flat()].filter(isObject).flatMap(entriesOf)];
  return Object.fromEntries(
    terms.flatMap(([name, term]) => {
      const iri = member(term, "@id") ?? term;
      return typeof iri === "string" && !/[@:]/.test(name) && /[:/?#@[\]]$/.test(iri) ? [[name, iri]] : [];
    }),
  );
}
