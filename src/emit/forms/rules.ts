import { memoized } from "../../cache.js";
import { isObject, type Json, member } from "../../json/value.js";
import { keywordOf } from "../../schema/keywords.js";
import type { SchemaNode } from "../../schema/node.js";
import type { Checks } from "./checks.js";
import { undrawnOf } from "./drawn-keywords.js";
import { type EffectiveSchema, effectiveOf } from "./effective-schema.js";
import { areDisjoint } from "./markers.js";

const areExclusive = memoized((branches: readonly SchemaNode[]): boolean => {
  const effectives = branches.map(effectiveOf);
  const values = effectives.flatMap((effective) => effective.values ?? []);
  const isCodeList =
    effectives.every((effective) => effective.values) && values.every((value) => typeof value === "string");
  if (isCodeList) return new Set(values).size === values.length;
  return effectives.every((effective, index) =>
    effectives.slice(index + 1).every((other) => areDisjoint(effective, other)),
  );
});

/** The keywords of a part that are left to check. An `if` that is always met has its `then` among the parts. */
function openKeywords(part: SchemaNode, { narrowing: { decided, outcomes } }: EffectiveSchema): string[] {
  const isMet = decided?.includes(part) && outcomes?.includes(part.child("then") as SchemaNode);
  return isMet ? undrawnOf(part).filter((name) => keywordOf(name).group !== "if") : undrawnOf(part);
}

/** JSON Forms marks the fields that a union's branches require only if those branches look like objects. */
export function withMarkedFields(union: Json): Json {
  const branches = member(union, "anyOf");
  if (!isObject(union) || !Array.isArray(branches)) return union;
  return { ...union, anyOf: branches.map((it) => (isObject(it) && it.required ? { properties: {}, ...it } : it)) };
}

/** What holds for an effective schema beside its drawn keywords. */
export function rulesOf(checks: Checks, effective: EffectiveSchema): Json[] {
  const counted = checks.relax ? [] : effective.takenOneOfs.filter(({ branches }) => !areExclusive(branches));
  const unions = [...effective.unions, ...counted].map(({ part, keyword }) => {
    const rule = checks.keywords(part, [keyword]);
    return withMarkedFields(rule);
  });
  return [
    ...effective.parts.map((part) => checks.keywords(part, openKeywords(part, effective))),
    ...effective.leftovers.map((node) => checks.of(node)),
    ...unions,
  ];
}
