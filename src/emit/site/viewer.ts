import { join } from "node:path";
import { valueAt } from "../../json/pointer.js";
import { present } from "../../json/present.js";
import { stringifyJson } from "../../json/stringify.js";
import { isObject, type Json, type JsonObject, member } from "../../json/value.js";
import type { Block } from "../../register/block.js";
import { examplesOf } from "../../register/examples/index.js";
import { isFile } from "../../source/read-file.js";
import { html } from "../html.js";
import { ANNOTATED, pipelinePathOf, REGISTER_JSON, urlAt } from "../published-layout.js";
import { contentOf } from "./block/examples.js";
import { registerFiles, type SiteFiles } from "./plan-site.js";
import type { Site } from "./site.js";
import { exampleKey } from "./verdicts.js";

/** The viewer routes in the browser, so one page answers for every address, and names its files from the top. */
function shell(title: string, viewerUrl: string, basePath: string): string {
  return html`<!doctype html>
    <html lang="en">
    <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${title}</title>
    <script src="${basePath}config.js"></script>
    <script type="module" crossorigin src="${viewerUrl}assets/index.js"></script>
    <link rel="stylesheet" crossorigin href="${viewerUrl}assets/index.css">
    </head>
    <body>
    <div id="app"></div>
    </body>
    </html>
  `.text;
}

/** What the viewer fetches to show one block: its entry, with its description, examples and schema written out. */
async function fullEntry(site: Site, block: Block, entry: JsonObject): Promise<string> {
  const textOf = (path: string | undefined): string | undefined =>
    path !== undefined && isFile(path) ? site.quote(block, path)?.text.replace(/\r\n?/g, "\n") : undefined;
  const results = site.parts.verdicts.blocks.get(block.path)?.results;
  const examples: Json[] = [];
  for (const { title, content, snippets } of examplesOf(site.register, block).entries) {
    const written: Json[] = [];
    for (const snippet of snippets) {
      const code = (await contentOf(site, snippet))?.text?.replace(/\r\n?/g, "\n");
      if (code === undefined) continue;
      written.push({ language: snippet.language, code });
      const turtle = results?.find(({ key }) => key === exampleKey(snippet))?.turtle;
      if (turtle !== undefined) written.push({ language: "ttl", code: turtle });
    }
    examples.push(present({ title, content, snippets: written }));
  }
  const description = textOf(join(block.dir, "description.md")) ?? entry.description;
  const schema = site.parts.generated.get(pipelinePathOf(site.register, block, ANNOTATED, "schema.yaml"))?.();
  return stringifyJson(present({ ...entry, description, examples, annotatedSchema: schema?.toString() }));
}

/**
 * The register's files, and what the OGC bblocks-viewer needs to show them.
 * @param base the site's URL, or "/" where that is not known; `registerJson` has its URLs under it
 */
export function viewerFiles(site: Site, registerJson: JsonObject, viewerUrl: string, base: string): SiteFiles {
  const basePath = URL.canParse(base) ? new URL(base).pathname : base;
  const files: SiteFiles = new Map();
  const bblocks = (registerJson.bblocks as Json[]).map((entry) => {
    const block = site.identified(String(member(entry, "itemIdentifier")));
    if (!block || !isObject(entry) || member(entry.documentation, "json-full") !== undefined) return entry;
    const path = `build/generateddocs/json-full/${block.path}/index.json`;
    const full = { mediatype: "application/json", url: urlAt(base, path) };
    const completed = present({
      ...entry,
      validationPassed: site.parts.verdicts.blocks.get(block.path)?.passed,
      documentation: { ...(isObject(entry.documentation) && entry.documentation), "json-full": full },
    });
    files.set(path, () => fullEntry(site, block, completed));
    return completed;
  });
  // What config.js says wins over register.json, so it says nothing that the settings do not.
  const showImported = valueAt(site.register.config?.value, "/viewer/show-imported-depth") ?? undefined;
  const settings = { title: site.title, showImported, baseUrl: basePath };
  const config = [
    `window.bblocksRegister = ${JSON.stringify(urlAt(base, REGISTER_JSON))};`,
    `window.bblocksViewer = ${JSON.stringify(settings, null, 2)};\n`,
  ];
  files.set("config.js", () => config.join("\n"));
  for (const name of ["index.html", "404.html"]) files.set(name, () => shell(site.title, viewerUrl, basePath));
  return new Map([...registerFiles(site, { ...registerJson, bblocks }), ...files]);
}
