import { memoized } from "../../../cache.js";
import { listed } from "../../../instance/sketch.js";
import type { ShapeScope } from "../../../model/property-shapes.js";
import { SH, XSD } from "../../../rdf/graph.js";
import { Names } from "../../../rdf/names.js";
import type { TurtleDocument } from "../../../rdf/parse-turtle.js";
import { EXPECTATIONS } from "../../../rdf/shacl/describe-result.js";
import { firstPredicatesOf, type PropertyPath } from "../../../rdf/shacl/model/path.js";
import {
  type Constraint,
  type Level,
  preferredMessage,
  type ShaclShape,
  withKeyword,
} from "../../../rdf/shacl/model/shape.js";
import { type ShapesGraph, shapesGraphOf } from "../../../rdf/shacl/model/shapes-graph.js";
import { queriedProperties } from "./queried-properties.js";

const MAX_LEVELS = 3;
const KINDS: Record<string, string> = { IRI: "an IRI", Literal: "a literal", BlankNode: "a node without @id" };
const COUNTS_FIRST = [...new Set(["minCount", "maxCount", ...Object.keys(EXPECTATIONS)])];

/** A property shape in words. */
export interface ShapeRule extends ShapeScope {
  level: Level;
  /** "at least 1 value; an IRI". Empty where only the message can say it. */
  words: string;
  /** As SPARQL writes it. */
  path?: string;
  message?: string;
  /** "each schema:Person". */
  focus: string;
}

type Scope = Pick<ShapeRule, "classes" | "focus" | "under">;

/** Whether a path is steps or choices of properties, which a reader without SPARQL can follow. */
const isPlain = (path: PropertyPath): boolean =>
  path.kind === "predicate" || (/^(sequence|alternative)$/.test(path.kind) && path.parts.every(isPlain));

/** A message has gaps, such as `{?value}`, that only a result fills. */
const withoutGaps = (message: string | undefined): string | undefined => message?.replace(/\{[?$]\w+\}/g, "…");

class RuleReader {
  readonly rules: ShapeRule[] = [];
  private readonly names: Names;

  constructor(private readonly file: ShapesGraph) {
    this.names = new Names(file.turtle.prefixes, { sh: SH, xsd: XSD });
    for (const shape of file.targeting) this.collect(shape, this.targetOf(shape), []);
  }

  private targetOf({ node, targets }: ShaclShape): Scope {
    const each = (keyword: string, words: string): string[] =>
      withKeyword(targets, keyword).map((it) => words + this.names.term(it.parameter));
    const name = node.termType === "NamedNode" ? this.names.term(node) : "its shape";
    const focus = [
      ...each("targetClass", "each "),
      ...each("targetSubjectsOf", "whatever has "),
      ...each("targetObjectsOf", "each value of "),
      ...each("targetNode", ""),
      ...(withKeyword(targets, "target").length > 0 ? [`what the query of ${name} selects`] : []),
    ];
    return {
      classes: withKeyword(targets, "targetClass").map((it) => it.parameter.value),
      focus: listed(focus, "and"),
    };
  }

  private inside({ constraints }: ShaclShape, ...keywords: string[]): ShaclShape[] {
    return withKeyword(constraints, ...keywords).flatMap(({ shapes }) => shapes.map(this.file.shapeOf));
  }

  private collect(shape: ShaclShape, place: Scope, above: ShaclShape[]): void {
    const { path, level } = shape;
    if (above.includes(shape) || above.length > 2 * MAX_LEVELS || !shape.isActive) return;
    // A shape without a path is about those in its choices, such as "a licence or conditions of access".
    const about = path
      ? [shape]
      : this.inside(shape, "or", "xone").flatMap((it) => [it, ...this.inside(it, "property")]);
    const iris = about.flatMap((it) => (it.path ? firstPredicatesOf(it.path) : []));
    const rule = { ...place, iris, level, message: withoutGaps(shape.message), path: path && this.names.path(path) };
    const words = this.wordsOf(shape, above.length === 0);
    if (words !== undefined && (path || iris.length > 0)) this.rules.push({ ...rule, words });
    else if (words !== undefined && above.length === 0) {
      const holders = withKeyword(shape.targets, "targetObjectsOf").map((it) => it.parameter.value);
      this.rules.push({ ...rule, iris: holders, words });
    }
    for (const constraint of shape.constraints) this.collectQuery(constraint, rule);
    const inner = path ? { classes: [], under: iris, focus: `the values of ${this.names.path(path)}` } : place;
    for (const part of this.inside(shape, "property", "node", "and")) this.collect(part, inner, [...above, shape]);
  }

  /** Undefined for a shape that demands nothing by itself. */
  private wordsOf(shape: ShaclShape, isTargeted: boolean): string | undefined {
    const { path, message } = shape;
    // The parts of a shape without a path are rules of their own.
    const constraints = shape.constraints.filter(({ keyword }) => path || !/^(node|and)$/.test(keyword));
    const phrases = (path || isTargeted ? this.phrasesOf({ ...shape, constraints }, 0) : this.choicesOf(shape, 0)).join(
      "; ",
    );
    if (phrases === "") return undefined;
    if (!path || path.kind === "predicate") return phrases;
    return message && !isPlain(path) ? "" : `along ${this.names.path(path)}, ${phrases}`;
  }

  /** For `sh:sparql`, and for a constraint of a component that the file defines. */
  private collectQuery({ query, hasEffect, place }: Constraint, ofShape: Omit<ShapeRule, "words">): void {
    if (!query || !hasEffect) return;
    const message = withoutGaps(preferredMessage(this.file.values(query.holder, "message"))) ?? ofShape.message;
    const iris = ofShape.path ? ofShape.iris : queriedProperties(this.file.querySource(query.holder), message);
    const unexplained = ({ file, line } = place()): string =>
      `what the query at ${file.split("/").at(-1)}:${line} checks`;
    this.rules.push({ ...ofShape, iris, message, words: message ? "" : unexplained() });
  }

  /** A shape inside a sentence. */
  private sketch(shape: ShaclShape, level: number): string {
    const { node, path } = shape;
    const properties = this.inside(shape, "property").slice(0, MAX_LEVELS + 1);
    const isNamed = node.termType === "NamedNode" && !path;
    const parts =
      isNamed || level >= MAX_LEVELS
        ? []
        : [...this.phrasesOf(shape, level + 1), ...properties.map((it) => this.sketch(it, level + 1))];
    const words = parts.join(" and ") || `what fits ${isNamed ? this.names.term(node) : "a further shape"}`;
    return path ? `${this.names.path(path)} with ${words}` : words;
  }

  private sketches({ shapes }: Constraint, level: number): string[] {
    return shapes.map((it) => this.sketch(this.file.shapeOf(it), level));
  }

  private choicesOf({ constraints }: ShaclShape, level: number): string[] {
    return withKeyword(constraints, "or", "xone").map(
      (it) => `${it.keyword === "or" ? "either" : "exactly one of"} ${this.sketches(it, level).join(", or ")}`,
    );
  }

  private phrasesOf(shape: ShaclShape, level: number): string[] {
    const phraseOf = (constraint: Constraint): string | [] => {
      const { keyword, parameter, members = [parameter] } = constraint;
      if (keyword === "or" || keyword === "xone" || (keyword === "minCount" && parameter.value === "0")) return [];
      // A query of the shape itself is a rule of its own.
      if (keyword === "sparql" && level === 0) return [];
      if (/^(closed|uniqueLang)$/.test(keyword) && parameter.value !== "true") return [];
      const inner = this.sketches(constraint, level).join(" and ");
      if (/^(node|and|not)$/.test(keyword)) return keyword === "not" ? `not ${inner}` : inner;
      const kinds = parameter.value.slice(SH.length).split("Or");
      if (keyword === "nodeKind") return listed(kinds.map((it) => KINDS[it] ?? it));
      return (EXPECTATIONS[keyword] as string)
        .replace("(s)", parameter.value === "1" ? "" : "s")
        .replace("%", () => listed(members.map((it) => this.names.term(it))))
        .replace("fitting sh:qualifiedValueShape", () => inner && `with ${inner}`);
    };
    return [...withKeyword(shape.constraints, ...COUNTS_FIRST).flatMap(phraseOf), ...this.choicesOf(shape, level)];
  }
}

/** What the targeted shapes of a file say about properties. */
export const shapeRulesOf = memoized((turtle: TurtleDocument) => new RuleReader(shapesGraphOf(turtle)).rules);

/** The classes whose instances a file's shapes are for. */
export function targetClassesOf(turtle: TurtleDocument): { name: string; iri: string }[] {
  const names = new Names(turtle.prefixes);
  const targets = shapesGraphOf(turtle).targeting.flatMap((shape) => withKeyword(shape.targets, "targetClass"));
  return [...new Set(targets.map(({ parameter }) => parameter.value))].map((iri) => ({ name: names.curie(iri), iri }));
}
