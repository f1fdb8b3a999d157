import type { Quad, Term } from "@rdfjs/types";
import { DataFactory } from "n3";
import type { Store } from "oxigraph";
import { cached } from "../../cache.js";
import { type Graph, keyOf, XSD } from "../graph.js";
import { isNumber, masked, unmasked } from "./masks.js";

export type Solution = Map<string, Term>;

interface ResultTerm {
  type: "uri" | "bnode" | "literal";
  value: string;
  datatype?: string;
  "xml:lang"?: string;
}

/** A named graph, which no pattern of the default graph sees. It gives nodes numbers by which a query can name them. */
const INDEX = "<urn:bblocks:nodes>";
const NUMBER = "urn:bblocks:";
export const SHAPES_GRAPH = DataFactory.namedNode("urn:bblocks:shapes");

const UNWRITABLE = /[\p{Cc}\p{Cs} <>"{}|^`\\]/u;

function writtenIri(text: string): string {
  if (!UNWRITABLE.test(text)) return `<${text}>`;
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `<${text.replace(/[\p{Cc} <>"{}|^`\\]/gu, escaped).replace(/\p{Cs}/gu, "\ufffd")}>`;
}

function termOf({ type, value, datatype, "xml:lang": language }: ResultTerm): Term {
  if (type === "uri") return DataFactory.namedNode(value);
  if (type === "bnode") return DataFactory.blankNode(value);
  return DataFactory.literal(value, language ?? (datatype && DataFactory.namedNode(datatype)));
}

const rowsOf = (answer: string): Record<string, ResultTerm>[] => JSON.parse(answer).results.bindings;

export function solutionsOf(answer: string): Solution[] {
  return rowsOf(answer).map((row) => new Map(Object.entries(row).map(([name, term]) => [name, termOf(term)])));
}

/** A graph inside oxigraph's store, with the way back from the store's terms to ours. */
export class Dataset {
  hasMasks = false;
  private readonly numbered: Term[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly spellings = new Map<string, string>();
  /** How many of `numbered` the index holds. */
  private entered = 0;
  private knowsBlankNodes = false;
  /** The store renames blank nodes. These two lead from its nodes to ours, and back. */
  private readonly ours = new Map<string, Term>();
  private readonly theirs = new Map<string, Term>();

  constructor(
    readonly store: Store,
    private readonly data: Graph,
    shapes?: Graph,
  ) {
    const linesOf = (graph: Graph | undefined, name = ""): string[] =>
      (graph?.quads ?? []).map(
        ({ subject, predicate, object }) =>
          `${this.written(subject)} ${this.written(predicate)} ${this.written(object)} ${name}.\n`,
      );
    this.load([...linesOf(data), ...linesOf(shapes, `<${SHAPES_GRAPH.value}> `)]);
  }

  private numberOf(term: Term): number {
    const key = keyOf(term);
    const number = this.numbers.get(key) ?? this.numbered.push(term) - 1;
    this.numbers.set(key, number);
    return number;
  }

  private written(term: Term): string {
    return cached(this.spellings, keyOf(term), () => this.spell(term));
  }

  private spell(term: Term): string {
    if (term.termType === "NamedNode") return writtenIri(term.value);
    if (term.termType !== "Literal") return `_:b${this.numberOf(term)}`;
    const mask = masked(term);
    if (mask !== term) {
      this.hasMasks = true;
      return this.spell(mask);
    }
    const text = JSON.stringify(term.value.replace(/\p{Cs}/gu, "\ufffd"));
    if (/^[a-z]+(-[a-z\d]+)*$/i.test(term.language)) return `${text}@${term.language}`;
    return term.datatype.value === `${XSD}string` ? text : `${text}^^${writtenIri(term.datatype.value)}`;
  }

  /** With the index's new entries, and leniently, since JSON-LD lets through IRIs with `|`, `{` or a second `#`. */
  private load(lines: string[] = []): void {
    for (; this.entered < this.numbered.length; this.entered++) {
      const written = this.written(this.numbered[this.entered] as Term);
      lines.push(`${INDEX} <${NUMBER}${this.entered}> ${written} ${INDEX} .\n`);
    }
    if (lines.length > 0) this.store.load(lines.join(""), { format: "application/n-quads", lenient: true });
  }

  /** A graph pattern that binds variables. None of the data's text goes into it. */
  patternFor(bindings: [name: string, term: Term][]): string {
    const triples = bindings.map(([name, term]) => `${INDEX} <${NUMBER}${this.numberOf(term)}> ?${name} .`);
    this.load();
    return `GRAPH ${INDEX} { ${triples.join(" ")} }`;
  }

  equalNumbers(): string[] {
    const byValue = new Map<number, Set<string>>();
    const numbers = this.data.quads.map(({ object }) => object).filter(isNumber);
    const spellingsOf = ({ value }: Term): Set<string> => cached(byValue, Number(value), () => new Set());
    for (const number of numbers) spellingsOf(number).add(this.written(number));
    const equal = numbers.filter((number) => masked(number) !== number && spellingsOf(number).size > 1);
    return [...new Set(equal.map((number) => this.written(number)))];
  }

  private readBlankNodes(): void {
    if (this.knowsBlankNodes) return;
    this.knowsBlankNodes = true;
    const query = `SELECT ?number ?node { GRAPH ${INDEX} { ${INDEX} ?number ?node } FILTER isBlank(?node) }`;
    for (const { number, node } of rowsOf(this.store.query(query, { results_format: "json" }) as string)) {
      const ours = this.numbered[Number(number?.value.slice(NUMBER.length))] as Term;
      const theirs = termOf(node as ResultTerm);
      this.theirs.set(keyOf(ours), theirs);
      this.ours.set(keyOf(theirs), ours);
    }
  }

  /** Our term for one of the store's. */
  restore(term: Term): Term {
    if (term.termType !== "BlankNode") return unmasked(term);
    this.readBlankNodes();
    return this.ours.get(keyOf(term)) ?? term;
  }

  /** The data's triples as the store has them, in the same order. */
  storedTriples(): Quad[] {
    this.readBlankNodes();
    const theirs = (term: Term): never => (this.theirs.get(keyOf(term)) ?? masked(term)) as never;
    return this.data.quads.map((quad) =>
      DataFactory.quad(theirs(quad.subject), quad.predicate as never, theirs(quad.object)),
    );
  }
}
