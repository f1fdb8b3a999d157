import { distinct, usageError } from "../diagnostics/diagnostic.js";
import { printable } from "../diagnostics/format.js";
import { DEFAULT_TREE_DEPTH } from "../emit/describe/branches.js";
import { treeLines } from "../emit/sheets/tree-lines.js";
import { treeSheet, treeText } from "../emit/sheets/tree-sheet.js";
import { type SheetOptions, targetsOf, writeSheets } from "./shared/sheet-targets.js";
import type { WriteResult } from "./shared/write-generated.js";

const MAX_DEPTH = 100;

export interface TreeOptions extends SheetOptions {
  /** 2, the default, writes the sheet `propertyTree_2`; 1 the older `propertyTree`. */
  layout?: 1 | 2;
  /** Levels of properties; 6 by default. */
  depth?: number;
  /** Give the tree as text, and write no workbook. */
  text?: boolean;
}

export interface TreeResult extends WriteResult {
  /** With the option `text`. */
  text?: string;
}

/** `bblocks tree`: puts a block's property tree into its workbook, or gives it as text. */
export async function writeTree(options: TreeOptions): Promise<TreeResult> {
  const { layout = 2, depth = DEFAULT_TREE_DEPTH, output } = options;
  if (layout !== 1 && layout !== 2) throw usageError(`layout is 1 or 2, not ${layout}`);
  if (!Number.isInteger(depth) || depth < 1 || depth > MAX_DEPTH)
    throw usageError(`depth is 1 to ${MAX_DEPTH}, not ${depth}`);
  if (!options.text) {
    return writeSheets(await targetsOf(options), async ({ subject, file }) => ({
      sheets: [treeSheet(treeLines(subject, layout, depth, file), layout)],
      diagnostics: [],
    }));
  }
  if (output !== undefined) throw usageError("--text prints the tree, so it takes no --output", "redirect it with >");
  const { register, targets, diagnostics } = await targetsOf(options);
  const trees = targets.map(({ subject, file }) => {
    const heading = targets.length > 1 ? `# ${printable(subject.name)}\n` : "";
    return heading + treeText(treeLines(subject, layout, depth, file));
  });
  return {
    text: trees.join("\n"),
    written: [],
    unchanged: [],
    diagnostics: distinct([...register.warnings, ...diagnostics]),
  };
}
