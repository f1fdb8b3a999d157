import type { Term } from "@rdfjs/types";
import type { Place } from "../../../diagnostics/place.js";
import { keyOf, RDF, SH, TYPE } from "../../../rdf/graph.js";
import { Names } from "../../../rdf/names.js";
import type { TurtleDocument } from "../../../rdf/parse-turtle.js";
import { type PropertyPath, predicatesOf } from "../../../rdf/shacl/model/path.js";
import type { ShaclShape } from "../../../rdf/shacl/model/shape.js";
import { QUERY_KEYWORDS, type ShapesGraph, shapesGraphOf } from "../../../rdf/shacl/model/shapes-graph.js";
import { comparedWith, triplePatternsOf } from "../../../rdf/sparql/patterns.js";
import { withFullIris } from "../../../rdf/sparql/prefixes.js";
import type { QuerySource } from "../../../rdf/sparql/query.js";
import { everyToken, iriOf, QueryFault, type Token, tokensOf, variableOf } from "../../../rdf/sparql/tokens.js";
import type { Block } from "../../../register/block.js";
import type { Effect, Name, Vocabulary } from "./vocabulary.js";

const COMPARISONS = ["equals", "disjoint", "lessThan", "lessThanOrEquals"];

/** The properties whose values a path ends at. */
function lastPredicatesOf(path: PropertyPath): string[] {
  if (path.kind === "predicate") return [path.iri];
  if (path.kind === "inverse") return [];
  return (path.kind === "sequence" ? path.parts.slice(-1) : path.parts).flatMap(lastPredicatesOf);
}

/** Whether a path needs each of its properties. */
const isChain = (path: PropertyPath): boolean =>
  path.kind === "predicate" || (/^(sequence|inverse|oneOrMore)$/.test(path.kind) && path.parts.every(isChain));

/** A query that cannot be read is for `bblocks examples` to report. */
function tokensIn({ text, prefixes }: QuerySource): Token[] {
  try {
    return withFullIris(tokensOf(text), prefixes);
  } catch (thrown) {
    if (thrown instanceof QueryFault) return [];
    throw thrown;
  }
}

class ShapesReader {
  private readonly names: Names;
  private readonly file: ShapesGraph;

  constructor(
    private readonly turtle: TurtleDocument,
    private readonly block: Block,
    private readonly vocabulary: Vocabulary,
  ) {
    this.names = new Names(turtle.prefixes);
    this.file = shapesGraphOf(turtle);
  }

  read(): void {
    const { file } = this;
    const shapes = file.shapes.filter(
      ({ node, isActive }) => isActive && !file.graph.subjects(`${SH}parameter`, node)[0],
    );
    const within = (...keywords: string[]): Set<string> => {
      const starts = shapes.flatMap(({ constraints }) => constraints.filter((it) => keywords.includes(it.keyword)));
      const nodes = new Map(starts.flatMap((it) => it.shapes).map((it) => [keyOf(it), it]));
      for (const node of nodes.values())
        for (const inner of file.shapeOf(node).constraints.flatMap((it) => it.shapes))
          if (inner.termType === "BlankNode") nodes.set(keyOf(inner), inner);
      return new Set(nodes.keys());
    };
    const [refused, optional] = [within("not"), within("or", "xone")];
    for (const shape of shapes) {
      const key = keyOf(shape.node);
      const effect = refused.has(key) ? "unwanted" : optional.has(key) ? "optional" : undefined;
      this.readShape(shape, effect);
      if (shape.path) this.readValues(shape, lastPredicatesOf(shape.path), effect, new Set());
    }
    for (const keyword of QUERY_KEYWORDS) {
      for (const holder of file.graph.subjects(SH + keyword))
        if (file.isActive(holder)) this.readQuery(file.querySource(holder, keyword));
    }
  }

  private addName(role: Name["role"], iri: string, effect: Effect | undefined, place: () => Place): void {
    const { block, turtle } = this;
    const text = this.names.curie(iri);
    const side = effect ? "shape" : "data";
    this.vocabulary.names.push({ side, block, file: turtle.file, isOwn: true, place, role, text, iri, effect });
  }

  private addConstant(
    property: string,
    term: Pick<Term, "termType" | "value">,
    holder: unknown,
    place: () => Place,
  ): void {
    const { block, turtle, vocabulary } = this;
    const kind = term.termType === "Literal" ? "text" : "iri";
    const iri = kind === "text" ? vocabulary.guess(term.value) : term.termType === "NamedNode" && term.value;
    if (!iri) return;
    const text = kind === "text" ? term.value : this.names.curie(iri);
    const mention = { side: "shape", block, file: turtle.file, isOwn: true, place } as const;
    vocabulary.constants.push({ ...mention, property, kind, text, iri, holder });
  }

  /** @param effect set for a shape that is refused, or is one of several choices */
  private readShape({ node, path, targets, constraints }: ShaclShape, effect: Effect | undefined): void {
    const counts = (keyword: string): number[] => this.file.values(node, keyword).map(({ value }) => Number(value));
    const isRequired = [...counts("minCount"), ...counts("qualifiedMinCount")].some((it) => it > 0);
    const isForbidden = counts("maxCount").includes(0);
    const ofPlainPath = isRequired ? "always-fails" : "checks-nothing";
    const ofPath = isForbidden ? "unwanted" : (effect ?? (path && isChain(path) ? ofPlainPath : "optional"));
    // A shape that only refuses is a trap for records that should not exist.
    const isTrap = constraints.length > 0 && constraints.every(({ keyword }) => keyword === "not");
    const ofTarget = isTrap ? "unwanted" : targets.length > 1 ? "optional" : "selects-nothing";
    for (const iri of path ? predicatesOf(path) : [])
      this.addName("property", iri, ofPath, () => this.file.place(node, "path"));
    for (const { keyword, parameter, place } of [...targets, ...constraints]) {
      const isClass = keyword === "targetClass" || keyword === "class";
      if (isClass) this.addConstant(TYPE, parameter, this.turtle, place);
      if (parameter.termType !== "NamedNode" || parameter.equals(node)) continue;
      if (isClass || /^target(Subjects|Objects)Of$/.test(keyword)) {
        const ofName = keyword === "class" ? (effect ?? "always-fails") : ofTarget;
        this.addName(isClass ? "class" : "property", parameter.value, ofName, place);
      } else if (COMPARISONS.includes(keyword)) this.addName("property", parameter.value, "optional", place);
    }
  }

  /** The constants that a shape, or one inside it without a path of its own, holds the values of some properties to. */
  private readValues(
    { node, constraints }: ShaclShape,
    properties: string[],
    effect: Effect | undefined,
    seen: Set<string>,
  ): void {
    if (seen.size === seen.add(keyOf(node)).size) return;
    for (const { keyword, parameter, members = [], shapes, place } of constraints) {
      for (const term of keyword === "hasValue" ? [parameter] : keyword === "in" ? members : []) {
        for (const property of properties) this.addConstant(property, term, this.turtle, place);
        if (properties.includes(TYPE) && term.termType === "NamedNode")
          this.addName(
            "class",
            term.value,
            keyword === "hasValue" && seen.size === 1 ? (effect ?? "always-fails") : "optional",
            place,
          );
      }
      for (const inner of shapes.map(this.file.shapeOf))
        if (!inner.path) this.readValues(inner, properties, effect, seen);
    }
  }

  private readQuery(source: QuerySource): void {
    const tokens = tokensIn(source);
    const placeOf =
      ({ at }: Token) =>
      () =>
        source.place(at);
    for (const { verb, object, use } of triplePatternsOf(tokens)) {
      const isTemplate = use === "template";
      const isNeeded = use === "required" && !everyToken(verb).some(({ text }) => /^[|*?!]$/.test(text));
      const effect = isTemplate ? undefined : isNeeded ? "selects-nothing" : "optional";
      const steps = everyToken(verb).flatMap((token) => {
        const iri = token.text === "a" ? TYPE : iriOf(token);
        if (iri) this.addName("property", iri, effect, placeOf(token));
        return iri ?? [];
      });
      // `a/rdfs:subClassOf*` ends at a class too.
      const property = steps.includes(TYPE) && /(type|subClassOf)$/.test(steps.at(-1) ?? "") ? TYPE : steps.at(-1);
      if (!property || everyToken(verb).some(({ text }) => text === "^" || text === "!")) continue;
      const variable = variableOf(object);
      for (const token of variable ? comparedWith(tokens, variable) : [object]) {
        const [iri, text] = [iriOf(token), /^("""|'''|"|')(.*)\1$/s.exec(token.text)?.[2]];
        if (iri && property === TYPE)
          this.addName("class", iri, variable && effect ? "optional" : effect, placeOf(token));
        const value = iri ?? text;
        if (value && !isTemplate)
          this.addConstant(property, { termType: iri ? "NamedNode" : "Literal", value }, source, placeOf(token));
      }
    }
  }
}

/** Adds the properties and classes that a file of RDF has, or describes. SHACL's own triples have none, but a rule's do. */
export function readTriples(turtle: TurtleDocument, block: Block, vocabulary: Vocabulary, isShapes = false): void {
  const names = new Names(turtle.prefixes);
  const seen = new Set<string>();
  for (const quad of turtle.quads) {
    const { subject, predicate, object } = quad;
    const isInferred = predicate.value === `${SH}predicate` || predicate.value === `${SH}object`;
    const isShacl = predicate.value.startsWith(SH) || object.value.startsWith(SH) || predicate.value === `${RDF}first`;
    for (const term of isInferred ? [object] : isShapes && isShacl ? [] : [subject, predicate, object]) {
      if (term.termType !== "NamedNode" || seen.size === seen.add(term.value).size) continue;
      const text = names.curie(term.value);
      const role = /[:/#]\p{Lu}[^/#]*$/u.test(term.value) ? "class" : "property";
      const place = () => turtle.place(quad);
      vocabulary.names.push({
        side: "data",
        block,
        file: turtle.file,
        isOwn: false,
        place,
        role,
        text,
        iri: term.value,
      });
    }
  }
}

/** Adds what the shapes of a file, and their queries, look for. */
export function readShapesFile(turtle: TurtleDocument, block: Block, vocabulary: Vocabulary): void {
  new ShapesReader(turtle, block, vocabulary).read();
  readTriples(turtle, block, vocabulary, true);
}
