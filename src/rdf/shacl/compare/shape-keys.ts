// Keys that are equal where two shapes say the same, whatever their names, order, layout and wording.
import type { Term } from "@rdfjs/types";
import { cached, once } from "../../../cache.js";
import { components } from "../../../schema/walk.js";
import { keyOf, RDFS, SH } from "../../graph.js";
import type { PropertyPath } from "../model/path.js";
import { type Constraint, levelOf, type ShaclShape, type Statement } from "../model/shape.js";
import { QUERY_KEYWORDS, type ShapesGraph } from "../model/shapes-graph.js";
import { wordsOfQuery } from "./query-key.js";

const WORDING = new Set([
  ...["message", "name", "description", "group", "labelTemplate", "prefixes", ...QUERY_KEYWORDS].map((it) => SH + it),
  ...["label", "comment", "seeAlso"].map((it) => RDFS + it),
]);

/** Gives each text a number, so that a key stays short however much it stands for. */
export class KeyTable {
  private readonly numbers = new Map<string, number>();

  keyOf(...parts: unknown[]): string {
    return `#${cached(this.numbers, JSON.stringify(parts), () => this.numbers.size)}`;
  }
}

export function keyOfPath(path: PropertyPath): string {
  if (path.kind === "predicate") return `<${path.iri}>`;
  const parts = path.parts.map(keyOfPath);
  return `${path.kind}(${path.kind === "alternative" ? parts.sort() : parts})`;
}

/** Those that the engine applies. */
export const constraintsOf = ({ isActive, pathNodes, constraints }: ShaclShape): Constraint[] =>
  isActive && pathNodes.length < 2 ? constraints.filter(({ hasEffect }) => hasEffect) : [];

const sorted = (keys: string[]): string[] => [...new Set(keys)].sort();

/** The keys of one file. Two files' keys can be compared if they share the table. */
export class ShapeKeys {
  private readonly shapes = new Map<ShaclShape, string>();
  private readonly recursive = new Set<ShaclShape>();
  private readonly nodes = new Map<string, string>();
  private readonly constraints = new Map<Constraint, string>();

  constructor(
    readonly file: ShapesGraph,
    private readonly table: KeyTable,
  ) {}

  /** What the file's `sh:rule`s add to a graph before its shapes see it. Empty without rules. */
  get inference(): string {
    const { file } = this;
    // Rules run in the order of the file where `sh:order` does not decide, so these are not sorted.
    const rules = file.targeting.flatMap(({ node, targets }) =>
      file
        .values(node, "rule")
        .map((rule) => [
          sorted(targets.map((it) => this.ofStatement(it))),
          file.values(node, "order").map(keyOf),
          this.ofNode(rule),
        ]),
    );
    return rules.length > 0 ? this.table.keyOf(rules) : "";
  }

  /** Whether applying it can come back to it. */
  isRecursive(shape: ShaclShape): boolean {
    this.ofShape(shape);
    return this.recursive.has(shape);
  }

  ofShape(start: ShaclShape): string {
    const inner = (shape: ShaclShape): ShaclShape[] =>
      this.shapes.has(shape)
        ? []
        : constraintsOf(shape).flatMap(({ shapes, siblings = [] }) => [...shapes, ...siblings].map(this.file.shapeOf));
    for (const { members, cyclic } of this.shapes.has(start) ? [] : components([start], inner)) {
      if (this.shapes.has(members[0] as ShaclShape)) continue;
      for (const shape of members) this.shapes.set(shape, `circle of ${members.length}`);
      // Each round looks one shape deeper. Two circles that differ at all differ within their joint size.
      for (let round = cyclic ? 2 * members.length : 1; round > 0; round--) {
        const keys = members.map((shape) => {
          const constraints = constraintsOf(shape).map((it) => this.spell(it));
          return this.table.keyOf(shape.level, shape.path && keyOfPath(shape.path), sorted(constraints));
        });
        for (const [index, shape] of members.entries()) this.shapes.set(shape, keys[index] as string);
      }
      if (cyclic) for (const shape of members) this.recursive.add(shape);
    }
    return this.shapes.get(start) as string;
  }

  ofConstraint(constraint: Constraint): string {
    for (const it of [...constraint.shapes, ...(constraint.siblings ?? [])]) this.ofShape(this.file.shapeOf(it));
    return cached(this.constraints, constraint, () => this.spell(constraint));
  }

  /** Of a target, or of a constraint that holds neither shapes nor a list. */
  ofStatement({ keyword, parameter, query }: Statement): string {
    if (!query) {
      const isDescribed = keyword === "expression" || keyword === "target";
      return this.table.keyOf(keyword, isDescribed ? this.ofNode(parameter) : keyOf(parameter));
    }
    const calls = query.calls.map((given) => Object.entries(given).map(([name, term]) => [name, term && keyOf(term)]));
    const levels = this.file.values(query.holder, "severity").map(levelOf);
    return this.table.keyOf(
      this.ofQuery(
        query.holder,
        calls.flat().map(([name]) => name as string),
      ),
      calls,
      levels,
    );
  }

  private spell(constraint: Constraint): string {
    const { keyword, parameter, members, shapes, siblings = [], flags = "" } = constraint;
    const keysOf = (terms: Term[]): string[] =>
      terms.map((it) => this.shapes.get(this.file.shapeOf(it)) as string).sort();
    if (/^(node|property|not|and|or|xone)$/.test(keyword)) return this.table.keyOf(keyword, keysOf(shapes));
    if (/^(in|languageIn|closed)$/.test(keyword)) return this.table.keyOf(keyword, sorted((members ?? []).map(keyOf)));
    if (shapes.length > 0) return this.table.keyOf(keyword, parameter.value, keysOf(shapes), keysOf(siblings));
    return this.table.keyOf(this.ofStatement(constraint), flags);
  }

  private ofQuery(holder: Term, parameters: string[] = []): string {
    const { file } = this;
    const words = wordsOfQuery(file.querySource(holder), [
      ...parameters,
      ...file.parametersOf(holder).map(({ name }) => name),
    ]);
    const functions = words.flatMap((word) => {
      const iri = word.slice(1, -1);
      return word.startsWith("<") && file.queryKeywordOf(iri)
        ? this.ofNode(file.graph.match(iri)[0]?.subject as Term)
        : [];
    });
    // Such a query can read anything in the file, even a message.
    const itself = words.includes("?shapesGraph") ? this.ofWholeFile() : "";
    return this.table.keyOf(words, functions, itself);
  }

  private readonly ofWholeFile = once((): string => {
    const labels = new Map<string, number>();
    const nameOf = (term: Term): string | number =>
      term.termType === "BlankNode" ? cached(labels, term.value, () => labels.size) : keyOf(term);
    return this.table.keyOf(this.file.graph.quads.map((it) => [it.subject, it.predicate, it.object].map(nameOf)));
  });

  /** All that the file says of a node, for what the model of shapes does not read: rules, expressions, functions. */
  private ofNode(node: Term): string {
    const name = keyOf(node);
    const known = this.nodes.get(name);
    if (known !== undefined) return known;
    // A node that leads back to itself is met there by its name, or a blank one by its place in the file.
    this.nodes.set(name, node.termType === "BlankNode" ? `${this.ofWholeFile()} ${this.nodes.size}` : name);
    const said = this.file.graph
      .match(node)
      .filter(({ predicate }) => !WORDING.has(predicate.value))
      .map(({ predicate, object }) => `${predicate.value} ${this.ofNode(object)}`);
    const query = this.file.queryKeywordOf(node) && this.ofQuery(node);
    const key = this.table.keyOf(node.termType === "BlankNode" ? "" : name, said.sort(), query);
    this.nodes.set(name, key);
    return key;
  }
}
