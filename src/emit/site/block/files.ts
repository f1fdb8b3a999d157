import { basename, extname, join } from "node:path";
import type { TextDocument } from "../../../diagnostics/place.js";
import { type Block, generatedPathsOf, hasSchema } from "../../../register/block.js";
import { lineageOf, ownFilesOf } from "../../../register/lineage.js";
import { isFile } from "../../../source/read-file.js";
import { isUrl } from "../../../source/store.js";
import { contextPathOf } from "../../annotated/plan.js";
import { html, joined, link, type Markup, webUrl } from "../../html.js";
import { renderMarkdown } from "../markdown.js";
import { type Site, titleOf } from "../site.js";
import { type CodePanel, codePanel } from "./code-panel.js";
import { sourceMarksOf } from "./origins.js";
import type { BlockView } from "./view.js";

const titled = (title: string, remark: string): Markup => html`<b>${title}</b> <span class="note">${remark}</span>`;

/** One of the block's own files, or a link where it lies on another host. */
function filePanel(view: BlockView, location: string, panel: Omit<CodePanel, "name">): Markup {
  if (isUrl(location)) return html`<p>${panel.title} ${link(webUrl(location), location)}</p>`;
  const { site, block, links } = view;
  const text = site.quote(block, location)?.text;
  const href = site.hrefOf(links, location);
  return text !== undefined && codePanel({ ...panel, name: basename(location), text, href, firstLine: 1 });
}

function generatedPanel({ site, block, links }: BlockView, file: string, title: Markup, notes?: Markup): Markup {
  const path = site.pathOf(file);
  if (path === undefined) return undefined;
  const start = site.parts.starts?.get(path);
  const text = start ? undefined : (site.parts.generated.get(path)?.() ?? site.quote(block, file)?.text);
  if (!start && text === undefined) return undefined;
  return codePanel({ title, name: basename(file), text, start, language: "json", href: links.to(path), notes });
}

export function descriptionOf(site: Site, block: Block): { text: string; document?: TextDocument } | undefined {
  const path = join(block.dir, "description.md");
  const document = isFile(path) ? site.quote(block, path) : undefined;
  const text = document?.text ?? block.metadata.description;
  return typeof text === "string" && text.trim() !== "" ? { text, document } : undefined;
}

export function descriptionSection({ site, block, links }: BlockView): Markup {
  const { text, document } = descriptionOf(site, block) ?? {};
  return text && renderMarkdown(text, { site, links, dir: block.dir, level: 3, document });
}

/** A resolved schema has the structured shape where the settings say so, or where it would be too large. */
function resolvedPanel(view: BlockView, file: string): Markup {
  const { site, block } = view;
  if (site.resolvedShapeOf(block) !== "structured") {
    return generatedPanel(view, file, titled("Resolved", "one file, with references filled in"));
  }
  const reason =
    site.register.settings.resolvedShape === "structured"
      ? "The register's settings ask for that."
      : "With its references filled in, it would be too large.";
  const note = html`<p class="rest">This file has the structured shape, with each shared type once under <code>$defs</code>. ${reason}</p>`;
  return generatedPanel(view, file, titled("Resolved", "one file, here in the structured shape"), note);
}

export function schemasSection(view: BlockView): Markup {
  const source = view.block.schemaUrl ?? view.block.schemaPath;
  if (!hasSchema(view.block)) return undefined;
  const { resolved, structured } = generatedPathsOf(view.block);
  const language = extname(source ?? "") === ".json" ? "json" : "yaml";
  const [title, marks] = [titled("Source", "as the authors wrote it"), sourceMarksOf(view.site, view.block)];
  return [
    source !== undefined && filePanel(view, source, { title, language, marks, open: true }),
    resolvedPanel(view, resolved),
    generatedPanel(view, structured, titled("Structured", "one file, with each shared type once under $defs")),
  ];
}

export function contextSection(view: BlockView): Markup {
  const { context } = ownFilesOf(view.site.register, view.block);
  const assembled = join(view.site.register.root, contextPathOf(view.site.register, view.block));
  const panels = [
    generatedPanel(view, assembled, titled("Context", "with the terms of all that its schema refers to")),
    context && filePanel(view, context.location, { title: titled("Source", "of this block alone"), language: "json" }),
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
    [...own].map((location) =>
      filePanel(view, location, { title: titled(basename(location), "SHACL"), language: "turtle" }),
    ),
    inherited.length > 0 && html`<p>Records also have to meet the shapes of ${joined(inherited, ", ")}.</p>`,
  ];
}

/** A foreign block goes by its identifier or its folder's address, and no local path is published. */
function importedName(id: string): Markup {
  return id.startsWith("file:") ? basename(id) : link(webUrl(id), id);
}
