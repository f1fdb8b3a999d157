import type { Quad, Term } from "@rdfjs/types";
import { DataFactory } from "n3";
import type { Store } from "oxigraph";
import { BblocksError, error } from "../../diagnostics/diagnostic.js";
import { type Graph, keyOfTriple } from "../graph.js";
import { answerFromIndex } from "./answer-from-index.js";
import { Dataset, type Solution, solutionsOf } from "./dataset.js";
import type { Engine } from "./engine.js";
import { areMet } from "./needs.js";
import type { Query } from "./query.js";
import { inStableOrder } from "./stable-order.js";

export type { LoadEngine } from "./engine.js";
export type Bindings = Record<string, Term | undefined>;

/** A join without a shared variable would fill the memory before the time is up. */
const ROWS = { always: 10_000, eachTriple: 10 };
const ALL_TRIPLES = "SELECT ?s ?p ?o { ?s ?p ?o }";

const boundIn = (query: Query, bindings: Bindings): [string, Term][] =>
  query.bound.flatMap((name): [string, Term][] => (bindings[name] ? [[name, bindings[name]]] : []));

export interface SparqlOptions {
  engine: Engine;
  /** The data's, for a query that uses one undeclared. */
  prefixes?: Record<string, string>;
  /** What `$shapesGraph` names. */
  shapes?: Graph;
}

/**
 * Runs queries over one graph, in memory. oxigraph's WebAssembly build has no means to reach the network.
 * Throws a `BblocksError` for a query that cannot be run.
 */
export class Sparql {
  private dataset?: Dataset;
  private readonly answers = new Map<string, Solution[]>();
  private readonly mostRows: number;
  private blanksMade = 0;

  constructor(
    private readonly data: Graph,
    private readonly options: SparqlOptions,
  ) {
    this.mostRows = ROWS.always + ROWS.eachTriple * data.quads.length;
  }

  private open(): Dataset {
    const { engine, shapes } = this.options;
    this.dataset ??= new Dataset(new (engine.loadEngine().Store)(), this.data, shapes);
    return this.dataset;
  }

  /** A query is run at least once all the same, to find its mistakes. */
  private cannotMatch(query: Query): boolean {
    return query.hasRun && !areMet(query.needs, (iri) => this.data.uses(iri));
  }

  /** Undefined where the data cannot match. */
  private textOf(query: Query, bindings: Bindings): string | undefined {
    const prologue = query.prologue(this.options.prefixes ?? {});
    if (this.cannotMatch(query)) return undefined;
    const [bound, dataset] = [boundIn(query, bindings), this.open()];
    const binding = bound.length > 0 ? dataset.patternFor(bound) : "";
    return prologue + query.text(dataset, binding, this.mostRows + 1);
  }

  private send<T>(query: Query, text: string, call: (store: Store, text: string) => T): T {
    const { store } = this.open();
    try {
      const answer = call(store, text);
      query.hasRun = true;
      return answer;
    } catch (thrown) {
      const { message } = thrown as Error;
      if (thrown instanceof WebAssembly.RuntimeError || thrown instanceof RangeError) {
        this.close();
        this.options.engine.discardEngine?.();
        throw query.fault("it needs more memory than the engine has");
      }
      if (!message.startsWith("error at ")) throw query.fault(message.replace(/^./, (letter) => letter.toLowerCase()));
      throw query.syntaxFault((spread) => {
        try {
          call(store, spread);
          return "";
        } catch (again) {
          return (again as Error).message;
        }
      });
    }
  }

  private json(query: Query, text: string): string {
    return this.send(query, text, (store, it) => store.query(it, { results_format: "json" }) as string);
  }

  private requireFew(query: Query, rows: number): void {
    if (rows <= this.mostRows) return;
    const message = `this query was stopped at ${this.mostRows.toLocaleString("en")} results`;
    const hint = "look for patterns that share no variable, and so give every combination";
    throw new BblocksError(error("limit-exceeded", message, { ...query.source.place(0), hint }));
  }

  select(query: Query, bindings: Bindings = {}): Solution[] {
    if (this.cannotMatch(query)) return [];
    const fromIndex =
      query.hasRun && query.simple && answerFromIndex(query.simple, this.data, new Map(boundIn(query, bindings)));
    if (fromIndex) return fromIndex;
    const text = this.textOf(query, bindings);
    if (text === undefined) return [];
    const known = this.answers.get(text);
    if (known) {
      query.hasRun = true;
      return known;
    }
    const solutions = solutionsOf(this.json(query, text));
    this.requireFew(query, solutions.length);
    for (const row of solutions) for (const [name, term] of row) row.set(name, this.open().restore(term));
    this.answers.set(text, solutions);
    return solutions;
  }

  ask(query: Query, bindings: Bindings = {}): boolean {
    const text = this.textOf(query, bindings);
    return text !== undefined && JSON.parse(this.json(query, text)).boolean;
  }

  /** The store's triples in our terms. */
  private restored(triples: Quad[]): Quad[] {
    const fresh = new Set<string>();
    const ours = (theirs: Term): never => {
      const term = DataFactory.fromTerm(theirs as never) as Term;
      const original = this.open().restore(term);
      if (original === term && term.termType === "BlankNode") fresh.add(term.value);
      return original as never;
    };
    const quads = triples.map((it) => DataFactory.quad(ours(it.subject), ours(it.predicate), ours(it.object)));
    return inStableOrder(quads, fresh, () => {
      let node: Term;
      do node = DataFactory.blankNode(`made${this.blanksMade++}`);
      while (this.data.mentions(node));
      return node;
    });
  }

  construct(query: Query, bindings: Bindings = {}): Quad[] {
    const text = this.textOf(query, bindings);
    if (text === undefined) return [];
    const triples = this.send(query, text, (store, it) => store.query(it) as unknown as Quad[]);
    this.requireFew(query, triples.length);
    return this.restored(triples);
  }

  /** The graph after an update. Triples that it leaves alone keep their order and spelling. Nothing can be asked afterwards. */
  update(query: Query): Quad[] {
    const dataset = this.open();
    const before = dataset.storedTriples().map(keyOfTriple);
    this.send(query, this.textOf(query, {}) ?? "", (store, it) => store.update(it));
    const answer = dataset.store.query(ALL_TRIPLES, { results_format: "json" }) as string;
    const after = solutionsOf(answer).map((row) =>
      DataFactory.quad(row.get("s") as never, row.get("p") as never, row.get("o") as never),
    );
    const [had, has] = [new Set(before), new Set(after.map(keyOfTriple))];
    const kept = this.data.quads.filter((_, index) => has.has(before[index] as string));
    return [...kept, ...this.restored(after.filter((triple) => !had.has(keyOfTriple(triple))))];
  }

  /** WebAssembly memory is out of the garbage collector's sight. */
  close(): void {
    try {
      (this.dataset?.store as { free?(): void } | undefined)?.free?.();
    } catch {
      // A store that was stopped in mid-query refuses. Its memory goes with the discarded engine.
    }
    this.dataset = undefined;
  }
}
