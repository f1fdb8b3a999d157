import { type Diagnostic, distinct, throwOnErrors } from "../../diagnostics/diagnostic.js";
import type { Generated } from "../../emit/generator.js";
import { outputClashes } from "../../emit/output-clashes.js";
import type { LinkedBlock } from "../../register/block.js";
import type { Register } from "../../register/register.js";
import { writeFiles } from "../../source/write-files.js";

/** What a function that generates files resolves to. Paths are relative to the register's root. */
export interface WriteResult {
  written: string[];
  unchanged: string[];
  /** Warnings and notes. With an error, the function rejects and has changed no file. */
  diagnostics: Diagnostic[];
}

/** Writes the changed files, unless there is an error among the diagnostics. */
export function writeGenerated(register: Register, generated: Generated, earlier: Diagnostic[] = []): WriteResult {
  const diagnostics = distinct([...register.warnings, ...earlier, ...generated.diagnostics]);
  throwOnErrors(diagnostics);
  return { ...writeFiles(generated.files, register.root), diagnostics };
}

/** Like `writeGenerated`, for the files of linked blocks: none may overwrite a source or another of them. */
export function writeForBlocks(
  register: Register,
  { linked, diagnostics }: { linked: readonly LinkedBlock[]; diagnostics: Diagnostic[] },
  generated: Generated,
): WriteResult {
  return writeGenerated(register, generated, [...diagnostics, ...outputClashes(register, linked, generated.files)]);
}
