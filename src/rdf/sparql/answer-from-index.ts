/** Answers a simple query from the graph's own index. For a small record, that costs less than loading it into the engine. */
import type { Term } from "@rdfjs/types";
import { type Graph, keyOf, XSD } from "../graph.js";
import type { Solution } from "./dataset.js";
import {
  type GraphPattern,
  NOT_SIMPLE,
  type Operand,
  type SimpleQuery,
  type Test,
  type TriplePattern,
} from "./simple-query.js";

/** Joins here are nested loops. Past this many steps, the engine's are worth their price. */
const STEPS = { always: 2000, eachTriple: 10 };

const termOf = (operand: Operand, row: Solution): Term | undefined =>
  typeof operand === "string" ? row.get(operand) : operand;
const isSame = (a: Term, b: Term): boolean => keyOf(a) === keyOf(b);

function isCompatible(left: Solution, right: Solution): boolean {
  for (const name of right.keys()) {
    const term = left.get(name);
    if (term && !isSame(term, right.get(name) as Term)) return false;
  }
  return true;
}

function areEqual(a: Term, b: Term): boolean {
  const isText = (term: Term): boolean => term.termType === "Literal" && term.datatype.value === `${XSD}string`;
  // Other literals are compared by value.
  if (a.termType === "Literal" && b.termType === "Literal" && !(isText(a) && isText(b))) throw NOT_SIMPLE;
  return isSame(a, b);
}

class Evaluation {
  private stepsLeft: number;

  constructor(private readonly graph: Graph) {
    this.stepsLeft = STEPS.always + STEPS.eachTriple * graph.quads.length;
  }

  private spend(steps: number): void {
    this.stepsLeft -= steps;
    if (this.stepsLeft < 0) throw NOT_SIMPLE;
  }

  /** Adds to `found` each way to match the triples, starting with the one of which most is known. */
  private match(triples: TriplePattern[], row: Solution, found: Solution[]): void {
    if (triples.length === 0) return void found.push(row);
    let [next, most] = [0, -1];
    triples.forEach((it, at) => {
      const known = (termOf(it[0], row) ? 4 : 0) + (termOf(it[2], row) ? 2 : 0) + (termOf(it[1], row) ? 1 : 0);
      if (known <= most) return;
      next = at;
      most = known;
    });
    const triple = triples[next] as TriplePattern;
    const rest = triples.toSpliced(next, 1);
    const subject = termOf(triple[0], row);
    const predicate = termOf(triple[1], row);
    const object = termOf(triple[2], row);
    const candidates = this.graph.candidates(subject, predicate, object);
    this.spend(candidates.length + 1);
    for (const quad of candidates) {
      const fits =
        (!predicate || isSame(predicate, quad.predicate)) &&
        (!object || isSame(object, quad.object)) &&
        (!subject || isSame(subject, quad.subject));
      if (!fits) continue;
      const extended = new Map(row);
      const isConsistent = [quad.subject, quad.predicate, quad.object].every((term, position) => {
        const operand = triple[position] as Operand;
        if (typeof operand !== "string") return true;
        const earlier = extended.get(operand);
        return earlier ? isSame(earlier, term) : extended.set(operand, term);
      });
      if (isConsistent) this.match(rest, extended, found);
    }
  }

  private joined(left: Solution, rights: Solution[]): Solution[] {
    this.spend(rights.length);
    return rights.filter((right) => isCompatible(left, right)).map((right) => new Map([...left, ...right]));
  }

  /** A group is evaluated by itself, and then joined. Only the seed reaches into it. */
  private unfiltered({ elements }: GraphPattern, seed: Solution): Solution[] {
    let rows = [seed];
    for (const element of elements) {
      if (rows.length === 0) break;
      if (element.kind === "triples") {
        const found: Solution[] = [];
        for (const row of rows) this.match(element.triples, row, found);
        rows = found;
      } else if (element.kind === "union" || element.kind === "values") {
        const rights =
          element.kind === "union"
            ? element.branches.flatMap((branch) => this.solutions(branch, seed))
            : element.terms.map((term) => new Map([[element.variable, term]]));
        rows = rows.flatMap((row) => this.joined(row, rights));
      } else if (element.kind === "optional") {
        // Its filters see the variables on its left too.
        const rights = this.unfiltered(element.pattern, seed);
        rows = rows.flatMap((row) => {
          const extended = this.filtered(this.joined(row, rights), element.pattern);
          return extended.length > 0 ? extended : [row];
        });
      } else {
        const rights = this.solutions(element.pattern, seed);
        this.spend(rows.length * rights.length);
        const removes = (row: Solution, right: Solution): boolean =>
          isCompatible(row, right) && [...right.keys()].some((name) => row.has(name));
        rows = rows.filter((row) => !rights.some((right) => removes(row, right)));
      }
    }
    return rows;
  }

  private filtered(rows: Solution[], { filters }: GraphPattern): Solution[] {
    return rows.filter((row) => filters.every((test) => this.holds(test, row)));
  }

  solutions(pattern: GraphPattern, seed: Solution): Solution[] {
    return this.filtered(this.unfiltered(pattern, seed), pattern);
  }

  /** Undefined is SPARQL's error, as of a variable without a value. */
  private holds(test: Test, row: Solution): boolean | undefined {
    switch (test.kind) {
      case "and":
      case "or": {
        const decisive = test.kind === "or";
        const results = test.tests.map((it) => this.holds(it, row));
        return results.includes(decisive) ? decisive : results.includes(undefined) ? undefined : !decisive;
      }
      case "not": {
        const result = this.holds(test.test, row);
        return result === undefined ? undefined : !result;
      }
      case "exists":
        return this.solutions(test.pattern, row).length > 0;
      case "bound":
        return row.has(test.variable);
      case "termType": {
        const term = termOf(test.operand, row);
        return term && term.termType === test.termType;
      }
      case "equal": {
        const a = termOf(test.operands[0], row);
        const b = termOf(test.operands[1], row);
        return a && b && areEqual(a, b);
      }
    }
  }
}

/** Undefined where the engine has to answer after all. */
export function answerFromIndex(query: SimpleQuery, graph: Graph, bound: Solution): Solution[] | undefined {
  try {
    const rows = new Evaluation(graph).solutions(query.where, bound).map((row) => {
      const projected: Solution = new Map();
      for (const [name, operand] of query.projection) {
        const term = termOf(operand, row) ?? termOf(operand, projected);
        if (term) projected.set(name, term);
      }
      return projected;
    });
    const textOf = (row: Solution): string => JSON.stringify([...row].map(([name, term]) => [name, keyOf(term)]));
    return query.isDistinct && rows.length > 1 ? [...new Map(rows.map((row) => [textOf(row), row])).values()] : rows;
  } catch (thrown) {
    if (thrown === NOT_SIMPLE) return undefined;
    throw thrown;
  }
}
