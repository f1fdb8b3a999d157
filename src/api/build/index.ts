import { type Diagnostic, distinct, error, throwOnErrors } from "../../diagnostics/diagnostic.js";
import { planBuild } from "../../emit/plan-build.js";
import type { LinkedBlock } from "../../register/block.js";
import { openRegister, type RegisterOptions } from "../../register/open-register.js";
import type { LinkOptions, Register } from "../../register/register.js";
import { freshnessOf } from "../../source/write-files.js";
import { type WriteResult, writeGenerated } from "../shared/write-generated.js";

export interface BuildOptions extends RegisterOptions, LinkOptions {
  /** Write nothing, and list the files that are stale or missing. */
  check?: boolean;
  /** Only the blocks whose path holds this text. */
  filter?: string;
}

export interface BuildResult extends WriteResult {
  /** The paths of the blocks that were built. */
  blocks: string[];
  /** With `check`, the files that a build would change; each has an error in `diagnostics`. */
  stale: string[];
  missing: string[];
}

/** Builds blocks that have been linked without error. */
export async function buildLinked(
  register: Register,
  linked: readonly LinkedBlock[],
  warnings: Diagnostic[],
  check = false,
): Promise<BuildResult> {
  const generated = await planBuild(register, linked);
  const blocks = linked.map(({ block }) => block.path);
  if (!check) return { ...writeGenerated(register, generated, warnings), blocks, stale: [], missing: [] };

  const diagnostics = distinct([...register.warnings, ...warnings, ...generated.diagnostics]);
  throwOnErrors(diagnostics);
  const result: BuildResult = { blocks, written: [], unchanged: [], stale: [], missing: [], diagnostics };
  for (const { path, block, content } of generated.files) {
    const details = { file: register.store.nameOf(path), block: block?.path };
    const freshness = freshnessOf(path, content());
    result[freshness === "fresh" ? "unchanged" : freshness].push(details.file);
    if (freshness === "stale") diagnostics.push(error("stale-file", "stale: its sources give other content", details));
    if (freshness === "missing")
      diagnostics.push(error("missing-output", "missing: it has not been generated", details));
  }
  return result;
}

/** `bblocks build`: runs every generator over every block. */
export async function build(options: BuildOptions = {}): Promise<BuildResult> {
  const register = openRegister(options);
  const { linked, diagnostics } = await register.linkAll(register.select(options.filter), options);
  return buildLinked(register, linked, diagnostics, options.check);
}
