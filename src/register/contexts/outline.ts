import { memoized } from "../../cache.js";
import { entriesOf, isObject, type Json, type JsonObject } from "../../json/value.js";
import { isReserved } from "../../rdf/jsonld/keywords.js";
import { ANNOTATION, type Definition, EXTRA_TERMS, readTerms, standingFor, type Terms } from "./definitions.js";

const IN_PLACE = [
  ...["allOf", "anyOf", "oneOf"],
  ...["items", "contains", "additionalProperties", "unevaluatedProperties", "then", "else"],
];
const DEFAULTS = new Map(["base", "vocab"].map((name) => [ANNOTATION + name, `@${name}`]));
/** Most subschemas have none of these, and are passed over quickly. */
const GIVES_TERMS = new Set([...DEFAULTS.keys(), ...IN_PLACE, "properties", "patternProperties", EXTRA_TERMS]);
const TERM_KEYWORD = /^x-jsonld-(id|type|container|reverse|language|direction|index|nest|prefix|protected)$/;
/** `$ref`, `$dynamicRef`, `x-bblocks-ref` and their like. */
const REFERS = /ref$/i;

/** What a subschema can give to a context. A recursive schema is walked many times, so each is read only once. */
interface Outline {
  defaults: Terms;
  branches: JsonObject[];
  patterned: JsonObject[];
  extra: Terms;
  properties: Property[];
}

export interface Property {
  name: string;
  schema: JsonObject;
  /** Its annotations, as the keywords of a term's definition. */
  keywords: JsonObject;
}

function propertyOf(name: string, schema: Json): Property[] {
  if (!isObject(schema) || name === "@context") return [];
  const keywords: JsonObject = {};
  for (const key in schema)
    if (TERM_KEYWORD.test(key)) keywords[`@${key.slice(ANNOTATION.length)}`] = schema[key] as Json;
  const isCompact = name.includes(":");
  if (isCompact) delete keywords["@id"];
  const isNoTerm = isReserved(name) || (isCompact && Object.keys(keywords).length === 0);
  return isNoTerm && !mayGiveTerms(schema) ? [] : [{ name, schema, keywords }];
}

/** Undefined where it gives nothing but what its reference may. */
export const outlineOf = memoized((schema: JsonObject): Outline | undefined => {
  if (!Object.keys(schema).some((key) => GIVES_TERMS.has(key))) return undefined;
  const { patternProperties, properties, type = "object" } = schema;
  const defaults = new Map<string, Definition>();
  for (const [keyword, name] of DEFAULTS) {
    const value = schema[keyword];
    if (value !== undefined) defaults.set(name, standingFor(value));
  }
  const branches = IN_PLACE.flatMap((keyword) => {
    const value = schema[keyword];
    return Array.isArray(value) && keyword !== "items" ? value : [value];
  });
  const hasProperties = isObject(properties) && [type].flat().includes("object");
  const outline = {
    defaults,
    branches: branches.filter(mayGiveTerms),
    patterned: (isObject(patternProperties) ? Object.values(patternProperties) : []).filter(mayGiveTerms),
    extra: readTerms(schema[EXTRA_TERMS]),
    properties: hasProperties ? entriesOf(properties).flatMap(([name, inner]) => propertyOf(name, inner)) : [],
  };
  const parts = outline.branches.length + outline.patterned.length + outline.properties.length;
  return parts + defaults.size + outline.extra.size > 0 ? outline : undefined;
});

function mayGiveTerms(schema: Json | undefined): schema is JsonObject {
  return isObject(schema) && (outlineOf(schema) !== undefined || Object.keys(schema).some((key) => REFERS.test(key)));
}
