import type { Json, JsonObject } from "../../json/value.js";

const TEXT = { type: "string" };
/** The standard has a list of numbers, and the builder a string. They are the same in a URL. */
const BBOX = { anyOf: [{ type: "array", minItems: 4, maxItems: 6, items: { type: "number" } }, TEXT] };

const required = (name: string, schema: JsonObject = TEXT): JsonObject => ({
  name,
  in: "query",
  required: true,
  schema,
});
/** `check-api` compares such a parameter where a server has it. */
const optional = (name: string, schema: JsonObject = TEXT): JsonObject => ({
  name,
  in: "query",
  schema,
  "x-optional": true,
});
const UNEXPLODED = { style: "form", explode: false };

export const QUERY_PARAMETERS: Record<string, JsonObject> = {
  coords: required("coords"),
  within: required("within", { type: "number" }),
  "within-units": required("within-units"),
  "corridor-width": required("corridor-width", { type: ["number", "string"] }),
  "width-units": required("width-units"),
  "corridor-height": required("corridor-height", { type: ["number", "string"] }),
  "height-units": required("height-units"),
  "cube-bbox": { ...required("bbox", BBOX), ...UNEXPLODED },
  bbox: { ...optional("bbox", BBOX), ...UNEXPLODED },
  limit: optional("limit", { type: "integer", minimum: 1 }),
  datetime: optional("datetime"),
  z: optional("z", { type: ["number", "string"] }),
  "parameter-name": { ...optional("parameter-name", { anyOf: [{ type: "array", items: TEXT }, TEXT] }), ...UNEXPLODED },
  crs: optional("crs"),
  f: optional("f"),
};

const COMMON = ["datetime", "z", "parameter-name", "crs", "f"];

/** The paths of each type of EDR query, with their parameters. */
export const QUERY_PATHS = new Map<string, Record<string, string[]>>([
  ["position", { position: ["coords", ...COMMON] }],
  ["radius", { radius: ["coords", "within", "within-units", ...COMMON] }],
  ["area", { area: ["coords", ...COMMON] }],
  ["cube", { cube: ["cube-bbox", ...COMMON] }],
  ["trajectory", { trajectory: ["coords", ...COMMON] }],
  ["corridor", { corridor: ["coords", "corridor-width", "width-units", "corridor-height", "height-units", ...COMMON] }],
  ["items", { items: ["bbox", "datetime", "limit", "f"] }],
  [
    "locations",
    { locations: ["bbox", "datetime", "f"], "locations/{locationId}": ["datetime", "parameter-name", "crs", "f"] },
  ],
]);

export const asJson = (schema: Json = { type: "object" }): JsonObject => ({ "application/json": { schema } });

export const listNamed = (name: string, items: Json = { type: "object" }): JsonObject => ({
  type: "object",
  required: [name],
  properties: { [name]: { type: "array", items } },
});

export function operation(summary: string, content: JsonObject | undefined, more: JsonObject = {}): JsonObject {
  return { summary, ...more, responses: { 200: { description: "Success", ...(content && { content }) } } };
}
