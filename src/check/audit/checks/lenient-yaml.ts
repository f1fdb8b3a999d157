import { type ParsedDocument, placeAtOffset, type Span } from "../../../diagnostics/place.js";
import { applyEdits, type Edit, lineStartAt } from "../../../edit/edit.js";
import { joinPointer } from "../../../json/pointer.js";
import { stringifyJson } from "../../../json/stringify.js";
import { isObject, type Json, jsonEqual, keysOf } from "../../../json/value.js";
import { parseDocument, syntaxOf } from "../../../source/parse.js";
import { type AuditFinding, finding } from "../rules.js";
import type { Subject } from "../subject.js";

const QUOTED = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\n]|'')*'(?!')/g;
/** A comment with no space before it, a tab, a directive, or an explicit key. */
const ODDITY = /["'`|>]#|\t|^[%?]/;
/** In a text, such as the number format `#,##0`, this starts no comment. */
const HASH_AFTER_SIGN = /[\]},[{]#/g;
const OPENS_VALUE = /^[\s-]*(?:[^#\n]*?:\s+)?(?:[&!]\S*\s+)*(["'[{].*)/;

/** A quote or a bracket that is still open at the end of its line, from which the quoted strings have been taken. */
function staysOpen(line: string): boolean {
  const value = /["'[{]/.test(line) ? OPENS_VALUE.exec(line)?.[1] : undefined;
  return value !== undefined && (/^["']/.test(value) || value.split(/[[{]/).length > value.split(/[\]}]/).length);
}

/** Whether the parsed strings hold fewer such hashes than the file does. An alias would repeat some. */
function mayHaveTightComment({ text, value }: ParsedDocument): boolean {
  const written = text.match(HASH_AFTER_SIGN)?.length;
  if (written === undefined) return false;
  return /[\s[{,]\*\w/.test(text) || written !== stringifyJson(value).match(HASH_AFTER_SIGN)?.length;
}

interface Enclosed extends Span {
  /** The column of the key or dash that it belongs to; its later lines have to start right of that. */
  column: number;
}

/** The outermost quoted strings and bracketed values. */
function* enclosedValues(document: ParsedDocument, value: Json, pointer: string, column: number): Iterable<Enclosed> {
  const span = document.span(pointer);
  if (!span) return;
  const written = document.text.slice(span.start, span.end);
  const isQuoted = typeof value === "string" && /^["']/.test(written);
  if (isQuoted || /^[[{]/.test(written)) yield { ...span, column };
  else if (Array.isArray(value) || isObject(value)) {
    const inner = span.start - lineStartAt(document.text, span.start);
    for (const key of Array.isArray(value) ? Object.keys(value) : keysOf(value)) {
      yield* enclosedValues(document, (value as Record<string, Json>)[key] as Json, joinPointer(pointer, key), inner);
    }
  }
}

/** Space at the start of such a line is no part of the value. */
function indentation(document: ParsedDocument, { start, end, column }: Enclosed): Edit[] {
  const lines = [...document.text.slice(start, end).matchAll(/(?<=[\r\n]) *(?=[ \t]*\S)/g)];
  const isShallow = ({ 0: indent, index }: RegExpExecArray): boolean => {
    // Strict parsers let the last bracket stand right under its key.
    const isLastBracket = /^[\]}]$/.test(document.text.slice(start + index + indent.length, end));
    return indent.length < (isLastBracket ? column : column + 1);
  };
  return lines.filter(isShallow).map(({ 0: indent, index }) => ({
    document,
    start: start + index,
    end: start + index + indent.length,
    text: " ".repeat(column + 2),
  }));
}

/** The edits, if the file still means the same after them. */
function harmless(document: ParsedDocument, edits: Edit[]): Edit[] | undefined {
  const edited = parseDocument({ ...document, text: applyEdits(document.text, edits) }, { onDuplicate() {} });
  return jsonEqual(edited.value, document.value) ? edits : undefined;
}

/** What the YAML specification forbids and PyYAML, like our own reader, forgives. */
async function checkStrictYaml(document: ParsedDocument): Promise<AuditFinding[]> {
  if (syntaxOf(document) !== "yaml") return [];
  const lines = document.text.split(/\r\n?|\n/).map((line) => line.replace(QUOTED, "`"));
  const enclosed = lines.some(staysOpen) ? [...enclosedValues(document, document.value, "", -1)] : [];
  const shallow = enclosed
    .map((value) => ({ value, edits: indentation(document, value) }))
    .filter(({ edits }) => edits.length > 0);
  // The strict parser is several times slower than ours, so it reads only the files in which the two can disagree.
  if (shallow.length === 0 && !lines.some((line) => ODDITY.test(line)) && !mayHaveTightComment(document)) return [];
  const strict = await import("yaml");
  const faults = strict.parseDocument(document.text, { uniqueKeys: false, prettyErrors: false }).errors;
  if (faults.length === 0) return [];

  // Too little indentation makes a strict parser lose its way, so what it says after that is no fault of its own.
  if (shallow.length > 0) {
    return shallow.map(({ value, edits }) => {
      const { line } = placeAtOffset(document, value.start);
      const message = `this line continues the value that starts on line ${line}, and is indented too little for a strict YAML parser`;
      return finding("lenient-yaml", message, {
        ...placeAtOffset(document, (edits[0] as Edit).end),
        hint: `indent it by at least ${value.column + 1} spaces`,
        fix: () => harmless(document, edits),
      });
    });
  }
  return faults.map(({ message, pos: [offset] }) => {
    const space = { document, start: offset, end: offset, text: " " };
    const isComment = document.text[offset] === "#";
    return finding("lenient-yaml", `a strict YAML parser refuses this: ${message}`, {
      ...placeAtOffset(document, offset),
      fix: isComment ? () => harmless(document, [space]) : undefined,
    });
  });
}

export async function checkYamlFiles({ schemaDocuments, listing, samples }: Subject): Promise<AuditFinding[]> {
  const listings = [listing.document, ...listing.examples.map(({ listed }) => listed?.document)];
  const files = samples
    .filter(({ example }) => example.source && example.jsonPath === undefined)
    .map((it) => it.document);
  const documents = new Set([...schemaDocuments, ...listings, ...files].filter((it) => it !== undefined));
  return (await Promise.all([...documents].map(checkStrictYaml))).flat();
}
