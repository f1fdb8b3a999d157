/** What a shapes file says under each name, so that two files can be compared name by name. */
import type { Quad, Term } from "@rdfjs/types";
import { DataFactory } from "n3";
import { cached } from "../../cache.js";
import { Graph, keyOf, OWL_IMPORTS, RDF, SH, TYPE } from "../../rdf/graph.js";
import { QUERY_KEYWORDS, type ShapesGraph } from "../../rdf/shacl/model/shapes-graph.js";
import { prefixOf, withFullIris } from "../../rdf/sparql/prefixes.js";
import { everyToken, iriOf, isPrefixedName, isWord, QueryFault, tokensOf } from "../../rdf/sparql/tokens.js";

/** Their values are parts of the file, and not terms of the data. */
const REFERRING = new RegExp(
  `^${SH}(node|property|not|and|or|xone|qualifiedValueShape|target|sparql|rule|condition|\\w*[vV]alidator|prefixes|declare|parameter|group|filterShape)$`,
);

export class Definitions {
  /** The file's triples, with each query made to declare the prefixes that it took from its file. */
  readonly graph: Graph;
  /** The prefixes that its queries leave to the data. */
  readonly openPrefixes = new Set<string>();
  /** The triples whose object is a part of the file. */
  readonly references = new Set<Quad>();
  private readonly outlines = new Map<string, string>();

  constructor(readonly file: ShapesGraph) {
    this.graph = new Graph(file.graph.quads.map((quad) => this.selfContained(quad)));
    const { graph, references } = this;
    for (const quad of graph.quads) {
      const { predicate, object } = quad;
      const isTargetType = predicate.value === TYPE && file.queryKeywordOf(object);
      const isList = graph.objects(object, `${RDF}first`).length > 0;
      if (REFERRING.test(predicate.value) || predicate.value === OWL_IMPORTS || isTargetType) references.add(quad);
      else if (isList && object.termType === "NamedNode") references.add(quad);
    }
    for (const { predicate, object } of references) {
      const holdsShapes = REFERRING.test(predicate.value) || predicate.value === `${RDF}rest`;
      for (const quad of holdsShapes ? graph.match(object) : [])
        if (/^(first|rest)$/.test(quad.predicate.value.replace(RDF, "")) && quad.object.value !== `${RDF}nil`)
          references.add(quad);
    }
  }

  private selfContained(quad: Quad): Quad {
    const keyword = QUERY_KEYWORDS.find((it) => quad.predicate.value === SH + it);
    if (!keyword) return quad;
    const { prefixes } = this.file.querySource(quad.subject, keyword);
    try {
      const tokens = everyToken(tokensOf(quad.object.value));
      const own = tokens.filter((_, index) => isWord(tokens[index - 1], "PREFIX")).map(prefixOf);
      const taken = new Set(
        tokens
          .filter(isPrefixedName)
          .map(prefixOf)
          .filter((it) => !own.includes(it)),
      );
      const lines = [...taken].map((name) => {
        const namespace = iriOf(withFullIris(tokensOf(`${name}:`), prefixes)[0]);
        if (namespace === undefined) this.openPrefixes.add(name);
        return namespace === undefined ? "" : `\nPREFIX ${name}: <${namespace}>`;
      });
      const head = lines.join("");
      const text = DataFactory.literal(`${head}\n${quad.object.value}`);
      return head ? DataFactory.quad(quad.subject as never, quad.predicate as never, text) : quad;
    } catch (thrown) {
      // It is refused in the merged file as it is in its own.
      if (thrown instanceof QueryFault) return quad;
      throw thrown;
    }
  }

  /** The IRIs that it defines in SHACL, or refers to as if it did. */
  names(): string[] {
    const named = (terms: Term[]): string[] => [
      ...new Set(terms.filter((it) => it.termType === "NamedNode").map(keyOf)),
    ];
    const isShacl = ({ predicate, object }: Quad): boolean =>
      (predicate.value === TYPE ? object : predicate).value.startsWith(SH);
    const subjects = this.graph.quads.filter(isShacl).map(({ subject }) => subject);
    return named([...subjects, ...[...this.references].map(({ object }) => object)]);
  }

  /** The triples of some nodes, with those of the blank nodes in them. */
  quadsOf(...nodes: (Term | string)[]): Quad[] {
    const reached = new Set(nodes.map(keyOf));
    const quads: Quad[] = [];
    for (const key of reached) {
      for (const quad of this.graph.match(key)) {
        quads.push(quad);
        if (quad.object.termType === "BlankNode") reached.add(keyOf(quad.object));
      }
    }
    return quads;
  }

  /** A node's triples, whatever their order and the labels of their blank nodes. */
  private outlineOf(key: string): string {
    return cached(this.outlines, key, () => {
      // A blank node that holds itself is equal to no other.
      this.outlines.set(key, `${this.file.turtle.file} ${key}`);
      const lines = this.graph.match(key).map(({ predicate, object }) => {
        const value =
          object.termType === "BlankNode" ? `[${this.outlineOf(keyOf(object))}]` : JSON.stringify(keyOf(object));
        // What such a shape counts depends on the shapes beside it.
        const home = predicate.value === `${SH}qualifiedValueShapesDisjoint` ? this.file.turtle.file : "";
        return `${predicate.value} ${value}${home}`;
      });
      return lines.sort().join(";");
    });
  }

  /** Equal in two files where a name means the same in both, down to all that it refers to. */
  meaningOf(iri: string): string {
    const reached = new Set([iri]);
    for (const name of reached) {
      for (const quad of this.quadsOf(name))
        if (this.references.has(quad) && quad.object.termType === "NamedNode") reached.add(quad.object.value);
    }
    return [...reached]
      .sort()
      .map((name) => `${name} ${this.outlineOf(name)}`)
      .join("\n");
  }
}
