import { type Diagnostic, distinct, error, throwOnErrors } from "../../diagnostics/diagnostic.js";
import type { Generated, GeneratedFile } from "../../emit/generator.js";
import { outputClashes } from "../../emit/output-clashes.js";
import type { LinkedBlock } from "../../register/block.js";
import type { Register } from "../../register/register.js";
import { freshnessOf, writeFiles } from "../../source/write-files.js";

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

export type Comparison = WriteResult & { stale: string[]; missing: string[] };

/** What `--check` does in place of writing: each file that would change has an error. */
export function compareGenerated({ store }: Register, files: GeneratedFile[]): Comparison {
  const result: Comparison = { written: [], unchanged: [], stale: [], missing: [], diagnostics: [] };
  for (const { path, block, content } of files) {
    const details = { file: store.nameOf(path), block: block?.path };
    const freshness = freshnessOf(path, content());
    result[freshness === "fresh" ? "unchanged" : freshness].push(details.file);
    if (freshness === "stale")
      result.diagnostics.push(error("stale-file", "stale: its sources give other content", details));
    if (freshness === "missing")
      result.diagnostics.push(error("missing-output", "missing: it has not been generated", details));
  }
  return result;
}

/** Like `writeGenerated`, for the files of linked blocks: none may overwrite a source or another of them. */
export function writeForBlocks(
  register: Register,
  { linked, diagnostics }: { linked: readonly LinkedBlock[]; diagnostics: Diagnostic[] },
  generated: Generated,
): WriteResult {
  return writeGenerated(register, generated, [...diagnostics, ...outputClashes(register, linked, generated.files)]);
}
