import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { setShouldValidateSchema } from "@hyperjump/json-schema/draft-2020-12";
import { CORE_SCHEMA, load } from "js-yaml";
import { oracleOfFiles } from "./oracle.js";

// Real sources have malformed keywords, which no validator applies.
setShouldValidateSchema(false);

const LOCAL = "https://sources.test";

function refsIn(value) {
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, it]) => (key === "$ref" && typeof it === "string" ? it : refsIn(it)));
}

/** The second validator on a schema file and the files that it refers to, with no part of ours in between. */
export function oracleOfSources(path, urlMap = {}) {
  const folders = Object.entries({ [`${LOCAL}/`]: "/", ...urlMap });
  const uris = new Set([LOCAL + pathToFileURL(path).pathname]);
  const schemas = {};
  for (const uri of uris) {
    const [prefix, folder] = folders.find(([it]) => uri.startsWith(it));
    const text = readFileSync(join(folder, decodeURI(uri.slice(prefix.length))), "utf8");
    const { $id, ...schema } = load(text, { schema: CORE_SCHEMA });
    schemas[uri] = JSON.parse(JSON.stringify(schema));
    for (const ref of refsIn(schema)) uris.add(new URL(ref, uri).href.split("#")[0]);
  }
  return oracleOfFiles(schemas);
}
