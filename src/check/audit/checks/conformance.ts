import { placeAtOffset } from "../../../diagnostics/place.js";
import { editExample } from "../../../edit/edit-example.js";
import { parentOf, removeItem, replaceString } from "../../../edit/edit-values.js";
import { renameUri } from "../../../edit/rename-uri.js";
import { declaredUris, requiredUris } from "../../../register/conformance.js";
import { type AuditFinding, finding } from "../rules.js";
import { ownShapeTexts } from "../shape-texts.js";
import type { Subject } from "../subject.js";

const withoutSlash = (uri: string): string => uri.replace(/\/+$/, "");

function fault(uri: string, details: Partial<AuditFinding>): AuditFinding {
  const hint = `write "${withoutSlash(uri)}"`;
  return finding("conformance-trailing-slash", `the conformance URI "${uri}" ends with a slash`, { ...details, hint });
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
    yield fault(uri, {
      ...document.place(pointer, "value"),
      fix: () => replaceString(document, pointer, withoutSlash(uri)),
    });
  }
}

function* inSamples(subject: Subject): Iterable<AuditFinding> {
  for (const { example, document } of subject.samples) {
    const declared = declaredUris(subject.register, document.value);
    for (const { value: uri, pointer } of declared.filter(({ value }) => isOurs(subject, value))) {
      const right = withoutSlash(uri);
      const item = pointer.replace(/\/@(id|value)$/, "");
      const isDuplicate = declared.some((it) => it.value === right && it.pointer.startsWith(`${parentOf(item)}/`));
      const fix: AuditFinding["fix"] = () =>
        isDuplicate
          ? editExample(example, document, item, removeItem)
          : editExample(example, document, pointer, (whole, at) => replaceString(whole, at, right));
      yield fault(uri, { ...document.place(pointer, "value"), fix });
    }
  }
}

export async function checkConformanceUris(subject: Subject): Promise<AuditFinding[]> {
  const found = [...inSchema(subject), ...inSamples(subject)];
  for (const { document, turtle } of await ownShapeTexts(subject.register, subject.block)) {
    const values = turtle?.quads.filter(({ predicate }) => /#(hasValue|first)$/.test(predicate.value)) ?? [];
    for (const uri of new Set(values.map(({ object }) => object.value).filter((it) => isOurs(subject, it)))) {
      const edits = renameUri(document, uri, withoutSlash(uri), turtle?.prefixes);
      const start = (edits.find((edit) => /[<"]/.test(document.text.charAt(edit.start - 1))) ?? edits[0])?.start;
      found.push(fault(uri, { ...placeAtOffset(document, start ?? 0), fix: () => edits }));
    }
  }
  return found;
}
