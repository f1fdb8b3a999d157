import { cached, memoized } from "../../../cache.js";
import { stringifyJson } from "../../../json/stringify.js";
import type { Block } from "../../../register/block.js";
import type { LinkedSchema } from "../../../schema/link/linker.js";
import { Html, html } from "../../html.js";
import { formPathsOf, pageFolderOf } from "../../published-layout.js";
import { contentOf, fileNameOf, formExamplesOf } from "../block/examples.js";
import { knownPrefixes } from "../form/known-prefixes.js";
import { packRules } from "../form/pack-rules.js";
import type { PackedRules } from "../form/packed-rules.js";
import { Links, type Site, titleOf } from "../site.js";
import { FORM_ASSETS, FORM_PROFILES, type FormConfig, type ProfileChecks } from "./form-config.js";
import { renderPage } from "./page.js";

export const FORM_BUNDLE = `${FORM_ASSETS}/main.js`;

export const formPageOf = (block: Block): string => `${pageFolderOf(block)}/form.html`;

export const checkFilesOf = (block: Block): { schema: string; rules: string } => ({
  schema: `${pageFolderOf(block)}/form-schema.json`,
  rules: `${pageFolderOf(block)}/form-rules.json`,
});

export function checksOf(site: Site, links: Links, block: Block, { shapes, isBroken }: PackedRules): ProfileChecks {
  const { schema, rules } = checkFilesOf(block);
  const hasNamesake = site.register.blocks.some((it) => it !== block && it.name === block.name);
  return {
    name: hasNamesake ? block.path : block.name,
    schema: links.to(schema),
    rules: links.to(rules),
    hasShapes: shapes.length > 0 || isBroken,
  };
}

export function hasForm(site: Site, block: Block): boolean {
  return (
    block.isProfile && !!site.schemaOf(block) && site.pathOf(formPathsOf(site.register, block).schema) !== undefined
  );
}

async function examplesFor(site: Site, block: Block): Promise<FormConfig["examples"]> {
  const found: FormConfig["examples"] = [];
  for (const [index, example] of formExamplesOf(site, block).entries()) {
    const { text, document } = (await contentOf(site, example)) ?? {};
    if (text === undefined || !document) continue;
    const fileName = fileNameOf(example).replace(/\.ya?ml$/i, ".json");
    const json = example.format === "yaml" || fileName !== fileNameOf(example) ? stringifyJson(document.value) : text;
    found.push({ number: index + 1, title: example.title ?? fileName, fileName, text: json.replace(/\r\n?/g, "\n") });
  }
  return found;
}

const packedOn = memoized((_site: Site) => new Map<Block, Promise<PackedRules>>());

export const rulesFor = (site: Site, block: Block): Promise<PackedRules> =>
  cached(packedOn(site), block, () => packRulesFor(site, block));

async function packRulesFor(site: Site, block: Block): Promise<PackedRules> {
  const start = site.parts.generated.get(site.pathOf(formPathsOf(site.register, block).data) ?? "")?.();
  const texts = [Buffer.from(start ?? "{}").toString(), ...(await examplesFor(site, block)).map(({ text }) => text)];
  return packRules(
    site.register,
    block,
    texts.map((text) => JSON.parse(text)),
  );
}

export async function renderFormPage(site: Site, block: Block): Promise<string> {
  const links = new Links(formPageOf(block));
  const paths = formPathsOf(site.register, block);
  const href = (file: string): string => site.hrefOf(links, file) ?? "";
  const rules = await rulesFor(site, block);
  const config: FormConfig = {
    name: block.name,
    schema: href(paths.schema),
    uischema: href(paths.uischema),
    data: href(paths.data),
    checks: checksOf(site, links, block, rules),
    profiles: links.to(FORM_PROFILES),
    conformsToPath: site.register.settings.conformsToPath,
    prefixes: await knownPrefixes(site.register, (site.schemaOf(block) as LinkedSchema).root, rules),
    examples: await examplesFor(site, block),
  };
  // Without "<", nothing in it can end the element.
  const json = new Html(JSON.stringify(config).replaceAll("<", "\\u003c"));
  const content = html`<header class="hero">
    <p class="crumbs"><a href="${links.toBlock(block)}">${titleOf(block)}</a> / form</p>
    <h1>${titleOf(block)}</h1>
    </header>
    <div id="form"><p class="note">Loading the form. It needs JavaScript, and a web server such as <code>bblocks serve</code>.</p></div>
    <p class="note">For a form of your own: <a href="${config.schema}">schema.json</a>, <a href="${config.uischema}">uischema.json</a> and <a href="${config.data}">data.json</a>, for JSON Forms.</p>
    <script type="application/json" id="form-config">${json}</script>
    <script type="module" src="${links.to(FORM_BUNDLE)}"></script>`;
  return renderPage({
    siteTitle: site.title,
    links,
    title: `${titleOf(block)}: form`,
    content,
  });
}
