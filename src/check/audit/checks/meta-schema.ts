import type { ErrorObject, ValidateFunction } from "ajv";
import { cached } from "../../../cache.js";
import type { ParsedDocument } from "../../../diagnostics/place.js";
import { anyExactNumber } from "../../../json/exact-number.js";
import { joinPointer, splitPointer, valueAt } from "../../../json/pointer.js";
import { previewJson } from "../../../json/stringify.js";
import { isObject, keysOf, member, toPlainJson } from "../../../json/value.js";
import type { Draft } from "../../../schema/keywords.js";
import { describeDraft, draftOf } from "../../../schema/link/dialect.js";
import { compilePattern } from "../../../schema/pattern.js";
import { loadPackage } from "../../../source/load-package.js";
import { packagePath } from "../../../source/package-path.js";
import { type AuditFinding, finding } from "../rules.js";
import type { Subject } from "../subject.js";
import { isOpenApiPiece } from "./keywords.js";

const validators = new Map<Draft, ValidateFunction>();

/** As scripts/compile-meta-schemas.mjs has left it. */
function loadMetaSchema(draft: Draft): ValidateFunction {
  return loadPackage(packagePath("dist/meta-schemas", `${Math.max(draft, 7)}.cjs`)) as ValidateFunction;
}

/** One error a place: the innermost, and there the first, since the others only tell of further alternatives. */
function innermost(errors: ErrorObject[]): ErrorObject[] {
  const telling = errors.filter(({ keyword }) => keyword !== "anyOf");
  const outer = new Set(
    telling.flatMap(({ instancePath }) =>
      [...instancePath.matchAll(/\//g)].map(({ index }) => instancePath.slice(0, index)),
    ),
  );
  const byPlace = new Map<string, ErrorObject>();
  for (const fault of telling) {
    const isEcho =
      outer.has(fault.instancePath) || (byPlace.has(fault.instancePath) && fault.keyword !== "uniqueItems");
    if (!isEcho) byPlace.set(fault.instancePath, fault);
  }
  return [...byPlace.values()];
}

function checkDocument(document: ParsedDocument): AuditFinding[] {
  const draft = draftOf(member(document.value, "$schema") ?? null) ?? 2020;
  // Ajv has no meta-schema for draft-04; the linker still checks the value of each keyword.
  if (draft === 4) return [];
  const validate = cached(validators, draft, () => loadMetaSchema(draft));
  if (validate(anyExactNumber() ? toPlainJson(document.value) : document.value)) return [];
  return innermost(validate.errors ?? []).map(({ instancePath, message }) => {
    const key = splitPointer(instancePath).at(-1);
    const name = key === undefined ? "the schema" : /^\d+$/.test(key) ? "this item" : `"${key}"`;
    const found = previewJson(valueAt(document.value, instancePath) ?? null, 40);
    const cause = `${name} ${message} in ${describeDraft(draft)}; it is ${found}`;
    return finding("invalid-schema", cause, { ...document.place(instancePath), pointer: instancePath });
  });
}

function* checkPatterns({ written }: Subject): Iterable<AuditFinding> {
  for (const { document, pointer, value } of written) {
    const { pattern, patternProperties } = value;
    const patterns = isObject(patternProperties)
      ? keysOf(patternProperties).map((key) => [key, "patternProperties", key])
      : [];
    if (typeof pattern === "string") patterns.push([pattern, "pattern"]);
    for (const [text = "", ...tokens] of patterns) {
      const fault = compilePattern(text);
      if (typeof fault !== "string") continue;
      const message = `${previewJson(text)} is no regular expression: ${fault}`;
      yield finding("invalid-schema", message, document.place(joinPointer(pointer, ...tokens)));
    }
  }
}

/** The block's schema files against their meta-schema, less what the linker has said already in better words. */
export function checkMetaSchema(subject: Subject): AuditFinding[] {
  const documents = isOpenApiPiece(subject) ? [] : subject.schemaDocuments;
  const told = subject.link.diagnostics.filter(({ code }) => code === "invalid-schema");
  const isTold = (document: ParsedDocument, { pointer = "" }: AuditFinding): boolean =>
    [pointer, pointer.replace(/\/\d+$/, "")]
      .map((it) => document.place(it))
      .some(({ file, line, column }) =>
        told.some((it) => it.file === file && it.line === line && it.column === column),
      );
  const found = [...checkPatterns(subject)];
  for (const document of documents) {
    const faults = checkDocument(document).filter((fault) => !isTold(document, fault));
    found.push(...faults.map((fault) => ({ ...fault, pointer: undefined })));
  }
  return found;
}
