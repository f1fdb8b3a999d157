import { diagnosticsOf } from "../diagnostics/diagnostic.js";
import type { ParsedDocument, Span } from "../diagnostics/place.js";
import { joinPointer, splitPointer, valueAt } from "../json/pointer.js";
import { copyJson, isObject, type Json, jsonEqual, keysOf } from "../json/value.js";
import { parseDocument, syntaxOf } from "../source/parse.js";
import { applyEdits, type Edit, lineEndAt, lineStartAt, type TextEdit } from "./edit.js";
import { blockYaml, flowJson, indentAt, layoutOf, lineBreakOf } from "./layout.js";

// Each function here changes one value of a YAML or JSON document and leaves all other text as it is.
// It gives no edit where that cannot be done, as for a value behind a YAML alias.

export function parentOf(pointer: string): string {
  return pointer.slice(0, pointer.lastIndexOf("/"));
}

export function withValue(root: Json, pointer: string, value: Json): Json {
  if (pointer === "") return value;
  const copy = copyJson(root);
  (valueAt(copy, parentOf(pointer)) as Record<string, Json>)[splitPointer(pointer).at(-1) as string] = value;
  return copy;
}

/** The edit, if the edited text reads as the same document but for this one value. */
function proven(document: ParsedDocument, span: Span, text: string, pointer: string, value: Json): Edit | undefined {
  const edit = { document, ...span, text };
  // In JSON no text reaches beyond its own value; in YAML an alias or an indentation can.
  const scope = syntaxOf(document) === "json" ? document.span(pointer) : undefined;
  try {
    const edited = { ...document, text: applyEdits(document.text, [edit], scope?.start, scope?.end) };
    const { value: read } = parseDocument(edited, { syntax: syntaxOf(document), onDuplicate() {} });
    return jsonEqual(read, scope ? value : withValue(document.value, pointer, value)) ? edit : undefined;
  } catch (thrown) {
    diagnosticsOf(thrown);
    return undefined;
  }
}

const at = (offset: number): Span => ({ start: offset, end: offset });

/** Keeps the string's quotes, or its lack of them. */
export function replaceString(document: ParsedDocument, pointer: string, value: string): Edit | undefined {
  const span = document.span(pointer);
  if (!span) return undefined;
  const written = document.text.slice(span.start, span.end);
  const inPlace = written.replace(String(valueAt(document.value, pointer)), () => value);
  return (
    proven(document, span, inPlace, pointer, value) ?? proven(document, span, JSON.stringify(value), pointer, value)
  );
}

/** Makes a value the first item of a list. */
export function wrapInList(document: ParsedDocument, pointer: string, more: Json[] = []): Edit | undefined {
  const span = document.span(pointer);
  const value = valueAt(document.value, pointer);
  if (!span || value === undefined) return undefined;
  const written = document.text.slice(span.start, span.end);
  const list = [value, ...more];
  if (isObject(value) && !written.startsWith("{")) {
    const margin = lineBreakOf(document.text) + indentAt(document.text, span.start);
    const first = `- ${written.replace(/\r\n?|\n/g, "$&  ")}`;
    return proven(document, span, [first, ...blockYaml(more)].join(margin), pointer, list);
  }
  return proven(document, span, `[${[written, ...more.map((item) => flowJson(item))].join(", ")}]`, pointer, list);
}

/** The text that `append` adds, not yet proved. */
export function appending(
  document: ParsedDocument,
  pointer: string,
  addition: Json[] | Record<string, Json>,
): TextEdit | undefined {
  const { text } = document;
  const span = document.span(pointer);
  const present = valueAt(document.value, pointer);
  const keys = Array.isArray(present) ? Object.keys(present) : isObject(present) ? keysOf(present) : undefined;
  if (!span || !keys || Array.isArray(present) !== Array.isArray(addition)) return undefined;
  if (keys.length === 0) return { ...span, text: flowJson(addition) };

  // A key that YAML merges in from elsewhere has no place here.
  const lastKey = keys.findLast((key) => document.span(joinPointer(pointer, key))) ?? "<<";
  const lastPointer = joinPointer(pointer, lastKey);
  const last = document.span(lastPointer);
  if (!last) return undefined;
  const lastStart = document.span(lastPointer, "key")?.start ?? last.start;
  if (!/[[{]/.test(text.charAt(span.start))) {
    const margin = lineBreakOf(text) + " ".repeat(span.start - lineStartAt(text, span.start));
    const lines = blockYaml(addition).map((line) => margin + line);
    return { ...at(lineEndAt(text, last.end)), text: lines.join("") };
  }
  const layout = layoutOf(text, span.start, { start: lastStart, end: last.end }, !Array.isArray(addition));
  const members = Object.entries(addition).map(([key, item]) => {
    const label = Array.isArray(addition) ? "" : `${JSON.stringify(key)}: `;
    return `,${layout.before}${label}${flowJson(item, layout)}`;
  });
  return { ...at(last.end), text: members.join("") };
}

/** Adds the members of `addition` after those of the list or object at a pointer, laid out like the last of them. */
export function append(
  document: ParsedDocument,
  pointer: string,
  addition: Json[] | Record<string, Json>,
): Edit | undefined {
  const edit = appending(document, pointer, addition);
  const present = valueAt(document.value, pointer);
  const value = Array.isArray(present) ? present.concat(addition) : { ...(present as object), ...addition };
  return edit && proven(document, edit, edit.text, pointer, value as Json);
}

/** Takes an item out of a list that has others. */
export function removeItem(document: ParsedDocument, pointer: string): Edit | undefined {
  const listPointer = parentOf(pointer);
  const list = valueAt(document.value, listPointer);
  const index = Number(splitPointer(pointer).at(-1));
  const [previous, item, next] = [-1, 0, 1].map((step) => document.span(joinPointer(listPointer, index + step)));
  if (!Array.isArray(list) || !item) return undefined;
  const span = next ? { start: item.start, end: next.start } : previous && { start: previous.end, end: item.end };
  // A comment between the items would go with it.
  const between = span && document.text.slice(span.start, item.start) + document.text.slice(item.end, span.end);
  return span && !between?.includes("#")
    ? proven(document, span, "", listPointer, list.toSpliced(index, 1))
    : undefined;
}
