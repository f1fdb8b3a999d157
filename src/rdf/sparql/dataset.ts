import type { Quad, Term } from "@rdfjs/types";
import { DataFactory } from "n3";
import type { Store } from "oxigraph";
import { distinctTerms, type Graph, keyOf, RDF, XSD } from "../graph.js";

export type Solution = Map<string, Term>;

interface ResultTerm {
  type: "uri" | "bnode" | "literal";
  value: string;
  datatype?: string;
  "xml:lang"?: string;
}

/** A named graph, which no pattern of the default graph sees. It gives nodes numbers by which a query can name them. */
const INDEX = "<urn:bblocks:nodes>";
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

export function solutionsOf(answer: string): Solution[] {
  const rows: Record<string, ResultTerm>[] = JSON.parse(answer).results.bindings;
  return rows.map((row) => new Map(Object.entries(row).map(([name, term]) => [name, termOf(term)])));
}

/** The store renames blank nodes, and respells numbers and times: "01"^^xsd:int comes back as "1"^^xsd:integer. */
const isTyped = (term: Term): boolean =>
  term.termType === "Literal" && term.datatype.value !== `${XSD}string` && term.datatype.value !== `${RDF}langString`;

/** A graph inside oxigraph's store, with the way back from the store's terms to ours. */
export class Dataset {
  private readonly numbered: Term[] = [];
  private readonly numbers = new Map<string, number>();
  /** How many of `numbered` the index holds. */
  private entered = 0;
  private originals?: { byKey: Map<string, Term>; stored: Map<string, Term> };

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
    if (term.termType === "NamedNode") return writtenIri(term.value);
    if (term.termType !== "Literal") return `_:b${this.numberOf(term)}`;
    const text = JSON.stringify(term.value.replace(/\p{Cs}/gu, "\ufffd"));
    if (/^[a-z]+(-[a-z\d]+)*$/i.test(term.language)) return `${text}@${term.language}`;
    return term.datatype.value === `${XSD}string` ? text : `${text}^^${writtenIri(term.datatype.value)}`;
  }

  /** With the index's new entries, and leniently, since JSON-LD lets through IRIs with `|`, `{` or a second `#`. */
  private load(lines: string[] = []): void {
    for (; this.entered < this.numbered.length; this.entered++) {
      const written = this.written(this.numbered[this.entered] as Term);
      lines.push(`${INDEX} <urn:bblocks:${this.entered}> ${written} ${INDEX} .\n`);
    }
    if (lines.length > 0) this.store.load(lines.join(""), { format: "application/n-quads", lenient: true });
  }

  /** A graph pattern that binds variables. None of the data's text goes into it. */
  patternFor(bindings: [name: string, term: Term][]): string {
    const triples = bindings.map(([name, term]) => `${INDEX} <urn:bblocks:${this.numberOf(term)}> ?${name} .`);
    this.load();
    return `GRAPH ${INDEX} { ${triples.join(" ")} }`;
  }

  private readIndex(): NonNullable<Dataset["originals"]> {
    if (this.originals) return this.originals;
    for (const term of distinctTerms(this.data.objects(null, null).filter(isTyped))) this.numberOf(term);
    this.load();
    const query = `SELECT ?number ?node { GRAPH ${INDEX} { ?index ?number ?node } }`;
    const stored: Term[] = [];
    for (const row of solutionsOf(this.store.query(query, { results_format: "json" }) as string)) {
      stored[Number(row.get("number")?.value.split(":").at(-1))] = row.get("node") as Term;
    }
    this.originals = { byKey: new Map(), stored: new Map() };
    for (const [number, ours] of this.numbered.entries()) {
      const theirs = stored[number] ?? ours;
      this.originals.stored.set(keyOf(ours), theirs);
      if (!this.originals.byKey.has(keyOf(theirs)) || ours.equals(theirs))
        this.originals.byKey.set(keyOf(theirs), ours);
    }
    return this.originals;
  }

  /** Our term for one of the store's. */
  restore(term: Term): Term {
    return ((term.termType === "BlankNode" || isTyped(term)) && this.readIndex().byKey.get(keyOf(term))) || term;
  }

  /** The data's triples as the store has them, in the same order. */
  storedTriples(): Quad[] {
    const { stored } = this.readIndex();
    const theirs = (term: Term): never => (stored.get(keyOf(term)) ?? term) as never;
    return this.data.quads.map((quad) =>
      DataFactory.quad(theirs(quad.subject), quad.predicate as never, theirs(quad.object)),
    );
  }
}
