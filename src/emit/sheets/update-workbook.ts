import { accessSync, constants, existsSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { BblocksError, type Diagnostic, error, throwOnErrors, warning } from "../../diagnostics/diagnostic.js";
import { readBytes } from "../../source/read-file.js";
import { addressOf, cutText, SHEET_LIMITS, type Sheet } from "./sheet.js";
import type { StoredSheet } from "./xlsx/read-sheet.js";
import { type Tab, Workbook } from "./xlsx/workbook.js";
import { linksOf } from "./xlsx/write-sheet.js";
import { childNamed, isSet } from "./xlsx/xml.js";

/** What lives in a sheet's cells, and cannot outlast them. */
const BOUND_TO_CELLS: Record<string, string> = {
  table: "an Excel table",
  pivotTable: "a pivot table",
  queryTable: "a data query",
  tableSingleCells: "an XML mapping",
};

export const MOVE_HINT = "move it to a sheet of your own, or write to another file with --output";

/** The workbook at a path, or an empty one. */
export function openWorkbook(path: string, file: string): Promise<Workbook> {
  return Workbook.open(existsSync(path) ? readBytes(path, file) : undefined, file);
}

function locked(file: string, message: string, hint: string): BblocksError {
  return new BblocksError(error("workbook-locked", `is locked: ${message}`, { file, hint }));
}

function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return (statSync(path).mode & 0o222) !== 0;
  } catch {
    return false;
  }
}

/** Renaming a new file over a locked one would succeed, and the program that has it open would then save over ours. */
function refuseLockedFile(path: string, file: string): void {
  if (!existsSync(path)) return;
  const name = basename(path);
  const lock = [`~$${name}`, `~$${name.slice(2)}`, `.~lock.${name}#`].find((it) => existsSync(join(dirname(path), it)));
  if (lock) throw locked(file, "a spreadsheet program has it open", `close it; if it is closed, delete ${lock}`);
  if (!isWritable(path)) throw locked(file, "the file is read-only", "make it writable, or name another with --output");
}

/** Compares text, links and grouping alone, so that a sheet which was only restyled or saved again is left as it is. */
function holdsAlready({ rows, document }: StoredSheet, sheet: Sheet): boolean {
  const hasGroups = Number(childNamed(document.root, "sheetFormatPr")?.attributes.outlineLevelRow) > 0;
  if (!hasGroups && sheet.rows.some(({ level }) => level)) return false;
  const storedLinks = childNamed(document.root, "hyperlinks")?.children ?? [];
  const targets = new Map(storedLinks.map(({ attributes }) => [attributes.ref, attributes.location]));
  const bare = (name = ""): string => name.replace(/[!.]\$?A\$?(\d+)$/, "!$1").replaceAll("'", "");
  if ([...linksOf(sheet)].some(([address, target]) => bare(targets.get(address)) !== bare(target))) return false;
  if ([...rows.keys()].some((index) => index >= sheet.rows.length)) return false;
  return sheet.rows.every(({ cells }, index) => {
    const stored = rows.get(index) ?? [];
    for (let column = Math.max(cells.length, stored.length) - 1; column >= 0; column--) {
      if ((cells[column]?.text ?? "") !== (stored[column]?.text ?? "")) return false;
    }
    return true;
  });
}

/** Errors for what replacing a sheet would lose, and a warning for what it may leave beside the wrong row. */
async function threatsTo(workbook: Workbook, tab: Tab): Promise<Diagnostic[]> {
  const { file } = workbook.archive;
  const lost = (what: string): Diagnostic =>
    error("workbook-content", `the sheet "${tab.name}" would be replaced, and ${what} would be lost`, {
      file,
      hint: MOVE_HINT,
    });
  if (tab.kind !== "worksheet") return [lost(tab.kind === "chartsheet" ? "its chart" : "its content")];
  const { rows, document } = await workbook.read(tab);
  if (isSet(childNamed(document.root, "sheetProtection")?.attributes.sheet)) {
    throw locked(file, `its sheet "${tab.name}" is protected`, "unprotect the sheet");
  }
  const kinds = (await workbook.archive.relationships(tab.part)).map(({ kind }) => kind);
  const found = kinds.flatMap((kind) =>
    Object.hasOwn(BOUND_TO_CELLS, kind) ? lost(`${BOUND_TO_CELLS[kind]} on it`) : [],
  );
  const [row, cells] = [...rows].find(([, all]) => all.some((cell) => cell?.hasFormula)) ?? [];
  if (cells && row !== undefined) {
    const column = cells.findIndex((cell) => cell?.hasFormula);
    found.push(lost(`the formula in ${addressOf(column, row)}`));
  }
  if (kinds.includes("comments")) {
    const message = `the comments on the sheet "${tab.name}" keep their cells, while its rows may have moved`;
    found.push(warning("workbook-content", message, { file }));
  }
  return found;
}

function cutLongCells({ name, rows }: Sheet, file: string): Diagnostic[] {
  const notes: Diagnostic[] = [];
  for (const [index, { cells }] of rows.entries()) {
    cells.forEach((cell, column) => {
      if (!cell || cell.text.length <= SHEET_LIMITS.cellLength) return;
      cell.text = `${cutText(cell.text, SHEET_LIMITS.cellLength - 1)}…`;
      const message = `${name}!${addressOf(column, index)} is cut at ${SHEET_LIMITS.cellLength} characters, all that a cell holds`;
      notes.push(warning("cell-cut", message, { file }));
    });
  }
  return notes;
}

export interface WorkbookUpdate {
  /** Missing where the file holds these sheets already. */
  bytes?: Uint8Array;
  diagnostics: Diagnostic[];
}

/** Plans a workbook's new content, and writes nothing. Throws where the file is locked or something would be lost. */
export async function updateWorkbook(workbook: Workbook, path: string, sheets: Sheet[]): Promise<WorkbookUpdate> {
  const { file } = workbook.archive;
  const diagnostics = sheets.flatMap((sheet) => cutLongCells(sheet, file));
  const changed: Sheet[] = [];
  for (const sheet of sheets) {
    const tab = workbook.tabNamed(sheet.name);
    if (tab && holdsAlready(await workbook.read(tab), sheet)) continue;
    if (tab) diagnostics.push(...(await threatsTo(workbook, tab)));
    changed.push(sheet);
  }
  if (changed.length === 0 && !workbook.hasRenamed) return { diagnostics };

  refuseLockedFile(path, file);
  const isFixed = isSet(childNamed(workbook.document.root, "workbookProtection")?.attributes.lockStructure);
  if (isFixed && (workbook.hasRenamed || changed.some(({ name }) => !workbook.tabNamed(name)))) {
    throw locked(file, "its structure is protected, so no sheet may be added or renamed", "unprotect the workbook");
  }
  if ((await workbook.archive.relationships("")).some(({ type }) => type.includes("/digital-signature/"))) {
    const hint = "write to another file with --output";
    diagnostics.push(error("workbook-content", "its digital signature would be lost", { file, hint }));
  }
  throwOnErrors(diagnostics);
  return { bytes: await workbook.bytesWith(changed), diagnostics };
}
