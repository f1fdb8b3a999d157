import { type Diagnostic, distinct, info, usageError } from "../diagnostics/diagnostic.js";
import { printable } from "../diagnostics/format.js";
import { READABLE_ROWS, readableTreeLines, type TreeLine, treeLines } from "../emit/sheets/tree-lines.js";
import { treeSheet, treeText } from "../emit/sheets/tree-sheet.js";
import type { SheetOptions } from "./shared/sheet-options.js";
import { type Target, targetsOf, writeSheets } from "./shared/sheet-targets.js";
import type { WriteResult } from "./shared/write-generated.js";

const MAX_DEPTH = 100;

export interface TreeOptions extends SheetOptions {
  /** 2, the default, writes the sheet `propertyTree_2`; 1 the older `propertyTree`. */
  layout?: 1 | 2;
  /** Levels of properties. Without it there are 6, or a tree that would be too long is folded into links. */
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
  const { layout = 2, depth, output, onProgress } = options;
  if (layout !== 1 && layout !== 2) throw usageError(`layout is 1 or 2, not ${layout}`);
  if (depth !== undefined && (!Number.isInteger(depth) || depth < 1 || depth > MAX_DEPTH))
    throw usageError(`depth is 1 to ${MAX_DEPTH}, not ${depth}`);
  const treeOf = ({ describe, file }: Target): { name: string; lines: TreeLine[]; diagnostics: Diagnostic[] } => {
    const subject = describe();
    const lines =
      depth === undefined ? readableTreeLines(subject, layout, file) : treeLines(subject, layout, depth, file);
    const message = `the tree passes ${READABLE_ROWS.toLocaleString("en")} rows, so it shows each type once; --depth unfolds it`;
    const isFolded = lines.some(({ type }) => type !== undefined);
    return { name: subject.name, lines, diagnostics: isFolded ? [info("tree-folded", message, { file })] : [] };
  };
  if (!options.text) {
    const make = async (target: Target) => {
      const { lines, diagnostics } = treeOf(target);
      return { sheets: [treeSheet(lines, layout)], diagnostics };
    };
    return writeSheets(await targetsOf(options), make, { asItGoes: true, onProgress });
  }
  if (output !== undefined) throw usageError("--text prints the tree, so it takes no --output", "redirect it with >");
  const { register, targets, diagnostics } = await targetsOf(options);
  const trees = targets.map((target, index) => {
    onProgress?.(index, targets.length, target.file);
    const { name, lines, diagnostics: notes } = treeOf(target);
    diagnostics.push(...notes);
    return (targets.length > 1 ? `# ${printable(name)}\n` : "") + treeText(lines);
  });
  return {
    text: trees.join("\n"),
    written: [],
    unchanged: [],
    diagnostics: distinct([...register.warnings, ...diagnostics]),
  };
}
