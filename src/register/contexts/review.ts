import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument, Place } from "../../diagnostics/place.js";
import { joinPointer, splitPointer } from "../../json/pointer.js";
import { isObject, type Json, type JsonObject, member } from "../../json/value.js";
import { ActiveContext } from "../../rdf/jsonld/active-context.js";
import { type ContextFlaw, describeFlaw } from "../../rdf/jsonld/context-flaws.js";
import { ContextSyntax } from "../../rdf/jsonld/context-syntax.js";
import { flawsOf } from "../../rdf/jsonld/contexts.js";
import { ANNOTATION, EXTRA_TERMS, isBound, type Terms } from "./definitions.js";
import { ANY_BASE, type WrittenContext } from "./inline.js";
import type { WrittenFlaw } from "./losses.js";

/** Whether a name is bound at any depth: in the scope of a property, if one is given. */
export function isKept(terms: Terms, name: string, property?: string, seen = new Set<Terms>()): boolean {
  if (seen.has(terms)) return false;
  seen.add(terms);
  if (isBound((property === undefined ? terms : terms.get(property)?.scoped)?.get(name))) return true;
  return [...terms.values()].some(({ scoped }) => scoped && isKept(scoped, name, property, seen));
}

/** The flaws of written contexts that are flaws still, now that the terms of other blocks have joined them. */
export function remainingFlaws(flaws: WrittenFlaw[], terms: Terms): WrittenFlaw[] {
  const hasVocab = terms.get("@vocab")?.keywords["@id"] != null;
  return flaws.filter(({ lacks, unlessKept }) =>
    lacks === undefined
      ? !unlessKept || !isKept(terms, unlessKept.name, unlessKept.property)
      : !hasVocab && !isKept(terms, lacks),
  );
}

/** The pointer to where a schema gives a term a keyword. */
function annotationIn(value: Json | undefined, name: string, keyword: string, pointer = ""): string | undefined {
  if (!isObject(value) && !Array.isArray(value)) return undefined;
  const annotation = ANNOTATION + keyword.slice(1);
  if (member(member(member(value, "properties"), name), annotation) !== undefined)
    return joinPointer(pointer, "properties", name, annotation);
  if (member(member(value, EXTRA_TERMS), name) !== undefined)
    return joinPointer(pointer, EXTRA_TERMS, name, annotation);
  for (const [key, inner] of Object.entries(value)) {
    const found = annotationIn(inner, name, keyword, joinPointer(pointer, key));
    if (found !== undefined) return found;
  }
  return undefined;
}

/** The line that has most likely given an assembled term its flaw. */
function placeOf({ home }: ContextFlaw, schemas: ParsedDocument[], contexts: WrittenContext[]): Place | undefined {
  const keys = splitPointer(home?.pointer ?? "");
  // Terms and keywords alternate.
  const [name = "", keyword = "@id"] = keys.slice(keys.length % 2 === 0 ? -2 : -1);
  for (const schema of schemas) {
    const pointer = annotationIn(schema.value, name, keyword);
    if (pointer !== undefined) return schema.place(pointer);
  }
  const context = contexts.find(({ value }) => member(value, name) !== undefined);
  return context?.document.place(joinPointer(context.pointer, name, keyword)) ?? schemas[0]?.place("");
}

/**
 * Checks an assembled context, which can have flaws that no context file has: by an `x-jsonld-*` keyword of a schema,
 * or by two definitions that are merged. Gives it without what has no reading.
 * @param told what has been said of the context files
 */
export function reviewAssembled(
  assembled: JsonObject,
  schemas: ParsedDocument[],
  contexts: WrittenContext[],
  told: Diagnostic[],
): { context: JsonObject; diagnostics: Diagnostic[] } {
  const syntax = new ContextSyntax();
  const [context] = syntax.parts(assembled, { file: { url: ANY_BASE }, pointer: "" }) as [JsonObject];
  const flaws = [
    ...syntax.flaws,
    ...flawsOf(new ActiveContext(ANY_BASE).derive(context, context, "embedded", () => [])),
  ];
  const said = new Set(told.map(({ message }) => message));
  const diagnostics = flaws.flatMap((flaw) => {
    const { message } = describeFlaw(flaw);
    return said.has(message) || !said.add(message) ? [] : describeFlaw(flaw, placeOf(flaw, schemas, contexts));
  });
  return { context: syntax.flaws.length > 0 ? context : assembled, diagnostics };
}
