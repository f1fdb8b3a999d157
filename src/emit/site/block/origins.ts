import { cached, groupedBy, memoized } from "../../../cache.js";
import type { ParsedDocument } from "../../../diagnostics/place.js";
import { joinPointer, valueAt } from "../../../json/pointer.js";
import { entriesOf, isObject, type Json } from "../../../json/value.js";
import type { Block } from "../../../register/block.js";
import { writtenFileOf } from "../../../schema/link/loader.js";
import { decodeUriPart } from "../../../schema/link/uri.js";
import type { Origin } from "../../../schema/node.js";
import { html, joined, link, type Markup, webUrl } from "../../html.js";
import type { Site } from "../site.js";
import { type LineMark, takesMarks } from "./code-panel.js";
import { declarationKey, outlineOf, type Row, topRowId } from "./property-tree.js";
import type { BlockView } from "./view.js";

const declarationMarks = memoized((document: ParsedDocument) => {
  const marks = new Map<number, LineMark>();
  const seen = new Set<Json>();
  const visit = (value: Json, pointer: string): void => {
    if (typeof value !== "object" || seen.has(value)) return;
    seen.add(value);
    for (const [key, inner] of Array.isArray(value) ? value.entries() : isObject(value) ? entriesOf(value) : []) {
      const below = joinPointer(pointer, key);
      const line = pointer.endsWith("/properties") ? document.place(below).line : undefined;
      if (line !== undefined) marks.set(line, { id: `source-L${line}` });
      visit(inner, below);
    }
  };
  if (takesMarks(document.text)) visit(document.value, "");
  return marks;
});

/** The lines of a block's source listing that declare a property, which other pages link to. */
export function sourceMarksOf(site: Site, block: Block): ReadonlyMap<number, LineMark> | undefined {
  // As it was linked: under `serve`, the file on disk may have been broken since.
  const written = site
    .schemaOf(block)
    ?.documents.map(writtenFileOf)
    .find(({ path }) => path === block.schemaPath);
  const isListed =
    written?.path !== undefined && block.schemaUrl === undefined && site.pathOf(written.path) !== undefined;
  return isListed ? declarationMarks(written) : undefined;
}

/** Writes where a property of one file is declared: its block, and the file's line. */
type OriginWriter = (name: string, origin: Origin) => Markup;

const namesIn = ({ url }: ParsedDocument): string[] =>
  url
    .replace(/[?#].*/, "")
    .split("/")
    .map(decodeUriPart);

function sourceLink({ document, pointer }: Origin, hrefOf: (line: number) => string | undefined): Markup {
  const { file, line } = document.place(pointer);
  const name = file
    .replace(/[?#].*/, "")
    .split("/")
    .at(-1);
  return line === undefined ? name : link(hrefOf(line), `${name}:${line}`);
}

async function localWriter(view: BlockView, document: ParsedDocument, owner: Block): Promise<OriginWriter> {
  const { site, block, links } = view;
  const page = owner === block ? "" : links.toBlock(owner);
  const rowIds = (await outlineOf(site, owner))?.rowIds;
  const marks = document.path === owner.schemaPath ? sourceMarksOf(site, owner) : undefined;
  const raw = document.path && site.hrefOf(links, document.path);
  return (_, origin) => {
    const id = rowIds?.get(declarationKey(origin)) ?? (rowIds ? "properties" : "metadata");
    const name = owner === block ? "this block" : link(`${page}#${id}`, site.labelOf(owner));
    return [name, " ", sourceLink(origin, (line) => (marks?.has(line) ? `${page}#${marks.get(line)?.id}` : raw))];
  };
}

/** A file of an imported block, or one that belongs to no block. */
async function otherWriter({ site, links }: BlockView, document: ParsedDocument): Promise<OriginWriter> {
  const imported = await site.register.imports.withSchema(document);
  const [page] = imported?.urlsOf(valueAt(imported.entry, "/documentation/bblocks-viewer/url")) ?? [];
  const raw = webUrl(document.url) ?? (document.path && site.hrefOf(links, document.path));
  const names = namesIn(document);
  const folder = /^schema\.(ya?ml|json)$/.test(names.at(-1) ?? "") ? names.at(-2) : undefined;
  const label = imported?.identifier ?? folder ?? (webUrl(document.url) && new URL(document.url).host);
  return (name, origin) => {
    // The id that the property has where that register is published with `bblocks site`.
    const href = webUrl(page) && `${page}#${topRowId(name)}`;
    return [label && [link(href ?? raw, label), " "], sourceLink(origin, () => raw)];
  };
}

/** For each of these rows, links to the places that declare its property. */
export async function originsOf(view: BlockView, rows: readonly Row[]): Promise<Map<Row, Markup>> {
  const writers = new Map<ParsedDocument, Promise<OriginWriter>>();
  const writerOf = (document: ParsedDocument): Promise<OriginWriter> => {
    const owner = view.site.register.blockOf(document);
    return owner ? localWriter(view, document, owner) : otherWriter(view, document);
  };
  const found = new Map<Row, Markup>();
  for (const row of rows) {
    const { name, origins } = row.property;
    const places: Markup[] = [];
    // A file that declares it in several branches is named once.
    for (const [document, [{ origin }]] of groupedBy(origins, (it) => it.origin.document)) {
      places.push((await cached(writers, document, writerOf))(name, origin));
    }
    if (places.length > 0) found.set(row, html`<p class="origin">from ${joined(places, ", ")}</p>`);
  }
  return found;
}
