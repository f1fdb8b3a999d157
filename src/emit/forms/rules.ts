import { memoized } from "../../cache.js";
import { isObject, type Json, member } from "../../json/value.js";
import { keywordOf } from "../../schema/keywords.js";
import type { SchemaNode } from "../../schema/node.js";
import type { Checks } from "./checks.js";
import { undrawnOf } from "./drawn-keywords.js";
import { areDisjoint } from "./markers.js";
import { type Shape, shapeOf } from "./shape.js";

const areExclusive = memoized((branches: readonly SchemaNode[]): boolean => {
  const shapes = branches.map(shapeOf);
  const values = shapes.flatMap((shape) => shape.values ?? []);
  const isCodeList = shapes.every((shape) => shape.values) && values.every((value) => typeof value === "string");
  if (isCodeList) return new Set(values).size === values.length;
  return shapes.every((shape, index) => shapes.slice(index + 1).every((other) => areDisjoint(shape, other)));
});

/** The keywords of a part that are left to check. An `if` that is always met has its `then` among the parts. */
function openKeywords(part: SchemaNode, { narrowing: { decided, outcomes } }: Shape): string[] {
  const isMet = decided?.includes(part) && outcomes?.includes(part.child("then") as SchemaNode);
  return isMet ? undrawnOf(part).filter((name) => keywordOf(name).group !== "if") : undrawnOf(part);
}

/** JSON Forms marks the fields that a union's branches require only if those branches look like objects. */
export function withMarkedFields(union: Json): Json {
  const branches = member(union, "anyOf");
  if (!isObject(union) || !Array.isArray(branches)) return union;
  return { ...union, anyOf: branches.map((it) => (isObject(it) && it.required ? { properties: {}, ...it } : it)) };
}

/** What holds for a shape beside its drawn keywords. */
export function rulesOf(checks: Checks, shape: Shape): Json[] {
  const counted = checks.relax ? [] : shape.takenOneOfs.filter(({ branches }) => !areExclusive(branches));
  const unions = [...shape.unions, ...counted].map(({ part, keyword }) => {
    const rule = checks.keywords(part, [keyword]);
    return withMarkedFields(rule);
  });
  return [
    ...shape.parts.map((part) => checks.keywords(part, openKeywords(part, shape))),
    ...shape.leftovers.map((node) => checks.of(node)),
    ...unions,
  ];
}
