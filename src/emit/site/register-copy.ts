import { mapStrings } from "../../json/map-strings.js";
import { present } from "../../json/present.js";
import { isObject, type Json, type JsonObject, member, stringsOf } from "../../json/value.js";
import { OUR_BASE_KEY } from "../../register/published-names.js";
import type { Annotated } from "../annotated/plan.js";
import { RELATIVE_BASE, reportUrlOf, TESTS } from "../published-layout.js";
import { completedEntry } from "../register-json/completion.js";
import type { RegisterJson } from "../register-json/generate.js";

/** The authors' own words, which stay as they are wherever the register moves. */
const PROSE = ["name", "abstract", "description"];

/** The bases that the file's URLs start with: ours, and that of the tool that wrote it. Longest first. */
function basesOf({ json, baseUrl = RELATIVE_BASE }: RegisterJson): string[] {
  const bases = [baseUrl, ...stringsOf(json.baseURL).map((base) => base.replace(/\/?$/, "/"))];
  return bases.sort((a, b) => b.length - a.length);
}

/** An entry that was written earlier may name a folder of test outputs, for which the site has no page. */
function servableTests(planned: RegisterJson, { testOutputs, itemIdentifier }: JsonObject): JsonObject {
  const isFolderUnder = (base: string): boolean =>
    typeof testOutputs === "string" && testOutputs.startsWith(`${base}${TESTS}/`) && testOutputs.endsWith("/");
  const base = basesOf(planned).find(isFolderUnder);
  return base === undefined ? {} : { testOutputs: reportUrlOf(base, String(itemIdentifier)) };
}

/** Whoever wrote an entry, it leads importers to the site's own annotated schema and assembled context. */
export function withAnnotated(planned: RegisterJson, { blocks }: Annotated): RegisterJson {
  const byIdentifier = new Map<Json | undefined, JsonObject>(
    [...blocks].map(([{ identifier }, { fields }]) => [identifier, fields]),
  );
  const bblocks = (planned.json.bblocks as Json[]).map((entry) => {
    const fields = byIdentifier.get(member(entry, "itemIdentifier"));
    return fields && isObject(entry) ? completedEntry(entry, { ...fields, ...servableTests(planned, entry) }) : entry;
  });
  return { ...planned, json: { ...planned.json, bblocks } };
}

/**
 * register.json as a site holds it.
 * @param base where the site stands, if its URLs have to move there
 */
export function registerCopy(planned: RegisterJson, base?: string): JsonObject {
  const bases = basesOf(planned);
  const innerOf = (url: string): string | undefined => {
    const found = bases.find((it) => url.startsWith(it));
    return found === undefined ? undefined : url.slice(found.length);
  };
  const { json } = planned;
  if (base === undefined) return json;
  const moved = mapStrings(
    json,
    (url) => (innerOf(url) === undefined ? url : base + innerOf(url)),
    PROSE,
  ) as JsonObject;
  return present({ ...moved, imports: json.imports, [OUR_BASE_KEY]: undefined });
}
