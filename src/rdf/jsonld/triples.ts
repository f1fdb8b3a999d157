import type { Quad, Term } from "@rdfjs/types";
import { DataFactory } from "n3";
import { cached } from "../../cache.js";
import { isNumber } from "../../json/exact-number.js";
import type { Json } from "../../json/value.js";
import { RDF } from "../graph.js";
import type { ActiveContext, TermDefinition } from "./active-context.js";
import type { DocumentFlaw } from "./document-flaws.js";
import { isReserved } from "./keywords.js";
import { isSpeltPlainly, nativeLiteral } from "./literals.js";
import type { Path, Statement, WrittenNode } from "./trace.js";

const { blankNode, literal, namedNode, quad } = DataFactory;
const [FIRST, REST, NIL] = [namedNode(`${RDF}first`), namedNode(`${RDF}rest`), namedNode(`${RDF}nil`)];

/** What no IRI holds. */
const NOT_IN_IRI = /[\s<>"{}|^`\\]|#.*#/;
const LANGUAGE_TAG = /^[a-z]{1,8}(-[a-z\d]{1,8})*$/i;

/** A term that a value gives, and where that value stands. */
export interface Value {
  term: Term;
  path: Path;
}

/** The triples of one document as they are found, and the terms that they are made of. */
export class Triples {
  readonly statements: Statement[] = [];
  readonly nodes: WrittenNode[] = [];
  readonly flaws: DocumentFlaw[] = [];
  /** The first cell of each list. */
  readonly lists = new Set<Term>();
  /** The named graph that is being read. */
  graph?: Term;
  isInUnnamedGraph = false;
  private readonly labelled = new Map<string, Term>();
  private blanks = 0;

  /** @param hasFraction whether a whole number is written like `1.0` */
  constructor(
    private readonly hasFraction: (value: number, path: Path) => boolean,
    readonly isWrittenBack = false,
  ) {}

  add(subject: Term, predicate: Term, object: Term, property: Path, value: Path): void {
    const made: Quad = quad(subject as never, predicate as never, object as never);
    this.statements.push({ quad: made, property, value, graph: this.graph, isInUnnamedGraph: this.isInUnnamedGraph });
  }

  flaw(kind: DocumentFlaw["kind"], what: string, path: Path): undefined {
    this.flaws.push({ kind, what, path });
  }

  blank(): Term {
    return blankNode(`n${this.blanks++}`);
  }

  /**
   * @param written what `iri` was expanded from
   * @param loss what is lost if it is no IRI
   */
  resource(
    iri: string | null | undefined,
    written: string,
    path: Path,
    loss: "iri" | "node" | "datatype" | "predicate" = "iri",
  ): Term | undefined {
    if (iri === null) return undefined;
    if (iri === undefined || isReserved(iri)) return this.flaw(loss, written, path);
    if (NOT_IN_IRI.test(iri)) {
      // As in rdflib, only white space costs a node. A key with two fragments names no property at all.
      const hasSpace = /\s/.test(iri);
      const isLost = loss === "predicate" ? hasSpace || /#.*#/.test(iri) : hasSpace && !this.isWrittenBack;
      if (isLost) return this.flaw(loss, written, path);
      if (!iri.startsWith("_:")) this.flaw(hasSpace ? "iri-space" : "iri-character", written, path);
    }
    if (!iri.startsWith("_:")) return namedNode(iri);
    return cached(this.labelled, iri, () => this.blank());
  }

  /** A class, or the value of a term whose type is `@vocab`. */
  named(name: string, context: ActiveContext, path: Path, loss?: "datatype"): Term | undefined {
    const iri = context.expandName(name);
    return this.resource(iri === undefined ? context.expandId(name) : iri, name, path, loss);
  }

  literal(value: Json, type: string | undefined, language: string | null | undefined, path: Path): Term | undefined {
    if (typeof value === "string") {
      if (type !== undefined) return literal(value, namedNode(type));
      if (!language) return literal(value);
      if (/\s/.test(language)) return this.flaw("language", language, path);
      if (!LANGUAGE_TAG.test(language)) this.flaw("language-spelling", language, path);
      return literal(value, language);
    }
    if (type !== undefined && isNumber(value) && isSpeltPlainly(value, type)) this.flaw("plain-number", type, path);
    const hasFraction = type === undefined && Number.isInteger(value) && this.hasFraction(value as number, path);
    return nativeLiteral(isNumber(value) ? value : value === true, type, hasFraction);
  }

  /** A string, number or boolean, as the definition of its key has it read. */
  scalar(value: Json, term: TermDefinition | undefined, context: ActiveContext, path: Path): Term | undefined {
    const type = term?.type;
    if (typeof value === "string" && type === "@id") return this.resource(context.expandId(value), value, path);
    if (typeof value === "string" && type === "@vocab") return this.named(value, context, path);
    const language = term?.language === undefined ? context.language : term.language;
    return this.literal(value, type !== undefined && isReserved(type) ? undefined : type, language, path);
  }

  list(members: Value[], path: Path): Term {
    const head = members.reduceRight((rest: Term, { term, path: place }) => {
      const cell = this.blank();
      this.add(cell, FIRST, term, place, place);
      this.add(cell, REST, rest, path, path);
      return cell;
    }, NIL);
    this.lists.add(head);
    return head;
  }
}
