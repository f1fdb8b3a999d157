/** What Excel allows. */
export const SHEET_LIMITS = {
  rows: 1_048_576,
  cellLength: 32_767,
  nameLength: 31,
  outlineLevels: 7,
  rowHeight: 409,
} as const;

export type Look = "header" | "wrapped" | "link" | "plain" | "bold" | "muted";

/** Always text, whatever it looks like. */
export interface TextCell {
  text: string;
  look: Look;
  /** The name of the sheet that a click leads to. */
  link?: string;
  /** The row there, from 0. */
  linkRow?: number;
}

/** A cell as a workbook holds it. */
export interface StoredCell {
  text: string;
  hasFormula: boolean;
  /** Its style, its type and its content, to write it again elsewhere. */
  stored: { style: string | undefined; type: string | undefined; xml: string };
}

export type Cell = TextCell | StoredCell;

export interface Row {
  /** Sparse, by column. */
  cells: (Cell | undefined)[];
  /** How many collapsible groups it lies in. */
  level?: number;
}

/** Its first row is the header. */
export interface Sheet {
  name: string;
  rows: Row[];
  /** In characters, by column. */
  widths: number[];
}

/** "A1" for column 0 of row 0. */
export function addressOf(column: number, row: number): string {
  let letters = "";
  for (let rest = column + 1; rest > 0; rest = Math.floor((rest - 1) / 26)) {
    letters = String.fromCharCode(65 + ((rest - 1) % 26)) + letters;
  }
  return `${letters}${row + 1}`;
}

/** The first code units of a text, without half of a surrogate pair. */
export function cutText(text: string, length: number): string {
  return text.length <= length ? text : text.slice(0, length).replace(/[\ud800-\udbff]$/, "");
}

/** Widths that fit the longest line of each column, within bounds. */
export function fittingWidths(rows: readonly Row[], narrowest: number, widest: (column: number) => number): number[] {
  const longest: number[] = [];
  for (const { cells } of rows) {
    cells.forEach((cell, column) => {
      if (!cell || cell.text.length <= (longest[column] ?? 0)) return;
      for (const line of cell.text.split("\n")) longest[column] = Math.max(longest[column] ?? 0, line.length);
    });
  }
  // The margin leaves room for a filter's button.
  return Array.from(longest, (length = 0, column) => Math.min(widest(column), Math.max(narrowest, length + 4)));
}

/** Excel tells sheets apart without regard to case. */
export function sheetKey(name: string): string {
  return name.normalize().toLowerCase();
}

/** A name that Excel takes and that `isFree` accepts. */
export function legalSheetName(wanted: string, isFree: (name: string) => boolean): string {
  const legal =
    wanted
      .replace(/[\\/?*:[\]\p{Cc}]/gu, "_")
      .replace(/^'/, "_")
      .trim() || "Sheet";
  for (let serial = 1; ; serial++) {
    const suffix = serial > 1 ? ` (${serial})` : "";
    const name =
      cutText(legal, SHEET_LIMITS.nameLength - suffix.length)
        .trimEnd()
        .replace(/'$/, "_") + suffix;
    if (sheetKey(name) !== "history" && isFree(name)) return name;
  }
}
