// Files that are given as records and are something else. A parser would only print their bytes.
import { type Diagnostic, error } from "../diagnostics/diagnostic.js";
import { detectEncoding } from "../source/encoding.js";

const TABLE_HINT = "records are JSON, JSON Lines or YAML; write each row as a record first";

const SIGNATURES: [start: string, what: string][] = [
  ["%PDF-", "a PDF document"],
  ["\x89HDF", "an HDF5 or netCDF file"],
  ["CDF\x01", "a netCDF file"],
  ["CDF\x02", "a netCDF file"],
  ["PAR1", "a Parquet file"],
  ["SQLite format", "an SQLite database"],
  ["BZh9", "compressed with bzip2, and only gzip is read"],
  ["\xfd7zXZ", "compressed with xz, and only gzip is read"],
  ["\x28\xb5\x2f\xfd", "compressed with zstd, and only gzip is read"],
];

const refusal = (file: string, what: string, hint?: string): Diagnostic =>
  error("not-a-record", `this is not a record: it is ${what}`, { file, hint });

export function refusalOfBinary(file: string, start: Buffer): Diagnostic | undefined {
  const text = start.toString("latin1", 0, 4096);
  const isZip = text.startsWith("PK\x03\x04");
  if (isZip || text.startsWith("\xd0\xcf\x11\xe0")) {
    const isWorkbook = /\.(xl[st][xmb]?|ods)(\.gz)?$/i.test(file) || /xl\/|spreadsheet/.test(text);
    if (isWorkbook) return refusal(file, "a workbook (a spreadsheet, such as Excel's .xlsx)", TABLE_HINT);
    return refusal(file, isZip ? "a ZIP archive, or a workbook" : "an Office file, such as a workbook");
  }
  const [, what] = SIGNATURES.find(([signature]) => text.startsWith(signature)) ?? [];
  if (what) return refusal(file, what);
  // A harvest with one damaged line is still read.
  const mayBeText = detectEncoding(start).name !== "utf-8" || /^(\xef\xbb\xbf)?\s*[[{]|\n\{"/.test(text);
  return !mayBeText && start.subarray(0, 512).some((byte) => byte < 9) ? refusal(file, "binary data") : undefined;
}

/** By its name, or by two first lines with the same separators. `opening` is the start of the text. */
export function refusalOfTable(file: string, opening: string, isYaml: boolean): Diagnostic | undefined {
  const [head = "", row = ""] = opening.trim().split(/[\r\n]+/, 2);
  if (isYaml || [head, row].some((line) => /^\s*[[{]/.test(line))) return undefined;
  const cells = (line: string, separator: string): number => line.replace(/"[^"]*"/g, "").split(separator).length;
  const isTable =
    /\.[ct]sv(\.gz)?$/i.test(file) ||
    [",", ";", "\t"].some((it) => cells(head, it) > 1 && cells(head, it) === cells(row, it));
  return isTable ? refusal(file, "a table in CSV or TSV", TABLE_HINT) : undefined;
}
