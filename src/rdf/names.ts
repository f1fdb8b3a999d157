import type { Term } from "@rdfjs/types";
import { previewJson } from "../json/stringify.js";
import { type Graph, SH, XSD } from "./graph.js";

const REPEATS = { zeroOrMorePath: "*", oneOrMorePath: "+", zeroOrOnePath: "?" };
const MOST_LEVELS = 8;

/** Writes terms and paths as an author would. */
export class Names {
  private readonly prefixes: [name: string, iri: string][];

  /** @param prefixes of two names for one IRI, the earlier is used */
  constructor(...prefixes: Record<string, string>[]) {
    this.prefixes = prefixes.flatMap((it) => Object.entries(it));
    this.prefixes.sort(([, a], [, b]) => b.length - a.length);
  }

  curie(iri: string): string {
    const [name, start] =
      this.prefixes.find(([, it]) => it && iri.startsWith(it) && !/[/#]/.test(iri.slice(it.length))) ?? [];
    return start === undefined ? `<${iri}>` : `${name}:${iri.slice(start.length)}`;
  }

  term(term: Term): string {
    if (term.termType === "NamedNode") return this.curie(term.value);
    if (term.termType !== "Literal") return "a node without @id";
    const text = previewJson(term.value, 60);
    if (term.language) return `${text}@${term.language}`;
    if (term.datatype.value === `${XSD}string`) return text;
    return /#(integer|boolean)$/.test(term.datatype.value) ? term.value : `${text}^^${this.curie(term.datatype.value)}`;
  }

  /** In SPARQL's notation. With no prefixes, it is fit for a query. */
  path(shapes: Graph, path: Term, level = 0): string {
    if (path.termType === "NamedNode") return this.curie(path.value);
    const inner = (part: Term): string => (level < MOST_LEVELS ? this.path(shapes, part, level + 1) : "…");
    const grouped = (text: string): string => (level === 0 ? text : `(${text})`);
    const [alternatives] = shapes.objects(path, `${SH}alternativePath`);
    const steps = shapes.list(alternatives ?? path);
    if (steps) return grouped(steps.map(inner).join(alternatives ? "|" : "/"));
    for (const [name, sign] of Object.entries(REPEATS)) {
      const [repeated] = shapes.objects(path, SH + name);
      if (repeated) return grouped(inner(repeated) + sign);
    }
    const [inverted] = shapes.objects(path, `${SH}inversePath`);
    return inverted ? grouped(`^${inner(inverted)}`) : "?";
  }
}
