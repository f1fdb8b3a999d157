import type { Json } from "../../json/value.js";
import { type Formula, TRUE } from "../logic/formula.js";
import {
  type Answer,
  type ClaimOf,
  claimsOf,
  firstOf,
  found,
  LARGEST,
  NONE,
  type Search,
  sizeRange,
  stuck,
  type Theory,
} from "./theory.js";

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

  build(items: Item[] = [], counters = this.counters): Answer {
    const position = items.length;
    const wanted = Math.max(this.least - position, ...counters.map((it) => (it.isDemand ? it.left : 0)));
    if (position + Math.max(wanted, 0) > this.most) return NONE;
    if (wanted <= 0) return this.valuesOf(items);
    if (position + wanted > LARGEST.array) return stuck(`a list would need ${position + wanted} items`);
    const state = `${position} ${counters.map(({ left }) => left)}`;
    if (this.deadEnds.has(state)) return NONE;
    const first = counters.findIndex((it) => it.isDemand && it.left > 0);
    const options = this.nextItems(position, counters, { formula: this.at(position), isDuplicate: false }, first);
    const answer = firstOf(options, ([item, next]) => this.build([...items, item], next));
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
