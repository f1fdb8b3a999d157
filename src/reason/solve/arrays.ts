import { fingerprintOf } from "../../instance/assertions.js";
import type { Json } from "../../json/value.js";
import { type Formula, TRUE } from "../logic/formula.js";
import { holds } from "../logic/holds.js";
import {
  type Answer,
  type ClaimOf,
  claimsOf,
  firstOf,
  found,
  HANDY,
  LONG,
  NONE,
  type Search,
  sizeRange,
  stuck,
  type Theory,
} from "./theory.js";
import { variantsOf } from "./variants.js";

/** Items still wanted (`isDemand`), or still allowed. The two equal items of a list with duplicates are a demand too. */
interface Counter extends Pick<ClaimOf<"someItems">, "from" | "value"> {
  left: number;
  isDemand: boolean;
  isDuplicate?: boolean;
}

interface Item {
  formula: Formula;
  isDuplicate: boolean;
}

class ArrayBuilder {
  private readonly least: number;
  private readonly most: number;
  /** From this index on, all positions are alike. */
  private readonly tail: number;
  private readonly counters: Counter[];
  private readonly isUnique: boolean;
  private readonly hasDuplicates: boolean;
  private readonly deadEnds = new Set<string>();

  constructor(
    private readonly search: Search,
    private readonly literals: readonly Formula[],
  ) {
    const [least, most] = sizeRange(literals);
    const ends = (affirmed: boolean): number[] => claimsOf(literals, "item", affirmed).map(({ index }) => index + 1);
    const [wanted, limited] = [claimsOf(literals, "someItems", true), claimsOf(literals, "someItems", false)];
    this.isUnique = claimsOf(literals, "duplicates", false).length > 0;
    this.hasDuplicates = claimsOf(literals, "duplicates", true).length > 0;
    this.least = Math.max(least, ...ends(true), ...wanted.map((it) => it.from + it.least));
    this.most = most;
    this.tail = Math.max(0, ...ends(true), ...ends(false), ...[...wanted, ...limited].map(({ from }) => from));
    this.counters = [
      ...wanted.map((it) => ({ ...it, left: it.least, isDemand: true })),
      ...(this.hasDuplicates ? [{ from: 0, value: TRUE, left: 2, isDemand: true, isDuplicate: true }] : []),
      ...limited.filter((it) => it.least > 1).map((it) => ({ ...it, left: it.least - 1, isDemand: false })),
    ];
  }

  /** What an item at this index has to be, whatever the others are. */
  private at(position: number): Formula {
    return this.search.logic.all(
      this.literals.map(({ claim, affirms }) => {
        if (claim.is === "item" && claim.index === position) return affirms ? claim.value : claim.value.not;
        const isBan = claim.is === "someItems" && !affirms && claim.least === 1 && claim.from <= position;
        return isBan ? claim.value.not : TRUE;
      }),
    );
  }

  /** Whether each demand could be met if it were the only one. */
  isPlausible(): boolean {
    const { search, least, most, tail } = this;
    const isPossible = (index: number, value = TRUE): boolean =>
      search.inner(search.logic.all([this.at(index), value])).is !== "none";
    const indices = Array.from({ length: Math.min(tail + 1, most) }, (_, index) => index);
    return (
      least <= most &&
      indices.every((index) => index >= least || isPossible(index)) &&
      this.counters.every(
        (it) => !it.isDemand || indices.some((index) => index >= it.from && isPossible(index, it.value)),
      )
    );
  }

  /** Each way in which the next item can count, or not count, for the counters. */
  private *nextItems(
    position: number,
    counters: Counter[],
    item: Item,
    first: number,
    at = 0,
  ): Generator<[Item, Counter[]]> {
    const { search } = this;
    search.step();
    if (search.inner(item.formula).is === "none") return;
    const counter = counters[at];
    if (!counter) return yield [item, counters];
    const { from, value, left, isDemand, isDuplicate = false } = counter;
    const passing = (formula: Formula): Item => ({ ...item, formula: search.logic.all([item.formula, formula]) });
    if (position < from || (isDemand && left === 0))
      return yield* this.nextItems(position, counters, item, first, at + 1);
    // The order of the tail does not matter, so there the first open demand is met first.
    for (const counts of at === first ? (position >= this.tail ? [true] : [true, false]) : [false, true]) {
      if (!counts) yield* this.nextItems(position, counters, isDemand ? item : passing(value.not), first, at + 1);
      else if (left > 0) {
        const counted = { ...passing(isDemand ? value : TRUE), isDuplicate: item.isDuplicate || isDuplicate };
        yield* this.nextItems(position, counters.with(at, { ...counter, left: left - 1 }), counted, first, at + 1);
      }
    }
  }

  build(): Answer {
    const { least, most, tail } = this;
    if (least > LONG && least <= most) {
      const isAllowed = this.search.allows("array", least);
      // There may be too few different values for the tail alone.
      const needed = Math.min(least - tail, HANDY.array + 1);
      if (this.isUnique && this.manyValues(this.at(tail), needed, new Map()).is === "none") return NONE;
      const answer = isAllowed ? this.inRuns([], 0, this.counters) : NONE;
      if (answer.is === "found") return answer;
    }
    return this.itemByItem([], this.counters);
  }

  /** A quick try at a long list: each item of the tail is repeated for as long as the counters let it. No proof. */
  private inRuns(runs: [Item, times: number][], position: number, counters: Counter[]): Answer {
    const wanted = Math.max(this.least - position, ...counters.map((it) => (it.isDemand ? it.left : 0)));
    if (position + wanted > this.most || runs.length > HANDY.array) return NONE;
    if (wanted <= 0) return this.valuesOfRuns(runs);
    const first = counters.findIndex((it) => it.isDemand && it.left > 0);
    const options = this.nextItems(position, counters, { formula: this.at(position), isDuplicate: false }, first);
    for (const [item, next] of options) {
      const counting = counters.filter((it, index) => it !== next[index]);
      const times = position < this.tail ? 1 : Math.min(wanted, ...counting.map(({ left }) => left));
      const after = counters.map((it) => (counting.includes(it) ? { ...it, left: it.left - times } : it));
      const answer = this.inRuns([...runs, [item, times]], position + times, after);
      if (answer.is === "found" || position < this.tail) return answer;
    }
    return NONE;
  }

  private valuesOfRuns(runs: [Item, times: number][]): Answer {
    const { search } = this;
    const duplicate = search.logic.all(runs.flatMap(([item]) => (item.isDuplicate ? item.formula : [])));
    const taken = new Map<string, Json>();
    let values: Json[] = [];
    for (const [{ formula, isDuplicate }, times] of runs) {
      const answer = this.isUnique
        ? this.manyValues(formula, times, taken)
        : search.inner(isDuplicate ? duplicate : formula);
      if (answer.is !== "found") return answer;
      values = values.concat(this.isUnique ? answer.value : new Array(times).fill(answer.value));
    }
    return found(values);
  }

  /** A list of so many values that differ from each other and from those taken, to which they are added. */
  private manyValues(formula: Formula, count: number, taken: Map<string, Json>): Answer {
    const { search } = this;
    const values: Json[] = [];
    const take = (value: Json): number => {
      taken.set(fingerprintOf(value), value);
      return values.push(value);
    };
    const isFree = (value: Json): boolean => holds(formula, value) && !taken.has(fingerprintOf(value));
    for (let rounds = 0; values.length < count; rounds++) {
      search.step(1 + (taken.size >> 4));
      const next = search.inner(search.logic.all([formula, search.logic.among([...taken.values()]).not]));
      if (next.is !== "found") return next;
      // Where variants have failed so often, as for an `enum`, only the search is left.
      if (take(next.value) < count && rounds < 8)
        for (const value of variantsOf(next.value, isFree)) if (take(value) === count) break;
    }
    return found(values);
  }

  private itemByItem(items: Item[], counters: Counter[]): Answer {
    const position = items.length;
    const wanted = Math.max(this.least - position, ...counters.map((it) => (it.isDemand ? it.left : 0)));
    if (position + Math.max(wanted, 0) > this.most) return NONE;
    if (wanted <= 0) return this.valuesOf(items);
    if (position + wanted > HANDY.array) return stuck(`a list would need ${position + wanted} items`);
    const state = `${position} ${counters.map(({ left }) => left)}`;
    if (this.deadEnds.has(state)) return NONE;
    const first = counters.findIndex((it) => it.isDemand && it.left > 0);
    const options = this.nextItems(position, counters, { formula: this.at(position), isDuplicate: false }, first);
    const answer = firstOf(options, ([item, next]) => this.itemByItem([...items, item], next));
    // Where items are compared, a failure may be due to the earlier ones.
    if (answer.is === "none" && !this.isUnique && !this.hasDuplicates) this.deadEnds.add(state);
    return answer;
  }

  private valuesOf(items: Item[]): Answer {
    const { search } = this;
    const duplicate = search.logic.all(items.flatMap((item) => (item.isDuplicate ? item.formula : [])));
    const formulas = items.map((item) => (item.isDuplicate ? duplicate : item.formula));
    if (this.isUnique) return this.distinctValues(formulas, []);
    const answers = formulas.map((formula) => search.inner(formula));
    const failure = answers.find(({ is }) => is === "none") ?? answers.find(({ is }) => is === "stuck");
    return failure ?? found(answers.map((answer) => (answer as { value: Json }).value));
  }

  private distinctValues(formulas: Formula[], chosen: Json[]): Answer {
    const { search } = this;
    const [formula, ...later] = formulas;
    if (!formula) return found(chosen);
    const tried: Json[] = [];
    // Of more values than there are later items, one is sure not to be in their way. Among like items, any will do.
    while (tried.length <= (later.every((it) => it === formula) ? 0 : later.length)) {
      search.step();
      const next = search.inner(search.logic.all([formula, search.logic.among([...chosen, ...tried]).not]));
      if (next.is !== "found") return next;
      const answer = this.distinctValues(later, [...chosen, next.value]);
      if (answer.is !== "none") return answer;
      tried.push(next.value);
    }
    return NONE;
  }
}

export const ARRAYS: Theory = {
  clash: (search, literals) => (new ArrayBuilder(search, literals).isPlausible() ? undefined : literals),
  build: (search, literals) => new ArrayBuilder(search, literals).build(),
};
