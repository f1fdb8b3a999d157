import { stringsOf } from "../../../json/value.js";
import { Meanings } from "../../../model/meanings.js";
import type { TurtleDocument } from "../../../rdf/parse-turtle.js";
import type { Block } from "../../../register/block.js";
import { ownShapesOf, readShapes } from "../../../register/shapes.js";
import { descriptionOf } from "../block/files.js";
import { outlineOf } from "../block/property-tree.js";
import type { SearchEntry, SearchIndex, SearchTerm } from "../search-entry.js";
import type { Site } from "../site.js";

export const SEARCH_INDEX = "assets/search-index.js";

async function targetedClasses(turtle: TurtleDocument): Promise<SearchTerm[]> {
  const { targetClassesOf } = await import("../block/shape-rules.js");
  return targetClassesOf(turtle).map((term) => ({ ...term, id: "shapes" }));
}

async function entryOf(site: Site, block: Block, prefixes: Map<string, [string, string]>): Promise<SearchEntry> {
  const declare = (name: string, iri: string): unknown => prefixes.set(`${name} ${iri}`, [name, iri]);
  const terms = [...((await outlineOf(site, block))?.terms ?? [])];
  for (const [name, { isPrefix, iri }] of (await Meanings.of(site.register, block)).context.allTerms()) {
    if (isPrefix && iri) declare(name, iri);
  }
  for (const file of ownShapesOf(site.register, block)) {
    const { turtle } = await readShapes(site.register, file);
    if (!turtle) continue;
    for (const [name, iri] of Object.entries(turtle.prefixes)) declare(name, iri);
    for (const term of await targetedClasses(turtle)) if (!terms.some(({ iri }) => iri === term.iri)) terms.push(term);
  }
  const { tags, rdfType } = block.metadata;
  const about = [descriptionOf(site, block)?.text, site.schemaOf(block)?.root.annotation("description")];
  const text = [block.identifier, ...[tags, rdfType, ...about].flatMap(stringsOf)].join(" ").toLowerCase();
  return { block: block.path, words: [...new Set(text.split(/[\s,;()"`*|]+/))].join(" "), terms };
}

/** What the search knows of these blocks, beyond their cards. */
export async function searchIndexOf(site: Site, blocks: readonly Block[]): Promise<SearchIndex> {
  const prefixes = new Map<string, [string, string]>();
  const entries: SearchEntry[] = [];
  for (const block of blocks) entries.push(await entryOf(site, block, prefixes));
  return { blocks: entries, prefixes: [...prefixes.values()] };
}

/** A script, since a page that is opened from disk cannot fetch. */
export function renderSearchIndex(parts: SearchIndex[]): string {
  const prefixes = new Map(parts.flatMap((it) => it.prefixes).map((pair) => [pair.join(" "), pair]));
  const index: SearchIndex = { blocks: parts.flatMap((it) => it.blocks), prefixes: [...prefixes.values()] };
  return `window.bblocksSearchIndex = ${JSON.stringify(index)};\n`;
}
