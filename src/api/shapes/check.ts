import type { CheckedShapes, ShapesDiagnostic } from "../../check/shapes/result.js";
import { type Diagnostic, failsCheck, isError } from "../../diagnostics/diagnostic.js";
import { openRegister, type RegisterOptions } from "../../register/open-register.js";
import { byCodePoint } from "../../source/paths.js";

export interface CheckShapesOptions extends RegisterOptions {
  /** A block's folder name, path or identifier. Without it, every block is checked. */
  name?: string;
  /** A warning fails the check too. */
  strict?: boolean;
  /** Called with a block's path when work on it starts. */
  onBlock?(path: string): void;
}

export interface CheckShapesResult {
  /** False for an error, which a finding is only where `kit.rules` says so, and with `strict` for a warning. */
  passed: boolean;
  /** Whether some block could not be read, resolved or checked. Its diagnostics say why. */
  isIncomplete: boolean;
  blocks: CheckedShapes[];
  /** About the register's settings. */
  diagnostics: Diagnostic[];
}

const inFileOrder = (a: Diagnostic, b: Diagnostic): number =>
  byCodePoint(a.file ?? "", b.file ?? "") || (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0);

/** `bblocks shapes --check`: finds records that a schema accepts and the shapes refuse, and shapes that select nothing. */
export async function checkShapes(options: CheckShapesOptions = {}): Promise<CheckShapesResult> {
  const register = openRegister(options);
  const selected = options.name === undefined ? register.blocks : [register.find(options.name)];
  const [{ ShapesCheck }, { Severities }] = await Promise.all([
    import("../../check/shapes/check-shapes.js"),
    import("../../check/audit/severities.js"),
  ]);
  const check = new ShapesCheck(register, selected);
  await check.run((block) => options.onBlock?.(block.path));

  const severities = new Severities(register);
  const blocks = selected.map((block): CheckedShapes => {
    const diagnostics = check.findings.flatMap(({ diagnostic, owner, block: told }): ShapesDiagnostic | [] => {
      if (told !== block) return [];
      // A block that calls its shapes stricter on purpose does so for those that inherit them too.
      const inherited = owner ? severities.apply(diagnostic, owner) : diagnostic;
      const settled = isError(diagnostic) ? diagnostic : inherited && severities.apply(diagnostic, block);
      return settled ? { ...settled, block: block.path } : [];
    });
    return { block: block.path, diagnostics: diagnostics.sort(inFileOrder) };
  });
  const diagnostics = [...register.warnings, ...severities.faults];
  const passed = !blocks.some((it) => it.diagnostics.some((found) => failsCheck(found, options.strict)));
  const isIncomplete = check.isIncomplete || diagnostics.some(isError);
  return { passed: passed && !isIncomplete, isIncomplete, blocks, diagnostics };
}
