import { parse } from "csv-parse/sync";
import { BblocksError, type Diagnostic, diagnosticsOf, error, warning } from "../../../diagnostics/diagnostic.js";
import { decodeText, detectEncoding } from "../../../source/encoding.js";
import { readBytes } from "../../../source/read-file.js";
import { positionOf, type StoredSheet } from "../xlsx/read-sheet.js";
import { Workbook } from "../xlsx/workbook.js";
import { childNamed } from "../xlsx/xml.js";

export interface GridRow {
  /** The row of a sheet, or the first line of a record; from 1. */
  line: number;
  cells: (string | undefined)[];
}

/** A sheet, or a text file as one separator splits it. */
export interface Grid {
  sheet?: string;
  rows: GridRow[];
}

const SEPARATORS = [",", ";", "\t", "|"];

/** Without what people cannot see: padding, no-break and zero-width spaces, and the form of an accent. */
function tidy(text: string): string {
  // Sorting a run of accents takes quadratic time, and no language has so long a run.
  return (/\p{M}{31}/u.test(text) ? text : text.normalize())
    .replace(/[\u200b\ufeff]/g, "")
    .replace(/[^\S\n]+/g, " ")
    .replace(/ ?\n ?/g, "\n")
    .trim();
}

/** Excel's plain "CSV" is in the system's code page. Terms are only shown, so a guess that is announced does no harm. */
function decode(bytes: Buffer, file: string, diagnostics: Diagnostic[]): string {
  try {
    return decodeText(bytes, file);
  } catch (thrown) {
    const { name, markLength } = detectEncoding(bytes);
    // UTF-8 with a stray byte would have all its other letters garbled.
    const isPartlyUtf8 = /[^\p{ASCII}\ufffd]/u.test(bytes.toString("utf8"));
    if (name !== "utf-8" || markLength > 0 || isPartlyUtf8) throw thrown;
    const { line, column } = diagnosticsOf(thrown)[0] ?? {};
    const hint = 'if its letters come out wrong, save it as "CSV UTF-8"';
    diagnostics.push(
      warning("encoding", "the file is not UTF-8, and is read as Windows-1252", { file, line, column, hint }),
    );
    // Without `stream`, Node 20 decodes this code page as Latin-1.
    return new TextDecoder("windows-1252").decode(bytes, { stream: true });
  }
}

function csvGrids(written: string, file: string): Grid[] {
  const [declaration = "", declared] = /^"?sep=(.)"?(?=\r|\n)/i.exec(written) ?? [];
  const text = written.slice(declaration.length).replace(/\r\n?/g, "\n").replaceAll("\x1a", "");
  const faults: Diagnostic[] = [];
  const grids = (declared === undefined ? SEPARATORS : [declared]).flatMap((delimiter) => {
    const rows: GridRow[] = [];
    let line = 1;
    const take = (record: string[], { lines }: { lines: number }): undefined => {
      rows.push({ line, cells: record.map(tidy) });
      line = lines + 1;
    };
    try {
      parse(text, {
        delimiter,
        relax_column_count: true,
        relax_quotes: true,
        ltrim: delimiter !== "\t",
        on_record: take,
      });
      return { rows };
    } catch (thrown) {
      const { code, message } = thrown as Error & { code?: string };
      const cause = code === "CSV_QUOTE_NOT_CLOSED" ? "a quotation mark in this row is never closed" : message;
      // A fault counts only with a separator that the file seems to have.
      if (rows.some(({ cells }) => cells.length > 1)) faults.push(error("syntax", cause, { file, line, column: 1 }));
      return [];
    }
  });
  if (faults[0]) throw new BblocksError(faults[0]);
  return grids;
}

/** A cell that is merged over several rows speaks for each of them. */
function rowsOf({ rows, document }: StoredSheet): GridRow[] {
  const all = [...rows].map(([index, cells]) => ({
    line: index + 1,
    cells: cells.map((cell) => tidy(cell?.text ?? "")),
  }));
  for (const { attributes } of childNamed(document.root, "mergeCells")?.children ?? []) {
    const [[column, top] = [0, 0], [, bottom] = [0, 0]] = (attributes.ref ?? "").split(":").map(positionOf);
    const text = tidy(rows.get(top)?.[column]?.text ?? "");
    for (const row of all) if (row.line > top + 1 && row.line <= bottom + 1) row.cells[column] = text;
  }
  return all;
}

/** The ways to read a spreadsheet file, which its content decides and not its name. */
export async function readGrids(path: string, file: string, diagnostics: Diagnostic[]): Promise<Grid[]> {
  const bytes = readBytes(path, file);
  const isWorkbook = ["PK\x03\x04", "\xd0\xcf\x11\xe0"].includes(bytes.toString("latin1", 0, 4));
  if (!isWorkbook) return csvGrids(decode(bytes, file, diagnostics), file);
  const workbook = await Workbook.open(bytes, file);
  const grids: Grid[] = [];
  for (const tab of workbook.tabs) {
    if (tab.kind === "worksheet" && !tab.hidden)
      grids.push({ sheet: tab.name, rows: rowsOf(await workbook.read(tab)) });
  }
  return grids;
}
