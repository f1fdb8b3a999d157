import { readFileSync } from "node:fs";
import { BblocksError, type Diagnostic, error, isError } from "../../diagnostics/diagnostic.js";
import { stringifyJson } from "../../json/stringify.js";
import type { JsonObject } from "../../json/value.js";
import type { Block, LinkedBlock } from "../../register/block.js";
import { dependenciesOf } from "../../register/dependencies.js";
import type { Register } from "../../register/register.js";
import { packagePath } from "../../source/package-path.js";
import { asWarning } from "../../source/parse.js";
import { isFile, readBytes } from "../../source/read-file.js";
import type { Content, OutputFile } from "../../source/write-files.js";
import { planAnnotated } from "../annotated/plan.js";
import { html } from "../html.js";
import { blockPageOf, publishedPathOf, REGISTER_JSON, REPORT_HTML, REPORT_JSON } from "../published-layout.js";
import type { RegisterJson } from "../register-json/generate.js";
import { commonFormFiles, formFiles, packProfiles } from "./form/form-files.js";
import { draftBlockPage } from "./pages/block-page.js";
import type { PackedProfile } from "./pages/form-config.js";
import { hasForm } from "./pages/form-page.js";
import { renderFrontPage } from "./pages/front-page.js";
import { renderSearchIndex, SEARCH_INDEX, searchIndexOf } from "./pages/search-index.js";
import { PublishedFiles } from "./published-files.js";
import { registerCopy, withAnnotated } from "./register-copy.js";
import type { SearchIndex } from "./search-entry.js";
import { Links, Site } from "./site.js";
import type { Verdicts } from "./verdicts.js";

/** Files by their published paths. Each is made when it is asked for. */
export type SiteFiles = Map<string, () => Content | Promise<Content>>;

export interface SiteInput {
  register: Register;
  linked: readonly LinkedBlock[];
  /** Blocks that are left out of `linked` for their errors. */
  skipped?: readonly Block[];
  /** What a build would write, where the files on disk may be stale. */
  generated: readonly OutputFile[];
  registerJson: RegisterJson;
  verdicts: Verdicts;
  /** The site's own folder, which is not copied into it. Missing for a preview. */
  output?: string;
}

/** Past this, indentation is most of a generated file's bytes, and nobody reads it as text. */
const COMPACT_FROM = 64 * 1024;

/** A JSON string holds no raw line break, so this touches nothing but layout. */
export function compacted(path: string, content: Content): Content {
  const isLarge = content.length > COMPACT_FROM && path.endsWith(".json");
  if (!isLarge) return content;
  const compact = (text: string): string => `${text.replace(/\n */g, "")}\n`;
  if (typeof content === "string") return compact(content);
  // One character a byte, which spares decoding.
  return Buffer.from(
    compact(Buffer.from(content.buffer, content.byteOffset, content.length).toString("latin1")),
    "latin1",
  );
}

export async function openSite({
  register,
  linked,
  skipped = [],
  generated,
  registerJson,
  verdicts,
  output,
}: SiteInput): Promise<Site> {
  const warnings: Diagnostic[] = [];
  const dependencies = new Map<string, string[]>();
  for (const block of register.blocks) dependencies.set(block.path, await dependenciesOf(register, block));
  const contents = new Map<string, () => Content>();
  for (const { path, content } of generated) {
    const published = publishedPathOf(register, path);
    if (published !== undefined) contents.set(published, content);
  }
  const sound = register.blocks.filter((block) => !skipped.includes(block));
  // A preview's files are at another address than the published ones.
  const annotated = await planAnnotated(register, sound, registerJson.baseUrl, output === undefined);
  for (const { files, diagnostics } of [annotated, ...annotated.blocks.values()]) {
    for (const [path, content] of files) contents.set(path, content);
    const isNews = (fault: Diagnostic): boolean => isError(fault) || fault.code === "not-published";
    warnings.push(...diagnostics.filter(isNews).map(asWarning));
  }
  const copied = new PublishedFiles(register).list(warnings, output);
  const site = new Site({
    register,
    linked,
    copied,
    generated: contents,
    dependencies,
    registerJson: withAnnotated(registerJson, annotated),
    verdicts,
  });
  site.warnings.push(...warnings);
  return site;
}

/** register.json with its URLs under `base`, or where they are. */
export function registerJsonOf({ parts }: Site, base?: string): JsonObject {
  return registerCopy(parts.registerJson, base);
}

/** The sources folder and `build/`, as they are after a build. */
export function registerFiles({ parts, register }: Site, registerJson: JsonObject): SiteFiles {
  const files: SiteFiles = new Map();
  for (const [path, file] of parts.copied) files.set(path, () => readBytes(file, register.store.nameOf(file)));
  for (const [path, content] of parts.generated) files.set(path, () => compacted(path, content()));
  return files.set(REGISTER_JSON, () => stringifyJson(registerJson));
}

/** The report that `examples` writes, with a way back to the site. */
export function reportFiles({ title, parts: { verdicts } }: Site): SiteFiles {
  const back = html`<p><a href="${new Links(REPORT_HTML).to("index.html")}">← ${title}</a></p>`;
  const page = async (): Promise<string> => (await verdicts.reportHtml()).replace("<body>", (tag) => tag + back.text);
  const files: SiteFiles = new Map();
  return files.set(REPORT_JSON, () => compacted(REPORT_JSON, verdicts.reportJson())).set(REPORT_HTML, page);
}

/** A file that scripts/bundle-browser.mjs made when the package was built. */
export function packagedAsset(name: string): () => Content {
  const path = packagePath("dist", "assets", name);
  if (isFile(path)) return () => readFileSync(path);
  const hint = "install bblocks-kit again, or run `npm run compile` in its checkout";
  throw new BblocksError(error("internal", `this copy of bblocks-kit lacks dist/assets/${name}`, { hint }));
}

/** The forms of those of these blocks that have one. */
export const formsOf = (site: Site, blocks: readonly Block[]): SiteFiles =>
  new Map(
    formFiles(
      site,
      blocks.filter((block) => hasForm(site, block)),
    ),
  );

/** What the common files need to know of all blocks. */
export interface Digests {
  search(): SearchIndex[] | Promise<SearchIndex[]>;
  profiles(): PackedProfile[] | Promise<PackedProfile[]>;
}

export const hasForms = (site: Site): boolean => site.register.blocks.some((block) => hasForm(site, block));

/** The front page, and the styles, scripts and data that pages share. */
export function commonFiles(site: Site, withForms: boolean, digests: Digests): SiteFiles {
  const files: SiteFiles = new Map(withForms ? commonFormFiles(async () => digests.profiles()) : []);
  for (const name of ["site.css", "site.js", "icon.svg"]) files.set(`assets/${name}`, packagedAsset(name));
  files.set(SEARCH_INDEX, async () => renderSearchIndex(await digests.search()));
  return files.set("index.html", () => renderFrontPage(site));
}

/** All pages, with their styles and scripts. */
export function pageFiles(site: Site): SiteFiles {
  const { blocks } = site.register;
  const common = commonFiles(site, hasForms(site), {
    search: async () => [await searchIndexOf(site, blocks)],
    profiles: () => packProfiles(site, blocks),
  });
  const files = new Map([...common, ...formsOf(site, blocks)]);
  for (const block of blocks) files.set(blockPageOf(block), async () => (await draftBlockPage(site, block))());
  return files;
}
