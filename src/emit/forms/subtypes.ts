import { memoized } from "../../cache.js";
import type { SchemaNode } from "../../schema/node.js";
import { constraintsOf, sameKeywords } from "../../schema/same-schema.js";
import { humanize } from "../labels.js";
import { type EffectiveSchema, effectiveOf } from "./effective-schema.js";
import { markersOf } from "./markers.js";
import { madeNode } from "./nodes.js";

/** For "if its `@type` is X, then it has these properties": the schema of an X. */
const subtypeIn = memoized((part: SchemaNode): SchemaNode | undefined => {
  const [test, outcome] = [part.child("if"), part.child("then")];
  const [name] = (test && markersOf(effectiveOf(test)).get("@type")) ?? [];
  if (!test || !outcome || typeof name !== "string") return undefined;
  return madeNode(part, [
    ["title", humanize(name)],
    ["allOf", [test, outcome]],
  ]);
});

const saysOnly = ({ parts }: EffectiveSchema, keywords: string[]): boolean =>
  parts.every(
    (part) =>
      part.always !== false && constraintsOf(part).every((name) => ["$ref", "allOf", ...keywords].includes(name)),
  );

/** Whether every object of an effective schema meets an `if`, because it asks only for a `@type` that the effective schema has anyway. */
function isAlwaysMet(test: EffectiveSchema, effective: EffectiveSchema): boolean {
  const [asked, own] = [test, effective]
    .map(({ properties }) => properties.get("@type"))
    .map((it) => it && effectiveOf(it));
  if (!asked || !own || test.properties.size > 1 || !saysOnly(test, ["properties", "required", "type"])) return false;
  const isWithin = (inner: EffectiveSchema, outer: EffectiveSchema): boolean =>
    !!inner.types && inner.types.every((type) => outer.types?.includes(type) ?? true);
  if (!isWithin(effective, test) || !test.required.every((name) => effective.required.includes(name))) return false;
  const isAmong = (inner: EffectiveSchema, outer: EffectiveSchema): boolean =>
    saysOnly(outer, ["const", "enum", "type"]) &&
    outer.leftovers.length === 0 &&
    !!inner.values?.every((value) => outer.values?.includes(value));
  const isContained = (wanted: SchemaNode): boolean =>
    own.contained.some((it) => isAmong(effectiveOf(it), effectiveOf(wanted)));
  const hasItems = (part: SchemaNode): boolean =>
    !part.has("items") || own.parts.some((it) => sameKeywords(["items", "prefixItems"], it, part));
  const isListMet =
    saysOnly(asked, ["contains", "type", "items"]) && isWithin(own, asked) && asked.parts.every(hasItems);
  return isAmong(own, asked) || (isListMet && asked.contained.every(isContained));
}

function openConditions({ kind, parts, narrowing }: EffectiveSchema): SchemaNode[] {
  if (kind !== "object") return [];
  return parts.filter((part) => part.has("if") && !narrowing.decided?.includes(part) && subtypeIn(part));
}

/** The effective schema with the `then` of each condition that its own `@type` meets; undefined where there is none. */
export function withOwnConditions(effective: EffectiveSchema): EffectiveSchema | undefined {
  const met = openConditions(effective).filter((part) =>
    isAlwaysMet(effectiveOf(part.child("if") as SchemaNode), effective),
  );
  if (met.length === 0) return undefined;
  return effective.deciding(met, {
    outcomes: [...(effective.narrowing.outcomes ?? []), ...met.flatMap((part) => part.child("then") ?? [])],
  });
}

function asksForMore(node: SchemaNode, effective: EffectiveSchema, depth = 0): boolean {
  const { properties, required, unions } = effectiveOf(node);
  if ([...properties.keys()].some((name) => name !== "@type" && !effective.properties.has(name))) return true;
  if (required.some((name) => name !== "@type" && !effective.required.includes(name))) return true;
  return depth < 2 && unions.some(({ branches }) => branches.some((it) => asksForMore(it, effective, depth + 1)));
}

/**
 * Alternatives, each followed by the subtypes that its conditions on `@type` describe. A form hides `@type`, so a tab
 * is the only way to meet such a condition. A subtype accepts only what its object does, so it changes no verdict.
 */
export function withSubtypes(alternatives: readonly EffectiveSchema[]): EffectiveSchema[] {
  const offered = new Set(alternatives.flatMap(({ narrowing }) => narrowing.decided ?? []));
  return alternatives.flatMap((effective) => {
    const conditions = openConditions(effective).filter((part) =>
      asksForMore(subtypeIn(part) as SchemaNode, effective),
    );
    if (conditions.length === 0) return effective;
    const fresh = conditions.filter((part) => !offered.has(part));
    for (const part of fresh) offered.add(part);
    return [undefined, ...fresh.map(subtypeIn)].map((subtype) => effective.deciding(conditions, { subtype }));
  });
}
