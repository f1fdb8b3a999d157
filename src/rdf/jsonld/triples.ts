import type { Quad, Term } from "@rdfjs/types";
import { DataFactory } from "n3";
import { cached } from "../../cache.js";
import { isNumber } from "../../json/exact-number.js";
import type { Json } from "../../json/value.js";
import { RDF } from "../graph.js";
import type { ActiveContext, TermDefinition } from "./active-context.js";
import { nativeLiteral } from "./literals.js";
import type { Path, Statement, WrittenNode } from "./trace.js";

const { blankNode, literal, namedNode, quad } = DataFactory;
const [FIRST, REST, NIL] = [namedNode(`${RDF}first`), namedNode(`${RDF}rest`), namedNode(`${RDF}nil`)];

/** What a document says and its RDF does not. */
export interface Loss {
  kind: "key" | "iri" | "nest" | "id" | "second-id" | "beside-value" | "reverse";
  /** The key, or the value. */
  what: string;
  path: Path;
}

/** A term that a value gives, and where that value stands. */
export interface Value {
  term: Term;
  path: Path;
}

/** The triples of one document as they are found, and the terms that they are made of. */
export class Triples {
  readonly statements: Statement[] = [];
  readonly nodes: WrittenNode[] = [];
  readonly losses: Loss[] = [];
  /** The named graph that is being read. */
  graph?: Term;
  private readonly labelled = new Map<string, Term>();
  private blanks = 0;

  /** @param hasFraction whether a whole number is written like `1.0` */
  constructor(private readonly hasFraction: (value: number, path: Path) => boolean) {}

  add(subject: Term, predicate: Term, object: Term, property: Path, value: Path): void {
    const made: Quad = quad(subject as never, predicate as never, object as never);
    this.statements.push({ quad: made, property, value, graph: this.graph });
  }

  lose(kind: Loss["kind"], what: string, path: Path): undefined {
    this.losses.push({ kind, what, path });
  }

  blank(): Term {
    return blankNode(`n${this.blanks++}`);
  }

  /** @param written what `iri` was expanded from */
  resource(iri: string | null | undefined, written: string, path: Path): Term | undefined {
    if (iri === null) return undefined;
    if (iri === undefined || iri[0] === "@" || /\s/.test(iri)) return this.lose("iri", written, path);
    if (!iri.startsWith("_:")) return namedNode(iri);
    return cached(this.labelled, iri, () => this.blank());
  }

  /** A class, or the value of a term whose type is `@vocab`. */
  named(name: string, context: ActiveContext, path: Path): Term | undefined {
    const iri = context.expandName(name);
    return this.resource(iri === undefined ? context.expandId(name) : iri, name, path);
  }

  literal(value: Json, type: string | undefined, language: string | null | undefined, path: Path): Term {
    if (typeof value === "string") return literal(value, type === undefined ? language || undefined : namedNode(type));
    const hasFraction = type === undefined && Number.isInteger(value) && this.hasFraction(value as number, path);
    return nativeLiteral(isNumber(value) ? value : value === true, type, hasFraction);
  }

  /** A string, number or boolean, as the definition of its key has it read. */
  scalar(value: Json, term: TermDefinition | undefined, context: ActiveContext, path: Path): Term | undefined {
    const type = term?.type;
    if (typeof value === "string" && type === "@id") return this.resource(context.expandId(value), value, path);
    if (typeof value === "string" && type === "@vocab") return this.named(value, context, path);
    const language = term?.language === undefined ? context.language : term.language;
    return this.literal(value, type?.[0] === "@" ? undefined : type, language, path);
  }

  list(members: Value[], path: Path): Term {
    return members.reduceRight((rest: Term, { term, path: place }) => {
      const cell = this.blank();
      this.add(cell, FIRST, term, place, place);
      this.add(cell, REST, rest, path, path);
      return cell;
    }, NIL);
  }
}
