import { splitPointer } from "../../../json/pointer.js";
import { branchesOf, membersOf } from "../../../model/describe/branches.js";
import { describeSchema } from "../../../model/describe/describe.js";
import type { Option, Property, Value } from "../../../model/describe/description.js";
import type { Block } from "../../../register/block.js";
import type { LinkedSchema } from "../../../schema/link/linker.js";
import { Ids, slugOf } from "../../html.js";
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
  /** The top-level properties, and the deeper ones that the block itself declares. */
  searchable: [name: string, id: string, isOwn: 0 | 1][];
}

/** The `$defs` that are written in the block, and not merely taken over from another. */
function ownDefinitions(schema: LinkedSchema): string[] {
  return [...schema.definitions]
    .filter(([, node]) => node.core.origin.document === schema.document)
    .map(([key]) => key);
}

const definitionId = (name: string): string => slugOf(`type-${name}`);

function homeOf(site: Site, here: Block, { types }: Option): ObjectNode["home"] {
  const origin = types.length === 1 ? types[0]?.origin : undefined;
  const block = origin && site.register.blockOf(origin.document);
  const schema = block && site.schemaOf(block);
  if (!block || block === here || origin?.document !== schema?.document) return undefined;
  const [, key, ...deeper] = splitPointer(origin.pointer);
  if (key === undefined) return { block, id: "properties" };
  return deeper.length === 0 && ownDefinitions(schema).includes(key) ? { block, id: definitionId(key) } : undefined;
}

/** Level by level, so that a type is spelled out where it is first met from the top, and no branch uses up the page. */
function grow(site: Site, block: Block, schema: LinkedSchema): PropertyTree {
  const ids = new Ids();
  const spelledAt = new Map<Option, string>();
  const searchable = new Map<string, PropertyTree["searchable"][number]>();
  const queue: { node: ObjectNode; id: string; path: string; depth: number }[] = [];
  const slot = (id: string, value: Value, path: string, depth: number): Slot => {
    const options = new Set(branchesOf(value).map(({ option }) => option));
    const objects = [...options]
      .filter((option) => membersOf(option).length > 0)
      .map((option) => ({ option, home: homeOf(site, block, option) }));
    for (const node of objects) queue.push({ node, id, path, depth });
    return { id, value, objects };
  };

  const described = describeSchema(schema, site.register.settings.merge);
  const root = slot("properties", described.root, "p", 0);
  const definitions = ownDefinitions(schema).flatMap((name): PropertyTree["definitions"] => {
    const value = described.definitions.get(name);
    return value ? [[name, slot(ids.next(definitionId(name)), value, definitionId(name), 0)]] : [];
  });
  let rowCount = 0;
  for (const { node, id, path, depth } of queue) {
    node.sameAs = spelledAt.get(node.option);
    const isFull = depth > 0 && (depth >= MAX_DEPTH || rowCount >= (node.home ? LINKED_AFTER : MAX_ROWS));
    if (node.sameAs !== undefined || isFull) continue;
    spelledAt.set(node.option, id);
    node.rows = membersOf(node.option).map((property) => {
      const { name, value, origins } = property;
      const rowId = ids.next(`${path}.${name}`);
      const isOwn = origins.some(({ origin }) => site.register.blockOf(origin.document) === block);
      if ((isOwn || depth === 0) && !searchable.has(name)) searchable.set(name, [name, rowId, isOwn ? 1 : 0]);
      return { property, ...slot(rowId, value, `${path}.${name}`, depth + 1) };
    });
    rowCount += node.rows.length;
  }
  return { root, definitions, searchable: [...searchable.values()] };
}

const trees = new WeakMap<Block, PropertyTree | undefined>();

/** Undefined for a block without a schema, and for one that is past a limit, which gets a warning. */
export function propertyTreeOf(site: Site, block: Block): PropertyTree | undefined {
  const schema = site.schemaOf(block);
  if (schema && !trees.has(block)) {
    trees.set(block, undefined);
    try {
      trees.set(block, grow(site, block, schema));
    } catch (thrown) {
      site.warnOf(thrown, block);
    }
  }
  return trees.get(block);
}
