import { measureJson } from "../../json/stringify.js";
import type { BlockDiff, DiffCause } from "./result.js";

const ORDER = ["breaking", "stricter", "term", "shapes", "additive", "looser", "indirect", "unchecked"];

/** Each change to a schema, a term or shapes once, with the blocks that it reaches. */
export function causesOf(blocks: readonly BlockDiff[]): DiffCause[] {
  const causes = new Map<string, { cause: DiffCause; shown?: BlockDiff }>();
  const weightOf = ({ verdict, witness = null }: BlockDiff): number =>
    measureJson(witness).bytes + (verdict === "breaking" ? 0 : 2 ** 40);
  for (const block of blocks) {
    for (const { refusesWitness, ...change } of block.changes) {
      if (!["schema", "term", "shapes"].includes(change.kind)) continue;
      const key = JSON.stringify([change.message, change.old, change.new]);
      const known = causes.get(key) ?? { cause: { ...change, blocks: [] } };
      causes.set(key, known);
      if (known.cause.blocks.at(-1) !== block.block) known.cause.blocks.push(block.block);
      if (refusesWitness && (!known.shown || weightOf(block) < weightOf(known.shown))) known.shown = block;
    }
  }
  const rankOf = ({ cause, shown }: { cause: DiffCause; shown?: BlockDiff }): number =>
    ORDER.indexOf(shown?.verdict === "breaking" ? "breaking" : (cause.effect ?? cause.kind));
  return [...causes.values()]
    .sort((a, b) => rankOf(a) - rankOf(b) || b.cause.blocks.length - a.cause.blocks.length)
    .map(({ cause, shown }) => (shown ? { ...cause, shownBy: shown.block } : cause));
}
