import type { Term } from "@rdfjs/types";
import { BblocksError, error } from "../../diagnostics/diagnostic.js";
import type { Place } from "../../diagnostics/place.js";
import type { Graph } from "../graph.js";
import { type Engine, withinTime } from "../sparql/engine.js";
import { Sparql } from "../sparql/sparql.js";
import type { ShapesFile } from "./shapes-file.js";

/** The part of a shapes file that is being applied, and to what. */
export interface Step {
  file: ShapesFile;
  shape: Term;
  keyword?: string;
  parameter?: Term;
  focus?: Term;
}

const HINTS: Record<string, string> = {
  pattern: "take out the repeat within a repeat, as in (a+)+",
  sparql: "look for patterns that share no variable, and so give every combination",
};

/** What the shapes of all files share while they are applied to one document: the query stores, and the time limit. */
export class Workspace {
  step?: Step;
  private readonly stores = new Map<Graph, Sparql>();
  private readonly opened: Sparql[] = [];

  /** @param prefixes the document's */
  constructor(
    private readonly engine: Engine,
    private readonly prefixes?: Record<string, string>,
  ) {}

  sparqlFor(data: Graph, file: ShapesFile): Sparql {
    const { engine, prefixes } = this;
    const shapes = file.queriesItself ? file.graph : undefined;
    const known = shapes ? undefined : this.stores.get(data);
    if (known) return known;
    const sparql = new Sparql(data, { engine, prefixes, shapes });
    if (!shapes) this.stores.set(data, sparql);
    this.opened.push(sparql);
    return sparql;
  }

  /** Turns whatever stops a shape into a `BblocksError`. */
  applying<T>(step: Step, task: () => T): T {
    this.step = step;
    try {
      return task();
    } catch (thrown) {
      if (thrown instanceof BblocksError) throw thrown;
      const cause = thrown instanceof RangeError ? "it or the data is nested too deeply" : (thrown as Error).message;
      const place = step.file.place(step.shape, step.keyword, step.parameter);
      throw new BblocksError(error("invalid-shape", `this shape cannot be applied: ${cause}`, place));
    }
  }

  /** Throws `limit-exceeded` at the rule that was under way when the time ran out. */
  bounded<T>(triples: number, run: () => T): T {
    const culprit = (): { what: string; hint?: string } & Partial<Place> => {
      if (!this.step) return { what: "SHACL" };
      const { file, shape, keyword, parameter } = this.step;
      const what = keyword && !keyword.includes(":") ? `sh:${keyword}` : "a shape";
      const hint = HINTS[/^(target|rule)$/.test(keyword ?? "") && file.usesSparql ? "sparql" : (keyword ?? "")];
      return { what, hint, ...file.place(shape, keyword, parameter) };
    };
    return withinTime(this.engine, { triples, run, culprit });
  }

  close(): void {
    for (const sparql of this.opened) sparql.close();
  }
}
