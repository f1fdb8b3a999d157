import { printable } from "../../diagnostics/format.js";
import { fittingWidths, type Row, type Sheet } from "./sheet.js";
import type { Layout } from "./tree-entries.js";
import type { TreeLine } from "./tree-lines.js";

export const TREE_SHEETS = { 1: "propertyTree", 2: "propertyTree_2" } as const;
const OPTION_HEADERS = { 1: "object/data type", 2: "options" } as const;

const linkText = ({ level, type }: TreeLine): string => (level > 0 && type !== undefined ? `→ ${type}` : "");

export function treeSheet(lines: readonly TreeLine[], layout: Layout): Sheet {
  const rowOfType = new Map<string | undefined, number>();
  for (const [index, { level, type }] of lines.entries()) if (level === 0) rowOfType.set(type, index + 1);
  const body = lines.map((line): Row => {
    const { column, level, texts, isClosed, type } = line;
    const look = level === 0 ? "bold" : isClosed && type === undefined ? "muted" : "plain";
    const cells: Row["cells"] = [];
    for (const [offset, text] of texts.entries()) if (text !== "") cells[column + offset] = { text, look };
    const text = linkText(line);
    if (text) cells.push({ text, look: "link", link: TREE_SHEETS[layout], linkRow: rowOfType.get(type) });
    return { cells, level: Math.max(0, level - 1) };
  });
  const length = body.reduce((most, { cells }) => Math.max(most, cells.length), 3);
  const header: Row = {
    cells: Array.from({ length }, (_, column) => ({
      text: column === 0 ? "object" : column % 2 === 1 ? "property" : OPTION_HEADERS[layout],
      look: "header",
    })),
  };
  const rows = [header].concat(body);
  // A row's last text runs on over the empty cells to its right, so only the others, and links, need room.
  const crowded = body.flatMap(({ cells }) => {
    const last = cells.at(-1);
    if (last && "link" in last) return { cells };
    return cells.at(-2) ? { cells: cells.slice(0, -1) } : [];
  });
  return { name: TREE_SHEETS[layout], rows, widths: fittingWidths([header].concat(crowded), 14, () => 60) };
}

/** The same tree for a terminal. */
export function treeText(lines: readonly TreeLine[]): string {
  const drawn = new Array<string>(lines.length);
  // From the bottom up, it is known for each level whether a later line continues it.
  const continues: boolean[] = [];
  for (let index = lines.length - 1; index >= 0; index--) {
    const line = lines[index] as TreeLine;
    const { level, texts, isClosed, type } = line;
    let indent = "";
    for (let above = 1; above < level; above++) indent += continues[above] ? "│  " : "   ";
    if (level > 0) indent += continues[level] ? "├─ " : "└─ ";
    continues.length = level;
    continues[level] = true;
    drawn[index] =
      `${indent}${printable([...texts, linkText(line)].filter(Boolean).join("  "))}${isClosed && type === undefined ? " …" : ""}\n`;
  }
  return drawn.join("");
}
