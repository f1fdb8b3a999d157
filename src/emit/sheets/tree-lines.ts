import { cached } from "../../cache.js";
import { BblocksError, error } from "../../diagnostics/diagnostic.js";
import { DEFAULT_TREE_DEPTH, isRepeated } from "../../model/describe/branches.js";
import type { Option } from "../../model/describe/description.js";
import { SHEET_LIMITS } from "./sheet.js";
import { type Subject, saysNothing } from "./subject.js";
import { type TableTypes, tableTypesOf } from "./table-types.js";
import { type Choice, type Entry, entryOf, type Layout, rootChoices } from "./tree-entries.js";

/** Keeps a sheet's text well within what a program can load. */
const MAX_CHARACTERS = 100_000_000;

/** Past this many rows, a tree whose depth was not chosen is folded. */
export const READABLE_ROWS = 5000;

export interface TreeLine {
  /** The column of the first text. */
  column: number;
  /** How many lines it stands under. */
  level: number;
  texts: readonly string[];
  /** It names an object whose properties are not shown here: a type met higher up, or one past the depth. */
  isClosed: boolean;
  /** In a folded tree: the type whose properties stand elsewhere, or, at level 0, below this line. */
  type?: string;
}

class TreeWalk {
  readonly lines: TreeLine[] = [];
  private characters = 0;
  private readonly lineage: Option[] = [];
  private readonly entries = [new Map<Option, Entry[]>(), new Map<Option, Entry[]>()] as const;

  constructor(
    private readonly layout: Layout,
    private readonly depth: number,
    private readonly maxRows: number = SHEET_LIMITS.rows,
    /** The types that are links, wherever they are met below the top. */
    private readonly folded?: TableTypes,
  ) {}

  /** The header takes a row. */
  get fits(): boolean {
    return this.lines.length < this.maxRows && this.characters <= MAX_CHARACTERS;
  }

  private add(line: TreeLine): void {
    this.lines.push(line);
    for (const { length } of line.texts) this.characters += length;
  }

  /** Below the root, the cell that names an object stands for its `@type`. */
  private entriesOf(object: Option): Entry[] {
    const isRoot = this.lineage.length === 0;
    const known = this.entries[isRoot ? 0 : 1];
    return cached(known, object, () =>
      [...object.properties, ...object.otherProperties]
        .filter(({ name }) => isRoot || name !== "@type" || object.classes.length === 0)
        .map((property) => entryOf(property, this.layout)),
    );
  }

  /** @param before the cells that stand before the choice in its row */
  choice({ texts, object }: Choice, column: number, level: number, before: string[] = []): void {
    const entries = object ? this.entriesOf(object) : [];
    const type = object && this.folded?.of(object)?.name;
    const isLink = type !== undefined && level > 0;
    const isClosed =
      isLink ||
      (entries.length > 0 && (this.lineage.length >= this.depth || isRepeated(object as Option, this.lineage)));
    const after = isClosed && !isLink && this.layout === 1 ? ["", "object"] : [];
    this.add({ column: column - before.length, level, texts: [...before, ...texts, ...after], isClosed, type });
    if (!object || isClosed) return;
    this.lineage.push(object);
    for (const entry of entries) if (this.fits) this.entry(entry, column + 1, level + 1);
    this.lineage.pop();
  }

  private entry({ text, choices, isInline }: Entry, column: number, level: number): void {
    if (isInline && choices[0]) this.choice(choices[0], column + 1, level, [text]);
    else {
      this.add({ column, level, texts: [text], isClosed: false });
      for (const choice of choices) if (this.fits) this.choice(choice, column + 1, level + 1);
    }
  }
}

function walk({ name, root, library }: Subject, tree: TreeWalk): TreeWalk {
  const roots = library.size > 0 && saysNothing(root) ? [...library] : [[name, root] as const, ...library];
  for (const choice of roots.flatMap(([key, value]) => rootChoices(key, value))) tree.choice(choice, 0, 0);
  return tree;
}

/** Each type once, at the top level and under its name in the table, with links to it where it is used. */
function foldedWalk(subject: Subject, layout: Layout): TreeWalk {
  const types = tableTypesOf(subject);
  const tree = walk(subject, new TreeWalk(layout, DEFAULT_TREE_DEPTH, SHEET_LIMITS.rows, types));
  const shown = new Set(tree.lines.flatMap(({ level, type }) => (level === 0 ? type : [])));
  for (const { name, option } of types.referenced) {
    if (!shown.has(name)) tree.choice({ texts: [name], object: option }, 0, 0);
  }
  return tree;
}

/** The tree at the usual depth, or the folded one where that would be too long to read. */
export function readableTreeLines(subject: Subject, layout: Layout, file: string): TreeLine[] {
  const whole = walk(subject, new TreeWalk(layout, DEFAULT_TREE_DEPTH, READABLE_ROWS));
  if (whole.fits) return whole.lines;
  const folded = foldedWalk(subject, layout);
  return folded.fits ? folded.lines : treeLines(subject, layout, DEFAULT_TREE_DEPTH, file);
}

/**
 * A subject's properties and their options, a line each. Throws where they would not fit a sheet.
 * @param depth levels of properties
 * @param file what an error names
 */
export function treeLines(subject: Subject, layout: Layout, depth: number, file: string): TreeLine[] {
  let tree = walk(subject, new TreeWalk(layout, depth));
  if (tree.fits) return tree.lines;
  const excess =
    tree.lines.length >= SHEET_LIMITS.rows
      ? `more than the ${SHEET_LIMITS.rows.toLocaleString("en")} rows`
      : `more than the ${MAX_CHARACTERS.toLocaleString("en")} characters`;
  let hint = "use `bblocks table`, which lists each type once";
  for (let less = 1; less < depth; less++) {
    tree = walk(subject, new TreeWalk(layout, less));
    if (!tree.fits) break;
    hint = `try --depth ${less}, which gives ${(tree.lines.length + 1).toLocaleString("en")} rows`;
  }
  const message = `at depth ${depth}, the tree of ${subject.name} has ${excess} that a sheet can hold`;
  throw new BblocksError(error("tree-too-large", message, { file, hint }));
}
