import { auditReportJson, blockLines, ruleLines, totalsLine, worstOf } from "../../check/audit/report.js";
import type { AuditResult } from "../../check/audit/result.js";
import { count, printable } from "../../diagnostics/format.js";
import { describePlace } from "../../diagnostics/place.js";
import { stringifyJson } from "../../json/stringify.js";
import type { Terminal } from "../terminal.js";

const SHOWN_BY_DEFAULT = 12;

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
  const stream = isJsonOnStdout ? process.stderr : process.stdout;
  terminal.annotate(result.diagnostics, { root: result.root, withNotes: verbose, stream });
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
