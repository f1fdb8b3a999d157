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

export const text = { type: "string" };

/** A JSON-LD `@type` that has to include this name. */
export const typed = (name) => ({ type: "array", items: text, contains: { const: name } });

export const object = (properties, more) => ({ type: "object", properties, ...more });

/** The schema that a tab of a union draws. */
export function tabSchema(schema, tab) {
  const [view] = tab.allOf;
  return view.$ref ? schema.definitions[view.$ref.split("/").at(-1)] : view;
}

export const controlsIn = (uischema) => objectsIn(uischema).filter(({ type }) => type === "Control");
