import type { Term } from "@rdfjs/types";
import { listed } from "../../../instance/sketch.js";
import { keyOf, SH, XSD } from "../../../rdf/graph.js";
import { Names } from "../../../rdf/names.js";
import type { TurtleDocument } from "../../../rdf/parse-turtle.js";
import type { Level } from "../../../rdf/shacl/constraint.js";
import { EXPECTATIONS } from "../../../rdf/shacl/describe-result.js";
import { ShapesFile } from "../../../rdf/shacl/shapes-file.js";
import { levelOf } from "../../../rdf/shacl/sparql-constraints.js";

const MOST_LEVELS = 3;
const KINDS: Record<string, string> = { IRI: "an IRI", Literal: "a literal", BlankNode: "a node without @id" };

/** A property shape in words. */
export interface ShapeRule {
  /** The properties that its path starts with. */
  iris: string[];
  /** The classes whose instances it is for. Empty where its targets do not say. */
  classes: string[];
  /** For a shape inside another: the properties whose values it is for. */
  under?: string[];
  level: Level;
  /** "at least 1 value; an IRI". */
  words: string;
  message?: string;
  /** "each schema:Person". */
  focus: string;
}

class RuleReader {
  readonly rules: ShapeRule[] = [];
  private readonly names: Names;

  constructor(private readonly file: ShapesFile) {
    this.names = new Names(file.turtle.prefixes, { sh: SH, xsd: XSD });
    for (const shape of file.targeting) this.collect(shape, this.targetOf(shape), new Set());
  }

  private targetOf(shape: Term): Pick<ShapeRule, "classes" | "focus"> {
    const { file, names } = this;
    const classes = [...file.values(shape, "targetClass"), ...file.classes.filter((it) => it.equals(shape))];
    const each = (keyword: string, words: string): string[] =>
      file.values(shape, keyword).map((it) => words + names.term(it));
    const queried = file.values(shape, "target").length > 0;
    const focus = [
      ...classes.map((it) => `each ${names.term(it)}`),
      ...each("targetSubjectsOf", "whatever has "),
      ...each("targetObjectsOf", "each value of "),
      ...each("targetNode", ""),
      ...(queried
        ? [`what the query of ${shape.termType === "NamedNode" ? names.term(shape) : "its shape"} selects`]
        : []),
    ];
    return { classes: classes.map(({ value }) => value), focus: listed(focus, "and") };
  }

  private members(shape: Term, keyword: string): Term[] {
    return this.file.values(shape, keyword).flatMap((head) => this.file.graph.list(head) ?? []);
  }

  private firstSteps(path: Term, level = 0): string[] {
    if (path.termType === "NamedNode") return [path.value];
    const repeated = ["zeroOrMorePath", "oneOrMorePath", "zeroOrOnePath"].flatMap((it) => this.file.values(path, it));
    const parts = [
      ...this.members(path, "alternativePath"),
      ...repeated,
      ...(this.file.graph.list(path) ?? []).slice(0, 1),
    ];
    return level > MOST_LEVELS ? [] : parts.flatMap((part) => this.firstSteps(part, level + 1));
  }

  /** The paths in a shape's own choices, such as "a licence or conditions of access". */
  private chosenAmong(shape: Term): Term[] {
    const branches = [...this.members(shape, "or"), ...this.members(shape, "xone")];
    return branches
      .flatMap((it) => [it, ...this.file.values(it, "property")])
      .flatMap((it) => this.file.values(it, "path"));
  }

  private collect(shape: Term, place: Pick<ShapeRule, "classes" | "focus" | "under">, above: Set<string>): void {
    const { file, names } = this;
    if (above.has(keyOf(shape)) || above.size > 2 * MOST_LEVELS || !file.isActive(shape)) return;
    const [path] = file.values(shape, "path");
    const iris = (path ? [path] : this.chosenAmong(shape)).flatMap((it) => this.firstSteps(it));
    const phrases = path ? this.phrasesOf(shape, 0) : this.choicesOf(shape, 0);
    const messages = file.values(shape, "message");
    const message = (messages.find((it) => "language" in it && /^(en\b|$)/i.test(it.language)) ?? messages[0])?.value;
    if (iris.length > 0 && phrases.length > 0) {
      const along = path && path.termType !== "NamedNode" ? `along ${names.path(file.graph, path)}, ` : "";
      const level = levelOf(file.values(shape, "severity")[0]);
      this.rules.push({ ...place, iris, level, words: along + phrases.join("; "), message });
    }
    const inner = path ? { classes: [], under: iris, focus: `the values of ${names.path(file.graph, path)}` } : place;
    const parts = [...file.values(shape, "property"), ...file.values(shape, "node"), ...this.members(shape, "and")];
    for (const part of parts) this.collect(part, inner, new Set([...above, keyOf(shape)]));
  }

  /** A shape inside a sentence. */
  private sketch(shape: Term, level: number): string {
    const [path] = this.file.values(shape, "path");
    const properties = level < MOST_LEVELS ? this.file.values(shape, "property").slice(0, MOST_LEVELS + 1) : [];
    const isNamed = shape.termType === "NamedNode" && !path;
    const parts =
      isNamed || level >= MOST_LEVELS
        ? []
        : [...this.phrasesOf(shape, level + 1), ...properties.map((it) => this.sketch(it, level + 1))];
    const words = parts.join(" and ") || `what fits ${isNamed ? this.names.term(shape) : "a further shape"}`;
    return path ? `${this.names.path(this.file.graph, path)} with ${words}` : words;
  }

  private choicesOf(shape: Term, level: number): string[] {
    return ["or", "xone"].flatMap((keyword) =>
      this.file.values(shape, keyword).map((head) => {
        const branches = (this.file.graph.list(head) ?? []).map((it) => this.sketch(it, level));
        return `${keyword === "or" ? "either" : "exactly one of"} ${branches.join(", or ")}`;
      }),
    );
  }

  private phrasesOf(shape: Term, level: number): string[] {
    const { file, names } = this;
    const phraseOf = (keyword: string, words: string, parameter: Term): string | [] => {
      if (keyword === "or" || keyword === "xone" || (keyword === "minCount" && parameter.value === "0")) return [];
      if (keyword === "node") return this.sketch(parameter, level);
      if (keyword === "not") return `not ${this.sketch(parameter, level)}`;
      if (keyword === "and")
        return (file.graph.list(parameter) ?? []).map((it) => this.sketch(it, level)).join(" and ");
      if (keyword === "nodeKind")
        return listed(
          parameter.value
            .slice(SH.length)
            .split("Or")
            .map((it) => KINDS[it] ?? it),
        );
      if (/^(closed|uniqueLang)$/.test(keyword) && parameter.value !== "true") return [];
      const [qualifier] = file.values(shape, "qualifiedValueShape");
      const terms = (/^(in|languageIn)$/.test(keyword) && file.graph.list(parameter)) || [parameter];
      return words
        .replace("(s)", parameter.value === "1" ? "" : "s")
        .replace("%", () => listed(terms.map((it) => names.term(it))))
        .replace("fitting sh:qualifiedValueShape", () => (qualifier ? `with ${this.sketch(qualifier, level)}` : ""));
    };
    const isCount = ([keyword]: [string, string]): number => Number(/^m(in|ax)Count$/.test(keyword));
    const plain = Object.entries(EXPECTATIONS)
      .sort((a, b) => isCount(b) - isCount(a))
      .flatMap(([keyword, words]) => file.values(shape, keyword).flatMap((it) => phraseOf(keyword, words, it)));
    return [...plain, ...this.choicesOf(shape, level)];
  }
}

const known = new WeakMap<TurtleDocument, ShapeRule[]>();

/** What the targeted shapes of a file say about properties. */
export function shapeRulesOf(turtle: TurtleDocument): ShapeRule[] {
  const rules = known.get(turtle) ?? new RuleReader(new ShapesFile(turtle)).rules;
  known.set(turtle, rules);
  return rules;
}
