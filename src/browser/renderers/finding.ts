import type { ErrorObject } from "ajv";
import { joinPointer } from "../../json/pointer.js";
import { type Json, stringsOf } from "../../json/value.js";
import type { FormSchema } from "./form-schema.js";
import { sampleFor, textLike } from "./sample-text.js";
import { isWithin, viewAt } from "./values.js";

/** One mistake, or one piece of advice. */
export interface Finding {
  /** The JSON pointer of its field. */
  pointer: string;
  /** A whole sentence, to stand under that field. */
  message: string;
  /** The value is not there yet. */
  isMissing?: boolean;
  /** The pointers of other fields that would do instead. */
  alternatives?: string[];
  /** It does not make the record invalid. */
  isAdvice?: boolean;
}

export const NEEDED = "This is needed.";

/**
 * The errors of JSON Forms' own Ajv, one for each field. Ajv reports on every branch of a union, so an error counts only
 * if it comes from the kind on show. Where none does, the deepest that hold anyway stand for the rest.
 */
export function findingsOfAjv(form: FormSchema, record: Json | undefined, errors: readonly ErrorObject[]): Finding[] {
  const isOwn = ({ keyword, instancePath, parentSchema }: ErrorObject): boolean =>
    !["if", "oneOf"].includes(keyword) && viewAt(form, record, instancePath) === parentSchema;
  const findings = errors.filter(isOwn).map(({ keyword, instancePath, params, message, parentSchema }): Finding => {
    if (keyword === "pattern") {
      const sample = sampleFor(new RegExp(params.pattern, "u"), stringsOf(parentSchema?.examples));
      return { pointer: instancePath, message: `Expected ${textLike(sample === undefined ? [] : [sample])}.` };
    }
    if (keyword !== "required") return { pointer: instancePath, message: `This ${message}.` };
    return { pointer: joinPointer(instancePath, params.missingProperty), message: NEEDED, isMissing: true };
  });
  const wrappers = errors.filter(({ keyword }) => ["if", "oneOf"].includes(keyword));
  for (const { instancePath } of wrappers.toSorted((a, b) => b.instancePath.length - a.instancePath.length)) {
    if (findings.some(({ pointer }) => isWithin(pointer, instancePath))) continue;
    findings.push({ pointer: instancePath, message: "Something here is missing or does not fit." });
  }
  return findings.filter(({ pointer }, index) => findings.findIndex((it) => it.pointer === pointer) === index);
}
