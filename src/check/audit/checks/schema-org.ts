import { type ParsedDocument, placeAtOffset, type TextDocument } from "../../../diagnostics/place.js";
import type { Edit } from "../../../edit/edit.js";
import { editExample } from "../../../edit/edit-example.js";
import { replaceString } from "../../../edit/edit-values.js";
import { joinPointer, valueAt } from "../../../json/pointer.js";
import { entriesOf, isObject, type Json, member } from "../../../json/value.js";
import { ownContextOf } from "../../../register/context.js";
import { membersOf } from "../members.js";
import { type AuditFinding, finding } from "../rules.js";
import { ownShapeTexts } from "../shape-texts.js";
import type { Subject } from "../subject.js";

const NAMESPACE = "http://schema.org/";

const isMisspelt = (iri: Json | undefined): iri is string =>
  typeof iri === "string" && iri !== NAMESPACE && /^https?:\/\/(www\.)?schema\.org\/?#?$/.test(iri);

function fault(iri: string, details: Partial<AuditFinding>): AuditFinding {
  const message = `the namespace of schema.org should be "${NAMESPACE}": with "${iri}" its terms are other IRIs`;
  return finding("schema-org-namespace", message, details);
}

type Rewrite = (pointer: string) => Edit | undefined;
const rewriteIn = (document: ParsedDocument, pointer: string): Edit | undefined =>
  replaceString(document, pointer, NAMESPACE);

/** In a context or a map of prefixes. A string in the place of the map is the address of a context, and is fine. */
function* inPrefixes(
  document: ParsedDocument,
  pointer: string,
  rewrite: Rewrite = (at) => rewriteIn(document, at),
): Iterable<AuditFinding> {
  const prefixes = valueAt(document.value, pointer);
  if (Array.isArray(prefixes)) {
    for (const index of prefixes.keys()) yield* inPrefixes(document, joinPointer(pointer, index), rewrite);
  }
  if (!isObject(prefixes)) return;
  const entries = entriesOf(prefixes).map(([name, it]) => ({
    name,
    iri: member(it, "@id") ?? it,
    isExpanded: isObject(it),
  }));
  // A second prefix beside the right one is there on purpose.
  const hasRight = entries.some(({ iri }) => iri === NAMESPACE);
  for (const { name, iri, isExpanded } of entries) {
    if (!isMisspelt(iri) || name === "@base" || (hasRight && name !== "schema" && name !== "@vocab")) continue;
    const at = joinPointer(pointer, name, ...(isExpanded ? ["@id"] : []));
    yield fault(iri, { ...document.place(at, "value"), fix: () => rewrite(at) });
  }
}

/** Turtle's `@prefix`, and SPARQL's `PREFIX` inside a query. */
function* inShapes(document: TextDocument): Iterable<AuditFinding> {
  const declarations = [...document.text.matchAll(/^[^#\r\n]*?\bprefix\s+([\w.-]*):\s*<([^>]*)>/gim)];
  const hasRight = declarations.some(([, , iri]) => iri === NAMESPACE);
  for (const { 0: written, 1: name, 2: iri, index } of declarations) {
    if (!isMisspelt(iri) || (hasRight && name !== "schema")) continue;
    const end = index + written.length - 1;
    const start = end - iri.length;
    yield fault(iri, { ...placeAtOffset(document, start), fix: () => ({ document, start, end, text: NAMESPACE }) });
  }
}

function* inSchema({ written }: Subject): Iterable<AuditFinding> {
  for (const { document, pointer, value } of written) {
    yield* inPrefixes(document, joinPointer(pointer, "x-jsonld-prefixes"));
    if (!/\/properties\/@context\/(.*\/)?properties\/[^/]+$/.test(pointer)) continue;
    for (const keyword of ["const", "default"]) {
      const [iri, at] = [value[keyword], joinPointer(pointer, keyword)];
      if (isMisspelt(iri)) yield fault(iri, { ...document.place(at, "value"), fix: () => rewriteIn(document, at) });
    }
  }
}

export async function checkSchemaOrg(subject: Subject): Promise<AuditFinding[]> {
  const { register, block, listing, samples } = subject;
  const found = [...inSchema(subject)];
  for (const { document, pointer } of (await ownContextOf(register, block)).contexts) {
    if (document.url.startsWith("file:") && !subject.schemaDocuments.includes(document))
      found.push(...inPrefixes(document, pointer));
  }
  if (listing.document) {
    const holders = membersOf(listing.document.value, undefined).filter(({ pointer }) =>
      /^((\/examples)?\/\d+)?\/prefixes$/.test(pointer),
    );
    for (const { pointer } of holders) found.push(...inPrefixes(listing.document, pointer));
  }
  for (const { example, document, members } of samples) {
    for (const { name, pointer } of members) {
      if (name === "@context")
        found.push(...inPrefixes(document, pointer, (at) => editExample(example, document, at, rewriteIn)));
    }
  }
  for (const { document } of await ownShapeTexts(register, block)) found.push(...inShapes(document));
  return found;
}
