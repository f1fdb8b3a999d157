import { cached } from "../cache.js";
import type { ParsedDocument, Span } from "../diagnostics/place.js";
import { joinPointer, valueAt } from "../json/pointer.js";
import { isObject } from "../json/value.js";
import type { Example } from "../register/examples/index.js";
import { parseDocument, type Syntax, syntaxOf } from "../source/parse.js";
import { type Edit, lineEndAt, lineStartAt, type TextEdit } from "./edit.js";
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

/** The whole text that holds an example, be that a file, the part of one that `json-path` selects, or inline code. */
export interface ExampleText {
  document: ParsedDocument;
  syntax: Syntax;
  /** The example's pointer in `document`. */
  root: string;
  /** An edit of `document` as one of the file that the author edits. */
  inFile(edit: TextEdit): Edit | undefined;
}

export function textOfExample({ source, listed, format }: Example, content: ParsedDocument): ExampleText | undefined {
  const isCode = !source && content.text !== listed?.document.text;
  // The address decides which syntax the text is read in.
  const url = isCode ? `${content.url}/code.${format === "yaml" ? "yaml" : "json"}` : content.url;
  const document = cached(wholes, content, () => parseDocument({ ...content, url }, { onDuplicate() {} }));
  const span = content.span("");
  const root = span && pointerAt(document, span);
  const inFile = (edit: TextEdit): Edit | undefined =>
    isCode && listed ? inHost(listed.document, `${listed.pointer}/code`, { ...edit, document }) : { ...edit, document };
  return root === undefined ? undefined : { document, syntax: syntaxOf(document), root, inFile };
}

/**
 * Edits a value of an example.
 * @param make is given the whole text that holds the value, and the value's pointer in that
 */
export function editExample(
  example: Example,
  content: ParsedDocument,
  pointer: string,
  make: (whole: ParsedDocument, pointer: string) => Edit | undefined,
): Edit | undefined {
  const text = textOfExample(example, content);
  const edit = text && make(text.document, text.root + pointer);
  return edit && text.inFile(edit);
}
