import type { TextDocument } from "../diagnostics/place.js";
import { isObject, type Json, member } from "../json/value.js";
import { parseTurtle } from "../rdf/parse-turtle.js";
import { isOrHoldsSchema } from "../schema/link/no-schema.js";
import { parseDocument } from "../source/parse.js";
import type { Wanted } from "../source/wanted.js";

const DATA = "application/json;q=0.9, application/yaml;q=0.9, */*;q=0.5";

const jsonOf = (answer: TextDocument): Json => parseDocument(answer, { lenient: true }).value;

export const SCHEMA: Wanted = {
  name: "schema",
  accept: `application/schema+json, ${DATA}`,
  fits: (answer) => isOrHoldsSchema(jsonOf(answer)),
};

/** A block's context may be the bare map of terms, which then has to name an IRI or a keyword. */
function isContext(value: Json): boolean {
  if (!isObject(value)) return false;
  const isTerm = ([name, it]: [string, Json]): boolean =>
    name.startsWith("@") || it === null || /^(@\w+|[\w+.-]+:\S*)$/.test(String(member(it, "@id") ?? it));
  const members = Object.entries(value);
  return "@context" in value || (members.length > 0 && members.every(isTerm));
}

export const CONTEXT: Wanted = {
  name: "context",
  accept: `application/ld+json, ${DATA}`,
  alternate: "application/ld+json",
  fits: (answer) => isContext(jsonOf(answer)),
};

/** Shapes, and the vocabularies that go with them. */
export const SHAPES: Wanted = {
  name: "shapes",
  accept: "text/turtle, application/n-triples;q=0.9, */*;q=0.5",
  fits: async (answer) => Boolean(await parseTurtle(answer, { baseIri: answer.url })),
};

export const REGISTER: Wanted = {
  name: "register",
  accept: DATA,
  fits(answer) {
    const value = jsonOf(answer);
    return Array.isArray(member(value, "bblocks") ?? value);
  },
};

/** A definition, or a part of one that it refers to. */
const OPENAPI_KEYS = ["swagger", "paths", "components", "responses", "parameters", "content", "headers", "in"];

export const OPENAPI: Wanted = {
  name: "OpenAPI",
  accept: `application/vnd.oai.openapi+json, application/vnd.oai.openapi, ${DATA}`,
  fits(answer) {
    const value = jsonOf(answer);
    return isOrHoldsSchema(value) || OPENAPI_KEYS.some((name) => member(value, name) !== undefined);
  },
};
