import { BblocksError, type Diagnostic, isError } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { joinPointer, splitPointer } from "../../json/pointer.js";
import { entriesOf, isObject, type Json, objectFrom } from "../../json/value.js";
import type { Outline } from "../../source/outline.js";
import { outlineJson, parseJson } from "../../source/parse-json.js";
import { writtenNumber } from "../renderers/values.js";

/**
 * Reads JSON as the command does: with every digit, in the written order, and refusing a second key that would lose a
 * value. A form points to fields, so its places have no lines.
 */
export function readDocument(text: string, url = "file:///record"): ParsedDocument {
  const source = { url, file: "record", text };
  const { value, duplicates } = parseJson(source);
  if (duplicates.some(isError)) throw new BblocksError(duplicates.filter(isError));
  const outline = outlineJson(source);
  const outlineAt = (pointer: string): Outline | undefined =>
    splitPointer(pointer).reduce((outer: Outline | undefined, step) => outer?.members?.get(step), outline);
  return {
    ...source,
    value,
    span: (at, part = "value") => outlineAt(at)?.[part],
    place: () => ({ file: source.file }),
  };
}

/** A record to edit. It is written out again with its numbers as they were, so that its RDF stays the same. */
export function readRecord(text: string): Json {
  const document = readDocument(text);
  const asWritten = (value: Json, pointer: string): Json => {
    const span = typeof value === "number" ? document.span(pointer) : undefined;
    if (span) return writtenNumber(text.slice(span.start, span.end));
    if (Array.isArray(value)) return value.map((item, index) => asWritten(item, joinPointer(pointer, index)));
    if (!isObject(value)) return value;
    return objectFrom(entriesOf(value).map(([key, item]) => [key, asWritten(item, joinPointer(pointer, key))]));
  };
  return asWritten(document.value, "");
}

export async function fetchOk(url: string | URL): Promise<Response> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} gave status ${response.status}`);
  return response;
}

export const fetchText = async (url: string): Promise<string> => (await fetchOk(url)).text();

export const withLine = ({ line, message }: Diagnostic): string =>
  line === undefined ? message : `line ${line}: ${message}`;

/** The cause of a failure, with its line if it has one. */
export function causeOf(thrown: unknown): string {
  const [first] = thrown instanceof BblocksError ? thrown.diagnostics : [];
  if (!first) return thrown instanceof Error ? thrown.message : String(thrown);
  return withLine(first);
}
