import type { Json } from "../../json/value.js";
import { DISJOINT_TYPES } from "../../schema/query/values.js";
import { FALSE, type Formula, type Kind, type Logic } from "../logic/formula.js";
import { holds } from "../logic/holds.js";
import { weightOf } from "../members.js";
import { ARRAYS } from "./arrays.js";
import { Narrower } from "./narrow.js";
import { OBJECTS } from "./objects.js";
import { BOOLEANS, NULLS, NUMBERS, STRINGS } from "./scalars.js";
import { Tableau } from "./tableau.js";
import { type Answer, firstOf, found, HANDY, NONE, type Search, type Sizes, stuck, type Theory } from "./theory.js";
import { Unions } from "./unions.js";

const THEORIES: Record<Kind, Theory> = {
  string: STRINGS,
  number: NUMBERS,
  boolean: BOOLEANS,
  object: OBJECTS,
  array: ARRAYS,
  null: NULLS,
};

/** For one question, and for one kind of one part of the value. Steps and not time, so that answers repeat. */
const MAX_STEPS = 1_000_000;
const MAX_STEPS_OF_A_PART = 40_000;
const STEPS_OF_AN_OVERLAP = 1000;
const MAX_WEIGHT = 5_000_000;
/** Deeper parts wait their turn, so that shallow values are found first and the stack stays short. */
const DEPTH_AT_ONCE = 4;
/** Tried where a formula has a part that can only be tested. */
const GUESSES: Json[] = [{}, { type: "string" }, { type: 1 }, true, 1, -1, "string", [], ["a"]];

const OUT_OF_STEPS = stuck("there are more cases than the search has steps for");

interface Goal {
  formula: Formula;
  answer: Answer;
  /** The goals whose answers rest on this one's. */
  askers: Set<Goal>;
}

/**
 * Finds a value of which a formula holds, or proves that there is none.
 *
 * Each part of a value is a goal of its own, which is taken to have no value until one is found; then those that
 * relied on that are worked out again. Values are finite, so the goals that have none when nothing changes any more
 * really have none. That is all that recursion needs.
 */
export class Solver implements Search {
  private readonly settled = new Map<Formula, Answer>();
  private readonly open = new Map<Formula, Goal>();
  /** To be worked out: those not yet begun, and those for which something has changed. */
  private readonly waiting = new Set<Goal>();
  private readonly outdated = new Set<Goal>();
  private readonly path: Goal[] = [];
  private readonly narrower: Narrower;
  private steps = 0;
  private stepsOfPart = 0;

  /** Whether a value has been given up for its size. */
  wasCramped = false;

  /** @param splitsUnions false for the solver that is asked whether two branches overlap */
  constructor(
    readonly logic: Logic,
    private readonly sizes = HANDY,
    splitsUnions = true,
  ) {
    const helper = splitsUnions ? new Solver(logic, HANDY, false) : undefined;
    const unions = helper && new Unions(logic, (formula) => helper.solve(formula, STEPS_OF_AN_OVERLAP).is === "none");
    this.narrower = new Narrower(logic, unions?.exactlyOne.bind(unions));
  }

  allows(kind: keyof Sizes, size: number): boolean {
    this.wasCramped ||= size > this.sizes[kind];
    return size <= this.sizes[kind];
  }

  solve(formula: Formula, steps = MAX_STEPS): Answer {
    const known = this.settled.get(formula);
    if (known) return known;
    this.steps = steps;
    const root = this.goalOf(formula);
    try {
      while (root.answer.is !== "found") {
        const [next] = this.outdated.size > 0 ? this.outdated : this.waiting;
        if (!next) break;
        this.workOut(next);
      }
      return root.answer;
    } catch (thrown) {
      if (thrown === OUT_OF_STEPS) return OUT_OF_STEPS;
      if (thrown instanceof RangeError) return stuck("the schema is nested too deeply");
      throw thrown;
    } finally {
      this.keepWhatIsSure();
    }
  }

  step(amount = 1): void {
    this.steps -= amount;
    this.stepsOfPart -= amount;
    if (this.steps < 0 || this.stepsOfPart < 0) throw OUT_OF_STEPS;
  }

  inner(formula: Formula): Answer {
    const known = formula === FALSE ? NONE : this.settled.get(formula);
    if (known) return known;
    const goal = this.goalOf(formula);
    const isDue = this.waiting.has(goal) || this.outdated.has(goal);
    if (isDue && this.path.length < DEPTH_AT_ONCE && !this.path.includes(goal)) this.workOut(goal);
    goal.askers.add(this.path.at(-1) as Goal);
    return goal.answer;
  }

  private goalOf(formula: Formula): Goal {
    let goal = this.open.get(formula);
    if (!goal) {
      goal = { formula, answer: NONE, askers: new Set() };
      this.open.set(formula, goal);
      this.waiting.add(goal);
    }
    return goal;
  }

  private workOut(goal: Goal): void {
    this.waiting.delete(goal);
    this.outdated.delete(goal);
    if (goal.answer.is === "found") return;
    const { stepsOfPart } = this;
    this.path.push(goal);
    const answer = firstOf(DISJOINT_TYPES, (kind) => this.solveAs(kind, goal.formula));
    this.path.pop();
    this.stepsOfPart = stepsOfPart;
    if (answer.is === "none" || answer.is === goal.answer.is) return;
    goal.answer = answer;
    if (answer.is === "found") this.settled.set(goal.formula, answer);
    for (const asker of goal.askers) this.outdated.add(asker);
  }

  private solveAs(kind: Kind, whole: Formula): Answer {
    const formula = this.narrower.narrow(whole, kind);
    if (formula === FALSE) return NONE;
    this.stepsOfPart = MAX_STEPS_OF_A_PART;
    const depth = this.path.length;
    const settle = (built: Json): Answer => {
      if (weightOf(built) > MAX_WEIGHT) return stuck(`a record would need more than ${MAX_WEIGHT} values`);
      const value = holds(whole, built) ? built : GUESSES.find((guess) => holds(whole, guess));
      return value === undefined ? stuck(whatIsOpaque(formula) ?? "no value that was tried fits") : found(value);
    };
    try {
      return new Tableau(this, THEORIES[kind], settle).solve(formula);
    } catch (thrown) {
      if (thrown !== OUT_OF_STEPS || this.steps < 0 || this.path.length !== depth) throw thrown;
      return OUT_OF_STEPS;
    }
  }

  /** Later questions may use every answer that rests on nothing unfinished. */
  private keepWhatIsSure(): void {
    const unsure = new Set([...this.waiting, ...this.outdated, ...this.path.splice(0)]);
    for (const goal of unsure) if (goal.answer.is !== "found") for (const asker of goal.askers) unsure.add(asker);
    for (const goal of this.open.values()) if (!unsure.has(goal)) this.settled.set(goal.formula, goal.answer);
    for (const collection of [this.open, this.waiting, this.outdated]) collection.clear();
  }
}

function whatIsOpaque(formula: Formula): string | undefined {
  const reached = new Set([formula.claim]);
  for (const claim of reached) {
    if (claim.is === "opaque") return `there is no reasoning about ${claim.why}`;
    if ("parts" in claim) for (const part of claim.parts) reached.add(part.claim);
  }
  return undefined;
}
