import { stringifyJson } from "../../../json/stringify.js";
import type { Block } from "../../../register/block.js";
import { formPathsOf } from "../../register-json/entry.js";
import { pageFolderOf } from "../../register-json/layout.js";
import { contentOf, fileNameOf, formExamplesOf } from "../block/examples.js";
import { Html, html } from "../html.js";
import { Links, type Site, titleOf } from "../site.js";
import type { FormConfig } from "./form-config.js";
import { renderPage } from "./page.js";

export const FORM_BUNDLE = "assets/form.js";

export const formPageOf = (block: Block): string => `${pageFolderOf(block)}/form.html`;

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

export async function renderFormPage(site: Site, block: Block): Promise<string> {
  const links = new Links(formPageOf(block));
  const paths = formPathsOf(site.register, block);
  const href = (file: string): string => site.hrefOf(links, file) ?? "";
  const config: FormConfig = {
    name: block.name,
    schema: href(paths.schema),
    uischema: href(paths.uischema),
    data: href(paths.data),
    examples: await examplesFor(site, block),
  };
  // Without "<", nothing in it can end the element.
  const json = new Html(JSON.stringify(config).replaceAll("<", "\\u003c"));
  const content = html`<header class="hero">
    <p class="crumbs"><a href="${links.toBlock(block)}">${titleOf(block)}</a> / form</p>
    <h1>${titleOf(block)}</h1>
    <p class="note">The record stays in this browser until you download it. The form checks its JSON Schema, not its SHACL shapes.</p>
    </header>
    <div id="form"><noscript><p>The form needs JavaScript.</p></noscript></div>
    <p class="note">For a form of your own: <a href="${config.schema}">schema.json</a>, <a href="${config.uischema}">uischema.json</a> and <a href="${config.data}">data.json</a>, for JSON Forms.</p>
    <script type="application/json" id="form-config">${json}</script>`;
  return renderPage({
    siteTitle: site.title,
    links,
    title: `${titleOf(block)}: form`,
    content,
    scripts: [FORM_BUNDLE],
  });
}
