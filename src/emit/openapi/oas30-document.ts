import { type Diagnostic, warning } from "../../diagnostics/diagnostic.js";
import { isObject, type Json, type JsonObject, member } from "../../json/value.js";
import { METHODS, type Part } from "../../register/openapi/part.js";

/** The fields outside schemas that 3.1 brought, by the path of the map that holds them. */
const NEWER_FIELDS = [["webhooks"], ["jsonSchemaDialect"], ["info", "summary"], ["info", "license", "identifier"]];

const valuesOf = (map: Json | undefined): Json[] => (isObject(map) ? Object.values(map) : []);

function requireResponses(pathItems: Json[]): void {
  for (const operation of pathItems.flatMap((item) => METHODS.map((method) => member(item, method)).filter(isObject))) {
    operation.responses ??= { default: { description: "" } };
    requireResponses(valuesOf(operation.callbacks).flatMap(valuesOf));
  }
}

/** Makes a document, which is ours to change, fit 3.0 outside its schemas. */
export function downgrade(document: JsonObject, source: Part): Diagnostic[] {
  requireResponses(valuesOf(document.paths));
  requireResponses(valuesOf(member(document.components, "callbacks")).flatMap(valuesOf));
  const schemes = source.at("components").at("securitySchemes").entries;
  const mutual = schemes.filter(([, scheme]) => scheme.text("type") === "mutualTLS");
  const paths = [...NEWER_FIELDS, ...mutual.map(([name]) => ["components", "securitySchemes", name])];
  return paths.flatMap((path) => {
    const key = path.at(-1) as string;
    const isScheme = path[0] === "components";
    const holder = path.slice(0, -1).reduce<Json | undefined>(member, document);
    if (!isObject(holder) || holder[key] === undefined) return [];
    const home = isScheme ? (document.components as JsonObject) : holder;
    home[`x-${key}`] = holder[key];
    delete holder[key];
    const { place } = path.reduce((part, token) => part.at(token), source);
    return warning(
      "oas30-omitted",
      `OpenAPI 3.0 has no ${isScheme ? "mutualTLS" : key}; it is kept as x-${key}`,
      place,
    );
  });
}
