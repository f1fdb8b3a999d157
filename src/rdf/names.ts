import type { Term } from "@rdfjs/types";
import { previewJson } from "../json/stringify.js";
import { XSD } from "./graph.js";
import type { PropertyPath } from "./shacl/model/path.js";

const SIGNS = { sequence: "/", alternative: "|", zeroOrMore: "*", oneOrMore: "+", zeroOrOne: "?", inverse: "^" };
const MAX_LEVELS = 8;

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
  path(path: PropertyPath, level = 0): string {
    if (path.kind === "predicate") return this.curie(path.iri);
    if (path.kind === "illFormed") return "?";
    const [parts, sign] = [
      path.parts.map((it) => (level < MAX_LEVELS ? this.path(it, level + 1) : "…")),
      SIGNS[path.kind],
    ];
    const text = "/|".includes(sign) ? parts.join(sign) : sign === "^" ? sign + parts[0] : parts[0] + sign;
    return level === 0 ? text : `(${text})`;
  }
}
