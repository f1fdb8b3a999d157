import type { StoredCell } from "../sheet.js";
import type { Archive } from "./archive.js";
import { childNamed, decodeCellText, type XmlDocument, type XmlElement } from "./xml.js";

export interface StoredSheet {
  /** Without its rows. */
  document: XmlDocument;
  /** The cells that hold something, by row and then by column; both count from 0. */
  rows: Map<number, (StoredCell | undefined)[]>;
}

/** The text of a string item, which may be cut into runs of different fonts. */
export function textOfItem(item: XmlElement | undefined): string {
  const runs = item?.children.map((child) => (child.name === "r" ? childNamed(child, "t") : child)) ?? [];
  return decodeCellText(runs.map((run) => (run?.name === "t" ? run.text : "")).join(""));
}

/** Column and row of an address such as "B3". */
export function positionOf(address: string | undefined): [column: number, row: number] | undefined {
  const [, letters, digits] = /^([A-Z]{1,3})(\d{1,7})$/.exec(address ?? "") ?? [];
  if (letters === undefined) return undefined;
  return [[...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1, Number(digits) - 1];
}

function readCell(cell: XmlElement, source: string, sharedStrings: readonly string[]): StoredCell | undefined {
  const { s: style, t: type } = cell.attributes;
  const value = childNamed(cell, "v")?.text ?? "";
  let text = decodeCellText(value);
  if (type === "inlineStr") text = textOfItem(childNamed(cell, "is"));
  if (type === "s" && value !== "") text = sharedStrings[Number(value)] ?? "";
  const hasFormula = childNamed(cell, "f") !== undefined;
  if (text === "" && !hasFormula) return undefined;
  return { text, hasFormula, stored: { style, type, xml: source.slice(cell.contentStart, cell.contentEnd) } };
}

export async function readSheet(
  archive: Archive,
  part: string,
  sharedStrings: readonly string[],
): Promise<StoredSheet> {
  const rows: StoredSheet["rows"] = new Map();
  let index = -1;
  const document = await archive.xml(part, (element, source) => {
    if (element.name !== "row" || element.children.some(({ name }) => name !== "c" && name !== "extLst")) return false;
    // A row or a cell without an address follows the one before it.
    index = element.attributes.r === undefined ? index + 1 : Number(element.attributes.r) - 1;
    const cells: (StoredCell | undefined)[] = [];
    let column = -1;
    for (const child of element.children) {
      column = positionOf(child.attributes.r)?.[0] ?? column + 1;
      const cell = readCell(child, source, sharedStrings);
      if (cell) cells[column] = cell;
    }
    if (cells.length > 0) rows.set(index, cells);
    return true;
  });
  return { document, rows };
}
