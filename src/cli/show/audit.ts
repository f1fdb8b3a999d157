import { resolve } from "node:path";
import { auditReportJson, blockLines, ruleLines, totalsLine, worstOf } from "../../check/audit/report.js";
import type { AuditResult } from "../../check/audit/result.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { count, printable } from "../../diagnostics/format.js";
import { describePlace } from "../../diagnostics/place.js";
import { stringifyJson } from "../../json/stringify.js";
import { relativePath } from "../../source/paths.js";
import { isUrl } from "../../source/store.js";
import type { Terminal } from "../terminal.js";

const SHOWN_BY_DEFAULT = 12;

const escapeData = (text: string): string => text.replace(/[%\r\n]/g, encodeURIComponent);
const escapeProperty = (text: string): string => text.replace(/[%\r\n:,]/g, encodeURIComponent);

/** A workflow command of GitHub Actions, which wants the file's path from the root of the checkout. */
function annotation({ severity, code, message, hint, file, line, column }: Diagnostic, root: string): string {
  const checkout = process.env.GITHUB_WORKSPACE || process.cwd();
  const path = file === undefined || isUrl(file) ? undefined : relativePath(checkout, resolve(root, file));
  const place = path === undefined ? {} : { file: path.startsWith("../") ? file : path, line, col: column };
  const properties = Object.entries({ ...place, title: code })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}=${escapeProperty(String(value))}`);
  const text = [message, hint].flatMap((part) => (part ? printable(part) : [])).join("\n");
  return `::${severity === "info" ? "notice" : severity} ${properties.join(",")}::${escapeData(text)}`;
}

function advice({ summary, diagnostics, fixed }: AuditResult, shown: number): string[] {
  const lines = [
    fixed.length > 0 && `${count(fixed.length, "fault")} mended`,
    shown < diagnostics.length && "-v shows every finding",
    summary.fixable > 0 && `--fix mends ${summary.fixable}`,
  ].filter(Boolean);
  return lines.length > 0 ? [lines.join("; ")] : [];
}

export async function showAudit(
  result: AuditResult,
  { verbose, json, output }: { verbose?: boolean; json?: boolean; output?: string },
  terminal: Terminal,
): Promise<void> {
  const isJsonOnStdout = json && output === undefined;
  if (process.env.GITHUB_ACTIONS === "true") {
    const annotated = result.diagnostics.filter(({ severity }) => verbose || severity !== "info");
    // The runner reads both streams, and JSON has to stay JSON.
    (isJsonOnStdout ? process.stderr : process.stdout).write(
      annotated.map((it) => `${annotation(it, result.root)}\n`).join(""),
    );
  }
  if (isJsonOnStdout) return terminal.write(stringifyJson(auditReportJson(result)));

  for (const { file = "", line, code } of result.fixed)
    terminal.summary(`fixed ${printable(describePlace({ file, line }))} ${code}`);
  const shown = verbose ? result.diagnostics : worstOf(result.diagnostics, SHOWN_BY_DEFAULT);
  terminal.report(shown);
  const { paint } = terminal;
  const tables = [verbose ? blockLines(result, paint) : [], ruleLines(result, paint)].filter(
    (lines) => lines.length > 0,
  );
  for (const lines of tables) terminal.summary(`\n${lines.join("\n")}`);
  terminal.summary(
    [...(tables.length > 0 ? [""] : []), totalsLine(result), ...advice(result, shown.length)].join("\n"),
  );
}
