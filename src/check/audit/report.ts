import { groupedBy } from "../../cache.js";
import { CODES } from "../../diagnostics/codes.js";
import { type Diagnostic, diagnosticToJson } from "../../diagnostics/diagnostic.js";
import { count, formatDiagnostic, type Paint, painter, printable } from "../../diagnostics/format.js";
import type { Json, JsonObject } from "../../json/value.js";
import type { AuditDiagnostic, AuditResult } from "./result.js";
import { levelOf, SLIPS } from "./rules.js";

const toJson = (diagnostic: AuditDiagnostic): Json => ({
  ...diagnosticToJson(diagnostic),
  fixable: diagnostic.fixable,
});

export function auditReportJson({ summary, blocks, diagnostics, fixed }: AuditResult): JsonObject {
  return {
    summary: { ...summary, fixed: fixed.length },
    blocks: blocks.map(({ block, passed, diagnostics: own, coverage: { examples, shapes } }) => ({
      block,
      passed,
      diagnostics: own.map(toJson),
      coverage: { examples: examples && { ...examples }, shapes: shapes && { ...shapes } },
    })),
    diagnostics: diagnostics.filter(({ block }) => block === undefined).map(toJson),
    fixed: fixed.map(diagnosticToJson),
  };
}

/** Findings that are in order, by severity and code. */
function byRule(diagnostics: readonly Diagnostic[]): Diagnostic[][] {
  return [...groupedBy(diagnostics, (it) => `${it.severity} ${it.code}`).values()];
}

const isHabit = ({ code, severity }: Diagnostic): boolean => severity === "warning" && levelOf(code) === "habit";

/** So many findings: errors before warnings, and one of each group before a second of any. */
function someOf(groups: Iterable<Diagnostic[]>, most: number): Diagnostic[] {
  const ranked = [...groups].flatMap((group) =>
    // A warning of a new kind says more than a fourth error of an old one.
    group.map((it, index) => ({ it, rank: index + (it.severity === "error" ? 0 : 2.5) })),
  );
  return ranked
    .sort((a, b) => a.rank - b.rank)
    .slice(0, most)
    .map(({ it }) => it);
}

/** The findings of a short report. Slips have room of their own, so that no run of errors hides them. Habits have none. */
export function worstOf(diagnostics: readonly Diagnostic[], most: number): Diagnostic[] {
  const candidates = diagnostics.filter((it) => it.severity !== "info" && !isHabit(it));
  const isSlip = ({ code }: Diagnostic): boolean => SLIPS.includes(code);
  // Each message is cut at the other place, which may differ for one and the same slip.
  const slips = groupedBy(candidates.filter(isSlip), ({ message }) => message.replace(/ at \S+:\d+.*/, ""));
  const chosen = new Set([
    ...someOf(byRule(candidates.filter((it) => !isSlip(it))), most),
    ...someOf(slips.values(), 2 * most),
  ]);
  return diagnostics.filter((it) => chosen.has(it));
}

/** One line a block: its verdict, and how much of it examples and shapes cover. */
export function blockLines({ blocks }: AuditResult, paint: Paint): string[] {
  const width = Math.max(...blocks.map(({ block }) => block.length));
  return blocks.map(({ block, passed, coverage }) => {
    const shares = Object.entries(coverage).map(([name, it]) => `${name} ${(it ? `${it.percent}%` : "-").padStart(4)}`);
    return `${passed ? paint("good", "pass") : paint("error", "FAIL")}  ${printable(block).padEnd(width)}  ${shares.join("  ")}`;
  });
}

/** One line a rule that is broken, the worst first. A habit has no other, and so says what it is about. */
export function ruleLines({ diagnostics }: AuditResult, paint: Paint): string[] {
  const width = Math.max(...new Set(diagnostics.map(({ code }) => code.length)));
  return byRule(diagnostics).map((group) => {
    const sample = group[0] as Diagnostic;
    const { severity, code } = sample;
    const about = isHabit(sample) ? `. ${CODES[code]}` : "";
    const [first, ...others] = new Set(group.map(({ block, file }) => block ?? file ?? "the register"));
    const where = `${printable(first ?? "")}${others.length > 0 ? ` and ${others.length} more` : ""}`;
    return `${String(group.length).padStart(5)}  ${paint(severity, severity.padEnd(7))}  ${code.padEnd(width)}  ${where}${about}`;
  });
}

export function totalsLine({ summary: { blocks, passed, failed, errors, warnings, infos } }: AuditResult): string {
  const findings = [count(errors, "error"), count(warnings, "warning"), count(infos, "note")].join(", ");
  return `${count(blocks, "block")}: ${passed} passed, ${failed} failed; ${findings}`;
}

/** All findings, then the blocks, the rules and the totals. */
export function auditReportText(result: AuditResult): string {
  const plain = painter(false);
  const findings = result.diagnostics.map((diagnostic) => formatDiagnostic(diagnostic));
  const parts = [findings, blockLines(result, plain), ruleLines(result, plain), [totalsLine(result)]];
  return `${parts
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n")}\n`;
}
