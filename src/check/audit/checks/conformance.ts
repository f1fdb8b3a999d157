import { type Place, placeAtOffset } from "../../../diagnostics/place.js";
import { renameUri } from "../../../edit/rename-uri.js";
import { declaredUris, requiredUris } from "../../../register/conformance.js";
import { type AuditFinding, finding } from "../rules.js";
import { ownShapeTexts } from "../shape-texts.js";
import type { Subject } from "../subject.js";

const withoutSlash = (uri: string): string => uri.replace(/\/+$/, "");

/** It has no fix: without the slash it is another IRI, and the records that exist still have this one. */
function fault(uri: string, place: Place): AuditFinding {
  const hint = `write "${withoutSlash(uri)}"; \`bblocks conforms-to --replace OLD=NEW --write\` does so in every file`;
  return finding("conformance-trailing-slash", `the conformance URI "${uri}" ends with a slash`, { ...place, hint });
}

/**
 * A record may also conform to specifications of others, whose URIs are as their owners made them. So a slash is a
 * fault only on a URI that a schema here requires, and not where another register's schema demands the slash.
 */
function isOurs({ survey: { conformanceUris } }: Subject, uri: string): boolean {
  return uri.endsWith("/") && (conformanceUris.get(uri) ?? conformanceUris.has(withoutSlash(uri)));
}

function* inSchema(subject: Subject): Iterable<AuditFinding> {
  const { register, link, schemaDocuments } = subject;
  for (const { uri, node, pointer } of link.schema ? requiredUris(register, link.schema.root) : []) {
    const { document } = node.origin;
    if (!isOurs(subject, uri) || !schemaDocuments.includes(document)) continue;
    yield fault(uri, document.place(pointer, "value"));
  }
}

function* inSamples(subject: Subject): Iterable<AuditFinding> {
  for (const { document } of subject.samples) {
    for (const { value: uri, pointer } of declaredUris(subject.register, document.value))
      if (isOurs(subject, uri)) yield fault(uri, document.place(pointer, "value"));
  }
}

export async function checkConformanceUris(subject: Subject): Promise<AuditFinding[]> {
  const found = [...inSchema(subject), ...inSamples(subject)];
  for (const { document, turtle } of await ownShapeTexts(subject.register, subject.block)) {
    const values = turtle?.quads.filter(({ predicate }) => /#(hasValue|first)$/.test(predicate.value)) ?? [];
    for (const uri of new Set(values.map(({ object }) => object.value).filter((it) => isOurs(subject, it)))) {
      const edits = renameUri(document, uri, withoutSlash(uri), turtle?.prefixes);
      const start = (edits.find((edit) => /[<"]/.test(document.text.charAt(edit.start - 1))) ?? edits[0])?.start;
      found.push(fault(uri, placeAtOffset(document, start ?? 0)));
    }
  }
  return found;
}
