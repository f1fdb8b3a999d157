import { mapStrings } from "../../json/map-strings.js";
import { isObject, type Json, type JsonObject, member, stringsOf } from "../../json/value.js";
import { decodeUriPart } from "../../schema/link/uri.js";
import { present } from "../register-json/entry.js";
import { OUR_BASE_KEY } from "../register-json/existing.js";
import type { RegisterJson } from "../register-json/generate.js";
import { RELATIVE_BASE } from "../register-json/layout.js";

/** The authors' own words, which stay as they are wherever the register moves. */
const PROSE = ["name", "abstract", "description"];

/** The bases that the file's URLs start with: ours, and that of the tool that wrote it. Longest first. */
function basesOf({ json, baseUrl = RELATIVE_BASE }: RegisterJson): string[] {
  const bases = [baseUrl, ...stringsOf(json.baseURL).map((base) => base.replace(/\/?$/, "/"))];
  return bases.sort((a, b) => b.length - a.length);
}

/** The pipeline's entry leads importers to files of its own. Where the site lacks those, the sources stand in. */
function withWorkingLinks(entry: Json, isMissing: (url: string) => boolean): Json {
  if (!isObject(entry)) return entry;
  const isDead = (value: Json | undefined): boolean =>
    (isObject(value) ? Object.values(value) : [value]).flatMap(stringsOf).some(isMissing);
  const [source] = stringsOf(entry.sourceSchema);
  const mediaType = source?.endsWith(".json") ? "application/json" : "application/yaml";
  return present({
    ...entry,
    schema: source !== undefined && isDead(entry.schema) ? { [mediaType]: source } : entry.schema,
    ldContext: isDead(entry.ldContext) ? entry.sourceLdContext : entry.ldContext,
  });
}

/**
 * register.json as a site holds it.
 * @param holds whether the site has a file at a published path
 * @param base where the site stands, if its URLs have to move there
 */
export function registerCopy(planned: RegisterJson, holds: (path: string) => boolean, base?: string): JsonObject {
  const bases = basesOf(planned);
  const innerOf = (url: string): string | undefined => {
    const found = bases.find((it) => url.startsWith(it));
    return found === undefined ? undefined : url.slice(found.length);
  };
  const isMissing = (url: string): boolean => {
    const inner = innerOf(url);
    return inner !== undefined && !holds(decodeUriPart(inner));
  };
  const entries = member(planned.json, "bblocks") as Json[];
  const bblocks = planned.isForeign ? entries.map((entry) => withWorkingLinks(entry, isMissing)) : entries;
  const json: JsonObject = { ...planned.json, bblocks };
  if (base === undefined) return json;
  const moved = mapStrings(
    json,
    (url) => (innerOf(url) === undefined ? url : base + innerOf(url)),
    PROSE,
  ) as JsonObject;
  return present({ ...moved, imports: json.imports, [OUR_BASE_KEY]: undefined });
}
