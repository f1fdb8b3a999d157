import { basename, extname, join } from "node:path";
import { generatedPathsOf, hasSchema } from "../../../register/block.js";
import { lineageOf, ownFilesOf } from "../../../register/lineage.js";
import { isFile } from "../../../source/read-file.js";
import { isUrl } from "../../../source/store.js";
import { contextPathOf } from "../../annotated/plan.js";
import { html, joined, link, type Markup, webUrl } from "../../html.js";
import { renderMarkdown } from "../markdown.js";
import { titleOf } from "../site.js";
import { codePanel } from "./code-panel.js";
import type { BlockView } from "./view.js";

const titled = (title: string, remark: string): Markup => html`<b>${title}</b> <span class="note">${remark}</span>`;

/** One of the block's own files, or a link where it lies on another host. */
function filePanel(view: BlockView, location: string, title: Markup, language: string, open = false): Markup {
  if (isUrl(location)) return html`<p>${title} ${link(webUrl(location), location)}</p>`;
  const { site, block, links } = view;
  const text = site.quote(block, location)?.text;
  const href = site.hrefOf(links, location);
  return text !== undefined && codePanel({ title, name: basename(location), text, language, href, open });
}

function generatedPanel({ site, block, links }: BlockView, file: string, title: Markup): Markup {
  const path = site.pathOf(file);
  const content =
    path === undefined ? undefined : (site.parts.generated.get(path)?.() ?? site.quote(block, file)?.text);
  if (path === undefined || content === undefined) return undefined;
  return codePanel({
    title,
    name: basename(file),
    text: Buffer.from(content).toString(),
    language: "json",
    href: links.to(path),
  });
}

export function descriptionSection({ site, block, links }: BlockView): Markup {
  const path = join(block.dir, "description.md");
  const document = isFile(path) ? site.quote(block, path) : undefined;
  const text = document?.text ?? block.metadata.description;
  if (typeof text !== "string" || text.trim() === "") return undefined;
  return renderMarkdown(text, { site, links, dir: block.dir, level: 3, document });
}

export function schemasSection(view: BlockView): Markup {
  const source = view.block.schemaUrl ?? view.block.schemaPath;
  if (!hasSchema(view.block)) return undefined;
  const { resolved, structured } = generatedPathsOf(view.block);
  const language = extname(source ?? "") === ".json" ? "json" : "yaml";
  return [
    source !== undefined && filePanel(view, source, titled("Source", "as the authors wrote it"), language, true),
    generatedPanel(view, resolved, titled("Resolved", "one file, with references filled in")),
    generatedPanel(view, structured, titled("Structured", "one file, with each shared type once under $defs")),
  ];
}

export function contextSection(view: BlockView): Markup {
  const { context } = ownFilesOf(view.site.register, view.block);
  const assembled = join(view.site.register.root, contextPathOf(view.site.register, view.block));
  const panels = [
    generatedPanel(view, assembled, titled("Context", "with the terms of all that its schema refers to")),
    context && filePanel(view, context.location, titled("Source", "of this block alone"), "json"),
  ].filter(Boolean);
  return panels.length > 0 ? panels : undefined;
}

export async function shapesSection(view: BlockView): Promise<Markup> {
  const { site, block, links } = view;
  const own = new Set(ownFilesOf(site.register, block).shapes.map(({ location }) => location));
  const { ancestors } = await lineageOf(site.register, block);
  const inherited = ancestors
    .filter((it) => it.block !== block && it.shapes.length > 0)
    .map((it) => (it.block ? link(links.toBlock(it.block, "shapes"), titleOf(it.block)) : importedName(it.id)));
  if (own.size + inherited.length === 0) return undefined;
  return [
    [...own].map((location) => filePanel(view, location, titled(basename(location), "SHACL"), "turtle")),
    inherited.length > 0 && html`<p>Records also have to meet the shapes of ${joined(inherited, ", ")}.</p>`,
  ];
}

/** A foreign block goes by its identifier or its folder's address, and no local path is published. */
function importedName(id: string): Markup {
  return id.startsWith("file:") ? basename(id) : link(webUrl(id), id);
}
