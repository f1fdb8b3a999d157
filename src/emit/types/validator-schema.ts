import { type Diagnostic, error, warning } from "../../diagnostics/diagnostic.js";
import { ExactNumber } from "../../json/exact-number.js";
import { type Json, type JsonObject, stringsOf, toPlainJson } from "../../json/value.js";
import { KEYWORDS } from "../../schema/keywords.js";
import { mapSubschemas, type SchemaNode } from "../../schema/node.js";
import { compilePattern, regExpOf } from "../../schema/pattern.js";
import { reachable } from "../../schema/walk.js";
import { schemasToName } from "../named-schemas.js";
import { coversOf } from "./validator-covers.js";

export interface ValidatorSchema {
  schema: object;
  /** Whether it speaks of a property that every object inherits, such as `constructor`. */
  namesInherited: boolean;
}

const isAsserted = (name: string): boolean => {
  const keyword = KEYWORDS.get(name);
  return keyword !== undefined && !keyword.annotation && keyword.group !== "content" && name !== "format";
};

function namesIn(node: SchemaNode): string[] {
  const dependents = Object.entries(node.data("dependentRequired") ?? {}).flat(2) as Json[];
  const required = [...stringsOf(node.data("required")), ...stringsOf(dependents)];
  return [...node.members("properties").keys(), ...node.members("dependentSchemas").keys(), ...required];
}

function faultsOf(node: SchemaNode): Diagnostic[] {
  const inexact = (keyword: string, cause: string): Diagnostic =>
    warning("validator-inexact", `the validator ${cause}`, node.place(keyword));
  const found: Diagnostic[] = [];
  for (const keyword of ["pattern", "patternProperties"]) {
    const patterns = keyword === "pattern" ? stringsOf(node.data(keyword)) : [...node.members(keyword).keys()];
    for (const pattern of patterns.filter((it) => !regExpOf(it))) {
      found.push(
        error(
          "invalid-schema",
          `the pattern ${pattern} cannot be read: ${compilePattern(pattern)}`,
          node.place(keyword),
        ),
      );
    }
  }
  if (node.has("$ref") && !node.ref) found.push(inexact("$ref", `does not follow ${node.data("$ref")}`));
  if (node.members("properties").has("__proto__")) found.push(inexact("properties", "does not check __proto__"));
  for (const [name, value] of node.keywords) {
    if (isAsserted(name) && [value].flat().some((it) => it instanceof ExactNumber)) {
      found.push(inexact(name, `rounds this ${name} to a JavaScript number`));
    }
  }
  return found;
}

/** What a validator could not check, or not exactly. */
export function validatorFaults(root: SchemaNode): Diagnostic[] {
  return [...reachable([root])].flatMap(faultsOf);
}

/**
 * In Ajv's `contains` an empty list keeps the verdict of the list before it, and after `prefixItems` a shorter list
 * skips the keywords beside it.
 */
function safeForShortLists(schema: JsonObject): JsonObject {
  const needsItem = "contains" in schema && schema.minContains !== 0 && !schema.minItems;
  const guarded = needsItem ? { ...schema, minItems: 1 } : schema;
  if (!("prefixItems" in schema && ("contains" in schema || "uniqueItems" in schema))) return guarded;
  const { prefixItems, items, ...rest } = guarded;
  const tuple = { prefixItems, ...(items !== undefined && { items }) } as JsonObject;
  return { ...rest, allOf: [...((rest.allOf as Json[]) ?? []), tuple] };
}

const LONE_SURROGATE = /\p{Cs}/u;
const escapedCharacter = (character: string): string => `\\u{${character.codePointAt(0)?.toString(16)}}`;

/** Ajv puts each key above a subschema into a URI, and half a surrogate pair cannot stand in one. A pattern can spell it. */
function withoutLoneSurrogates(schema: JsonObject): JsonObject {
  const entriesIn = (keyword: string): [string, Json][] => Object.entries(schema[keyword] ?? {});
  const isOdd = ([key]: [string, Json]): boolean => LONE_SURROGATE.test(key);
  if (!["properties", "patternProperties", "dependentSchemas"].flatMap(entriesIn).some(isOdd)) return schema;
  const usual = (keyword: string): JsonObject => Object.fromEntries(entriesIn(keyword).filter((it) => !isOdd(it)));
  const patterns = [
    ...entriesIn("patternProperties").map(([pattern, held]) => [pattern.replace(/\p{Cs}/gu, escapedCharacter), held]),
    ...entriesIn("properties")
      .filter(isOdd)
      .map(([name, held]) => [`^${[...name].map(escapedCharacter).join("")}$`, held]),
  ];
  const dependents = entriesIn("dependentSchemas").filter(isOdd);
  const conditions = dependents.map(([name, then]) => ({ if: { type: "object", required: [name] }, then }));
  return {
    ...schema,
    properties: usual("properties"),
    patternProperties: Object.fromEntries(patterns),
    dependentSchemas: usual("dependentSchemas"),
    allOf: [...((schema.allOf as Json[]) ?? []), ...conditions],
  };
}

/** Only what JSON Schema asserts: Ajv gives other keywords, such as `nullable`, a meaning of its own. */
export function validatorSchemaOf(root: SchemaNode): ValidatorSchema {
  const numbers = new Map(schemasToName([root.core]).map((node, index) => [node, index]));
  const nodes = [...reachable([root])];
  const use = (node: SchemaNode): Json => {
    const number = numbers.get(node.core);
    return number === undefined ? body(node.core) : { $ref: `#/$defs/${number}` };
  };
  const body = (node: SchemaNode): Json => {
    if (node.always !== undefined) return node.always;
    if (["enum", "anyOf", "oneOf"].some((name) => node.has(name) && node.list(name).length === 0)) return false;
    const entries = [...node.keywords].flatMap(([name, value]): [string, Json][] => {
      if (name === "$ref") return node.ref ? Object.entries(use(node.ref) as object) : [];
      if (!isAsserted(name)) return [];
      const held = mapSubschemas(name, value, use);
      if (held instanceof Map) return [[name, Object.fromEntries(held)]];
      return [[name, KEYWORDS.get(name)?.holds === "data" ? toPlainJson(held) : held]];
    });
    const schema = safeForShortLists(withoutLoneSurrogates(Object.fromEntries(entries)));
    return node.has("unevaluatedProperties") || node.has("unevaluatedItems")
      ? { ...schema, ...coversOf(node, use) }
      : schema;
  };
  return {
    schema: { ...(use(root) as object), $defs: Object.fromEntries([...numbers].map(([node, at]) => [at, body(node)])) },
    namesInherited: nodes.some((node) => namesIn(node).some((name) => name in Object.prototype)),
  };
}
