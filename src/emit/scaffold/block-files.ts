import { basename } from "node:path";
import { dump } from "js-yaml";
import { stringifyJson } from "../../json/stringify.js";
import type { Json, JsonObject } from "../../json/value.js";
import type { Register } from "../../register/register.js";
import { humanize } from "../labels.js";
import { modelineFor } from "./editor/settings.js";

/** Texts by their paths, which are relative to the folder that they go into. */
export type Files = Record<string, string>;

/** What a block and a profile differ in. */
export interface Draft {
  abstract: string;
  /** The lines of schema.yaml that follow its title and description. */
  schema: string;
  description: string;
  prefixes: Record<string, string>;
  minimal: Json;
  complete: Json;
  shapes?: string;
  /** More fields of bblock.json. */
  metadata?: JsonObject;
}

const METADATA_SCHEMA =
  "https://raw.githubusercontent.com/opengeospatial/bblocks-postprocess/refs/heads/master/ogc/bblocks/metadata-schema.yaml";
export const SCHEMA_ORG = { schema: "http://schema.org/" };

export function yamlOf(value: unknown): string {
  return dump(value, { lineWidth: -1 });
}

/** The one clock that is read, since a block records when it was added. `SOURCE_DATE_EPOCH` stops it. */
function today(): string {
  const fixed = /^\d{1,11}$/.exec(process.env.SOURCE_DATE_EPOCH ?? "")?.[0];
  return new Date(fixed === undefined ? Date.now() : Number(fixed) * 1000).toISOString().slice(0, 10);
}

/** The first of the most frequent. */
export function commonest<T>(items: readonly T[]): T | undefined {
  const counts = new Map<T, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return [...counts].sort(([, a], [, b]) => b - a)[0]?.[0];
}

export function metadataOf(
  { blocks, settings }: Register,
  title: string,
  { abstract, metadata }: Pick<Draft, "abstract" | "metadata">,
): JsonObject {
  const usual = (field: string): string | undefined =>
    commonest(blocks.map((block) => block.metadata[field]).filter((it) => typeof it === "string"));
  const date = today();
  return {
    $schema: METADATA_SCHEMA,
    name: title,
    abstract,
    status: "under-development",
    dateTimeAddition: `${date}T00:00:00Z`,
    itemClass: "schema",
    register: usual("register") ?? "ogc-building-block",
    version: "0.1",
    dateOfLastChange: date,
    link: usual("link") ?? settings.baseUrl ?? "https://example.org/",
    maturity: "development",
    scope: "unstable",
    tags: [],
    sources: [],
    ...metadata,
  };
}

/** Every source file of a block. */
export function blockFiles(register: Register, dir: string, draft: Draft): Files {
  const name = basename(dir);
  const title = humanize(name);
  const { prefixes, abstract } = draft;
  const stem = `example${name.replace(/^./u, (letter) => letter.toUpperCase())}`;
  const entry = (kind: string, content: string): JsonObject => ({
    title: `${kind} example`,
    content,
    snippets: [{ language: "json", ref: `${stem}${kind}.json` }],
  });
  const examples = [entry("Minimal", "Only what the schema requires."), entry("Complete", "Every property.")];
  const head = { $schema: "https://json-schema.org/draft/2020-12/schema", title, description: abstract };
  return {
    "bblock.json": stringifyJson(metadataOf(register, title, draft)),
    "schema.yaml": modelineFor(register.root, dir) + yamlOf(head) + draft.schema,
    "context.jsonld": stringifyJson({ "@context": prefixes }),
    "description.md": draft.description,
    ...(draft.shapes === undefined ? {} : { "rules.shacl": draft.shapes }),
    "examples.yaml": yamlOf({ prefixes, examples }),
    [`${stem}Minimal.json`]: stringifyJson(draft.minimal),
    [`${stem}Complete.json`]: stringifyJson(draft.complete),
  };
}
