import { basename, join } from "node:path";
import { type Diagnostic, distinct, throwOnErrors } from "../../diagnostics/diagnostic.js";
import { planBuild } from "../../emit/plan-build.js";
import { blockFiles, type Draft } from "../../emit/scaffold/block-files.js";
import type { NewFiles } from "../../emit/scaffold/new-files.js";
import type { Block } from "../../register/block.js";
import { openRegister, type RegisterOptions } from "../../register/open-register.js";
import type { Register } from "../../register/register.js";
import { writeFiles } from "../../source/write-files.js";

/** Writes a block's sources, and gives the register as it then is. */
export function writeSources(
  before: Register,
  options: RegisterOptions,
  { path, draft }: { path: string; draft: Draft },
  made: NewFiles,
): { register: Register; block: Block } {
  const dir = join(before.sourcesDir, path);
  made.addAll(dir, blockFiles(before, dir, draft));
  const register = openRegister({ ...options, root: before.root }, before.store);
  // Reached through a link, the folder goes by its real path.
  return { register, block: register.blockAt(dir) ?? register.find(basename(path)) };
}

/** Writes a new block's generated files. Gives the warnings, and the files that were there and had to change. */
export async function writeGeneratedOf(
  register: Register,
  block: Block,
  made: NewFiles,
): Promise<{ updated: string[]; diagnostics: Diagnostic[] }> {
  const { linked, diagnostics: ofLinking } = await register.linkAll([block]);
  const { files, diagnostics: ofPlan } = await planBuild(register, linked);
  const diagnostics = distinct([...register.warnings, ...ofLinking, ...ofPlan]);
  throwOnErrors(diagnostics);
  // What cannot be taken back comes last.
  const existing = files.flatMap(({ path, content: make }) => {
    const content = make();
    return made.add(path, content) ? [] : { path, content: () => content };
  });
  return { updated: writeFiles(existing, register.root).written, diagnostics };
}
