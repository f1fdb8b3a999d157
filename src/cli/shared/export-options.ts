import type { SheetOptions } from "../../api/shared/sheet-options.js";
import type { WriteResult } from "../../api/shared/write-generated.js";
import { usageError } from "../../diagnostics/diagnostic.js";
import { printable } from "../../diagnostics/format.js";
import type { OptionSpec } from "../command.js";
import { reportWritten } from "../show/written.js";
import type { Terminal } from "../terminal.js";

export const SHEET_OPTIONS: OptionSpec[] = [
  { flags: "--profile <name>", help: 'a profile by a part of its name, or "all" for every profile' },
  { flags: "--all", help: "every block" },
  { flags: "-o, --output <file>", help: "the workbook to write (default: <name>_properties.xlsx beside the schema)" },
];

export const ALL_BY_DEFAULT: OptionSpec = { flags: "--all", help: "every block, as without a name" };

export function refuseNameWithAll(name: string | undefined, all: boolean | undefined): void {
  if (name !== undefined && all) throw usageError("give a block's name or --all, not both");
}

/** Names the files where they are few, since their user is about to open them. */
export function reportExported(terminal: Terminal, result: WriteResult): void {
  const files = [...result.written, ...result.unchanged];
  reportWritten(terminal, result, files.length > 0 && files.length <= 3 ? `${printable(files.join(", "))}: ` : "");
}

export function showProgress(terminal: Terminal): Pick<SheetOptions, "onProgress"> {
  return { onProgress: (done, total, file) => terminal.progress(`${done + 1} of ${total}: ${file}`) };
}
