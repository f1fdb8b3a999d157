import type { Quad, Term } from "@rdfjs/types";
import { cached } from "../cache.js";
import { Graph, keyOf, RDF, XSD } from "./graph.js";

const INDENT = "    ";
/** Blank nodes deeper than this get a label, so that a long chain needs no long recursion. */
const MAX_LEVELS = 40;
const BARE = new Map([
  [`${XSD}integer`, /^[-+]?\d+$/],
  [`${XSD}decimal`, /^[-+]?\d*\.\d+$/],
  [`${XSD}double`, /^[-+]?(\d+\.?\d*|\.\d+)e[-+]?\d+$/i],
  [`${XSD}boolean`, /^(true|false)$/],
]);

const isBlank = ({ termType }: Term): boolean => termType === "BlankNode";
const wellFormed = (text: string): string => text.replace(/\p{Cs}/gu, "\ufffd");

/** With what an IRI cannot hold, such as `|`, percent-encoded. */
export const escapedIri = (iri: string): string => wellFormed(iri).replace(/[\p{Cc} <>"{}|^`\\]/gu, encodeURIComponent);
/** `en_GB` is a common slip, and no language tag can be written so. */
export const languageTagOf = (language: string): string =>
  language.replace(/[^a-z\d]+/gi, "-").replace(/^[\d-]+|-$/g, "") || "und";

function literalText(term: Term & { termType: "Literal" }, iri: (value: string) => string): string {
  const text = JSON.stringify(wellFormed(term.value));
  if (term.language) return `${text}@${languageTagOf(term.language)}`;
  return term.datatype.value === `${XSD}string` ? text : `${text}^^${iri(term.datatype.value)}`;
}

const longText = (text: string): string =>
  `"""${wellFormed(text).replace(/[\\\r]|"(?="|$)/g, (it) => JSON.stringify(it).slice(1, -1))}"""`;

/** Shortens IRIs, and remembers the prefixes that it took. */
export class Curies {
  readonly used = new Map<string, string>();
  private readonly names = new Map<string, string>();

  constructor(prefixes: Record<string, string>) {
    for (const [name, iri] of Object.entries({ xsd: XSD, rdf: RDF, ...prefixes }).reverse())
      if (/^[a-z]([\w.-]*[\w-])?$/i.test(name)) this.names.set(iri, name);
  }

  of(iri: string): string | undefined {
    const cut = Math.max(iri.lastIndexOf("/"), iri.lastIndexOf("#")) + 1;
    const [namespace, local] = [iri.slice(0, cut), iri.slice(cut)];
    const name = this.names.get(namespace);
    if (name === undefined || !/^\w([\w.-]*[\w-])?$/.test(local)) return undefined;
    this.used.set(name, escapedIri(namespace));
    return `${name}:${local}`;
  }
}

class TurtleWriter {
  readonly curies: Curies;
  private readonly labels = new Map<string, string>();
  private readonly written = new Set<string>();
  /** The blank nodes that have a label, and so need a statement of their own. */
  private readonly labelled: Term[] = [];

  constructor(
    private readonly graph: Graph,
    prefixes: Record<string, string>,
    private readonly labelStart: string,
    /** Whether a text of several lines, such as a query, is written on as many, and brackets show what lies in what. */
    private readonly isForPeople = false,
  ) {
    this.curies = new Curies(prefixes);
  }

  statements(): string[] {
    const subjects = this.graph.quads.map(({ subject }) => subject);
    const tops = subjects.filter((term) => !isBlank(term) || this.uses(term) === 0);
    const texts: string[] = [];
    const write = (subject: Term): void => {
      if (this.written.has(keyOf(subject))) return;
      const name = isBlank(subject) && this.uses(subject) === 0 ? "[]" : this.name(subject);
      const body = this.body(subject, 1);
      if (body) texts.push(`${name} ${body} .\n`);
    };
    // What is left after the tops and the labelled nodes lies in a circle.
    for (const group of [tops, this.labelled, subjects]) for (const subject of group) write(subject);
    return texts;
  }

  private uses(term: Term): number {
    return this.graph.match(null, null, term).length;
  }

  private readonly iri = (value: string): string => this.curies.of(value) ?? `<${escapedIri(value)}>`;

  private name(term: Term): string {
    if (!isBlank(term)) return this.iri(term.value);
    return cached(this.labels, term.value, () => `_:${this.labelStart}${this.labelled.push(term)}`);
  }

  private body(subject: Term, level: number): string {
    this.written.add(keyOf(subject));
    const margin = `\n${INDENT.repeat(level)}`;
    const groups = new Map<string, Term[]>([[`${RDF}type`, []]]);
    for (const { predicate, object } of this.graph.match(subject))
      if (!groups.get(predicate.value)?.push(object)) groups.set(predicate.value, [object]);
    const lines = [...groups]
      .filter(([, objects]) => objects.length > 0)
      .map(([predicate, objects]) => {
        const verb = predicate === `${RDF}type` ? "a" : this.iri(predicate);
        const joint = this.isForPeople ? ` ;${margin}${verb} ` : `,${margin}${INDENT}`;
        return `${verb} ${objects.map((object) => this.object(object, level + 1)).join(joint)}`;
      });
    return lines.join(` ;${margin}`);
  }

  /** The members of a list whose cells say nothing else, and that nothing else refers to. */
  private plainList(head: Term): Term[] | undefined {
    const [members, cells]: [Term[], Term[]] = [[], []];
    for (let cell = head; cell.value !== `${RDF}nil`; ) {
      const [[first], [rest]] = [this.graph.objects(cell, `${RDF}first`), this.graph.objects(cell, `${RDF}rest`)];
      if (!first || !rest || !this.isInline(cell) || this.graph.match(cell).length > 2) return undefined;
      members.push(first);
      cells.push(cell);
      cell = rest;
    }
    for (const cell of cells) this.written.add(keyOf(cell));
    return members;
  }

  private isInline(term: Term): boolean {
    return isBlank(term) && this.uses(term) === 1 && !this.labels.has(term.value);
  }

  private object(term: Term, level: number): string {
    if (this.isForPeople && keyOf(term) === `"${term.value}"` && term.value.includes("\n")) return longText(term.value);
    if (term.termType === "Literal")
      return BARE.get(term.datatype.value)?.test(term.value) ? term.value : literalText(term, this.iri);
    if (term.value === `${RDF}nil`) return "()";
    if (!this.isInline(term) || level > MAX_LEVELS) return this.name(term);
    const members = this.plainList(term);
    const items = members?.map((member) => this.object(member, level + 1));
    if (items) {
      const isLong = this.isForPeople && items.some((it) => it.includes("\n"));
      return this.bracketed("(", items.join(isLong ? `\n${INDENT.repeat(level)}` : " "), ")", level);
    }
    const body = this.body(term, level);
    return body ? this.bracketed("[", body, "]", level) : "[]";
  }

  private bracketed(open: string, text: string, close: string, level: number): string {
    if (!this.isForPeople || !text.includes("\n")) return `${open} ${text} ${close}`;
    return `${open}\n${INDENT.repeat(level)}${text}\n${INDENT.repeat(level - 1)}${close}`;
  }
}

/**
 * Triples as Turtle, in their own order, with the prefixes that they use.
 * @param labelStart keeps the blank nodes of several graphs in one file apart
 */
export function writeTurtle(quads: Quad[], prefixes: Record<string, string> = {}, labelStart = "b"): string {
  const writer = new TurtleWriter(new Graph(quads), prefixes, labelStart);
  const statements = writer.statements();
  const head = [...writer.curies.used].map(([name, iri]) => `@prefix ${name}: <${iri}> .\n`).sort();
  return [head.join(""), ...statements].filter(Boolean).join("\n");
}

/** Several graphs as one file for people to read, each under a comment. */
export function writeTurtleSections(
  sections: { title: string; quads: Quad[] }[],
  prefixes: Record<string, string>,
): string {
  const used = new Set<string>();
  const texts = sections.flatMap(({ title, quads }, index) => {
    const writer = new TurtleWriter(new Graph(quads), prefixes, `f${index + 1}b`, true);
    const statements = writer.statements();
    for (const [name, iri] of writer.curies.used) used.add(`@prefix ${name}: <${iri}> .\n`);
    return statements.length > 0 ? [`# ${title}\n`, ...statements] : [];
  });
  return [[...used].sort().join(""), ...texts].filter(Boolean).join("\n");
}

/** A line for each statement. A relative IRI, which N-Quads cannot hold, goes through `resolve`. */
export function writeNQuads(quads: Quad[], resolve: (iri: string) => string, labelStart = "b"): string {
  const labels = new Map<string, number>();
  const iri = (value: string): string => `<${escapedIri(resolve(value))}>`;
  const text = (term: Term): string => {
    if (term.termType === "Literal") return literalText(term, iri);
    if (!isBlank(term)) return iri(term.value);
    return `_:${labelStart}${cached(labels, term.value, () => labels.size + 1)}`;
  };
  const lines = quads.map(({ subject, predicate, object, graph }) => {
    const terms =
      graph.termType === "DefaultGraph" ? [subject, predicate, object] : [subject, predicate, object, graph];
    return `${terms.map(text).join(" ")} .\n`;
  });
  return [...new Set(lines)].join("");
}
