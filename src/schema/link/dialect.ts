import { isNumber } from "../../json/exact-number.js";
import { entriesOf, isObject, type Json, type JsonObject, member } from "../../json/value.js";
import { type Draft, keywordOf } from "../keywords.js";
import type { Reading } from "./subschema.js";

export const OUTPUT_DIALECT = "https://json-schema.org/draft/2020-12/schema";

const DRAFTS = new Map<string, Draft>([
  ["json-schema.org/draft-04/schema", 4],
  ["json-schema.org/draft-06/schema", 6],
  ["json-schema.org/draft-07/schema", 7],
  ["json-schema.org/draft/2019-09/schema", 2019],
  ["json-schema.org/draft/2020-12/schema", 2020],
  ["json-schema.org/schema", 2020],
  ["spec.openapis.org/oas/3.1/dialect/base", 2020],
]);

/** The draft that a `$schema` value names, if it is an official one. */
export function draftOf(metaSchema: Json): Draft | undefined {
  if (typeof metaSchema !== "string") return undefined;
  // A hyper-schema adds links, and validates as its draft does.
  return DRAFTS.get(metaSchema.replace(/^https?:\/\/|\/?#?$/g, "").replace(/\/hyper-schema$/, "/schema"));
}

/** The version of a whole OpenAPI document, such as "3.0". */
export function openApiVersionOf(root: Json): string | undefined {
  const version = member(root, "openapi");
  // YAML reads `openapi: 3.0` as a number.
  if (isNumber(version)) return (+version).toFixed(1);
  return typeof version === "string" ? /^3\.\d+/.exec(version)?.[0] : undefined;
}

/** Stands in for the `$ref` beside it, which is there for tools that know no blocks. */
export const BLOCK_REF = "x-bblocks-ref";

export function isOfficialMetaSchema(url: string): boolean {
  return /^https?:\/\/json-schema\.org\/(draft-0[467]\/schema|draft\/(2019-09|2020-12)\/(schema|meta\/[a-z-]+))$/.test(
    url,
  );
}

export function describeDraft(draft: Draft): string {
  return draft < 2019 ? `draft-0${draft}` : `draft ${draft === 2019 ? "2019-09" : "2020-12"}`;
}

/** Keywords that say where a schema is or how to read it. They have done their work once the graph is linked. */
const STRUCTURAL = new Set(["$schema", "$id", "$anchor", "$dynamicAnchor", "$recursiveAnchor", "$vocabulary"]);
const ONLY_IN: Record<string, Draft> = { $dynamicRef: 2020, $recursiveRef: 2019 };

/** A keyword in draft 2020-12, and the one in the file that it stands for. */
export interface Upgraded {
  name: string;
  value: Json;
  written: string;
}

export interface UpgradeReport {
  ignored(keyword: string, reason: string, hint?: string): void;
  outdated(keyword: string, reason: string): void;
}

/** What one schema object of any draft says, in the words of 2020-12. Subschemas are left as they are. */
export function upgrade(schema: JsonObject, reading: Reading, isOpenApi30: boolean, report: UpgradeReport): Upgraded[] {
  const { draft, nullable } = reading;
  const refKey = schema[BLOCK_REF] === undefined ? "$ref" : BLOCK_REF;
  const refStandsAlone = (draft < 2019 || isOpenApi30) && typeof schema[refKey] === "string";
  const isTuple = Array.isArray(schema.items) && !(draft === 2020 && schema.prefixItems !== undefined);
  const upgraded: Upgraded[] = [];
  for (const [written, value] of entriesOf(schema)) {
    const keep = (name = written, kept = value): void => void upgraded.push({ name, value: kept, written });
    const { since = 4, annotation } = keywordOf(written);
    if (STRUCTURAL.has(written) || written.startsWith("x-jsonld-") || (draft === 4 && written === "id")) continue;
    if (written === "$ref" || written === BLOCK_REF) {
      if (written === refKey) keep("$ref");
    } else if (annotation || written === "$defs" || written === "definitions") keep();
    else if (refStandsAlone) {
      report.ignored(written, `in ${isOpenApi30 ? "OpenAPI 3.0" : describeDraft(draft)} nothing beside $ref counts`);
    } else if (written === "nullable" && typeof value === "boolean") {
      if (value) reportIdleNullable(schema, nullable, report);
      if (!nullable) keep();
    } else if (written === "type" && nullable) keep(written, typeWithNull(schema) ?? value);
    else if (since > draft || (Object.hasOwn(ONLY_IN, written) && ONLY_IN[written] !== draft)) {
      report.ignored(written, `${describeDraft(draft)} does not have it`);
    } else if (written === "items" && isTuple) {
      if (draft === 2020) report.outdated(written, 'draft 2020-12 calls a list of items "prefixItems"; it is read so');
      if ((value as Json[]).length > 0) keep("prefixItems");
    } else if (written === "additionalItems") {
      if (isTuple) keep("items");
      else report.ignored(written, 'it only counts beside a list of "items"');
    } else if (written === "dependencies") {
      if (draft >= 2019) report.ignored(written, `${describeDraft(draft)} has dependentRequired and dependentSchemas`);
      else for (const [name, half] of splitDependencies(value)) keep(name, half);
    } else if (/^exclusiveM(in|ax)imum$/.test(written) && typeof value === "boolean") {
      if (draft !== 4 && !nullable)
        report.outdated(written, `since draft-06 "${written}" is the bound itself; it is read as in draft-04`);
      const bound = schema[written === "exclusiveMinimum" ? "minimum" : "maximum"];
      if (value && bound !== undefined) keep(written, bound);
    } else keep();
  }
  return upgraded;
}

/** The `type` that says what `nullable: true` says in OpenAPI 3.0, where it adds anything. */
export function typeWithNull({ type, nullable }: JsonObject): Json | undefined {
  if (nullable !== true || type === undefined || [type].flat().includes("null")) return undefined;
  return [type, "null"].flat();
}

function reportIdleNullable(schema: JsonObject, isHonoured: boolean, report: UpgradeReport): void {
  if ([schema.type].flat().includes("null")) return;
  if (!isHonoured) {
    const hint = 'add "null" to the type; for files that have no $schema, set kit.nullable to true';
    report.ignored("nullable", "only OpenAPI 3.0 has it", hint);
  } else if (schema.type === undefined) {
    const restricts = ["$ref", "allOf", "anyOf", "oneOf"].some((name) => name in schema);
    if (restricts) report.ignored("nullable", 'in OpenAPI 3.0 it only counts beside "type"');
  } else if (Array.isArray(schema.enum) && !schema.enum.includes(null)) {
    report.ignored("nullable", '"enum" does not list null');
  }
}

function splitDependencies(value: Json): [string, Json][] {
  if (!isObject(value)) return [["dependentSchemas", value]];
  const half = (lists: boolean): JsonObject =>
    Object.fromEntries(entriesOf(value).filter(([, item]) => Array.isArray(item) === lists));
  const halves: [string, JsonObject][] = [
    ["dependentRequired", half(true)],
    ["dependentSchemas", half(false)],
  ];
  return halves.filter(([, members]) => Object.keys(members).length > 0);
}
