import { distinct, throwOnErrors } from "../../diagnostics/diagnostic.js";
import type { Generated } from "../../emit/generator.js";
import { planBuild } from "../../emit/plan-build.js";
import { SecondThread } from "../../emit/second-thread/second-thread.js";
import { openRegister, type RegisterOptions } from "../../register/open-register.js";
import type { Register } from "../../register/register.js";
import { compareGenerated, type WriteResult, writeGenerated } from "../shared/write-generated.js";
import { type KeepGoingOptions, linkSound, planLinked, type Sound } from "./keep-going.js";

export interface BuildOptions extends RegisterOptions, KeepGoingOptions {
  /** Write nothing, and list the files that are stale or missing. */
  check?: boolean;
  /** Only the blocks whose path holds this text. */
  filter?: string;
}

export interface BuildResult extends WriteResult {
  /** The paths of the blocks that were built. */
  blocks: string[];
  /** With `keepGoing`, the paths of the blocks that were not built. Their errors are in `diagnostics`. */
  skipped: string[];
  /** With `check`, the files that a build would change; each has an error in `diagnostics`. */
  stale: string[];
  missing: string[];
}

/** With that many profiles, these outputs take about as long as all the others, and a second thread makes them. */
const MIN_PROFILES = 8;
const SECOND_OUTPUTS = ["schema-json", "forms"] as const;

/** Writes the planned files or, with `check`, compares them with those on disk. */
export function writeOrCompare(register: Register, plan: Sound & { generated: Generated }, check = false): BuildResult {
  const { generated, linked, warnings, faults, skipped } = plan;
  const outcome = { blocks: linked.map(({ block }) => block.path), skipped: skipped.map(({ path }) => path) };
  if (!check) {
    const { diagnostics, ...files } = writeGenerated(register, generated, warnings);
    return { ...files, ...outcome, stale: [], missing: [], diagnostics: [...diagnostics, ...faults] };
  }

  const diagnostics = distinct([...register.warnings, ...warnings, ...generated.diagnostics]);
  throwOnErrors(diagnostics);
  const compared = compareGenerated(register, generated.files);
  return { ...compared, ...outcome, diagnostics: [...diagnostics, ...faults, ...compared.diagnostics] };
}

/** Builds blocks that have been linked without error. */
export async function buildLinked(
  register: Register,
  sound: Sound,
  options: BuildOptions,
  secondThread?: SecondThread,
): Promise<BuildResult> {
  const plan = await planLinked(sound, options, (blocks, unbuilt) =>
    planBuild(register, blocks, { unbuilt, secondThread }),
  );
  return writeOrCompare(register, plan, options.check);
}

/** `bblocks build`: runs every generator over every block. */
export async function build(options: BuildOptions = {}): Promise<BuildResult> {
  const register = openRegister(options);
  const blocks = register.select(options.filter);
  const profiles = blocks.filter(({ isProfile }) => isProfile).length;
  const secondThread = SecondThread.start(register, options, blocks, profiles >= MIN_PROFILES ? SECOND_OUTPUTS : []);
  try {
    return await buildLinked(register, await linkSound(register, blocks, options), options, secondThread);
  } finally {
    secondThread?.stop();
  }
}
