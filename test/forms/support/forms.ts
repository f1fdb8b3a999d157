import { Ajv } from "ajv";
import addFormats from "ajv-formats";

/** A validator with the options that JSON Forms gives its own. */
export function formValidator(schema) {
  const ajv = new Ajv({ allErrors: true, strict: false, addUsedSchema: false, code: { optimize: false } });
  return addFormats(ajv).compile(schema);
}

/** Every object inside a JSON value. */
export function objectsIn(json) {
  if (typeof json !== "object" || json === null) return [];
  return [...(Array.isArray(json) ? [] : [json]), ...Object.values(json).flatMap(objectsIn)];
}

export const tabTitles = (union) => union.oneOf.map(({ title }) => title);
