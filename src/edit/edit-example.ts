import type { ParsedDocument, Span } from "../diagnostics/place.js";
import { joinPointer, valueAt } from "../json/pointer.js";
import { isObject } from "../json/value.js";
import type { Example } from "../register/examples/index.js";
import { parseDocument } from "../source/parse.js";
import { type Edit, lineEndAt, lineStartAt } from "./edit.js";
import { lineBreakOf } from "./layout.js";

/** The pointer of the value that is written at a span. */
function pointerAt(document: ParsedDocument, { start, end }: Span, pointer = ""): string | undefined {
  const span = document.span(pointer);
  if (!span || span.start > start || span.end < end) return undefined;
  if (span.start === start && span.end === end) return pointer;
  const value = valueAt(document.value, pointer);
  for (const key of Array.isArray(value) || isObject(value) ? Object.keys(value) : []) {
    const found = pointerAt(document, { start, end }, joinPointer(pointer, key));
    if (found !== undefined) return found;
  }
  return undefined;
}

/** Carries an edit of the code in a literal block (`code: |`) over to the file that holds the block. */
function inHost(host: ParsedDocument, pointer: string, { document, start, end, text }: Edit): Edit | undefined {
  const block = host.span(pointer);
  if (!block || host.text[block.start] !== "|") return undefined;
  const bodyStart = lineEndAt(host.text, block.start);
  const lineStarts = [...host.text.slice(bodyStart).matchAll(/\r\n?|\n/g)].map(
    (it) => bodyStart + it.index + it[0].length,
  );
  const locate = (offset: number): { offset: number; indent: string } => {
    const hostLine = lineStarts[document.text.slice(0, offset).split("\n").length - 1] as number;
    const hostEnd = lineEndAt(host.text, hostLine);
    const lineEnd = lineEndAt(document.text, offset);
    const indent = host.text.slice(hostLine, hostEnd - (lineEnd - lineStartAt(document.text, offset)));
    return { offset: hostEnd - (lineEnd - offset), indent };
  };
  const from = locate(start);
  const indented = text.replaceAll("\n", lineBreakOf(host.text) + from.indent);
  return { document: host, start: from.offset, end: locate(end).offset, text: indented };
}

const wholes = new WeakMap<ParsedDocument, ParsedDocument>();

/**
 * Edits a value of an example, be that a file, the part of one that `json-path` selects, or code in `examples.yaml`.
 * @param make is given the whole text that holds the value, and the value's pointer in that
 */
export function editExample(
  { source, listed, format }: Example,
  document: ParsedDocument,
  pointer: string,
  make: (whole: ParsedDocument, pointer: string) => Edit | undefined,
): Edit | undefined {
  const isCode = !source && document.text !== listed?.document.text;
  // The address decides which syntax the text is read in.
  const url = isCode ? `${document.url}/code.${format === "yaml" ? "yaml" : "json"}` : document.url;
  const whole = wholes.get(document) ?? parseDocument({ ...document, url }, { onDuplicate() {} });
  wholes.set(document, whole);
  const span = document.span("");
  const outer = span && pointerAt(whole, span);
  const edit = outer === undefined ? undefined : make(whole, outer + pointer);
  return edit && isCode && listed ? inHost(listed.document, `${listed.pointer}/code`, edit) : edit;
}
