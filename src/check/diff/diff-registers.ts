import { distinct } from "../../diagnostics/diagnostic.js";
import { Comparer } from "../../reason/compare/comparer.js";
import { quoted } from "../../reason/compare/edit.js";
import { isUnderProfiles } from "../../register/block.js";
import type { Register } from "../../register/register.js";
import type { LinkedSchema } from "../../schema/link/linker.js";
import { loadPackage } from "../../source/load-package.js";
import { byCodePoint } from "../../source/paths.js";
import { causesOf } from "./causes.js";
import { isLibrary } from "./definitions.js";
import { BlockDiffer } from "./diff-block.js";
import { type Pair, pairEntries } from "./pair-entries.js";
import type { BlockDiff, DiffChange, DiffResult, DiffVerdict } from "./result.js";
import { type Entry, type Side, sideOf } from "./side.js";
import { overallVerdict } from "./verdicts.js";

export interface DiffChoices {
  /** Only the blocks whose path holds this text. */
  filter?: string;
  /** `additive` and `unknown` fail too. */
  strict?: boolean;
  /** A break passes where the block's major version or its conformance URI has changed with it. */
  allowVersioned?: boolean;
}

type Compared = Omit<BlockDiff, "passed">;

const AFTER_A_MOVE: Partial<Record<DiffVerdict, string>> = {
  same: "and accepts the same records",
  compatible: "with a compatible change",
  additive: "with an additive change",
  breaking: "with a breaking change",
  unknown: "and could not be compared",
};

function headOf({ path, block }: Entry): Pick<BlockDiff, "block" | "isProfile"> {
  return { block: path, isProfile: block?.isProfile === true || isUnderProfiles(path) };
}

function alone(entry: Entry, verdict: "added" | "removed", changes: DiffChange[] = []): Compared {
  return {
    ...headOf(entry),
    verdict,
    changes,
    failingExamples: [],
    aspects: { shapes: { verdict }, meaning: { verdict } },
  };
}

async function diffPair(
  differ: BlockDiffer,
  { before, after, isMove }: Pair,
  isNewPublished: boolean,
): Promise<Compared[]> {
  if (!after) return [alone(before as Entry, "removed")];
  if (!before) return [alone(after, "added", await differ.faultsOfAdded(after))];
  const compared = await differ.diff(before, after);
  if (!isMove) return [{ ...headOf(isNewPublished ? before : after), ...compared }];
  // Whoever refers to the old address is broken by a move, so its verdict stays that of a removal.
  const { failingExamples, announced } = compared;
  const renamed = { from: before.path, to: after.path };
  const to = `moved to ${quoted(after.path)}, ${AFTER_A_MOVE[overallVerdict(compared)]}`;
  const changes = compared.changes.filter(({ kind }) => kind !== "version" && kind !== "conformance-uri");
  return [
    { ...alone(before, "removed", [{ kind: "moved", message: to, renamed }]), failingExamples, announced },
    alone(after, "added", [{ kind: "moved", message: `moved from ${quoted(before.path)}`, renamed }, ...changes]),
  ];
}

function passes(block: Compared, { strict, allowVersioned }: DiffChoices): boolean {
  if (block.changes.some(({ kind }) => kind === "source")) return false;
  if (allowVersioned && block.announced) return true;
  const failing = ["breaking", "removed", ...(strict ? ["additive", "unknown"] : [])];
  return !failing.includes(overallVerdict(block)) && !(strict && block.failingExamples.length > 0);
}

/**
 * Never throws for a fault in one block's sources.
 * @param rootsOnly leaves out the definitions of a type library, so that a verdict is about records alone
 */
export async function diffSides(
  before: Side,
  after: Side,
  choices: DiffChoices = {},
  rootsOnly = false,
): Promise<DiffResult> {
  const pairs = await pairEntries(before, after, choices.filter);
  const libraries = new Set<LinkedSchema>();
  const roots = await Promise.all(
    pairs.map(async ({ before, after }) => {
      if (!before || !after) return [];
      const [old, now] = (await Promise.all([before.link(), after.link()])).map(({ schema }) => schema);
      if (!old || !now) return [];
      if (rootsOnly || !isLibrary(before, old)) return [old.root, now.root];
      libraries.add(old);
      return [old, now].flatMap(({ root, definitions }) => [root, ...definitions.values()]);
    }),
  );
  const differ = new BlockDiffer([before, after], new Comparer(roots.flat(), loadPackage), libraries);
  const compared: Compared[] = [];
  for (const pair of pairs) compared.push(...(await diffPair(differ, pair, after.published !== undefined)));
  const blocks = compared
    .map((it) => ({ ...it, passed: passes(it, choices) }))
    .sort((a, b) => byCodePoint(a.block, b.block));
  const causes = await causesOf(blocks, differ.evidence);
  const diagnostics = distinct([
    ...before.register.store.warnings,
    ...after.register.store.warnings,
    ...differ.diagnostics,
  ]);
  return { blocks, causes, passed: blocks.every(({ passed }) => passed), diagnostics };
}

/** The files of both have to stay readable until it resolves. */
export function diffRegisters(before: Register, after: Register, choices: DiffChoices = {}): Promise<DiffResult> {
  return diffSides(sideOf(before), sideOf(after), choices);
}
