import { distinct } from "../../diagnostics/diagnostic.js";
import { Comparer } from "../../reason/compare/comparer.js";
import { quoted } from "../../reason/compare/edit.js";
import { isUnderProfiles } from "../../register/block.js";
import type { Register } from "../../register/register.js";
import { loadPackage } from "../../source/load-package.js";
import { byCodePoint } from "../../source/paths.js";
import { causesOf } from "./causes.js";
import { BlockDiffer } from "./diff-block.js";
import { type Pair, pairEntries } from "./pair-entries.js";
import type { BlockDiff, DiffResult, SchemaDiff } from "./result.js";
import { type Entry, type Side, sideOf } from "./side.js";

export interface DiffChoices {
  /** Only the blocks whose path holds this text. */
  filter?: string;
  /** `additive`, `unknown` and an old example that fails the new shapes fail too. */
  strict?: boolean;
}

const AFTER_A_MOVE: Record<SchemaDiff["verdict"], string> = {
  same: "and accepts the same records",
  compatible: "with a compatible change",
  additive: "with an additive change",
  breaking: "with a breaking change",
  unknown: "and could not be compared",
};

function headOf({ path, block }: Entry): Pick<BlockDiff, "block" | "isProfile"> {
  return { block: path, isProfile: block?.isProfile === true || isUnderProfiles(path) };
}

async function diffPair(
  differ: BlockDiffer,
  { before, after, isMove }: Pair,
  isNewPublished: boolean,
): Promise<BlockDiff[]> {
  const alone = (entry: Entry, verdict: BlockDiff["verdict"]): BlockDiff => ({
    ...headOf(entry),
    verdict,
    changes: [],
    failingExamples: [],
  });
  if (!before || !after) return [before ? alone(before, "removed") : alone(after as Entry, "added")];
  const compared = await differ.diff(before, after);
  if (!isMove) return [{ ...headOf(isNewPublished ? before : after), ...compared }];
  // Whoever refers to the old address is broken by a move, so that stays a removal.
  const to = `moved to ${quoted(after.path)}, ${AFTER_A_MOVE[compared.verdict]}`;
  const changes = compared.changes.filter(({ kind }) => kind !== "version" && kind !== "conformance-uri");
  return [
    {
      ...alone(before, "removed"),
      changes: [{ kind: "moved", message: to }],
      failingExamples: compared.failingExamples,
    },
    {
      ...alone(after, "added"),
      changes: [{ kind: "moved", message: `moved from ${quoted(before.path)}` }, ...changes],
    },
  ];
}

/** Never throws for a fault in one block's sources. */
export async function diffSides(
  before: Side,
  after: Side,
  { filter, strict = false }: DiffChoices = {},
): Promise<DiffResult> {
  const pairs = await pairEntries(before, after, filter);
  const linked = await Promise.all(
    pairs.flatMap((it) => (it.before && it.after ? [it.before.link(), it.after.link()] : [])),
  );
  const comparer = new Comparer(
    linked.flatMap(({ schema }) => schema?.root ?? []),
    loadPackage,
  );
  const differ = new BlockDiffer([before, after], comparer);
  const blocks: BlockDiff[] = [];
  for (const pair of pairs) blocks.push(...(await diffPair(differ, pair, after.published !== undefined)));
  blocks.sort((a, b) => byCodePoint(a.block, b.block));
  const failing = ["breaking", "removed", ...(strict ? ["additive", "unknown"] : [])];
  const passed = !blocks.some((it) => failing.includes(it.verdict) || (strict && it.failingExamples.length > 0));
  const diagnostics = distinct([
    ...before.register.store.warnings,
    ...after.register.store.warnings,
    ...differ.diagnostics,
  ]);
  return { blocks, causes: causesOf(blocks, differ.searches), passed, diagnostics };
}

/** The files of both have to stay readable until it resolves. */
export function diffRegisters(before: Register, after: Register, choices: DiffChoices = {}): Promise<DiffResult> {
  return diffSides(sideOf(before), sideOf(after), choices);
}
