import { cached } from "../../cache.js";
import { measureJson } from "../../json/stringify.js";
import type { WitnessSearch } from "../../reason/compare/comparer.js";
import type { BlockDiff, DiffCause, DiffChange } from "./result.js";

const ORDER = ["breaking", "stricter", "term", "shapes", "additive", "looser", "indirect", "unchecked"];
/** In so many of the blocks that a change reaches, a witness of its own is looked for. */
const MAX_SEARCHES = 2;

interface Gathered {
  cause: DiffCause;
  /** The blocks whose own witness is refused for it. */
  showing: BlockDiff[];
  searches: (WitnessSearch & { block: string })[];
}

function evidenceOf({ showing, searches }: Gathered): Pick<DiffCause, "shownBy" | "witness" | "breaks"> {
  const weightOf = ({ verdict, witness = null }: BlockDiff): number =>
    measureJson(witness).bytes + (verdict === "breaking" ? 0 : 2 ** 40);
  const [shown] = showing.sort((a, b) => weightOf(a) - weightOf(b));
  const nearest = searches.sort((a, b) => a.depth - b.depth).slice(0, MAX_SEARCHES);
  const breaks = shown?.verdict === "breaking";
  const isClear = breaks && shown.changes.filter((it) => it.refusesWitness).length === 1;
  for (const { block, run } of isClear && shown.block === nearest[0]?.block ? [] : nearest) {
    const witness = run();
    if (witness !== undefined) return { shownBy: block, witness, breaks: true };
  }
  // A block that has moved has no witness of its own.
  if (shown?.witness === undefined) return {};
  return { shownBy: shown.block, witness: shown.witness, ...(breaks && { breaks }) };
}

/** Each change to a schema, a term or shapes once, with the blocks that it reaches. */
export function causesOf(blocks: readonly BlockDiff[], searches: ReadonlyMap<DiffChange, WitnessSearch>): DiffCause[] {
  const causes = new Map<string, Gathered>();
  for (const block of blocks) {
    for (const listed of block.changes) {
      const { refusesWitness, ...change } = listed;
      if (!["schema", "term", "shapes"].includes(change.kind)) continue;
      const key = JSON.stringify([change.message, change.old, change.new]);
      const known = cached(causes, key, () => ({ cause: { ...change, blocks: [] }, showing: [], searches: [] }));
      if (known.cause.blocks.at(-1) !== block.block) known.cause.blocks.push(block.block);
      if (refusesWitness) known.showing.push(block);
      const search = searches.get(listed);
      if (search) known.searches.push({ ...search, block: block.block });
    }
  }
  const rankOf = ({ breaks, effect, kind }: DiffCause): number => ORDER.indexOf(breaks ? "breaking" : (effect ?? kind));
  return [...causes.values()]
    .map((it) => ({ ...it.cause, ...evidenceOf(it) }))
    .sort((a, b) => rankOf(a) - rankOf(b) || b.blocks.length - a.blocks.length);
}
