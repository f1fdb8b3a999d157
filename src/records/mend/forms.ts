// The other ways to write one value.
import { isNumber, parseNumber } from "../../json/exact-number.js";
import { enclosing, type Revision, revisionOfMember } from "../../json/revision.js";
import { previewJson } from "../../json/stringify.js";
import { isObject, type Json, member } from "../../json/value.js";
import { type Repair, type RepairKind, repairOf } from "./repair.js";
import type { Surroundings } from "./surroundings.js";

export interface Form {
  revision: Revision;
  /** What leads from the value as it is written to this form. */
  repairs: Repair[];
}

const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?$/;
/** A bare word may as well be a name or a title. */
const PLAINLY_AN_IRI = /^([A-Za-z_][\w+.-]*:|#|\.{0,2}\/)[^\s<>"]+$/;
const SCHEMA_ORG = /^https?:\/\/schema\.org\/$/;

function soleMember(value: Json, key: string): Json | undefined {
  return isObject(value) && Object.keys(value).length === 1 ? member(value, key) : undefined;
}

const step = (from: Form, kind: RepairKind, message: string, revision: Revision): Form => ({
  revision,
  repairs: [...from.repairs, repairOf(kind, from.revision, message)],
});

/** The value inside an array, a list or a reference that holds nothing else. */
function contentOf(form: Form): Form | undefined {
  const { value } = form.revision;
  const take = (kind: RepairKind, message: string, key: string): Form =>
    step(form, kind, message, revisionOfMember(form.revision, key));
  if (Array.isArray(value))
    return value.length === 1 ? take("unwrap", "took the only item out of its array", "0") : undefined;
  if (Array.isArray(soleMember(value, "@list"))) return take("from-list", 'took the array out of {"@list"}', "@list");
  const id = soleMember(value, "@id");
  // The label of a blank node means nothing as text.
  const isText = typeof id === "string" && !id.startsWith("_:");
  return isText ? take("from-reference", 'took the text out of {"@id"}', "@id") : undefined;
}

function slipFor(text: string, constant: string, around: Surroundings): RepairKind | undefined {
  if (text === constant) return undefined;
  if (text.toLowerCase() === constant.toLowerCase()) return "letter-case";
  if (SCHEMA_ORG.test(text) && SCHEMA_ORG.test(constant)) return "namespace";
  const isBare = text !== "" && constant.endsWith(`:${text}`);
  return isBare && around.lacksPrefix(text, constant.slice(0, -text.length - 1)) ? "prefix" : undefined;
}

function* respellings(form: Form, constants: Iterable<string>, around: Surroundings): Generator<Form> {
  const { value, source } = form.revision;
  const to = (kind: RepairKind, next: Json, [was, now]: string[]): Form =>
    step(form, kind, `changed ${was} to ${now}`, { value: next, source });
  if (isNumber(value)) {
    const text = (source === undefined ? undefined : around.options.spellingAt?.(source)) ?? String(value);
    yield to("to-text", text, [text, previewJson(text)]);
  }
  if (typeof value !== "string") return;
  // Most readers of JSON would take 1e999 for infinity.
  if (JSON_NUMBER.test(value) && Number.isFinite(Number(value)))
    yield to("to-number", parseNumber(value), [previewJson(value), value]);
  for (const constant of constants) {
    const kind = slipFor(value, constant, around);
    if (kind) yield to(kind, constant, [previewJson(value), previewJson(constant)]);
  }
}

/**
 * The other forms of a value. Only its outside changes here; what a new array or object holds is mended in its turn.
 * @param constants the texts that the schema names for it
 */
export function* otherForms(revision: Revision, constants: Set<string>, around: Surroundings): Generator<Form> {
  const written: Form = { revision, repairs: [] };
  for (let form: Form | undefined = written; form; form = contentOf(form)) {
    const { value } = form.revision;
    if (form !== written) yield form;
    yield* respellings(form, constants, around);
    if (typeof value !== "string" || form.repairs.at(-1)?.kind === "from-reference") continue;
    if (PLAINLY_AN_IRI.test(value) || around.ids().has(value))
      yield step(form, "to-reference", 'put the text in {"@id"}', enclosing(form.revision, "@id"));
  }
  if (revision.value === null) return;
  const wrapped = step(written, "wrap", "put the value in an array", enclosing(revision));
  yield wrapped;
  if (member(revision.value, "@list") !== undefined) return;
  const array = Array.isArray(revision.value) ? written : wrapped;
  yield step(array, "to-list", 'put the array in {"@list"}', enclosing(array.revision, "@list"));
}
