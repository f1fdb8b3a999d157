import { hasType, type Json, type JsonObject } from "../../json/value.js";
import { compilePattern } from "../../schema/pattern.js";
import { type Field, present } from "./field.js";

/** The builder matches a pattern against the whole string. Python's flags have to stay in front. */
function anchored(field: Field): string | undefined {
  const pattern = field.text();
  if (pattern === undefined) return undefined;
  const compiled = compilePattern(pattern);
  if (typeof compiled === "string") return field.refuse(`is no regular expression: ${compiled}`);
  return pattern.replace(/^(\(\?[a-z]+\))?(.*)$/s, "$1^(?:$2)$$");
}

/** A list and a pattern both hold. */
function textRule(...pairs: [allowed: Field, pattern: Field][]): JsonObject {
  const rules = pairs.map(([allowed, pattern]) => present({ enum: allowed.texts(), pattern: anchored(pattern) }));
  const [first, ...others] = rules.filter((rule) => Object.keys(rule).length > 0);
  return present({ type: "string", ...first, allOf: others });
}

const object = (properties: Record<string, Json | undefined>, required: string[] = []): JsonObject =>
  present({ type: "object", required, properties: present(properties) });

const listOf = (items: Json): JsonObject => ({ type: "array", items });

/** The builder's first versions have `allowed_crs` and `crs_pattern`; later ones call that `extent_crs`, and add `supported_crs`. */
function systemRule(extent: Field, use: "extent" | "supported", system: "crs" | "trs" | "vrs"): JsonObject {
  const nested = extent.at(`${use}_${system}`);
  const flat: [Field, Field][] =
    use === "extent" ? [[extent.at(`allowed_${system}`), extent.at(`${system}_pattern`)]] : [];
  return textRule(...flat, [nested.at("allowed"), nested.at("pattern")]);
}

function dataQueries(profile: Field, crs: JsonObject): JsonObject {
  const query = (variables: JsonObject): JsonObject => object({ link: object({ variables }) });
  const units = profile.at("radius_within_units_required").texts();
  const withUnits = { type: "array", allOf: units.map((unit) => ({ contains: { const: unit } })) };
  const each = query(object({ crs: listOf(crs), crs_details: listOf(object({ crs })) }));
  return present({
    type: "object",
    required: profile.at("required_data_queries").texts(),
    additionalProperties: each,
    allOf: units.length > 0 ? [object({ radius: query(object({ within_units: withUnits }, ["within_units"])) })] : [],
  });
}

function links(profile: Field): JsonObject {
  const list = listOf(object({ href: { type: "string" }, rel: { type: "string" } }, ["href", "rel"]));
  if (!profile.at("require_license_link").flag()) return list;
  const type = profile.at("license_link_type").text();
  const licence = present({ rel: { const: "license" }, type: type === undefined ? undefined : { const: type } });
  return { ...list, contains: object(licence, Object.keys(licence)) };
}

function parameterNames(profile: Field): JsonObject {
  const [pattern, own] = [anchored(profile.at("parameter_name_pattern")), profile.at("parameter_schema").map()];
  const parameter = { type: "object", required: ["observedProperty", "unit"] };
  return present({
    type: "object",
    propertyNames: pattern === undefined ? undefined : { pattern },
    additionalProperties: own ? { ...parameter, allOf: [own] } : parameter,
  });
}

/** What the builder checks of each collection, as a JSON Schema. */
export function collectionSchema(profile: Field): JsonObject {
  const extent = profile.at("extent_requirements");
  const limit = profile.at("collection_title_max_length");
  const maxLength = limit.take();
  if (maxLength !== undefined && !hasType(maxLength, ["integer"])) limit.refuse("should be a whole number");
  const crs = systemRule(extent, "supported", "crs");
  const queries = dataQueries(profile, crs);
  const bbox = listOf({ ...listOf({ type: "number" }), minItems: 4, maxItems: 6 });
  const interval = listOf({ ...listOf({ type: ["string", "null"] }), minItems: 2, maxItems: 2 });
  const properties = {
    id: present({ type: "string", pattern: anchored(profile.at("collection_id_pattern")) }),
    title: present({ type: "string", maxLength }),
    links: links(profile),
    extent: object({
      spatial: object({ bbox, crs: systemRule(extent, "extent", "crs") }, ["bbox", "crs"]),
      temporal: object({ interval, trs: systemRule(extent, "extent", "trs") }),
      vertical: object({ vrs: systemRule(extent, "extent", "vrs") }),
    }),
    crs: listOf(crs),
    output_formats: listOf({ type: "string" }),
    data_queries: queries,
    parameter_names: parameterNames(profile),
  };
  const required = [
    "id",
    "links",
    ...(maxLength === undefined ? [] : ["title"]),
    ...(queries.required ? ["data_queries"] : []),
  ];
  return object(properties, required);
}
