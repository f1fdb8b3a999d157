import { type Diagnostic, warning } from "../../diagnostics/diagnostic.js";
import { describePlace } from "../../diagnostics/place.js";
import { previewJson } from "../../json/stringify.js";
import { hasType, type Json, jsonEqual, stringsOf } from "../../json/value.js";
import { combineData, KEYWORDS, keywordOf } from "../keywords.js";
import type { SchemaNode } from "../node.js";
import { sameKeywords, sameSchema } from "../same-schema.js";
import { expand } from "./parts.js";

export const COMPLETING = ["type", "anyOf", "oneOf", "allOf", "$ref"];

/** Under `--merge override` a complete property schema replaces the base, and a partial one patches it. */
export function isCompleteSchema(node: SchemaNode): boolean {
  return node.always !== undefined || COMPLETING.some((name) => node.has(name));
}

function listedValues(node: SchemaNode, name: string): Json[] | undefined {
  const value = node.data(name);
  if (value === undefined) return undefined;
  return name === "const" ? [value] : Array.isArray(value) ? value : undefined;
}

/** Whether `kept` lists its values, and each of them passes the other's `const`, `enum` or `type`. */
function listsOnlyAllowed(name: string, kept: SchemaNode, other: SchemaNode): boolean {
  const passes = (value: Json): boolean =>
    name === "type"
      ? hasType(value, stringsOf(other.data(name)))
      : (listedValues(other, name) ?? []).some((allowed) => jsonEqual(allowed, value));
  return (listedValues(kept, "const") ?? listedValues(kept, "enum"))?.every(passes) ?? false;
}

function implies(name: string, kept: SchemaNode, other: SchemaNode): boolean {
  if (["const", "enum", "type"].includes(name) && listsOnlyAllowed(name, kept, other)) return true;
  if (!kept.has(name)) return false;
  if (keywordOf(name).holds !== "data") return sameKeywords([name], kept, other);
  return jsonEqual(combineData(name, kept.data(name) as Json, other.data(name) as Json), kept.data(name));
}

function dropped(author: SchemaNode, keyword: string, subject: string, by: SchemaNode): Diagnostic {
  const value = keywordOf(keyword).holds === "data" ? `: ${previewJson(author.data(keyword) as Json)}` : "";
  const message = `${keyword}${value}${subject} is dropped: ${describePlace(by.place())} replaces it`;
  return warning("constraint-dropped", message, author.place(keyword));
}

/** Each constraint of `base` that `replacement` does not state again. */
export function constraintsLost(name: string, base: SchemaNode[], replacement: SchemaNode[]): Diagnostic[] {
  const by = replacement[0] as SchemaNode;
  const lost: Diagnostic[] = [];
  const compared = new Set<SchemaNode>();
  const compare = (path: string, before: SchemaNode[], after: SchemaNode[]): void => {
    const kept = expand(after).parts;
    const { parts, written } = expand(before.filter((node) => !compared.has(node)));
    for (const node of before) compared.add(node);
    for (const part of parts.filter(({ always }) => always === false && !kept.some((it) => it.always === false))) {
      const message = `the ban on "${path}" is dropped: ${describePlace(by.place())} replaces it`;
      lost.push(warning("constraint-dropped", message, part.place()));
    }
    for (const [author, keyword] of written) {
      if (keywordOf(keyword).annotation || kept.some((part) => implies(keyword, part, author))) continue;
      const items = kept.flatMap((part) => part.child("items") ?? []);
      if (keyword === "items" && items.length > 0) compare(`${path}[]`, [author.child(keyword) as SchemaNode], items);
      else if (keyword !== "properties") lost.push(dropped(author, keyword, ` of "${path}"`, by));
      else {
        for (const [key, property] of author.members(keyword)) {
          const restated = kept.flatMap((part) => part.members(keyword).get(key) ?? []);
          if (restated.some((other) => sameSchema(other, property))) continue;
          if (restated.length > 0) compare(`${path}/${key}`, [property], restated);
          else {
            const message = `the rules for "${path}/${key}" are dropped: ${describePlace(by.place())} replaces them`;
            lost.push(warning("constraint-dropped", message, property.place()));
          }
        }
      }
    }
  };
  compare(name, base, replacement);
  return lost;
}

/** Of a property's declarations in written order: the last complete one and the patches after it. */
export function overrideProperty(name: string, declared: SchemaNode[], notes: Diagnostic[]): SchemaNode[] {
  const start = Math.max(0, declared.findLastIndex(isCompleteSchema));
  const kept = declared.slice(start);
  if (start > 0) notes.push(...constraintsLost(name, declared.slice(0, start), kept));
  return kept;
}

/** A patch's value for a keyword takes the place of the base's; lists of required names still unite. */
export function overrideData(
  name: string,
  authors: SchemaNode[],
  conjuncts: SchemaNode[],
  notes: Diagnostic[],
): SchemaNode[] {
  const unites = name === "required" || name === "dependentRequired";
  if (authors.length < 2 || unites || !KEYWORDS.has(name) || keywordOf(name).annotation) return authors;
  const latest = conjuncts
    .map((it) => expand([it]).parts.filter((part) => authors.includes(part)))
    .findLast((it) => it.length > 0);
  const kept = latest ?? authors;
  for (const author of authors) {
    if (!kept.some((part) => implies(name, part, author))) notes.push(dropped(author, name, "", kept[0] as SchemaNode));
  }
  return kept;
}
