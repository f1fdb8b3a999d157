import * as regexpp from "@eslint-community/regexpp";
import { cached } from "../../cache.js";
import { type PatternNode, patternTree } from "../../schema/pattern-tree.js";

/** A state reads one character, passes an end of the string, or only leads on. */
interface State {
  reads?: RegExp;
  anchor?: "^" | "$";
  next: number[];
}

/** Adds the states of a part of a pattern before the state that follows it, and gives the first. */
type Part = (next: number) => number;

const MAX_STATES = 5000;
const ACCEPT = 0;

class NotRegular extends Error {}

/**
 * A pattern as a finite automaton. It only reads the structure: what a class or an escape matches is left to the
 * engine's own `RegExp`, one character at a time.
 */
export class Automaton {
  private readonly states: State[] = [{ next: [] }];
  private readonly start: number;
  private readonly tests = new Map<string, RegExp>();

  /** Undefined for a pattern with lookarounds, back references or word boundaries, or one that is too large. */
  static of(pattern: RegExp): Automaton | undefined {
    const tree = /^[is]*u$/.test(pattern.flags) ? patternTree(pattern, () => regexpp) : undefined;
    try {
      return tree && new Automaton(tree, pattern.flags);
    } catch (thrown) {
      if (thrown instanceof NotRegular) return undefined;
      throw thrown;
    }
  }

  private constructor(
    tree: PatternNode,
    private readonly flags: string,
  ) {
    this.start = this.partOf(tree)(ACCEPT);
  }

  /** One for each class, escape and plain character. */
  get characterTests(): RegExp[] {
    return [...this.tests.values()];
  }

  private add(state: State): number {
    if (this.states.length > MAX_STATES) throw new NotRegular();
    return this.states.push(state) - 1;
  }

  private partOf(node: PatternNode): Part {
    if (node.type === "Quantifier") return this.repeated(this.partOf(node.element), node.min, node.max);
    if (node.type === "Alternative") {
      const parts = node.elements.map((element) => this.partOf(element));
      return (next) => parts.reduceRight((after, part) => part(after), next);
    }
    const { raw } = node;
    if (node.type === "Assertion" && (raw === "^" || raw === "$"))
      return (next) => this.add({ anchor: raw, next: [next] });
    if (node.type === "Assertion" || node.type === "Backreference" || (node.type === "Group" && node.modifiers))
      throw new NotRegular();
    if ("alternatives" in node) {
      const options = node.alternatives.map((alternative) => this.partOf(alternative));
      return (next) => this.add({ next: options.map((part) => part(next)) });
    }
    const reads = cached(this.tests, raw, () => new RegExp(`^${raw}$`, this.flags));
    return (next) => this.add({ reads, next: [next] });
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

  private closure(from: Iterable<number>, isStart: boolean, isEnd: boolean): number[] {
    const reached = new Set(from);
    for (const index of reached) {
      const { reads, anchor, next } = this.states[index] as State;
      if (!reads && (anchor !== "^" || isStart) && (anchor !== "$" || isEnd)) for (const it of next) reached.add(it);
    }
    // A pattern is not anchored: what has matched once has matched.
    if (reached.has(ACCEPT)) return [ACCEPT];
    const waits = (index: number): boolean => !!this.states[index]?.reads || this.states[index]?.anchor === "$";
    return [...reached].filter(waits).sort((a, b) => a - b);
  }

  get initial(): number[] {
    return this.closure([this.start], true, false);
  }

  after(current: readonly number[], character: string): number[] {
    if (current[0] === ACCEPT) return [ACCEPT];
    const moved = current.flatMap((index) => {
      const { reads, next } = this.states[index] as State;
      return reads?.test(character) ? next : [];
    });
    return this.closure([...moved, this.start], false, false);
  }

  /** Whether a string that ends here matches. */
  accepts(current: readonly number[], isEmpty: boolean): boolean {
    return this.closure(current, isEmpty, true)[0] === ACCEPT;
  }

  /** What every longer string gives, where that is already sure. */
  fate(current: readonly number[]): boolean | undefined {
    return current.length === 0 ? false : current[0] === ACCEPT ? true : undefined;
  }
}
