import type { Term } from "@rdfjs/types";
import { DataFactory } from "n3";
import type { Store } from "oxigraph";
import { type Graph, keyOf } from "../graph.js";

export type Solution = Map<string, Term>;

interface ResultTerm {
  type: "uri" | "bnode" | "literal";
  value: string;
  datatype?: string;
  "xml:lang"?: string;
}

/** A named graph, which no pattern of the default graph sees. It gives nodes numbers by which a query can name them. */
const INDEX = "<urn:bblocks:nodes>";

/** Called at the first query, so that shapes without SPARQL do not pay for 4 MB of WebAssembly. */
export type LoadEngine = () => { Store: typeof Store };

function iriOf(text: string): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `<${text.replace(/[\p{Cc} <>"{}|^`\\]/gu, escaped).replace(/\p{Cs}/gu, "\ufffd")}>`;
}

/** Runs SELECT queries over one graph, in memory. oxigraph's WebAssembly build has no means to reach the network. */
export class Sparql {
  private store?: Store;
  private readonly numbered: Term[] = [];
  private readonly numbers = new Map<string, number>();
  /** The store renames blank nodes. */
  private blanks?: Map<string, Term>;
  private readonly answers = new Map<string, Solution[]>();

  constructor(
    private readonly data: Graph,
    private readonly loadEngine: LoadEngine,
  ) {}

  private numberOf(term: Term): number {
    const number = this.numbers.get(keyOf(term)) ?? this.numbered.push(term) - 1;
    this.numbers.set(keyOf(term), number);
    return number;
  }

  private written(term: Term): string {
    if (term.termType === "NamedNode") return iriOf(term.value);
    if (term.termType !== "Literal") return `_:b${this.numberOf(term)}`;
    const text = JSON.stringify(term.value.replace(/\p{Cs}/gu, "\ufffd"));
    return (
      text + (/^[a-z]+(-[a-z\d]+)*$/i.test(term.language) ? `@${term.language}` : `^^${iriOf(term.datatype.value)}`)
    );
  }

  private entryOf(term: Term): string {
    return `${INDEX} <urn:bblocks:${this.numberOf(term)}> ${this.written(term)} ${INDEX} .\n`;
  }

  /** Leniently, since JSON-LD lets through IRIs with `|`, `{` or a second `#`. */
  private load(store: Store, lines: string[]): void {
    store.load(lines.join(""), { format: "application/n-quads", lenient: true });
  }

  private open(): Store {
    if (this.store) return this.store;
    this.store = new (this.loadEngine().Store)();
    const lines = this.data.quads.map(
      ({ subject, predicate, object }) =>
        `${this.written(subject)} ${this.written(predicate)} ${this.written(object)} .\n`,
    );
    this.load(this.store, [...lines, ...this.numbered.map((term) => this.entryOf(term))]);
    return this.store;
  }

  private rows(query: string): Record<string, ResultTerm>[] {
    const answer = JSON.parse(this.open().query(query, { results_format: "json" }) as string);
    if (!answer.results) throw new Error("it is no SELECT query");
    return answer.results.bindings;
  }

  private termOf({ type, value, datatype, "xml:lang": language }: ResultTerm): Term {
    if (type === "uri") return DataFactory.namedNode(value);
    if (type === "literal")
      return DataFactory.literal(value, language ?? (datatype && DataFactory.namedNode(datatype)));
    this.blanks ??= new Map(
      this.rows(`SELECT * { GRAPH ${INDEX} { ?index ?number ?node } FILTER isBlank(?node) }`).map(
        ({ number, node }) => [node?.value as string, this.numbered[Number(number?.value.split(":").at(-1))] as Term],
      ),
    );
    return this.blanks.get(value) ?? DataFactory.blankNode(value);
  }

  /** A graph pattern that binds `$this` to a node. None of the data's text goes into it. */
  patternFor(focus: Term): string {
    const store = this.open();
    if (!this.numbers.has(keyOf(focus))) this.load(store, [this.entryOf(focus)]);
    return `GRAPH ${INDEX} { ${INDEX} <urn:bblocks:${this.numberOf(focus)}> $this }`;
  }

  /** Throws oxigraph's error for a query that it cannot run. */
  select(query: string): Solution[] {
    const solutions =
      this.answers.get(query) ??
      this.rows(query).map((row) => new Map(Object.entries(row).map(([name, term]) => [name, this.termOf(term)])));
    this.answers.set(query, solutions);
    return solutions;
  }

  /** WebAssembly memory is out of the garbage collector's sight. */
  close(): void {
    (this.store as { free?(): void } | undefined)?.free?.();
    this.store = undefined;
  }
}
