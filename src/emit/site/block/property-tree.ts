import { cached } from "../../../cache.js";
import type { ParsedDocument } from "../../../diagnostics/place.js";
import { splitPointer } from "../../../json/pointer.js";
import { branchesOf, membersOf } from "../../../model/describe/branches.js";
import { describeSchema } from "../../../model/describe/describe.js";
import type { Option, Property, Value } from "../../../model/describe/description.js";
import { descriptionText } from "../../../model/describe/wording.js";
import { Meanings } from "../../../model/meanings.js";
import type { Block } from "../../../register/block.js";
import type { LinkedSchema } from "../../../schema/link/linker.js";
import type { Origin } from "../../../schema/node.js";
import { Ids, slugOf } from "../../html.js";
import type { SearchTerm } from "../search-entry.js";
import type { Site } from "../site.js";

/** Rows on a page after which a type that has a page of its own is a link, and after which any type stays closed. */
const LINKED_AFTER = 250;
const MAX_ROWS = 2000;
const MAX_DEPTH = 12;

/** A value with the kinds of object that it may hold. */
export interface Slot {
  id: string;
  value: Value;
  objects: ObjectNode[];
}

export interface Row extends Slot {
  property: Property;
  /** Of the names in its object. */
  meanings: Meanings;
}

export interface ObjectNode {
  option: Option;
  /** Where a type of another block is described. */
  home?: { block: Block; id: string };
  /** Set where the object is spelled out, which it is once on a page. */
  rows?: Row[];
  /** The id of the slot that spells it out instead. */
  sameAs?: string;
}

export interface PropertyTree {
  root: Slot;
  /** The block's own `$defs`, by name. */
  definitions: [name: string, slot: Slot][];
  /** The top-level rows, and the deeper ones whose property is declared in another file than their surroundings. */
  withOrigins: Row[];
  outline: Outline;
}

/** What other pages need of a tree. */
export interface Outline {
  /** The top-level properties and classes, and the deeper ones that the block itself declares. */
  terms: SearchTerm[];
  /** The first row of each of the block's own declarations, by `declarationKey`. */
  rowIds: Map<string, string>;
}

export const declarationKey = ({ document, pointer }: Origin): string => `${document.url}#${pointer}`;

const TOP = "p";
export const topRowId = (name: string): string => slugOf(`${TOP}.${name}`);

/** The `$defs` that are written in the block, and not merely taken over from another. */
function ownDefinitions(schema: LinkedSchema): string[] {
  return [...schema.definitions]
    .filter(([, node]) => node.core.origin.document === schema.document)
    .map(([key]) => key);
}

const definitionId = (name: string): string => slugOf(`type-${name}`);

function homeOf(site: Site, here: Block, { types }: Option): ObjectNode["home"] {
  const origin = types.length === 1 ? types[0]?.origin : undefined;
  const block = origin && site.blockOf(origin.document);
  const schema = block && site.schemaOf(block);
  if (!block || block === here || origin?.document !== schema?.document) return undefined;
  const [, key, ...deeper] = splitPointer(origin.pointer);
  if (key === undefined) return { block, id: "properties" };
  return deeper.length === 0 && ownDefinitions(schema).includes(key) ? { block, id: definitionId(key) } : undefined;
}

/** Where a value stands in the tree. */
interface Position {
  id: string;
  path: string;
  depth: number;
  meanings: Meanings;
  /** The files that the reader takes its properties to come from. */
  files: ParsedDocument[];
}

/** Level by level, so that a type is spelled out where it is first met from the top, and no branch uses up the page. */
class Grower {
  readonly withOrigins: Row[] = [];
  readonly rowIds = new Map<string, string>();
  readonly terms = new Map<string, SearchTerm>();
  readonly ids = new Ids();
  private readonly queue: [ObjectNode, Position][] = [];

  constructor(
    private readonly site: Site,
    private readonly block: Block,
  ) {}

  slot(value: Value, at: Position): Slot {
    const options = new Set(branchesOf(value).map(({ option }) => option));
    const objects = [...options]
      .filter((option) => membersOf(option).length > 0)
      .map((option) => ({ option, home: homeOf(this.site, this.block, option) }));
    for (const node of objects) this.queue.push([node, at]);
    return { id: at.id, value, objects };
  }

  grow(): void {
    const spelledAt = new Map<Option, string>();
    let rowCount = 0;
    for (const [node, at] of this.queue) {
      const { option, home } = node;
      node.sameAs = spelledAt.get(option);
      const isFull = at.depth > 0 && (at.depth >= MAX_DEPTH || rowCount >= (home ? LINKED_AFTER : MAX_ROWS));
      if (node.sameAs !== undefined || isFull) continue;
      spelledAt.set(option, at.id);
      const meanings = at.meanings.inside(option.classes.flat());
      const files = home && at.depth > 0 ? option.types.map(({ origin }) => origin.document) : at.files;
      node.rows = membersOf(option).map((property) => this.row(property, option, { ...at, meanings, files }));
      rowCount += node.rows.length;
    }
  }

  private row(property: Property, holder: Option, above: Position): Row {
    const { name, value, origins } = property;
    const { meanings, depth } = above;
    const path = `${above.path}.${name}`;
    const id = this.ids.next(path);
    const own = origins.filter(({ origin }) => this.site.blockOf(origin.document) === this.block);
    for (const { origin } of own) cached(this.rowIds, declarationKey(origin), () => id);
    if (own.length > 0 || depth === 0) {
      const isOwn = own.length > 0 || undefined;
      this.addTerm({ name, id, isOwn, text: (isOwn && descriptionText(property)) || undefined }, meanings);
      // A class that only a part of the block has counts for less.
      const classes = name === "@type" ? holder.classes.flat() : [];
      for (const it of classes) this.addTerm({ name: it, id, isOwn: (isOwn && depth === 0) || undefined }, meanings);
    }
    const files = origins.length > 0 ? origins.map(({ origin }) => origin.document) : above.files;
    const slot = this.slot(value, { id, path, depth: depth + 1, meanings: meanings.below(name), files });
    const row = { property, meanings, ...slot };
    // Deep inside what another register defines, the source would only crowd the rows.
    const isNews = (file: ParsedDocument): boolean =>
      !above.files.includes(file) && (depth < 2 || !!this.site.blockOf(file));
    if (files.some(isNews)) this.withOrigins.push(row);
    return row;
  }

  private addTerm(term: SearchTerm, meanings: Meanings): void {
    const iri = meanings.iriOf(term.name);
    cached(this.terms, `${term.name} ${iri} ${term.text}`, () => ({ ...term, iri }));
  }
}

function treeOf(site: Site, block: Block, schema: LinkedSchema, meanings: Meanings): PropertyTree {
  const grower = new Grower(site, block);
  const described = describeSchema(schema, site.register.settings.merge);
  const root = grower.slot(described.root, { id: "properties", path: TOP, depth: 0, meanings, files: [] });
  const definitions = ownDefinitions(schema).flatMap((name): PropertyTree["definitions"] => {
    const [value, path] = [described.definitions.get(name), definitionId(name)];
    if (!value) return [];
    return [
      [name, grower.slot(value, { id: grower.ids.next(path), path, depth: 0, meanings, files: [schema.document] })],
    ];
  });
  grower.grow();
  const { withOrigins, rowIds, terms } = grower;
  return { root, definitions, withOrigins, outline: { terms: [...terms.values()], rowIds } };
}

async function grown(site: Site, block: Block): Promise<PropertyTree | undefined> {
  const schema = site.schemaOf(block);
  try {
    return schema && treeOf(site, block, schema, await Meanings.of(site.register, block));
  } catch (thrown) {
    site.warnOf(thrown, block);
    return undefined;
  }
}

/** A tree is large, so it is kept only until its page is made. */
const waiting = new WeakMap<Block, Promise<PropertyTree | undefined>>();
const outlines = new WeakMap<Block, Promise<Outline | undefined>>();

/** Undefined where `takePropertyTree` is. */
export function outlineOf(site: Site, block: Block): Promise<Outline | undefined> {
  return cached(outlines, block, async () => (await cached(waiting, block, () => grown(site, block)))?.outline);
}

/** Undefined for a block without a schema, and for one that is past a limit, which gets a warning. */
export function takePropertyTree(site: Site, block: Block): Promise<PropertyTree | undefined> {
  const tree = waiting.get(block) ?? grown(site, block);
  waiting.delete(block);
  cached(outlines, block, async () => (await tree)?.outline);
  return tree;
}
