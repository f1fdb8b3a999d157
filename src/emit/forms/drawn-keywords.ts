import { memoized } from "../../cache.js";
import { keywordOf } from "../../schema/keywords.js";
import { isComposition } from "../../schema/merge/parts.js";
import type { SchemaNode } from "../../schema/node.js";

/** Keywords that hold for one type alone, and that stand in a form schema as they are. */
export const BOUNDS: Record<string, string[]> = {
  string: ["minLength", "maxLength", "pattern"],
  number: ["minimum", "exclusiveMinimum", "maximum", "exclusiveMaximum", "multipleOf"],
  array: ["minItems", "maxItems", "uniqueItems"],
  object: ["minProperties", "maxProperties"],
};

/** What a form draws fields from. Unions aside, any other keyword only validates. */
export const DRAWN = new Set([
  ...["type", "enum", "const", "format", "required", "items", "prefixItems"],
  ...["properties", "patternProperties", "additionalProperties"],
  ...Object.values(BOUNDS).flat(),
]);

export const isUnion = (name: string): name is "anyOf" | "oneOf" => name === "anyOf" || name === "oneOf";

/** The keywords of a part that only validate. */
export const undrawnOf = memoized((part: SchemaNode): string[] =>
  [...part.keywords].flatMap(([name, value]) =>
    DRAWN.has(name) || isUnion(name) || isComposition(name, value) || keywordOf(name).annotation ? [] : name,
  ),
);

export const constrainsBesideUnions = memoized(
  (part: SchemaNode): boolean =>
    part.always === false || undrawnOf(part).length > 0 || [...part.keywords.keys()].some((name) => DRAWN.has(name)),
);

/** Most properties are one plain schema. */
export function isMergedAlready(part: SchemaNode): boolean {
  const isDrawnAlone = [...part.keywords.keys()].every((name) => DRAWN.has(name) || keywordOf(name).annotation);
  return isDrawnAlone && !(part.has("const") && part.has("enum"));
}
