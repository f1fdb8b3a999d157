import { cached } from "../../cache.js";
import { measureJson } from "../../json/stringify.js";
import type { BlockDiff, DiffCause, DiffChange } from "./result.js";

const ORDER = ["breaking", "stricter", "term", "api", "additive", "looser", "indirect", "unchecked"];
const CAUSES = ["schema", "definition", "api", "term", "shapes"];
/** In so many of the blocks that a change reaches, a witness of its own is looked for. */
const MAX_SEARCHES = 2;
/** So many searches of a run may need the RDF stack. Each block has its verdict by then. */
const MAX_SLOW_SEARCHES = 40;
const MAX_SHRUNK = 8;

/** What shows that a change has an effect. */
export type Shown = Pick<DiffCause, "witness" | "witnessIs" | "pointer" | "triples" | "breaks"> & {
  /** Stands for the change's own, which does not say why a record is refused. */
  message?: string;
  /** Whether other changes refuse the witness too. */
  isShared?: boolean;
  /** Takes time, so it is asked only of a witness that the report shows. */
  smaller?(): Promise<Shown | undefined>;
};

interface Search {
  /** The less, the smaller the record is likely to be. */
  depth?: number;
  run(): Shown | undefined | Promise<Shown | undefined>;
}

/** What has been found for the changes of each block, and what could still be looked for. */
export class Evidence {
  readonly shown = new Map<DiffChange, Shown>();
  readonly searches = new Map<DiffChange, Search>();
  /** Changes at one place with the same gist are one cause, however each block words it. */
  readonly gists = new Map<DiffChange, string>();

  add(change: DiffChange, shown: Shown): void {
    if (!this.shown.has(change)) this.shown.set(change, shown);
  }

  /** A change that reaches many blocks needs a witness in only one of them. */
  defer(change: DiffChange, run: Search["run"], depth?: number): void {
    this.searches.set(change, { run, depth });
  }
}

interface Gathered {
  cause: DiffCause;
  shown: (Shown & { shownBy: string })[];
  searches: (Required<Search> & { block: string })[];
}

async function bestOf({ cause, shown, searches }: Gathered, maySearch: boolean): Promise<Partial<DiffCause> & Shown> {
  const weightOf = ({ breaks, witness = null }: Shown): number => measureJson(witness).bytes + (breaks ? 0 : 2 ** 40);
  const [best] = shown.sort((a, b) => weightOf(a) - weightOf(b));
  const nearest = searches.sort((a, b) => a.depth - b.depth).slice(0, MAX_SEARCHES);
  const isEnough = best?.breaks && !best.isShared && (cause.kind !== "schema" || best.shownBy === nearest[0]?.block);
  let other: Partial<DiffCause> | undefined;
  for (const { block, run } of isEnough || !maySearch ? [] : nearest) {
    const found = await run();
    if (found?.breaks) return { ...found, shownBy: block };
    other ??= found && { ...found, shownBy: block, effect: "additive" };
  }
  return best ?? other ?? {};
}

/** Each change once, with the blocks that it reaches. */
export async function causesOf(blocks: readonly BlockDiff[], evidence: Evidence): Promise<DiffCause[]> {
  const gathered = new Map<string, Gathered>();
  for (const { block, changes, isProfile } of blocks) {
    for (const listed of changes.filter(({ kind }) => CAUSES.includes(kind))) {
      const { refusesWitness, ...change } = listed;
      const key = JSON.stringify([evidence.gists.get(listed) ?? change.message, change.old, change.new]);
      const known = cached(gathered, key, () => ({ cause: { ...change, blocks: [] }, shown: [], searches: [] }));
      if (change.message !== known.cause.message) known.cause.message = evidence.gists.get(listed) ?? change.message;
      if (known.cause.blocks.at(-1) !== block) known.cause.blocks.push(block);
      const [shown, search] = [evidence.shown.get(listed), evidence.searches.get(listed)];
      if (shown) known.shown.push({ ...shown, shownBy: block });
      const isHome = (change.new ?? change.old)?.file.includes(`/${block}/`);
      if (search)
        known.searches.push({ ...search, depth: search.depth ?? (isHome ? 0 : 1 + Number(isProfile)), block });
    }
  }
  const causes: DiffCause[] = [];
  let slow = 0;
  for (const it of gathered.values()) {
    const isSlow = it.cause.kind === "shapes" && it.searches.length + it.shown.length > 0;
    const hasTime = !isSlow || slow++ < MAX_SLOW_SEARCHES;
    const best = await bestOf(it, hasTime);
    const { isShared, smaller, shownBy, ...shown } = { ...best, ...(slow <= MAX_SHRUNK && (await best.smaller?.())) };
    const effect = shown.breaks && it.cause.kind === "term" ? { effect: "stricter" as const } : {};
    causes.push({ ...it.cause, ...(shown.witness !== undefined && { shownBy }), ...shown, ...effect });
  }
  const rankOf = ({ breaks, effect, kind }: DiffCause): number => ORDER.indexOf(breaks ? "breaking" : (effect ?? kind));
  return causes.sort((a, b) => rankOf(a) - rankOf(b) || b.blocks.length - a.blocks.length);
}
