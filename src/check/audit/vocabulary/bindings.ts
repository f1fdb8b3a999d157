import { type ParsedDocument, placeAtOffset } from "../../../diagnostics/place.js";
import { joinPointer, valueAt } from "../../../json/pointer.js";
import { entriesOf, isObject, member } from "../../../json/value.js";
import { SH } from "../../../rdf/graph.js";
import { isAbsoluteIri } from "../../../rdf/jsonld/iri.js";
import { ownContextOf } from "../../../register/context.js";
import { membersOf } from "../members.js";
import { ownShapeTexts, type ShapeText } from "../shape-texts.js";
import type { Subject } from "../subject.js";
import type { Binding, Side } from "./vocabulary.js";

type Declared = Pick<Binding, "prefix" | "iri" | "place">;

/** In a context or a map of prefixes. A string in the place of the map is the address of a context. */
function inMap(document: ParsedDocument, pointer: string): Declared[] {
  const map = valueAt(document.value, pointer);
  if (Array.isArray(map)) return map.flatMap((_, index) => inMap(document, joinPointer(pointer, index)));
  return (isObject(map) ? entriesOf(map) : []).flatMap(([prefix, definition]) => {
    const iri = member(definition, "@id") ?? definition;
    const place = () => document.place(joinPointer(pointer, prefix, ...(iri === definition ? [] : ["@id"])), "value");
    return typeof iri === "string" && prefix !== "@base" ? { prefix, iri, place } : [];
  });
}

/** Turtle's `@prefix`, SPARQL's `PREFIX` inside a query, and `sh:declare`. */
function inShapes({ document, turtle }: ShapeText): Declared[] {
  const found: Declared[] = [];
  // The first branch passes over a comment.
  for (const match of document.text.matchAll(/(?<!\S)#.*|\bprefix\s+([\w.-]*):\s*<([^<>\s]*)>/gi)) {
    const { 0: written, 1: prefix = "", 2: iri, index } = match;
    if (iri) found.push({ prefix, iri, place: () => placeAtOffset(document, index + written.length - 1 - iri.length) });
  }
  const having = (keyword: string) => turtle?.quads.filter(({ predicate }) => predicate.value === SH + keyword) ?? [];
  const prefixes = having("prefix");
  for (const quad of having("namespace")) {
    const prefix = prefixes.find(({ subject }) => subject.equals(quad.subject))?.object.value;
    if (turtle && prefix) found.push({ prefix, iri: quad.object.value, place: () => turtle.place(quad) });
  }
  return found;
}

/** The prefixes that a block's own files declare. */
export async function bindingsOf(subject: Subject): Promise<Binding[]> {
  const { register, block, written, listing, samples } = subject;
  const found: Binding[] = [];
  const add = (side: Side, { file }: { file: string }, declared: Declared[]): void => {
    const beside = declared.map(({ iri }) => iri);
    for (const it of declared) if (isAbsoluteIri(it.iri)) found.push({ ...it, side, block, file, isOwn: true, beside });
  };
  for (const { document, pointer } of (await ownContextOf(register, block)).contexts) {
    if (document.url.startsWith("file:") && !subject.schemaDocuments.includes(document))
      add("context", document, inMap(document, pointer));
  }
  for (const { document, pointer, value } of written) {
    if (value["x-jsonld-prefixes"]) add("context", document, inMap(document, `${pointer}/x-jsonld-prefixes`));
    const prefix = /\/properties\/@context\/(?:.*\/)?properties\/([^/]+)$/.exec(pointer)?.[1];
    const declared = ["const", "default"].flatMap((keyword) => {
      const [iri, place] = [value[keyword], () => document.place(joinPointer(pointer, keyword), "value")];
      return prefix && typeof iri === "string" ? { prefix, iri, place } : [];
    });
    add("schema", document, declared);
  }
  for (const { pointer } of membersOf(listing.document?.value ?? null, undefined)) {
    if (listing.document && /^((\/examples)?\/\d+)?\/prefixes$/.test(pointer))
      add("example", listing.document, inMap(listing.document, pointer));
  }
  for (const { document, members } of samples) {
    for (const { name, pointer } of members)
      if (name === "@context") add("example", document, inMap(document, pointer));
  }
  for (const shapes of await ownShapeTexts(register, block)) add("shape", shapes.document, inShapes(shapes));
  return found;
}
