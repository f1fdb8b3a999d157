import { cached } from "../../cache.js";
import type { Automaton, Lookaround, State } from "./automaton.js";
import { ALWAYS, type Diagram, Diagrams, NEVER, TooComplex } from "./diagrams.js";

/** Where a run stands after some text. Equal positions are the same object. */
export interface Position {
  id: number;
  isStart: boolean;
  /** What the rest of the text has to be, as a function of "this state leads to a match". */
  rest: Diagram;
  /** The same for each lookbehind, which reads along from the start. */
  behind: Diagram[];
  /** By character. "" is the end of the text. */
  after: Map<string, Position>;
}

const MAX_VISITS = 5_000_000;

/**
 * Reads a text with an automaton, one character at a time. A lookahead makes it an alternating automaton: the text must
 * go on in this way AND (NOT) in that. So a position is a Boolean function of states, and not just a set of them.
 */
export class Run {
  readonly initial: Position;
  private readonly diagrams = new Diagrams();
  private readonly positions = new Map<string, Position>();
  private visits = 0;

  constructor(private readonly automaton: Automaton) {
    const behind = automaton.lookbehinds.map(({ start }) => this.diagrams.variable(start));
    this.initial = this.positionOf(true, this.diagrams.variable(automaton.start), behind);
  }

  private positionOf(isStart: boolean, rest: Diagram, behind: Diagram[]): Position {
    const make = (): Position => ({ id: this.positions.size, isStart, rest, behind, after: new Map() });
    return cached(this.positions, `${isStart} ${rest} ${behind}`, make);
  }

  /** Throws `TooComplex` once it has been too much work. */
  after(from: Position, character: string): Position {
    return this.fate(from) === undefined ? cached(from.after, character, () => this.read(from, character)) : from;
  }

  /** Whether a text that ends here matches. */
  accepts(position: Position): boolean {
    return this.after(position, "").rest === ALWAYS;
  }

  /** What every longer text gives, where that is already sure. */
  fate({ rest }: Position): boolean | undefined {
    return rest === NEVER ? false : rest === ALWAYS ? true : undefined;
  }

  private read(from: Position, character: string): Position {
    const { diagrams, automaton } = this;
    const verdicts = new Map<Lookaround, Diagram>();
    const verdictOf = (around: Lookaround): Diagram => {
      if (!around.isBehind) return follow(around.start);
      const sofar = from.behind[automaton.lookbehinds.indexOf(around)] as Diagram;
      return diagrams.substitute(sofar, (index) => follow(index, around));
    };
    /** @param ending the lookbehind whose match has to end before this character */
    const follow = (first: number, ending?: Lookaround): Diagram => {
      let result = NEVER;
      // On what condition each state is reached without reading. One is looked at again when its condition widens.
      const conditions = new Map([[first, ALWAYS]]);
      const due = new Set([first]);
      for (const index of due) {
        if (++this.visits > MAX_VISITS) throw new TooComplex();
        due.delete(index);
        const { reads, anchor, looks, isFinal, behind, next } = automaton.states[index] as State;
        const mustEnd = behind !== undefined && behind === ending;
        let condition = conditions.get(index) as Diagram;
        if (isFinal && (!behind || mustEnd)) result = diagrams.or(condition, result);
        if (reads && !mustEnd && character !== "" && reads.test(character))
          result = diagrams.or(diagrams.choose(condition, diagrams.variable(next[0] as number), NEVER), result);
        if (reads || (anchor === "^" && !from.isStart) || (anchor === "$" && character !== "")) continue;
        if (looks) {
          const [ifMatched, ifNot] = looks.isNegated ? [NEVER, condition] : [condition, NEVER];
          condition = diagrams.choose(cached(verdicts, looks.around, verdictOf), ifMatched, ifNot);
        }
        for (const it of next) {
          const before = conditions.get(it) ?? NEVER;
          conditions.set(it, diagrams.or(before, condition));
          if (conditions.get(it) !== before) due.add(it);
        }
      }
      return result;
    };
    const moved = (diagram: Diagram): Diagram => diagrams.substitute(diagram, (index) => follow(index));
    const rest = moved(from.rest);
    return this.positionOf(false, rest, rest === NEVER || rest === ALWAYS ? [] : from.behind.map(moved));
  }
}
