import * as regexpp from "@eslint-community/regexpp";
import { cached } from "../../cache.js";
import { type PatternNode, patternTree } from "../../schema/pattern-tree.js";
import { TooComplex } from "./diagrams.js";

/** A lookahead or lookbehind: states of its own, from `start` on. */
export interface Lookaround {
  isBehind: boolean;
  start: number;
}

/** A state reads one character, asserts something of its position, ends a match, or only leads on. */
export interface State {
  reads?: RegExp;
  anchor?: "^" | "$";
  looks?: { around: Lookaround; isNegated: boolean };
  isFinal?: boolean;
  /** The lookbehind that the state is a part of. */
  behind?: Lookaround;
  next: number[];
}

/** Adds the states of a part of a pattern before the state that follows it, and gives the first. */
type Part = (next: number) => number;

const MAX_STATES = 50_000;
const ANYTHING = /^[\s\S]$/u;
const BOUNDARY = /(?<=\w)(?!\w)|(?<!\w)(?=\w)/u;
const NO_BOUNDARY = /(?<=\w)(?=\w)|(?<!\w)(?!\w)/u;

/**
 * A pattern as a finite automaton, by Thompson's construction. It only reads the structure: what a class or an escape
 * matches is left to the engine's own `RegExp`, one character at a time.
 */
export class Automaton {
  readonly states: State[] = [];
  readonly lookbehinds: Lookaround[] = [];
  readonly start: number;
  private readonly tests = new Map<string, RegExp>();
  private readonly lookarounds = new Map<string, Lookaround>();
  private behind?: Lookaround;

  /** Undefined for a pattern with back references or flags of its own, or one that is too large. */
  static of(pattern: RegExp): Automaton | undefined {
    const tree = /^[is]*u$/.test(pattern.flags) ? patternTree(pattern, () => regexpp) : undefined;
    try {
      return tree && new Automaton(tree, pattern.flags);
    } catch (thrown) {
      if (thrown instanceof TooComplex) return undefined;
      throw thrown;
    }
  }

  private constructor(
    tree: PatternNode,
    private readonly flags: string,
  ) {
    this.start = this.anywhere(this.partOf(tree)(this.add({ isFinal: true, next: [] })));
  }

  /** One for each class, escape and plain character. */
  get characterTests(): RegExp[] {
    return [...this.tests.values()];
  }

  private add(state: State): number {
    if (this.states.length > MAX_STATES) throw new TooComplex();
    state.behind = this.behind;
    return this.states.push(state) - 1;
  }

  /** A match may begin after any text, unless every way through it passes `^`. */
  private anywhere(first: number): number {
    const reached = new Set([this.states[first] as State]);
    for (const { reads, isFinal, anchor, next } of reached) {
      if (reads || isFinal) return this.repeated((it) => this.add({ reads: ANYTHING, next: [it] }), 0, Infinity)(first);
      if (anchor !== "^") for (const it of next) reached.add(this.states[it] as State);
    }
    return first;
  }

  private partOf(node: PatternNode): Part {
    if (node.type === "Quantifier") return this.repeated(this.partOf(node.element), node.min, node.max);
    if (node.type === "Alternative") {
      const parts = node.elements.map((element) => this.partOf(element));
      return (next) => parts.reduceRight((after, part) => part(after), next);
    }
    if (node.type === "Backreference" || (node.type === "Group" && node.modifiers)) throw new TooComplex();
    if (node.type === "Assertion") return this.assertion(node);
    if ("alternatives" in node) return this.choice(node.alternatives);
    const reads = cached(this.tests, node.raw, () => new RegExp(`^${node.raw}$`, this.flags));
    return (next) => this.add({ reads, next: [next] });
  }

  private choice(alternatives: readonly PatternNode[]): Part {
    const options = alternatives.map((alternative) => this.partOf(alternative));
    return (next) => this.add({ next: options.map((part) => part(next)) });
  }

  private assertion(node: regexpp.AST.Assertion): Part {
    if (node.kind === "word")
      return this.partOf(patternTree(node.negate ? NO_BOUNDARY : BOUNDARY, () => regexpp) as PatternNode);
    if (!("alternatives" in node))
      return (next) => this.add({ anchor: node.kind === "start" ? "^" : "$", next: [next] });
    const around = cached(this.lookarounds, node.kind + node.alternatives.map(({ raw }) => raw).join("|"), () => {
      const made: Lookaround = { isBehind: node.kind === "lookbehind", start: 0 };
      const outer = this.behind;
      this.behind = made.isBehind ? made : undefined;
      const first = this.choice(node.alternatives)(this.add({ isFinal: true, next: [] }));
      made.start = made.isBehind ? this.anywhere(first) : first;
      if (made.isBehind) this.lookbehinds.push(made);
      this.behind = outer;
      return made;
    });
    return (next) => this.add({ looks: { around, isNegated: node.negate }, next: [next] });
  }

  private repeated(part: Part, least: number, most: number): Part {
    return (next) => {
      let first = next;
      if (most === Number.POSITIVE_INFINITY) {
        const loop: State = { next: [next] };
        first = this.add(loop);
        loop.next.push(part(first));
      } else for (let times = least; times < most; times++) first = this.add({ next: [part(first), next] });
      for (let times = 0; times < least; times++) first = part(first);
      return first;
    };
  }
}
