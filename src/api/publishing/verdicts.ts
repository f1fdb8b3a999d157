import { type CheckedBlock, checkExamples } from "../../check/examples/check-examples.js";
import { reportHtml } from "../../check/report/report-html.js";
import { reportJson } from "../../check/report/report-json.js";
import type { Verdicts } from "../../emit/site/verdicts.js";
import { mapStrings } from "../../json/map-strings.js";
import { stringifyJson } from "../../json/stringify.js";
import type { JsonObject } from "../../json/value.js";
import type { Block } from "../../register/block.js";
import { localConfigPathOf } from "../../register/locate.js";
import type { RegisterOptions } from "../../register/open-register.js";
import type { Register } from "../../register/register.js";
import { readUrlMappings } from "../../register/url-mappings.js";
import { isInside } from "../../source/paths.js";
import { isFolder } from "../../source/read-file.js";

export interface CheckChoice {
  /** Whether the examples are checked against their SHACL shapes too. By default they are. */
  shacl?: boolean;
}

export async function checkBlocks(
  register: Register,
  blocks: readonly Block[],
  { shacl }: CheckChoice,
): Promise<CheckedBlock[]> {
  return (await checkExamples(register, blocks, { shacl })).blocks;
}

/** Diagnostics name a mapped file by its path on this machine. A site names it by its URL. */
function urlsForMappedPaths({ root, store }: Register, { urlMap = {} }: RegisterOptions): (text: string) => string {
  const local = localConfigPathOf(root);
  const mappings = readUrlMappings(root, local === undefined ? undefined : store.read(local), urlMap, []);
  const pairs = Object.entries(mappings)
    .filter(([, dir]) => !isInside(root, dir) && !isInside(dir, root))
    .map(([url, dir]): [string, string] =>
      isFolder(dir) ? [`${store.nameOf(dir)}/`, url.replace(/\/?$/, "/")] : [store.nameOf(dir), url],
    )
    .sort(([a], [b]) => b.length - a.length);
  return (text) => pairs.reduce((changed, [path, url]) => changed.replaceAll(path, () => url), text);
}

/** The results of the checks, as the site takes them. */
export function verdictsOf(register: Register, blocks: CheckedBlock[], options: RegisterOptions): Verdicts {
  const publicText = urlsForMappedPaths(register, options);
  const report = (): JsonObject =>
    mapStrings(reportJson(register, { blocks, diagnostics: [], strict: false }), publicText) as JsonObject;
  return {
    blocks: new Map(blocks.map((checked) => [checked.block.path, checked])),
    publicText,
    reportJson: () => stringifyJson(report()),
    reportHtml: () => reportHtml(report()),
  };
}
