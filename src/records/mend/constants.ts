// The constants that a schema leaves no choice about.
import { memoized } from "../../cache.js";
import { type Json, jsonEqual, stringsOf } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import { type Conjuncts, childrenOf, conjunctsOf, possibleSchemas, unionsOf } from "../../schema/query/in-place.js";
import { declarationsOf, requiredOf } from "../../schema/query/members.js";
import { constantsOf } from "../../schema/query/values.js";

const isAmong = (values: Json[], value: Json): boolean => values.some((it) => jsonEqual(it, value));

/** The `contains` schemas that some item has to fit. */
export const containsRules = (parts: Conjuncts): SchemaNode[] =>
  childrenOf(
    parts.filter((part) => part.data("minContains") !== 0),
    "contains",
  );

/** What every valid value is, has as an item, or has as its `@id`. */
export function demandedConstants(nodes: Conjuncts, outer: Conjuncts = []): Json[] {
  const parts = conjunctsOf(nodes).filter((part) => !outer.includes(part));
  const allowed = constantsOf(parts);
  if (allowed) return allowed.length === 1 ? allowed : [];
  const within = (inner: Conjuncts): Json[] => (inner.length > 0 ? demandedConstants(inner, [...outer, ...parts]) : []);
  const ofUnions = unionsOf(parts).flatMap(({ branches: [first, ...others] }) =>
    others.reduce(
      (common, branch) => {
        const own = common.length > 0 ? within([branch]) : [];
        return common.filter((it) => isAmong(own, it));
      },
      within(first ? [first] : []),
    ),
  );
  const hasItems = parts.some((part) => Number(part.data("minItems")) > 0);
  const all = [
    ...containsRules(parts).flatMap((rule) => within([rule])),
    ...(hasItems ? within(childrenOf(parts, "items")) : []),
    ...(requiredOf(parts).includes("@id") ? within(declarationsOf(parts, "@id")) : []),
    ...ofUnions,
  ];
  return all.filter((value, index) => !isAmong(all.slice(0, index), value));
}

/** The texts that a schema names as its value, in any branch. */
export const constantTexts = memoized((node: SchemaNode): string[] =>
  possibleSchemas(node).flatMap((it) => [...stringsOf(it.data("const")), ...stringsOf(it.data("enum"))]),
);

/** Whether a member with this schema tells what kind of thing its object is, as `@type` does. */
export const tellsKind = memoized((node: SchemaNode): boolean =>
  possibleSchemas(node).some(
    (it) => it.has("const") || it.has("enum") || containsRules([it]).some((rule) => constantTexts(rule).length > 0),
  ),
);
