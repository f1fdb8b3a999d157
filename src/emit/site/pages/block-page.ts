import type { Block } from "../../../register/block.js";
import { html, joined, type Markup } from "../../html.js";
import { blockPageOf } from "../../published-layout.js";
import { dependenciesSection } from "../block/dependency-picture.js";
import { examplesSection } from "../block/examples.js";
import { contextSection, descriptionSection, schemasSection, shapesSection } from "../block/files.js";
import { metadataSection } from "../block/metadata.js";
import { propertiesSection } from "../block/properties.js";
import type { BlockView } from "../block/view.js";
import { renderMarkdown } from "../markdown.js";
import { abstractOf, groupOf, Links, type Site, statusOf, titleOf } from "../site.js";
import { badge, blockBadge } from "../verdicts.js";
import { formPageOf, hasForm } from "./form-page.js";
import { renderPage } from "./page.js";

/** So that the pages of a huge group do not grow with it. */
const MAX_NEIGHBOURS = 40;

const breakable = (path: string): Markup => joined(path.split("/"), html`/<wbr>`);

function groupList({ site, block, links }: BlockView): Markup {
  const group = site.groups.get(groupOf(block)) ?? [];
  const from = Math.max(0, Math.min(group.indexOf(block) - MAX_NEIGHBOURS / 2, group.length - MAX_NEIGHBOURS));
  const items = group.slice(from, from + MAX_NEIGHBOURS).map((other) => {
    const current = other === block && html` aria-current="page"`;
    return html`<li><a href="${links.toBlock(other)}" title="${titleOf(other)}"${current}>${breakable(site.labelInGroup(other))}</a></li>`;
  });
  return html`<nav class="wide-only" aria-label="This group"><p>${breakable(groupOf(block))}</p><ul>${items}</ul></nav>`;
}

function heading({ site, block, links }: BlockView, formHref: string | undefined): Markup {
  const [status, abstract] = [statusOf(block), abstractOf(block)];
  const { version } = block.metadata;
  const groupHref = `${links.to("index.html")}?group=${encodeURIComponent(groupOf(block))}#blocks`;
  return html`<header class="hero">
    <p class="crumbs"><a href="${groupHref}">${groupOf(block)}</a> / ${site.labelInGroup(block)}</p>
    <h1>${titleOf(block)}</h1>
    <div class="badges">
    ${blockBadge(site.parts.verdicts.blocks.get(block.path), "")}
    ${block.isProfile && badge("accent", "Profile")}
    ${status && badge("plain", status)}
    ${(typeof version === "string" || typeof version === "number") && badge("plain", `version ${version}`)}
    </div>
    ${abstract && html`<div class="lead">${renderMarkdown(abstract, { site, links, dir: block.dir, level: 3 })}</div>`}
    ${formHref && html`<p><a class="button primary" href="${formHref}">Open the form</a></p>`}
    </header>`;
}

interface Section {
  id: string;
  title: string;
  content: Markup;
}

/** Does all the work that needs no verdict, and gives the step that ends the page. */
export async function draftBlockPage(site: Site, block: Block): Promise<() => Promise<string>> {
  const links = new Links(blockPageOf(block));
  const view = { site, block, links };
  const formHref = hasForm(site, block) ? links.to(formPageOf(block)) : undefined;
  const before = [
    { id: "description", title: "Description", content: descriptionSection(view) },
    { id: "properties", title: "Properties", content: await propertiesSection(view) },
  ];
  const after = [
    { id: "schemas", title: "Schemas", content: schemasSection(view) },
    { id: "shapes", title: "Shapes", content: await shapesSection(view) },
    { id: "context", title: "JSON-LD context", content: contextSection(view) },
    { id: "dependencies", title: "Dependencies", content: dependenciesSection(view) },
    { id: "metadata", title: "Metadata", content: metadataSection(view) },
  ];
  return async () => {
    const examples = { id: "examples", title: "Examples", content: await examplesSection(view, formHref) };
    return pageOf(
      view,
      formHref,
      [...before, examples, ...after].filter(({ content }) => content !== undefined),
    );
  };
}

function pageOf(view: BlockView, formHref: string | undefined, sections: Section[]): string {
  const { site, block, links } = view;
  const contents = sections.map(({ id, title }) => html`<li><a href="#${id}">${title}</a></li>`);
  return renderPage({
    siteTitle: site.title,
    links,
    title: titleOf(block),
    summary: abstractOf(block),
    aside: [
      html`<nav class="contents" aria-label="This page"><p>On this page</p><ul>${contents}</ul></nav>`,
      groupList(view),
    ],
    content: [
      heading(view, formHref),
      sections.map(({ id, title, content }) => html`<section id="${id}"><h2>${title}</h2>${content}</section>\n`),
    ],
  });
}
