import { resolve } from "node:path";
import { hasGeneratedFiles } from "../check/audit/built.js";
import { auditReportJson, auditReportText } from "../check/audit/report.js";
import type { AuditDiagnostic, AuditedBlock, AuditResult, BlockCoverage } from "../check/audit/result.js";
import type { AuditFinding } from "../check/audit/rules.js";
import type { Diagnostic, Severity } from "../diagnostics/diagnostic.js";
import { failsCheck } from "../diagnostics/diagnostic.js";
import { type Edit, isEditable, writeEdits } from "../edit/edit.js";
import { SecondThread } from "../emit/second-thread/second-thread.js";
import { stringifyJson } from "../json/stringify.js";
import type { RegisterOptions } from "../register/open-register.js";
import { BLOCK_OUTPUTS } from "../register/outputs.js";
import { writeAtomically } from "../source/write-files.js";
import { openAudited } from "./shared/open-audited.js";

export interface AuditOptions extends RegisterOptions {
  /** The register's root, its sources folder, or a folder inside that. */
  dir?: string;
  /** Only the blocks whose path holds this text. */
  filter?: string;
  /** Mend the mechanical faults first, and report what is left. */
  fix?: boolean;
  /** A warning fails its block too. */
  strict?: boolean;
  /** Write the full report to this file. */
  output?: string;
  /** Of that file. By default JSON if its name ends with `.json`, and text if not. */
  format?: "json" | "text";
}

/** A mend that touches the text of another waits for the next round. */
const FIX_ROUNDS = 5;

/** Applies the mends that do not get in each other's way, and gives the findings that they were for. */
function mend(found: AuditFinding[], root: string): Diagnostic[] {
  const taken = new Map<string, Edit[]>();
  const collides = (edit: Edit): boolean =>
    taken.get(edit.document.file)?.some((other) => edit.start <= other.end && other.start <= edit.end) ?? false;
  const mended: Diagnostic[] = [];
  for (const { fix, ...diagnostic } of found) {
    const edits = [fix?.() ?? []].flat();
    if (edits.length === 0 || edits.some((edit) => collides(edit) || !isEditable(edit.document, root))) continue;
    for (const edit of edits) if (!taken.get(edit.document.file)?.push(edit)) taken.set(edit.document.file, [edit]);
    mended.push(diagnostic);
  }
  writeEdits([...taken.values()].flat(), root);
  return mended;
}

async function auditAndMend(options: AuditOptions, fixed: Diagnostic[], round = 0): Promise<AuditResult> {
  const { register, blocks: selected } = openAudited(options);
  const built = selected.filter((block) => hasGeneratedFiles(register, block));
  const secondThread = SecondThread.start(register, options, built, BLOCK_OUTPUTS);
  // The rules load with the first audit, not with the library.
  const { found, coverage } = await import("../check/audit/audit-register.js")
    .then(({ auditRegister }) => auditRegister(register, selected, secondThread))
    .finally(() => secondThread?.stop());
  const mended = options.fix && round < FIX_ROUNDS ? mend(found, register.root) : [];
  if (mended.length > 0) return auditAndMend(options, [...fixed, ...mended], round + 1);

  const diagnostics = found.map(({ fix, ...diagnostic }) => ({
    ...diagnostic,
    fixable: !options.fix && fix !== undefined,
  }));
  const fails = (diagnostic: Diagnostic): boolean => failsCheck(diagnostic, options.strict === true);
  const byBlock = new Map(selected.map(({ path }): [string | undefined, AuditDiagnostic[]] => [path, []]));
  for (const diagnostic of diagnostics) byBlock.get(diagnostic.block)?.push(diagnostic);
  const blocks = selected.map((block): AuditedBlock => {
    const own = byBlock.get(block.path) ?? [];
    return {
      block: block.path,
      passed: !own.some(fails),
      diagnostics: own,
      coverage: coverage.get(block) as BlockCoverage,
    };
  });
  const total = (severity: Severity): number => diagnostics.filter((it) => it.severity === severity).length;
  const passed = blocks.filter((block) => block.passed).length;
  const summary = {
    blocks: blocks.length,
    passed,
    failed: blocks.length - passed,
    errors: total("error"),
    warnings: total("warning"),
    infos: total("info"),
    fixable: diagnostics.filter(({ fixable }) => fixable).length,
  };
  return { root: register.root, passed: !diagnostics.some(fails), summary, blocks, diagnostics, fixed };
}

/** `bblocks audit`: checks a register against the authoring rules. A broken block is a finding, and stops nothing. */
export async function audit(options: AuditOptions = {}): Promise<AuditResult> {
  const result = await auditAndMend(options, []);
  const { output, format = /\.json$/i.test(output ?? "") ? "json" : "text" } = options;
  if (output !== undefined) {
    writeAtomically(
      resolve(output),
      format === "json" ? stringifyJson(auditReportJson(result)) : auditReportText(result),
    );
  }
  return result;
}
