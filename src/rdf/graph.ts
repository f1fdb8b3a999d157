import type { Quad, Term } from "@rdfjs/types";
import { cached } from "../cache.js";

export const SH = "http://www.w3.org/ns/shacl#";
export const RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
export const RDFS = "http://www.w3.org/2000/01/rdf-schema#";
export const XSD = "http://www.w3.org/2001/XMLSchema#";
export const TYPE = `${RDF}type`;
const SUBCLASS_OF = `${RDFS}subClassOf`;
export const OWL_IMPORTS = "http://www.w3.org/2002/07/owl#imports";

/** Equal for equal terms, whichever library made them. An IRI stands for its named node. */
export function keyOf(term: Term | string): string {
  if (typeof term === "string") return term;
  // n3's terms are stored as this very text.
  const { id } = term as { id?: string };
  if (id !== undefined) return id;
  if (term.termType !== "Literal") return term.termType === "NamedNode" ? term.value : `_:${term.value}`;
  if (term.language) return `"${term.value}"@${term.language.toLowerCase()}`;
  return term.datatype.value === `${XSD}string` ? `"${term.value}"` : `"${term.value}"^^${term.datatype.value}`;
}

export function keyOfTriple({ subject, predicate, object }: Quad): string {
  return `${keyOf(subject)} ${predicate.value} ${keyOf(object)}`;
}

export function distinctTerms(terms: Term[]): Term[] {
  if (terms.length < 2) return terms;
  const byKey = new Map<string, Term>();
  for (const term of terms) byKey.set(keyOf(term), term);
  return [...byKey.values()];
}

type Pattern = Term | string | null | undefined;
type Matches = Quad[] & { size: number };

/** Up to this length, looking through a list is quicker than a set of its keys. */
const SHORT_LIST = 12;

function addTo(index: Map<string, Quad[]>, key: string, quad: Quad): void {
  const quads = index.get(key);
  if (quads) quads.push(quad);
  else index.set(key, [quad]);
}

/** Triples that no longer change. A general RDF/JS dataset builds a new indexed dataset for every match. */
export class Graph {
  readonly quads: Quad[] = [];
  private readonly bySubject = new Map<string, Quad[]>();
  private readonly byPredicate = new Map<string, Quad[]>();
  private readonly byObject = new Map<string, Quad[]>();
  /** By subject, and then by predicate. */
  private readonly values = new Map<string, Map<string, Term[]>>();

  constructor(quads: Iterable<Quad>) {
    const keysOfLong = new Map<Term[], Set<string>>();
    const isNew = (object: string, known: Term[]): boolean => {
      if (known.length < SHORT_LIST) return !known.some((term) => keyOf(term) === object);
      const keys = cached(keysOfLong, known, () => new Set(known.map(keyOf)));
      return keys.size < keys.add(object).size;
    };
    for (const quad of quads) {
      const subject = keyOf(quad.subject);
      const predicate = quad.predicate.value;
      const object = keyOf(quad.object);
      const ofSubject = cached(this.values, subject, () => new Map());
      const known = ofSubject.get(predicate);
      if (!known) ofSubject.set(predicate, [quad.object]);
      else if (isNew(object, known)) known.push(quad.object);
      else continue;
      this.quads.push(quad);
      addTo(this.bySubject, subject, quad);
      addTo(this.byPredicate, predicate, quad);
      addTo(this.byObject, object, quad);
    }
  }

  /** The triples of one index, among which are all that match. */
  candidates(subject?: Pattern, predicate?: Pattern, object?: Pattern): readonly Quad[] {
    if (subject) return this.bySubject.get(keyOf(subject)) ?? [];
    if (object) return this.byObject.get(keyOf(object)) ?? [];
    return predicate ? (this.byPredicate.get(keyOf(predicate)) ?? []) : this.quads;
  }

  match(subject?: Pattern, predicate?: Pattern, object?: Pattern): Matches {
    const [p, o] = [predicate, object].map((term) => (term ? keyOf(term) : undefined));
    const found = this.candidates(subject, predicate, object).filter(
      (quad) => (p === undefined || quad.predicate.value === p) && (o === undefined || keyOf(quad.object) === o),
    );
    return Object.assign(found, { size: found.length });
  }

  objects(subject: Pattern, predicate: Pattern): Term[] {
    if (!subject || typeof predicate !== "string") return this.match(subject, predicate).map(({ object }) => object);
    return this.values.get(keyOf(subject))?.get(predicate)?.slice() ?? [];
  }

  subjects(predicate: Pattern, object?: Pattern): Term[] {
    if (!object || typeof predicate !== "string") return this.match(null, predicate, object).map((it) => it.subject);
    const subjects: Term[] = [];
    for (const quad of this.byObject.get(keyOf(object)) ?? []) {
      if (quad.predicate.value === predicate) subjects.push(quad.subject);
    }
    return subjects;
  }

  mentions(term: Term): boolean {
    return this.bySubject.has(keyOf(term)) || this.byObject.has(keyOf(term));
  }

  /** Whether any triple holds the IRI, in any position. */
  uses(iri: string): boolean {
    return this.byPredicate.has(iri) || this.byObject.has(iri) || this.bySubject.has(iri);
  }

  /** The members of an RDF list; undefined for anything else. */
  list(head: Term): Term[] | undefined {
    const members: Term[] = [];
    for (let cell = head; cell.value !== `${RDF}nil`; ) {
      const [[first], [rest]] = [this.objects(cell, `${RDF}first`), this.objects(cell, `${RDF}rest`)];
      if (!first || !rest || members.push(first) > this.quads.length) return undefined;
      cell = rest;
    }
    return members;
  }

  /** The keys of a class and of all below it. */
  subclassesOf(type: Term | string): Set<string> {
    const classes = new Set([keyOf(type)]);
    if (!this.byPredicate.has(SUBCLASS_OF)) return classes;
    for (const key of classes) for (const below of this.subjects(SUBCLASS_OF, key)) classes.add(keyOf(below));
    return classes;
  }

  isInstanceOf(node: Term, type: Term): boolean {
    const types = this.objects(node, TYPE);
    const classes = types.length > 0 ? this.subclassesOf(type) : undefined;
    return types.some((it) => classes?.has(keyOf(it)));
  }

  instancesOf(type: Term | string): Term[] {
    return [...this.subclassesOf(type)].flatMap((key) => this.subjects(TYPE, key));
  }
}
