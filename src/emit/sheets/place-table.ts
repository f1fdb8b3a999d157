import { type Diagnostic, error, info } from "../../diagnostics/diagnostic.js";
import { addressOf, legalSheetName, type Row, type Sheet, sheetKey } from "./sheet.js";
import { type Field, type Page, TABLE_COLUMNS, tableSheets } from "./table.js";
import { TREE_SHEETS } from "./tree-sheet.js";
import { MOVE_HINT } from "./update-workbook.js";
import type { StoredSheet } from "./xlsx/read-sheet.js";
import type { Workbook } from "./xlsx/workbook.js";

const [FIELD, CLASS, CONCEPT] = [0, 1, 2];
const ADDED_COLUMN_WIDTH = 30;

function isTable({ rows }: StoredSheet): boolean {
  const headers = (rows.get(0) ?? []).map((cell) => cell?.text.trim());
  return TABLE_COLUMNS.every(({ header }) => headers.includes(header));
}

/** A sheet with one of our names and without our header is the user's own, and ours takes another name. */
async function namePages(workbook: Workbook, pages: readonly Page[]): Promise<Map<Page, string>> {
  const taken = new Set(Object.values(TREE_SHEETS).map(sheetKey));
  const names = new Map<Page, string>();
  for (const page of pages) {
    while (!names.has(page)) {
      const name = legalSheetName(page.title, (it) => !taken.has(sheetKey(it)));
      taken.add(sheetKey(name));
      const tab = workbook.tabNamed(name);
      if (!tab || isTable(await workbook.read(tab))) names.set(page, tab?.name ?? name);
    }
  }
  return names;
}

/** Finds a stored row again by its field and its class, or by its field alone where only one row has that. */
function rowFinder({ rows }: Sheet): (field?: string, containingClass?: string) => Row | undefined {
  const byField = new Map<string | undefined, Row[]>();
  for (const row of rows.slice(1))
    byField.set(row.cells[FIELD]?.text, [...(byField.get(row.cells[FIELD]?.text) ?? []), row]);
  const claimed = new Set<Row>();
  return (field, containingClass) => {
    const all = byField.get(field) ?? [];
    const row = all.find((it) => !claimed.has(it) && (all.length === 1 || it.cells[CLASS]?.text === containingClass));
    if (row) claimed.add(row);
    return row;
  };
}

/** Moves what users added to a table into the new sheet: columns of their own, and the content model's terms. */
function carryOver({ rows }: StoredSheet, sheet: Sheet, keepConcepts: boolean, file: string): Diagnostic[] {
  const headers = Array.from(rows.get(0) ?? [], (cell) => cell?.text.trim());
  const ours = TABLE_COLUMNS.map(({ header }) => headers.indexOf(header));
  const find = rowFinder(sheet);
  const faults: Diagnostic[] = [];
  for (const [index, cells] of rows) {
    const [field, containingClass, concept] = ours.map((column) => cells[column]?.text);
    const row = index === 0 ? sheet.rows[0] : find(field, containingClass);
    if (row && index > 0 && keepConcepts && concept) row.cells[CONCEPT] = { text: concept, look: "wrapped" };
    cells.forEach((cell, column) => {
      if (!cell || ours.includes(column)) return;
      // A column that was inserted among ours moves to their right.
      const target = column + ours.filter((own) => own > column).length;
      if (row) row.cells[target] = cell;
      else {
        const message = `${sheet.name}!${addressOf(column, index)} would be lost: the new sheet has no row for "${field ?? ""}"`;
        faults.push(error("workbook-content", message, { file, hint: MOVE_HINT }));
      }
      while (sheet.widths.length <= target) sheet.widths.push(ADDED_COLUMN_WIDTH);
    });
  }
  return faults;
}

/**
 * A table's sheets as they have to stand in this workbook.
 * @param conceptOf without it, the content model column keeps what it holds
 */
export async function placeTable(
  workbook: Workbook,
  pages: readonly Page[],
  conceptOf?: (field: Field) => string,
): Promise<{ sheets: Sheet[]; diagnostics: Diagnostic[] }> {
  const { file } = workbook.archive;
  const names = await namePages(workbook, pages);
  const sheets = tableSheets(names, conceptOf ?? (() => ""));
  const diagnostics: Diagnostic[] = [];
  const others: string[] = [];
  for (const tab of workbook.tabs) {
    const sheet = sheets.find(({ name }) => name === tab.name);
    if (sheet) diagnostics.push(...carryOver(await workbook.read(tab), sheet, conceptOf === undefined, file));
    else if (!Object.values<string>(TREE_SHEETS).includes(tab.name) && isTable(await workbook.read(tab)))
      others.push(tab.name);
  }
  if (others.length > 0) {
    const message = `left as they are, since this schema has no such type: the sheets ${others.join(", ")}`;
    diagnostics.push(info("sheet-left", message, { file }));
  }
  return { sheets, diagnostics };
}
