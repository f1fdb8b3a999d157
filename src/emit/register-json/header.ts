import { isAbsolute } from "node:path";
import { present } from "../../json/present.js";
import { type Json, type JsonObject, member, stringsOf } from "../../json/value.js";
import { DEFAULT_REGISTER } from "../../register/imports.js";
import type { Register } from "../../register/register.js";
import { isUrl } from "../../source/store.js";
import { REGISTER_JSON, RELATIVE_BASE, REPORT_HTML, REPORT_JSON, urlAt } from "../published-layout.js";
import { TOOL } from "./existing.js";

/** A register imported by a relative path is taken to be published at that path too. No local path is written. */
function publishedImport(given: string): string[] {
  if (given === "default") return [DEFAULT_REGISTER];
  if (isUrl(given)) return given.startsWith("file:") ? [] : [given];
  return isAbsolute(given) ? [] : [urlAt(RELATIVE_BASE, given.replaceAll("\\", "/"))];
}

/**
 * The addresses of the imported registers' files. A viewer fetches them as they stand, so a register's home will not do.
 * @param earlier those of the file that is replaced
 * @param asksAnew whether servers are asked again for those
 */
export async function importUrlsOf(register: Register, earlier: string[], asksAnew: boolean): Promise<string[]> {
  const urls = register.settings.imports.map(async (given) => {
    const name = await register.imports.fileUnder(given, earlier, asksAnew);
    return publishedImport(name === undefined ? given : given.replace(/[\\/]?$/, `/${name}`));
  });
  return (await Promise.all(urls)).flat();
}

/** A register.json of ours. */
export function ownRegisterJson(
  { settings }: Register,
  baseUrl: string | undefined,
  imports: string[],
  bblocks: Json[],
): JsonObject {
  const base = baseUrl ?? RELATIVE_BASE;
  const changes = bblocks.flatMap((entry) => stringsOf(member(entry, "dateOfLastChange")));
  const self = { rel: "self", href: urlAt(base, REGISTER_JSON), type: "application/json", title: "This register" };
  return present({
    name: settings.name,
    abstract: settings.abstract,
    description: settings.description,
    // The clock would make every build stale.
    modified: changes
      .filter((date) => /^\d{4}-\d\d-\d\d/.test(date))
      .sort()
      .at(-1),
    tooling: { [TOOL]: {} },
    baseURL: baseUrl,
    viewerURL: base,
    validationReport: urlAt(base, REPORT_HTML),
    validationReportJson: urlAt(base, REPORT_JSON),
    imports,
    links: [self],
    bblocks,
  });
}
