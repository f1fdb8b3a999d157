/** Settings for VS Code: which schema completes which file. All paths are relative to the register's root. */
import { basename, dirname, join, posix } from "node:path";
import type { JsonObject } from "../../../json/value.js";
import { type Block, generatedPathsOf, hasSchema, omittedPathsOf } from "../../../register/block.js";
import { type Example, examplesOf } from "../../../register/examples/index.js";
import type { BlockOutput } from "../../../register/outputs.js";
import type { Register } from "../../../register/register.js";
import { isInside, relativePath } from "../../../source/paths.js";
import { isFile } from "../../../source/read-file.js";
import { CONFIG, EXAMPLES, METADATA } from "./register-schemas.js";
import { SOURCE_SCHEMA } from "./source-schema.js";

export const SCHEMAS_FOLDER = ".vscode/bblocks";
export const SCHEMA_FILES = {
  "bblock.json": METADATA,
  "examples.json": EXAMPLES,
  "config.json": CONFIG,
  "source.json": SOURCE_SCHEMA,
};
const urlOf = (name: keyof typeof SCHEMA_FILES): string => `./${SCHEMAS_FOLDER}/${name}`;

/** An address that is never fetched: the settings hold its schema. */
const METADATA_URL = "bblocks-kit://editor/bblock.json";

/**
 * The first line for a new `schema.yaml`, where the register has these settings.
 * The YAML extension lets a file's `$schema` win over the settings, and fetches it. Only such a comment wins over that.
 */
export function modelineFor(root: string, dir: string): string {
  const path = join(root, urlOf("source.json"));
  return isFile(path) ? `# yaml-language-server: $schema=${relativePath(dir, path)}\n` : "";
}

/** The generated schema to complete a block's examples from. The first two refer to no other file. */
export function schemaPathOf(block: Block, omit: readonly BlockOutput[]): string | undefined {
  const { structured, resolved, json } = generatedPathsOf(block);
  return [structured, resolved, json].find((path) => !omittedPathsOf(block, omit).includes(path));
}

/** The patterns of a block's JSON examples, and of its YAML ones. A new `example*.json` needs no new entry. */
function patternsOf(register: Register, block: Block): { json: string[]; yaml: string[] } {
  const pattern = (path: string): string => `/${relativePath(register.root, path)}`;
  const isLoose = (path: string): boolean => dirname(path) === block.dir && /^example.*\.json$/.test(basename(path));
  const isWhole = (it: Example): boolean => !it.requireFail && !it.jsonPath && !it.schemaRef;
  const { examples } = examplesOf(register, block);
  const pathsOf = (test: (example: Example) => boolean): string[] => [
    ...new Set(examples.filter(test).flatMap(({ source }) => source?.location ?? [])),
  ];
  const listed = (...formats: string[]): string[] =>
    pathsOf((it) => isWhole(it) && formats.includes(it.format ?? "")).filter((path) => isInside(block.dir, path));
  const json = listed("json", "jsonld");
  const others = [...pathsOf((it) => !isWhole(it)), ...Object.values(generatedPathsOf(block))];
  return {
    json: [
      ...[join(block.dir, "example*.json"), ...json.filter((path) => !isLoose(path))].map(pattern),
      ...others.filter((path) => isLoose(path) && !json.includes(path)).map((path) => `!${pattern(path)}`),
    ],
    yaml: listed("yaml").map(pattern),
  };
}

/** A `$schema` in `bblock.json` wins over a file pattern, and is remote or leads nowhere. So its address gets our schema. */
function aliasOf({ root }: Register, { metadata, dir }: Block): string | undefined {
  const { $schema } = metadata;
  if (typeof $schema !== "string") return undefined;
  if (URL.canParse($schema)) return $schema;
  const path = join(dir, $schema);
  return isInside(root, path) && !isFile(path) ? `./${relativePath(root, path)}` : undefined;
}

/** The settings for the register's own files, and for these of its blocks. */
export function settingsFor(register: Register, blocks: readonly Block[], omit = register.settings.omit): JsonObject {
  const { root, sourcesDir } = register;
  const inEachBlock = (name: string): string => posix.join("/", relativePath(root, sourcesDir), "**", name);
  const json: JsonObject[] = [
    { fileMatch: [inEachBlock("bblock.json")], url: urlOf("bblock.json") },
    { fileMatch: [inEachBlock("schema.json")], url: urlOf("source.json") },
  ];
  const yaml: JsonObject = {
    [urlOf("source.json")]: [inEachBlock("schema.yaml")],
    [urlOf("examples.json")]: [inEachBlock("examples.yaml")],
    [urlOf("config.json")]: ["/bblocks-config.yaml", "/bblocks-config-override.yml"],
  };
  const aliases = new Set(blocks.flatMap((block) => aliasOf(register, block) ?? []));
  if (aliases.size > 0) json.push({ url: METADATA_URL, schema: METADATA });
  for (const url of aliases) json.push({ url, schema: { $ref: METADATA_URL } });
  for (const block of blocks.filter((it) => hasSchema(it) && isInside(root, it.dir))) {
    const path = schemaPathOf(block, omit);
    if (path === undefined) continue;
    const [url, patterns] = [`./${relativePath(root, path)}`, patternsOf(register, block)];
    json.push({ fileMatch: patterns.json, url });
    if (patterns.yaml.length > 0) yaml[url] = patterns.yaml;
  }
  return { "json.schemas": json, "yaml.schemas": yaml };
}
