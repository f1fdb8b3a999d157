import type { Code } from "../../diagnostics/codes.js";
import type { Diagnostic, Severity } from "../../diagnostics/diagnostic.js";
import { SEVERITIES } from "../../diagnostics/diagnostic.js";
import type { Edit } from "../../edit/edit.js";
import { byCodePoint } from "../../source/paths.js";

/** A habit is a warning in a register that follows it. The short report gives it one line, with a count. */
export type Level = Severity | "habit";

/** Each rule's level unless `kit.rules` sets another. Of equal severities the earlier is shown first: causes come before effects. */
export const RULES = {
  "metadata-missing": "error",
  "schema-missing": "error",
  "metadata-required": "error",
  "metadata-value": "error",
  "metadata-date": "error",
  "invalid-schema": "error",
  "ref-to-generated": "error",
  "example-ref-missing": "error",
  "shapes-syntax": "error",
  "schema-json-differs": "error",
  "stale-file": "error",
  "checks-skipped": "error",

  "name-misspelt": "warning",
  "shape-name-unknown": "warning",
  "text-or-iri": "warning",
  "prefix-conflict": "warning",
  "property-unmapped": "warning",
  unsatisfiable: "warning",
  "keyword-misspelt": "warning",
  "keyword-unknown": "warning",
  "shapes-unknown-term": "warning",
  "shapes-empty": "warning",
  "schema-org-namespace": "warning",
  "prefix-undeclared": "warning",
  "conformance-trailing-slash": "warning",
  "lenient-yaml": "warning",
  "example-unlisted": "warning",
  "missing-output": "warning",
  "stale-export": "warning",
  "output-shape": "warning",
  "leftover-file": "warning",
  "unused-definition": "warning",

  "type-not-array": "habit",
  "context-missing": "habit",
  "patch-replaces": "habit",
  "profile-inline-property": "habit",
  "metadata-recommended": "habit",
  "description-missing": "habit",
  "examples-missing": "habit",
  "minimal-example-missing": "habit",
  "complete-example-missing": "habit",

  "not-built": "info",
  "output-layout": "info",
  "shape-name-unused": "info",
  "context-coverage": "info",
  "shapes-missing": "info",
  "shapes-coverage": "info",
  "example-coverage": "info",
} as const satisfies Partial<Record<Code, Level>>;

/** The rules that compare schemas, contexts, shapes and examples. What they find is most likely a mistake. */
export const SLIPS: Code[] = [
  "name-misspelt",
  "shape-name-unknown",
  "text-or-iri",
  "prefix-conflict",
  "property-unmapped",
];

export type Rule = keyof typeof RULES;

export interface AuditFinding extends Diagnostic {
  /** The edits that mend it, or none if that is not safe. Only `--fix` asks. */
  fix?(): Edit | Edit[] | undefined;
}

export function levelOf(code: Code): Level | undefined {
  return (RULES as Partial<Record<Code, Level>>)[code];
}

/** A broken rule. Its severity is settled later, by the register's settings. */
export function finding(code: Rule, message: string, details: Partial<AuditFinding>): AuditFinding {
  const level = RULES[code];
  return { code, severity: level === "habit" ? "warning" : level, message, ...details };
}

/** The first few of a list, for a message. */
export function listSome(names: readonly string[], most = 6): string {
  return names.length > most ? `${names.slice(0, most).join(", ")} and ${names.length - most} more` : names.join(", ");
}

const ORDER: string[] = Object.keys(RULES);

/** By severity, then by rule, then by place. A fault of reading or validating comes before the rules. */
export function worstFirst(a: Diagnostic, b: Diagnostic): number {
  return (
    SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity) ||
    ORDER.indexOf(a.code) - ORDER.indexOf(b.code) ||
    byCodePoint(a.code, b.code) ||
    byCodePoint(a.file ?? "", b.file ?? "") ||
    (a.line ?? 0) - (b.line ?? 0)
  );
}
