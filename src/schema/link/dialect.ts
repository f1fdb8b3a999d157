import { entriesOf, isObject, type Json, type JsonObject } from "../../json/value.js";
import { type Draft, keywordOf } from "../keywords.js";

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
  return typeof metaSchema === "string" ? DRAFTS.get(metaSchema.replace(/^https?:\/\/|\/?#?$/g, "")) : undefined;
}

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
  ignored(keyword: string, reason: string): void;
  outdated(keyword: string, reason: string): void;
}

/** What one schema object of any draft says, in the words of 2020-12. Subschemas are left as they are. */
export function upgrade(schema: JsonObject, draft: Draft, report: UpgradeReport): Upgraded[] {
  const refStandsAlone = draft < 2019 && typeof schema.$ref === "string";
  const isTuple = Array.isArray(schema.items) && !(draft === 2020 && schema.prefixItems !== undefined);
  const upgraded: Upgraded[] = [];
  for (const [written, value] of entriesOf(schema)) {
    const keep = (name = written, kept = value): void => void upgraded.push({ name, value: kept, written });
    const { since = 4, annotation } = keywordOf(written);
    if (STRUCTURAL.has(written) || written.startsWith("x-jsonld-") || (draft === 4 && written === "id")) continue;
    if (annotation || written === "$ref" || written === "$defs" || written === "definitions") keep();
    else if (refStandsAlone) report.ignored(written, `in ${describeDraft(draft)} nothing beside $ref counts`);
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
      if (draft !== 4)
        report.outdated(written, `since draft-06 "${written}" is the bound itself; it is read as in draft-04`);
      const bound = schema[written === "exclusiveMinimum" ? "minimum" : "maximum"];
      if (value && bound !== undefined) keep(written, bound);
    } else keep();
  }
  return upgraded;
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
