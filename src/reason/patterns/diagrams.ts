/** A Boolean function of numbered variables. Within one `Diagrams`, equal functions are the same number. */
export type Diagram = number;
export const NEVER: Diagram = 0;
export const ALWAYS: Diagram = 1;

type Branch = [variable: number, ifTrue: Diagram, ifFalse: Diagram];

const MAX_OPERATIONS = 300_000;

/** Thrown where a pattern is more than an automaton can follow. */
export class TooComplex extends Error {}

/** Reduced ordered binary decision diagrams (Bryant). */
export class Diagrams {
  private readonly branches: Branch[] = [NEVER, ALWAYS].map((it) => [Number.POSITIVE_INFINITY, it, it]);
  private readonly byBranch = new Map<string, Diagram>();
  private readonly results = new Map<string, Diagram>();

  private make(...branch: Branch): Diagram {
    if (branch[1] === branch[2]) return branch[1];
    const key = branch.join();
    if (!this.byBranch.has(key)) this.byBranch.set(key, this.branches.push(branch) - 1);
    return this.byBranch.get(key) as Diagram;
  }

  variable(index: number): Diagram {
    return this.make(index, ALWAYS, NEVER);
  }

  /** If, then, else: every other operation is a case of it. */
  choose(condition: Diagram, ifTrue: Diagram, ifFalse: Diagram): Diagram {
    if (condition === ALWAYS || ifTrue === ifFalse) return ifTrue;
    if (condition === NEVER) return ifFalse;
    if (ifTrue === ALWAYS && ifFalse === NEVER) return condition;
    const key = `${condition} ${ifTrue} ${ifFalse}`;
    let result = this.results.get(key);
    if (result !== undefined) return result;
    if (this.results.size > MAX_OPERATIONS) throw new TooComplex();
    const operands = [condition, ifTrue, ifFalse];
    const first = Math.min(...operands.map((it) => (this.branches[it] as Branch)[0]));
    const side = (index: 1 | 2): Diagram => {
      const parts = operands.map((it) => (this.branches[it]?.[0] === first ? this.branches[it][index] : it));
      return this.choose(...(parts as [Diagram, Diagram, Diagram]));
    };
    result = this.make(first, side(1), side(2));
    this.results.set(key, result);
    return result;
  }

  or(a: Diagram, b: Diagram): Diagram {
    return this.choose(a, ALWAYS, b);
  }

  /** Puts a function in the place of each variable. */
  substitute(diagram: Diagram, by: (variable: number) => Diagram, done = new Map<Diagram, Diagram>()): Diagram {
    if (diagram <= ALWAYS) return diagram;
    let result = done.get(diagram);
    if (result === undefined) {
      const [variable, ifTrue, ifFalse] = this.branches[diagram] as Branch;
      result = this.choose(by(variable), this.substitute(ifTrue, by, done), this.substitute(ifFalse, by, done));
      done.set(diagram, result);
    }
    return result;
  }
}
