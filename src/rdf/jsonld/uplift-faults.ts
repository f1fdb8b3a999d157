import { BblocksError, type Diagnostic, error, warning } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { listed, quoted } from "../../instance/sketch.js";
import { joinPointer, valueAt } from "../../json/pointer.js";
import { entriesOf, isObject, type Json, member } from "../../json/value.js";
import { findPointer } from "./trace.js";

/** What jsonld tells its event handler. */
export interface Event {
  code: string;
  details?: Record<string, unknown>;
}

export function droppedBy(events: Event[], document: ParsedDocument): Diagnostic[] {
  const valuesOf = (pattern: RegExp): string[] => [
    ...new Set(
      events.flatMap(({ code, details = {} }) => (pattern.test(code) ? String(Object.values(details)[0]) : [])),
    ),
  ];
  const dropped = (message: string, hint: string, isIt: (key: string, value: Json) => boolean): Diagnostic => {
    const pointer = findPointer(document.value, isIt) ?? "";
    return warning("jsonld-dropped", message, { ...document.place(pointer), pointer, hint });
  };
  const offsetOf = (key: string): number => document.text.indexOf(JSON.stringify(key));
  const keys = valuesOf(/^invalid property$/)
    .filter((key) => key !== "$schema")
    .sort((a, b) => offsetOf(a) - offsetOf(b));
  const ofKeys = keys.map((name) =>
    dropped(
      `JSON-LD drops the key ${quoted(name)}: no context gives it an IRI`,
      "no shape sees what it holds",
      (key) => key === name,
    ),
  );
  if (ofKeys.length > 3) {
    const message = `JSON-LD drops the keys ${listed(keys.map(quoted), "and")}: no context gives them an IRI`;
    ofKeys.splice(0, ofKeys.length, { ...(ofKeys[0] as Diagnostic), message, hint: "no shape sees what they hold" });
  }
  const ofNodes = valuesOf(/^relative (subject|object|graph|predicate) reference$/).map((iri) => {
    const tail = iri.replace(/^\S*[/#:]/, "");
    const message = `JSON-LD drops the triples with ${quoted(iri.replace(/^file:\S*\//, ""))}, which is no IRI`;
    return dropped(message, "write a space as %20", (key, value) =>
      [key, value].some((it) => typeof it === "string" && it.endsWith(tail)),
    );
  });
  return [...ofKeys, ...ofNodes];
}

/** jsonld names the context that it refuses, but not the term in it that stands for no IRI. */
function termWithoutIri(context: Json | undefined): string | undefined {
  const isIri = (text: string): boolean => /^(@|\S+:\S*$)/.test(text) || member(context, text) !== undefined;
  return (isObject(context) ? entriesOf(context) : []).find(([term, definition]) => {
    const iri = member(definition, "@id") ?? definition;
    return !term.startsWith("@") && typeof iri === "string" && !isIri(iri);
  })?.[0];
}

/** @param failed the context that could not be loaded, if that was the cause */
export function faultOf(
  thrown: unknown,
  document: ParsedDocument,
  failed: [string, BblocksError] | undefined,
): BblocksError {
  const at = (...pointers: string[]): Partial<Diagnostic> => {
    const pointer = pointers.find((it) => valueAt(document.value, it) !== undefined) ?? "";
    return { ...document.place(pointer), pointer };
  };
  const cause = failed?.[1].diagnostics[0];
  if (cause) {
    const message = `its context ${cause.file ?? failed[0]}: ${cause.message}`;
    return new BblocksError(error(cause.code, message, { ...at("/@context"), hint: cause.hint }));
  }
  const { message, details = {} } = thrown as Error & { details?: { value?: Json; term?: string; context?: Json } };
  const text = `not valid JSON-LD: ${message.replace(/^Invalid JSON-LD syntax; |\.$/g, "")}`;
  if (details.context !== undefined) {
    const term = details.term ?? termWithoutIri(details.context);
    const hint =
      "the contexts are the document's, those of its block and the blocks reached, and the prefixes of examples.yaml";
    const place = term === undefined ? at("/@context") : at(joinPointer("/@context", term), "/@context");
    return new BblocksError(
      error("invalid-jsonld", term === undefined ? text : `${text} (the term ${quoted(term)})`, { ...place, hint }),
    );
  }
  const keyword = /"(@\w+)"/.exec(message)?.[1];
  const isCulprit = (key: string, value: Json): boolean =>
    key === keyword && JSON.stringify(value) === JSON.stringify(details.value);
  return new BblocksError(error("invalid-jsonld", text, at(findPointer(document.value, isCulprit) ?? "")));
}
