import { cached } from "../../cache.js";
import type { Json } from "../../json/value.js";
import { type Formula, TRUE } from "../logic/formula.js";
import { type Answer, NONE, type Search, type Theory } from "./theory.js";

/** The choices that something follows from, one bit for each. A failure skips the choices that had no part in it. */
type Reasons = bigint;
const EVERY_CHOICE: Reasons = -1n;

const knownOptions = new WeakMap<Formula, Formula[]>();

/** Leaving something out makes a smaller value than putting something in, so that is tried first. */
function costOf({ claim, affirms }: Formula): number {
  if (claim.is === "all" || claim.is === "one") return 2;
  if (!affirms) return 0;
  return "value" in claim && claim.value !== TRUE ? 2 : 1;
}

/** Searches the choices of one formula about one kind of value. */
export class Tableau {
  private readonly facts = new Map<Formula, Reasons>();
  private readonly refuted = new Map<Formula, Reasons>();
  private readonly trail: [Map<Formula, Reasons>, Formula][] = [];
  private readonly literals: Formula[] = [];
  private readonly choices: Formula[] = [];
  private answer: Answer = NONE;

  /** @param settle has the last word on a value that the theory has built */
  constructor(
    private readonly search: Search,
    private readonly theory: Theory,
    private readonly settle: (value: Json) => Answer,
  ) {}

  solve(formula: Formula): Answer {
    if (this.assume(formula, 0n) === undefined) this.explore(1n);
    return this.answer;
  }

  private optionsOf(choice: Formula): Formula[] {
    return cached(knownOptions, choice, () => {
      const { logic } = this.search;
      const { is, parts } = choice.claim as { is: string; parts: readonly Formula[] };
      const denials = parts.map(({ not }) => not);
      if (is === "all") return denials.sort((a, b) => costOf(a) - costOf(b));
      if (choice.affirms) return parts.map((part, index) => logic.all([part, ...denials.toSpliced(index, 1)]));
      return [logic.all(denials), ...parts.map((it, index) => logic.all([it, logic.any(parts.slice(index + 1))]))];
    });
  }

  private note(map: Map<Formula, Reasons>, formula: Formula, reasons: Reasons): void {
    map.set(formula, reasons);
    this.trail.push([map, formula]);
  }

  /** Gives a function that takes back all that is assumed from now on. */
  private mark(): () => void {
    const [trail, literals, choices] = [this.trail.length, this.literals.length, this.choices.length];
    return () => {
      for (const [map, formula] of this.trail.splice(trail)) map.delete(formula);
      this.literals.length = literals;
      this.choices.length = choices;
    };
  }

  private reasonsFor(literals: readonly Formula[]): Reasons {
    return literals.reduce((all, literal) => all | (this.facts.get(literal) as Reasons), 0n);
  }

  /** The reasons of the contradiction, if there is one. */
  private assume(formula: Formula, reasons: Reasons): Reasons | undefined {
    const from = this.literals.length;
    const parts = formula.affirms && formula.claim.is === "all" ? formula.claim.parts : [formula];
    this.search.step(1 + (parts.length >> 4));
    for (const part of parts) {
      const against = this.facts.get(part.not);
      if (against !== undefined) return against | reasons;
      if (this.facts.has(part)) continue;
      this.note(this.facts, part, reasons);
      (part.claim.is === "all" || part.claim.is === "one" ? this.choices : this.literals).push(part);
    }
    if (parts[0] !== formula && !this.facts.has(formula)) this.note(this.facts, formula, reasons);
    const clash = this.literals.length > from ? this.theory.clash(this.search, this.literals, from) : undefined;
    return clash && this.reasonsFor(clash);
  }

  /** The options of a choice that are not ruled out. Only up to the first that looks possible are they tried. */
  private narrow(choice: Formula): { options: Formula[]; reasons: Reasons } {
    let reasons = this.facts.get(choice) as Reasons;
    const options: Formula[] = [];
    for (const option of this.optionsOf(choice)) {
      let against = this.facts.get(option.not) ?? this.refuted.get(option);
      if (against === undefined && options.length === 0) {
        const takeBack = this.mark();
        against = this.assume(option, 0n);
        takeBack();
        if (against !== undefined) this.note(this.refuted, option, against);
      }
      if (against === undefined) options.push(option);
      else reasons |= against;
    }
    return { options, reasons };
  }

  /** Undefined once a value is found; else the reasons why there is none here. */
  private explore(bit: Reasons): Reasons | undefined {
    let next: ReturnType<Tableau["narrow"]> | undefined;
    for (let isSettled = false; !isSettled; ) {
      isSettled = true;
      next = undefined;
      for (const choice of this.choices) {
        if (this.optionsOf(choice).some((option) => this.facts.has(option))) continue;
        const open = this.narrow(choice);
        const [first, second] = open.options;
        if (!first) return open.reasons;
        if (second) {
          if (!next || open.options.length < next.options.length) next = open;
          continue;
        }
        const against = this.assume(first, open.reasons);
        if (against !== undefined) return against;
        isSettled = false;
      }
    }
    if (!next) return this.finish();
    let { reasons } = next;
    for (const option of next.options) {
      const takeBack = this.mark();
      const against = this.assume(option, bit) ?? this.explore(bit << 1n);
      takeBack();
      if (against === undefined || (against & bit) === 0n) return against;
      reasons |= against & ~bit;
    }
    return reasons;
  }

  private finish(): Reasons | undefined {
    const built = this.theory.build(this.search, this.literals);
    const answer = built.is === "found" ? this.settle(built.value) : built;
    if (answer.is === "none") return this.reasonsFor(this.literals);
    if (answer.is === "found" || this.answer.is === "none") this.answer = answer;
    return answer.is === "found" ? undefined : EVERY_CHOICE;
  }
}
