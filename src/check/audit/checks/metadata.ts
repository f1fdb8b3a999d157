import type { ParsedDocument } from "../../../diagnostics/place.js";
import { didYouMean, nearest } from "../../../diagnostics/suggest.js";
import { replaceString } from "../../../edit/edit-values.js";
import { joinPointer } from "../../../json/pointer.js";
import { previewJson } from "../../../json/stringify.js";
import { isObject, type Json, keysOf, member } from "../../../json/value.js";
import type { Block } from "../../../register/block.js";
import { ITEM_CLASSES, STATUSES } from "../../../register/metadata-choices.js";
import { type AuditFinding, finding } from "../rules.js";
import type { Subject } from "../subject.js";

// The required fields, kinds and choices are those of the metadata schema of OGC's bblocks-postprocess.
const REQUIRED = ["name", "status", "dateTimeAddition", "itemClass", "version"];
const RECOMMENDED = [
  "$schema",
  "abstract",
  "register",
  "link",
  "maturity",
  "scope",
  "tags",
  "sources",
  "dateOfLastChange",
];

const CHOICES = { status: STATUSES, itemClass: ITEM_CLASSES };

const isText = (value: Json | undefined): boolean => typeof value === "string";
const isListOf = (test: (item: Json) => boolean) => (value: Json) => Array.isArray(value) && value.every(test);
const hasTexts = (keys: string[]) => (item: Json) => isObject(item) && keys.every((key) => isText(member(item, key)));

const KINDS: [fields: string, expected: string, test: (value: Json) => boolean][] = [
  ["name abstract register version link schema ldContext group predecessor successor", "text in quotes", isText],
  ["tags dependsOn seeAlso shaclRules shaclClosures conformanceClasses", "a list of texts", isListOf(isText)],
  ["isProfileOf profileOf", "an identifier or a list of them", (value) => isText(value) || isListOf(isText)(value)],
  ["sources", 'a list of objects with a "title"', isListOf(hasTexts(["title"]))],
  ["links", 'a list of objects with "title" and "href"', isListOf(hasTexts(["title", "href"]))],
  ["highlighted superBBlock", "true or false", (value) => typeof value === "boolean"],
];

const DATE_FIELD = "dateOfLastChange";
const DATE_TIME_FIELDS = ["dateTimeAddition", "dateTimeSupersession", "dateTimeRetirement", "dateTimeInvalidation"];
const TIME = /^T([01]\d|2[0-3]):[0-5]\d:([0-5]\d|60)(\.\d+)?(Z|[+-]\d\d:\d\d)?$/;

function isDate(text: string): boolean {
  const time = /^\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) : Number.NaN;
  return !Number.isNaN(time) && new Date(time).toISOString().startsWith(text);
}

/** The right spelling of a date that starts with its year. Whether 01/02/2026 is in January cannot be known. */
function respelt(text: string, withTime: boolean): string | undefined {
  const [, year, month = "", day = "", rest = ""] = /^(\d{4})\D(\d\d?)\D(\d\d?)([T ].*)?$/i.exec(text.trim()) ?? [];
  const date = `${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}`;
  const time =
    rest === ""
      ? "T00:00:00Z"
      : `T${rest.slice(1).toUpperCase()}`.replace(/^T\d\d:\d\d(?!:)/, "$&:00").replace(/([+-]\d\d)(\d\d)$/, "$1:$2");
  if (!isDate(date) || !TIME.test(time)) return undefined;
  return withTime ? date + time : date;
}

function* checkDates(document: ParsedDocument): Iterable<AuditFinding> {
  for (const field of [DATE_FIELD, ...DATE_TIME_FIELDS]) {
    const value = member(document.value, field);
    const withTime = field !== DATE_FIELD;
    const right = typeof value === "string" ? respelt(value, withTime) : undefined;
    if (value === undefined || right === value) continue;
    const pointer = joinPointer("", field);
    const form = withTime ? "date and time, written YYYY-MM-DDThh:mm:ssZ" : "date, written YYYY-MM-DD";
    yield finding("metadata-date", `"${field}" should be a real ${form}, not ${previewJson(value)}`, {
      ...document.place(pointer, "value"),
      hint: didYouMean(right),
      fix: right === undefined ? undefined : () => replaceString(document, pointer, right),
    });
  }
}

function* checkValues(document: ParsedDocument): Iterable<AuditFinding> {
  const wrong = (field: string, expected: string, value: Json, hint?: string): AuditFinding =>
    finding("metadata-value", `"${field}" should be ${expected}, not ${previewJson(value)}`, {
      ...document.place(joinPointer("", field), "value"),
      hint,
    });
  for (const [field, choices] of Object.entries(CHOICES)) {
    const value = member(document.value, field);
    if (value === undefined || choices.includes(value as string)) continue;
    yield wrong(
      field,
      `one of ${choices.join(", ")}`,
      value,
      didYouMean(nearest(previewJson(value).replaceAll('"', ""), choices)),
    );
  }
  for (const [fields, expected, test] of KINDS) {
    for (const field of fields.split(" ")) {
      const value = member(document.value, field);
      if (value !== undefined && !test(value)) yield wrong(field, expected, value);
    }
  }
}

export function absentRecommended({ metadata }: Block): string[] {
  return RECOMMENDED.filter((field) => member(metadata, field) === undefined);
}

export function* checkMetadata({ block }: Subject): Iterable<AuditFinding> {
  const { metadata, metadataDocument: document } = block;
  if (!document) return;
  const isAbsent = (field: string): boolean => member(metadata, field) === undefined;
  const others = keysOf(metadata).filter((key) => ![...REQUIRED, DATE_FIELD, ...DATE_TIME_FIELDS].includes(key));
  for (const field of REQUIRED.filter(isAbsent)) {
    const slip = nearest(field, others);
    yield finding("metadata-required", `the required field "${field}" is missing`, {
      ...document.place(slip === undefined ? "" : joinPointer("", slip)),
      hint: slip && `is "${slip}" meant to be "${field}"?`,
    });
  }
  const absent = absentRecommended(block).map((field) => `"${field}"`);
  if (absent.length > 0)
    yield finding("metadata-recommended", `bblock.json lacks ${absent.join(", ")}`, document.place(""));
  yield* checkValues(document);
  yield* checkDates(document);
}
