import type { ParsedDocument, Span } from "../../diagnostics/place.js";
import { joinPointer } from "../../json/pointer.js";
import { isObject, type Json } from "../../json/value.js";
import type { Passage } from "./passage.js";

/** The comments of a YAML text that has been parsed, if they match a pattern. A comment lies where no string does. */
export function commentsOf(passage: Passage, wanted: RegExp): [start: number, end: number][] {
  const { value, span } = passage.parsed as ParsedDocument;
  const strings: Span[] = [];
  const visit = (it: Json, pointer: string): void => {
    const own = [span(pointer, "key"), typeof it === "string" ? span(pointer) : undefined];
    strings.push(...own.flatMap((found) => found ?? []));
    for (const [key, inner] of Array.isArray(it) || isObject(it) ? Object.entries(it) : [])
      visit(inner as Json, joinPointer(pointer, key));
  };
  const comments: [number, number][] = [];
  const opening = /(?<!\S)#[^\r\n]*/g;
  for (let found = opening.exec(passage.text); found; found = opening.exec(passage.text)) {
    const { index, 0: text } = found;
    if (!wanted.test(text)) continue;
    if (strings.length === 0) visit(value, "");
    const around = strings.find(({ start, end }) => start <= index && index < end);
    if (around) opening.lastIndex = around.end;
    else comments.push([index, index + text.length]);
  }
  return comments;
}
