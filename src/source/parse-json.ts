import { createRequire } from "node:module";
import { BblocksError, type Diagnostic, error } from "../diagnostics/diagnostic.js";
import { LIMITS } from "../diagnostics/limits.js";
import { placeAtOffset, type TextDocument } from "../diagnostics/place.js";
import { parseNumber } from "../json/exact-number.js";
import { type Json, type JsonObject, jsonEqual, objectFrom } from "../json/value.js";
import { DuplicateKeys } from "./duplicate-keys.js";
import type { Outline } from "./outline.js";
import { JsonOutline, surveyJson } from "./scan-json.js";

// Loaded on first need: clean files go through JSON.parse alone.
export const jsonc = (): typeof import("jsonc-parser") => createRequire(import.meta.url)("jsonc-parser");

function countKeys(value: Json): number {
  if (typeof value !== "object" || value === null) return 0;
  let keys = 0;
  if (Array.isArray(value)) for (const item of value) keys += countKeys(item);
  else for (const key in value) keys += 1 + countKeys((value as JsonObject)[key] as Json);
  return keys;
}

const CAUSES: Record<string, string> = {
  InvalidCommentToken: "JSON does not allow comments",
  UnexpectedEndOfString: "a string has no closing quote on its line",
  InvalidEscapeCharacter: "a backslash in a string must be written twice",
  InvalidCharacter: "a string holds a tab or another control character, which JSON wants escaped",
  InvalidUnicode: "a \\u escape needs four hexadecimal digits",
  PropertyNameExpected: "expected a key in double quotes",
  ValueExpected: "expected a value",
  ColonExpected: "expected a colon after the key",
  CommaExpected: "expected a comma before this",
  CloseBraceExpected: 'expected "}"',
  CloseBracketExpected: 'expected "]"',
  EndOfFileExpected: "there is more text after the end of the document",
};

function describeSymbol(symbol: string): string {
  if (symbol.startsWith("```")) return "this is a Markdown code fence";
  if (/^['\u2018-\u201f]/.test(symbol)) return "JSON needs straight double quotes, not single or curly quotes";
  if (/^[\s\p{Cf}\p{Cc}]/u.test(symbol)) {
    const point = symbol.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
    return `unexpected invisible character U+${point}, such as a no-break space`;
  }
  return `unexpected ${JSON.stringify(symbol.slice(0, 30))}`;
}

function syntaxFault(source: TextDocument, kind: string, offset: number, length: number): Diagnostic {
  const { text } = source;
  const before = text.slice(0, offset).trimEnd();
  if (text.trim() === "") return error("syntax", "not valid JSON: the file is empty", placeAtOffset(source, 0));
  if (before.endsWith(",") && /[\]}]/.test(text[offset] ?? "")) {
    const place = placeAtOffset(source, before.length - 1);
    return error("syntax", "not valid JSON: a trailing comma", { ...place, hint: "remove the comma" });
  }
  const cause = CAUSES[kind] ?? describeSymbol(text.slice(offset, offset + Math.max(length, 1)));
  const ending = offset >= text.trimEnd().length ? ", but the text ends" : "";
  return error("syntax", `not valid JSON: ${cause}${ending}`, placeAtOffset(source, offset));
}

/** One whole value was read, and more follows. */
export class TextAfterEnd extends BblocksError {}

/** An object or array whose end is still to come. */
interface Open {
  items: Json[];
  /** By key, with the offset where it first stands. Missing for an array. */
  members?: Map<string, { offset: number; value: Json }>;
  key?: { name: string; offset: number };
}

/** The slower reading, which keeps digits and key order, and says where a fault is. It holds no more than the value. */
function parseExactly(source: TextDocument, duplicates: DuplicateKeys): Json {
  const open: Open[] = [{ items: [] }];
  const add = (value: Json): void => {
    const { items, members, key } = open.at(-1) as Open;
    if (!members || !key) return void items.push(value);
    const earlier = members.get(key.name);
    members.set(key.name, { offset: earlier?.offset ?? key.offset, value });
    if (earlier) duplicates.add(key.name, key.offset, earlier.offset, jsonEqual(earlier.value, value));
  };
  const close = (): void => {
    const { items, members } = open.pop() as Open;
    add(members ? objectFrom([...members].map(([name, { value }]) => [name, value])) : items);
  };
  const visitor: import("jsonc-parser").JSONVisitor = {
    onObjectBegin: () => void open.push({ items: [], members: new Map() }),
    onArrayBegin: () => void open.push({ items: [] }),
    onObjectProperty(name, offset) {
      (open.at(-1) as Open).key = { name, offset };
    },
    onObjectEnd: close,
    onArrayEnd: close,
    onLiteralValue: (value, offset, length) =>
      add(typeof value === "number" ? parseNumber(source.text.slice(offset, offset + length)) : value),
    // Later faults are mostly echoes of the first.
    onError(code, offset, length) {
      const kind = jsonc().printParseErrorCode(code);
      throw new (kind === "EndOfFileExpected" ? TextAfterEnd : BblocksError)(syntaxFault(source, kind, offset, length));
    },
  };
  jsonc().visit(source.text, visitor, { disallowComments: true });
  return open[0]?.items[0] as Json;
}

/** Strict JSON with every digit and the written key order. Of a duplicate key the last value is kept. */
export function parseJson(source: TextDocument): { value: Json; duplicates: Diagnostic[] } {
  const { keys, isLossy, tooDeepAt } = surveyJson(source.text, LIMITS.nestingDepth);
  if (tooDeepAt !== undefined) {
    const message = `values are nested more than ${LIMITS.nestingDepth} levels deep`;
    throw new BblocksError(error("limit-exceeded", message, placeAtOffset(source, tooDeepAt)));
  }
  if (!isLossy) {
    try {
      const value: Json = JSON.parse(source.text);
      if (countKeys(value) === keys) return { value, duplicates: [] };
    } catch {
      // The second parser says where and why.
    }
  }
  const found = new DuplicateKeys(source);
  return { value: parseExactly(source, found), duplicates: found.diagnostics };
}

/** Of a text that `parseJson` has accepted. */
export function outlineJson({ text }: TextDocument): Outline {
  return new JsonOutline(text);
}
