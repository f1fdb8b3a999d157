import { mapStrings } from "../../json/map-strings.js";
import { valueAt } from "../../json/pointer.js";
import { present } from "../../json/present.js";
import { entriesOf, isObject, type Json, type JsonObject, member, objectFrom } from "../../json/value.js";
import { pluginsOf } from "../../register/plugins.js";
import type { Register } from "../../register/register.js";
import { ANNOTATED, REGISTER_JSONLD, REGISTER_TURTLE, RELATIVE_BASE, urlAt } from "../published-layout.js";
import { COMPLETING_COMMAND, TOOL } from "./existing.js";

/** They lead to a source in what `build` writes, and under `build/annotated` where that is published. */
const REDIRECTED = ["schema", "ldContext", "openAPIDocument", "ontology"];
/** Maps, to which members are added. */
const EXTENDED = ["shaclShapes", "documentation"];
const ADDED = ["validationPassed", "testOutputs", "transforms"];

/** An entry with the fields that lead to the OGC pipeline's kinds of output. */
export function completedEntry(entry: JsonObject, fields: JsonObject): JsonObject {
  const changed = [...REDIRECTED, ...EXTENDED, ...ADDED].flatMap((key): [string, Json][] => {
    const [old, value] = [entry[key], fields[key]];
    if (value === undefined) return [];
    return [[key, EXTENDED.includes(key) && isObject(old) && isObject(value) ? { ...old, ...value } : value]];
  });
  return objectFrom([...entriesOf(entry), ...changed]);
}

/** Those fields of an entry that `postprocess` wrote, under the base that holds now. */
export function carriedOver(
  register: Register,
  entry: Json | undefined,
  was = RELATIVE_BASE,
  base = RELATIVE_BASE,
): JsonObject {
  const isAnnotated = (value: Json | undefined): boolean =>
    String(member(value, "application/yaml") ?? value).startsWith(`${was}${ANNOTATED}/`);
  const shapes = member(entry, "shaclShapes");
  const isImported = ([identifier]: [string, Json]): boolean =>
    !register.blocks.some((it) => it.identifier === identifier);
  const fields = present({
    ...Object.fromEntries(
      REDIRECTED.filter((key) => isAnnotated(member(entry, key))).map((key) => [key, member(entry, key)]),
    ),
    ...Object.fromEntries(ADDED.map((key) => [key, member(entry, key)])),
    shaclShapes: objectFrom(isObject(shapes) ? entriesOf(shapes).filter(isImported) : []),
    documentation: present({ "json-full": valueAt(entry, "/documentation/json-full") }),
  });
  const moved = (url: string): string => (url.startsWith(was) ? base + url.slice(was.length) : url);
  return mapStrings(fields, moved, ["code", "description", "metadata"]) as JsonObject;
}

/** @param earlier the file that is replaced. Only the pipeline, which runs in CI, knows the repository. */
export function completedHeader(register: Register, json: JsonObject, earlier: JsonObject | undefined): JsonObject {
  const { bblocks, links, ...header } = json;
  const base = typeof json.baseURL === "string" ? json.baseURL : RELATIVE_BASE;
  const link = (path: string, type: string, title: string): Json => ({
    rel: "self",
    href: urlAt(base, path),
    type,
    title,
  });
  const plugins = (kind: "transforms" | "validators"): Json | undefined => {
    const { entries } = pluginsOf(register, kind);
    return entries.length > 0 ? entries : undefined;
  };
  const depth = valueAt(register.config?.value, "/viewer/show-imported-depth") ?? undefined;
  return present({
    ...header,
    tooling: { [TOOL]: { command: COMPLETING_COMMAND } },
    gitRepository: earlier?.gitRepository,
    gitHubRepository: earlier?.gitHubRepository,
    sparqlEndpoint: valueAt(register.config?.value, "/sparql/query") ?? undefined,
    viewer: depth === undefined ? undefined : { showImported: depth },
    transformPlugins: plugins("transforms"),
    validatorPlugins: plugins("validators"),
    links: [
      ...(links as Json[]),
      link(REGISTER_TURTLE, "text/turtle", "This register in Turtle"),
      link(REGISTER_JSONLD, "application/ld+json", "This register in JSON-LD"),
    ],
    bblocks,
  });
}
