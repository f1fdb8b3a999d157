import { memoized } from "../../cache.js";
import type { SchemaNode } from "../../schema/node.js";
import { distinctLabels, humanize, inSentence, ownTitle, typeNameAt } from "../labels.js";
import { alternativesOf } from "./alternatives.js";
import { type EffectiveSchema, effectiveOf } from "./effective-schema.js";
import { markersOf } from "./markers.js";

/** A longer title is a sentence about the type, and no name for a tab. */
const MAX_TITLE = 32;

const PLAIN_TITLES: Record<string, string> = {
  string: "Text",
  number: "Number",
  integer: "Whole number",
  boolean: "Yes or no",
  array: "List",
  null: "Null",
};

function nameOfType(node: SchemaNode): string | undefined {
  const { ref } = node;
  if (!ref) return node.list("allOf").map(nameOfType).find(Boolean);
  const name = typeNameAt(ref.origin);
  const title = ownTitle(ref, MAX_TITLE) ?? ownTitle(ref.core, MAX_TITLE);
  const isShort = title !== undefined && (name === undefined || title.split(" ").length <= 3);
  return isShort ? title : name && humanize(name);
}

/** The name that the author gave an alternative, by a title or by the type that it refers to. */
export function givenTitle(effective: EffectiveSchema, maxLength = MAX_TITLE): string | undefined {
  const { taken, subtype } = effective.narrowing;
  const nameOf = (node: SchemaNode): string | undefined => ownTitle(node, maxLength) ?? nameOfType(node);
  const inSubtype = subtype && effectiveOf(subtype).parts;
  const branches = taken.filter(({ union }) => inSubtype?.includes(union.part) ?? true).map(({ branch }) => branch);
  const name =
    branches.map(nameOf).findLast(Boolean) ??
    (subtype ? (subtype.data("title") as string) : taken.length > 0 ? undefined : nameOfType(effective.node));
  return !effective.values && name !== undefined && /^\p{L}*\p{Ll}\p{Lu}\p{L}*$/u.test(name) ? humanize(name) : name;
}

function titleOfObject(effective: EffectiveSchema): string {
  const names = [...effective.properties.keys()];
  if (names.join() === "@id") return "Reference";
  const markers = markersOf(effective);
  const [marker] = markers.get("@type") ?? [...markers.values()].find((values) => values.length === 1) ?? [];
  const given = givenTitle(effective);
  if (given !== undefined || typeof marker === "string") return given ?? humanize(marker as string);
  const [main] = [...effective.required, ...names].filter((name) => !/^@(id|type|context)$/.test(name));
  return main === undefined ? "Details" : humanize(main);
}

export const typeTitle = memoized((effective: EffectiveSchema): string => {
  if (effective.kind === "object" && !effective.values) return titleOfObject(effective);
  const given = effective.narrowing.types ? undefined : givenTitle(effective);
  if (given !== undefined) return given;
  if (effective.values && effective.kind !== "null") {
    const [only, second] = effective.values;
    return typeof only === "string" && second === undefined ? humanize(only) : "Choice";
  }
  const format = effective.merged.data("format");
  if (effective.kind === "string" && typeof format === "string") return humanize(format);
  return PLAIN_TITLES[effective.kind ?? ""] ?? "Other";
});

/** A different title for each tab of a union. */
export function typeTitles(effectives: readonly EffectiveSchema[]): string[] {
  const titles = effectives.map(typeTitle);
  return distinctLabels(titles, (index) => {
    const effective = effectives[index] as EffectiveSchema;
    const [item] = effective.kind === "array" ? alternativesOf(effectiveOf(effective.items)) : [];
    if (item) return inSentence(typeTitle(item));
    const rivals = effectives.filter((other, at) => other !== effective && titles[at] === titles[index]);
    const isOwn = (name: string): boolean => rivals.every(({ properties }) => !properties.has(name));
    const own = [...effective.properties.keys()].find((name) => !name.startsWith("@") && isOwn(name));
    return own && inSentence(humanize(own));
  });
}
