import { BblocksError, type Diagnostic, diagnosticsOf, distinct, isError } from "../../diagnostics/diagnostic.js";
import type { Generated } from "../../emit/generator.js";
import type { Block, LinkedBlock } from "../../register/block.js";
import type { LinkOptions, Register } from "../../register/register.js";

export interface KeepGoingOptions extends LinkOptions {
  /** Write the files of every sound block, and list the others in `skipped` with their errors in `diagnostics`. */
  keepGoing?: boolean;
}

export interface Sound {
  linked: LinkedBlock[];
  warnings: Diagnostic[];
  /** The errors that `keepGoing` went past, and the blocks that they cost. */
  faults: Diagnostic[];
  skipped: Block[];
}

type Plan = (linked: readonly LinkedBlock[], skipped: readonly Block[]) => Generated | Promise<Generated>;

/** Like `linkAll`. With `keepGoing`, a block that reaches an error is skipped. */
export async function linkSound(
  register: Register,
  blocks: readonly Block[],
  options: KeepGoingOptions,
): Promise<Sound> {
  const skipped: Block[] = [];
  const found: Diagnostic[] = [];
  if (options.keepGoing) {
    const tried = await Promise.all(blocks.map((it) => register.linkAll([it], options).then(() => [], diagnosticsOf)));
    skipped.push(...blocks.filter((_, index) => tried[index]?.length));
    found.push(...distinct(tried.flat()));
  }
  const { linked, diagnostics } = await register.linkAll(
    blocks.filter((it) => !skipped.includes(it)),
    options,
  );
  return {
    linked,
    warnings: [...found.filter((it) => !isError(it)), ...diagnostics],
    faults: found.filter(isError),
    skipped,
  };
}

async function attempt(plan: Plan, linked: readonly LinkedBlock[], skipped: readonly Block[] = []): Promise<Generated> {
  try {
    return await plan(linked, skipped);
  } catch (thrown) {
    return { files: [], diagnostics: diagnosticsOf(thrown) };
  }
}

/** Plans the files of linked blocks. With `keepGoing`, it plans again without the blocks whose files have an error. */
export async function planLinked(
  sound: Sound,
  { keepGoing }: KeepGoingOptions,
  plan: Plan,
): Promise<Sound & { generated: Generated }> {
  const generated = keepGoing ? await attempt(plan, sound.linked, sound.skipped) : await plan(sound.linked, []);
  const faults = generated.diagnostics.filter(isError);
  if (!keepGoing || faults.length === 0) return { ...sound, generated };
  const broken = sound.linked.filter(({ block }) => faults.some((fault) => fault.block === block.path));
  // A fault in a block that is already skipped, or in a loose file, shows in those that use it.
  if (broken.length === 0 && !(await attempt(plan, [])).diagnostics.some(isError)) {
    for (const it of sound.linked) if ((await attempt(plan, [it])).diagnostics.some(isError)) broken.push(it);
  }
  if (broken.length === 0) throw new BblocksError([...sound.faults, ...generated.diagnostics]);
  const rest: Sound = {
    linked: sound.linked.filter((it) => !broken.includes(it)),
    warnings: sound.warnings,
    faults: distinct([...sound.faults, ...faults]),
    skipped: [...sound.skipped, ...broken.map(({ block }) => block)],
  };
  return planLinked(rest, { keepGoing }, plan);
}

/** Links blocks and plans their files. Without `keepGoing` it throws for an error in linking, and skips nothing. */
export async function planSound(
  register: Register,
  blocks: readonly Block[],
  options: KeepGoingOptions,
  plan: Plan,
): Promise<Sound & { generated: Generated }> {
  return planLinked(await linkSound(register, blocks, options), options, plan);
}
