import { printable } from "../../diagnostics/format.js";
import { fittingWidths, type Row, type Sheet } from "./sheet.js";
import type { Layout } from "./tree-entries.js";
import type { TreeLine } from "./tree-lines.js";

export const TREE_SHEETS = { 1: "propertyTree", 2: "propertyTree_2" } as const;
const OPTION_HEADERS = { 1: "object/data type", 2: "options" } as const;

function rowOf({ column, level, texts, isClosed }: TreeLine): Row {
  const look = level === 0 ? "bold" : isClosed ? "muted" : "plain";
  const cells: Row["cells"] = [];
  for (const [offset, text] of texts.entries()) if (text !== "") cells[column + offset] = { text, look };
  return { cells, level: Math.max(0, level - 1) };
}

export function treeSheet(lines: readonly TreeLine[], layout: Layout): Sheet {
  const body = lines.map(rowOf);
  const length = body.reduce((most, { cells }) => Math.max(most, cells.length), 3);
  const header: Row = {
    cells: Array.from({ length }, (_, column) => ({
      text: column === 0 ? "object" : column % 2 === 1 ? "property" : OPTION_HEADERS[layout],
      look: "header",
    })),
  };
  const rows = [header].concat(body);
  // A row's last text runs on over the empty cells to its right, so only the others need room.
  const crowded = body.flatMap(({ cells }) => (cells.at(-2) ? { cells: cells.slice(0, -1) } : []));
  return { name: TREE_SHEETS[layout], rows, widths: fittingWidths([header].concat(crowded), 14, () => 60) };
}

/** The same tree for a terminal. */
export function treeText(lines: readonly TreeLine[]): string {
  const drawn = new Array<string>(lines.length);
  // From the bottom up, it is known for each level whether a later line continues it.
  const continues: boolean[] = [];
  for (let index = lines.length - 1; index >= 0; index--) {
    const { level, texts, isClosed } = lines[index] as TreeLine;
    let indent = "";
    for (let above = 1; above < level; above++) indent += continues[above] ? "│  " : "   ";
    if (level > 0) indent += continues[level] ? "├─ " : "└─ ";
    continues.length = level;
    continues[level] = true;
    drawn[index] = `${indent}${printable(texts.filter(Boolean).join("  "))}${isClosed ? " …" : ""}\n`;
  }
  return drawn.join("");
}
