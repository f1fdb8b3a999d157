import { groupedBy } from "../../cache.js";
import { type Diagnostic, error, info } from "../../diagnostics/diagnostic.js";
import { indexSheet } from "./index-sheet.js";
import { nameSheets } from "./name-sheets.js";
import { addressOf, type Row, type Sheet } from "./sheet.js";
import { type Field, type Table, tableSheets } from "./table.js";
import { MOVE_HINT } from "./update-workbook.js";
import type { StoredSheet } from "./xlsx/read-sheet.js";
import type { Workbook } from "./xlsx/workbook.js";

const [FIELD, CLASS, CONCEPT] = [0, 1, 2];
const ADDED_COLUMN_WIDTH = 30;

/** Finds a stored row again by its field and its class, or by its field alone where only one row has that. */
function rowFinder({ rows }: Sheet): (field?: string, containingClass?: string) => Row | undefined {
  const byField = groupedBy(rows.slice(1), (row) => row.cells[FIELD]?.text);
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
  const ours = (sheet.rows[0] as Row).cells.map((cell) => headers.indexOf(cell?.text));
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
  table: Table,
  conceptOf?: (field: Field) => string,
): Promise<{ sheets: Sheet[]; diagnostics: Diagnostic[] }> {
  const { file } = workbook.archive;
  const { pages: names, index, left } = await nameSheets(workbook, table);
  const sheets = tableSheets(names, conceptOf ?? (() => ""));
  // Programs read the first sheet of a workbook, so that stays the main one.
  if (index !== undefined) sheets.splice(1, 0, indexSheet(index, names));
  const diagnostics: Diagnostic[] = [];
  for (const sheet of sheets) {
    const tab = workbook.tabNamed(sheet.name);
    const keepConcepts = conceptOf === undefined && sheet.name !== index;
    if (tab) diagnostics.push(...carryOver(await workbook.read(tab), sheet, keepConcepts, file));
  }
  if (left.length > 0) {
    const message = `left as they are, since this schema has no such type: the sheets ${left.map(({ name }) => name).join(", ")}`;
    diagnostics.push(info("sheet-left", message, { file }));
  }
  return { sheets, diagnostics };
}
