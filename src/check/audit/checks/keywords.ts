import { distance } from "fastest-levenshtein";
import { didYouMean, nearest } from "../../../diagnostics/suggest.js";
import { joinPointer } from "../../../json/pointer.js";
import { isObject, keysOf } from "../../../json/value.js";
import { KEYWORDS } from "../../../schema/keywords.js";
import { type AuditFinding, finding } from "../rules.js";
import type { Subject, WrittenSchema } from "../subject.js";
import type { Survey } from "../survey.js";

const STRUCTURAL = "$schema $id $anchor $defs $dynamicRef $dynamicAnchor $recursiveRef $recursiveAnchor $vocabulary";
const SPELLINGS = [...KEYWORDS.keys(), ...STRUCTURAL.split(" "), "definitions"].filter((it) => !it.startsWith("x-"));

/** Keywords of older drafts, of OpenAPI's schemas, and of editors and validators in wide use. */
const FOREIGN = `id additionalItems dependencies nullable discriminator xml externalDocs errorMessage enumNames
  markdownDescription enumDescriptions markdownEnumDescriptions defaultSnippets deprecationMessage`;
const KNOWN = new Set([...SPELLINGS, ...FOREIGN.split(/\s+/)]);

/** Blocks of these classes hold a piece of an OpenAPI document, with a schema somewhere inside. */
const OPENAPI_CLASSES: unknown[] = ["path", "parameter", "header", "cookie", "api"];

export function isOpenApiPiece({ block }: Subject): boolean {
  return OPENAPI_CLASSES.includes(block.metadata.itemClass);
}

function keywordMeant(key: string): string | undefined {
  const sameLetters = (word: string): boolean => [...word].sort().join() === [...key].sort().join();
  const near = SPELLINGS.find((word) => word === `$${key}`) ?? nearest(key, SPELLINGS);
  // Two slips make nearly any short word of another: "name" is no slip for "type".
  const isClose = near && (key.length > 6 || distance(key.toLowerCase(), near.toLowerCase()) < 2 || sameLetters(near));
  return isClose ? near : undefined;
}

function* checkKeys({ document, pointer, value }: WrittenSchema, survey: Survey): Iterable<AuditFinding> {
  for (const key of keysOf(value)) {
    if (KNOWN.has(key) || key.startsWith("x-")) continue;
    const keyPointer = joinPointer(pointer, key);
    // A place to keep schemas, such as OpenAPI's `components`.
    if (survey.referencesTo(document).some((use) => `${use.pointer}/`.startsWith(`${keyPointer}/`))) continue;
    const meant = keywordMeant(key);
    const inner = value[key];
    const isSchema = isObject(inner) && keysOf(inner).some((name) => KEYWORDS.has(name));
    const otherwise = isSchema ? 'if it is a property, indent it under "properties"' : 'start an extension with "x-"';
    yield finding(meant ? "keyword-misspelt" : "keyword-unknown", `"${key}" is no keyword, so it has no effect`, {
      ...document.place(keyPointer),
      hint: didYouMean(meant) ?? otherwise,
    });
  }
}

export function* checkKeywords(subject: Subject): Iterable<AuditFinding> {
  for (const written of subject.written) {
    if (written.pointer !== "" || !isOpenApiPiece(subject)) yield* checkKeys(written, subject.survey);
  }
}
