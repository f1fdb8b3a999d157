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
const ONE_CHARACTER =
  /\[(?:\\.|[^\]\\])*\]|\\(?:u\{\w+\}|ud[89ab]\w\w\\ud[c-f]\w\w|u\w{4}|x\w\w|c\w|p\{[^}]*\}|.)|./isuy;
const REPEAT = /(?:([*+?])|\{(\d+)(,?)(\d*)\})\??/y;

class NotRegular extends Error {}

/**
 * A pattern as a finite automaton. It only parses the structure: what a class or an escape matches is left to the
 * engine's own `RegExp`, one character at a time.
 */
export class Automaton {
  private readonly states: State[] = [{ next: [] }];
  private readonly start: number;
  private readonly source: string;
  private readonly tests = new Map<string, RegExp>();
  private at = 0;

  /** Undefined for a pattern with lookarounds, back references or word boundaries, or one that is too large. */
  static of(pattern: RegExp): Automaton | undefined {
    try {
      return /^[is]*u$/.test(pattern.flags) ? new Automaton(pattern) : undefined;
    } catch (thrown) {
      if (thrown instanceof NotRegular) return undefined;
      throw thrown;
    }
  }

  private constructor(private readonly pattern: RegExp) {
    this.source = pattern.source;
    this.start = this.choice()(ACCEPT);
  }

  /** One for each class, escape and plain character. */
  get characterTests(): RegExp[] {
    return [...this.tests.values()];
  }

  private add(state: State): number {
    if (this.states.length > MAX_STATES) throw new NotRegular();
    return this.states.push(state) - 1;
  }

  private take(expected: RegExp): RegExpExecArray | null {
    expected.lastIndex = this.at;
    const match = expected.exec(this.source);
    this.at += match?.[0].length ?? 0;
    return match;
  }

  private choice(): Part {
    const options: Part[][] = [[]];
    while (this.at < this.source.length && !this.take(/\)/y)) {
      if (this.take(/\|/y)) options.push([]);
      else options.at(-1)?.push(this.repeated(this.single()));
    }
    return (next) => this.add({ next: options.map((parts) => parts.reduceRight((after, part) => part(after), next)) });
  }

  private single(): Part {
    if (this.take(/\((?:\?:|\?<[^=!][^>]*>|(?!\?))/y)) return this.choice();
    if (this.take(/\(|\\[1-9bBk]/y)) throw new NotRegular();
    const [text] = this.take(ONE_CHARACTER) as RegExpExecArray;
    if (text === "^" || text === "$") return (next) => this.add({ anchor: text, next: [next] });
    const reads = this.tests.get(text) ?? new RegExp(`^${text}$`, this.pattern.flags);
    this.tests.set(text, reads);
    return (next) => this.add({ reads, next: [next] });
  }

  private repeated(part: Part): Part {
    const match = this.take(REPEAT);
    if (!match) return part;
    const [, sign, from, comma, to] = match;
    const least = sign ? Number(sign === "+") : Number(from);
    const isEndless = sign ? sign !== "?" : comma === "," && to === "";
    const most = sign ? 1 : Number(to || from);
    return (next) => {
      let first = next;
      if (isEndless) {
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
