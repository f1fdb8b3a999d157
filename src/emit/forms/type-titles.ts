import { memoized } from "../../cache.js";
import type { SchemaNode } from "../../schema/node.js";
import { distinctLabels, humanize, inSentence, ownTitle, typeNameAt } from "../labels.js";
import { alternativesOf } from "./alternatives.js";
import { markersOf } from "./markers.js";
import { type Shape, shapeOf } from "./shape.js";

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
export function givenTitle(shape: Shape, maxLength = MAX_TITLE): string | undefined {
  const { taken, subtype } = shape.narrowing;
  const nameOf = (node: SchemaNode): string | undefined => ownTitle(node, maxLength) ?? nameOfType(node);
  const inSubtype = subtype && shapeOf(subtype).parts;
  const branches = taken.filter(({ union }) => inSubtype?.includes(union.part) ?? true).map(({ branch }) => branch);
  const name =
    branches.map(nameOf).findLast(Boolean) ??
    (subtype ? (subtype.data("title") as string) : taken.length > 0 ? undefined : nameOfType(shape.node));
  return !shape.values && name !== undefined && /^\p{L}*\p{Ll}\p{Lu}\p{L}*$/u.test(name) ? humanize(name) : name;
}

function titleOfObject(shape: Shape): string {
  const names = [...shape.properties.keys()];
  if (names.join() === "@id") return "Reference";
  const markers = markersOf(shape);
  const [marker] = markers.get("@type") ?? [...markers.values()].find((values) => values.length === 1) ?? [];
  const given = givenTitle(shape);
  if (given !== undefined || typeof marker === "string") return given ?? humanize(marker as string);
  const [main] = [...shape.required, ...names].filter((name) => !/^@(id|type|context)$/.test(name));
  return main === undefined ? "Details" : humanize(main);
}

export const typeTitle = memoized((shape: Shape): string => {
  if (shape.kind === "object" && !shape.values) return titleOfObject(shape);
  const given = shape.narrowing.types ? undefined : givenTitle(shape);
  if (given !== undefined) return given;
  if (shape.values && shape.kind !== "null") {
    const [only, second] = shape.values;
    return typeof only === "string" && second === undefined ? humanize(only) : "Choice";
  }
  const format = shape.merged.data("format");
  if (shape.kind === "string" && typeof format === "string") return humanize(format);
  return PLAIN_TITLES[shape.kind ?? ""] ?? "Other";
});

/** A different title for each tab of a union. */
export function typeTitles(shapes: readonly Shape[]): string[] {
  const titles = shapes.map(typeTitle);
  return distinctLabels(titles, (index) => {
    const shape = shapes[index] as Shape;
    const [item] = shape.kind === "array" ? alternativesOf(shapeOf(shape.items)) : [];
    if (item) return inSentence(typeTitle(item));
    const rivals = shapes.filter((other, at) => other !== shape && titles[at] === titles[index]);
    const isOwn = (name: string): boolean => rivals.every(({ properties }) => !properties.has(name));
    const own = [...shape.properties.keys()].find((name) => !name.startsWith("@") && isOwn(name));
    return own && inSentence(humanize(own));
  });
}
