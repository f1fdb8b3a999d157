import type { Term } from "@rdfjs/types";
import { BblocksError, error } from "../../diagnostics/diagnostic.js";
import { distinctTerms, type Graph, keyOf } from "../graph.js";
import { Names } from "../names.js";
import { withFocusBound } from "../sparql/query.js";
import type { Solution, Sparql } from "../sparql/sparql.js";
import { CORRECTIONS } from "./corrections.js";
import { type Constraint, Library, parameterOf, type Shape } from "./library.js";
import { type Level, levelOf, type ShapesFile } from "./shapes-file.js";

export interface ShaclResult {
  level: Level;
  focus: Term;
  /** A node of the shapes graph. */
  path?: Term;
  value?: Term;
  shape: Term;
  /** The constraint's keyword, such as "minCount", and what it holds. */
  keyword: string;
  parameter: Term;
  component: Term;
  /** The variables of a SPARQL constraint, for its message. */
  solution?: Solution;
  /** For `sh:node` and `sh:or`: the first thing that the value breaks in each of the other shapes. */
  causesOf?(): ShaclResult[];
}

export interface Data {
  /** The document's triples and those of the closures. */
  graph: Graph;
  /** The document's alone. A node that only a closure mentions is no focus node. */
  own: Graph;
  sparql: Sparql;
}

/** Applies one shapes file to one document. Throws a `BblocksError` where a shape cannot be applied. */
export class Validation {
  private readonly library: Library;
  private readonly verdicts = new Map<string, boolean>();
  /** The keys of `verdicts` that say "conforms", oldest first. */
  private readonly accepted: string[] = [];
  private readonly open = new Set<string>();

  constructor(
    private readonly file: ShapesFile,
    private readonly data: Data,
  ) {
    this.library = new Library(file.graph, data.graph, (node, shape) => this.conforms(node, shape));
  }

  run(): { results: ShaclResult[]; focusNodes: number } {
    let focusNodes = 0;
    const results = this.file.targeting.flatMap((shape) => {
      try {
        const targets = this.isDeactivated(shape) ? [] : this.targetsOf(shape);
        focusNodes += targets.length;
        return targets.flatMap((focus) => {
          const earlier = this.accepted.length;
          const found = [...this.resultsOf(focus, shape)];
          if (found.length > 0) this.forgetSince(earlier);
          return found;
        });
      } catch (thrown) {
        if (thrown instanceof BblocksError) throw thrown;
        const cause = thrown instanceof RangeError ? "it or the data is nested too deeply" : (thrown as Error).message;
        throw new BblocksError(
          error("invalid-shape", `this shape cannot be applied: ${cause}`, this.file.place(shape)),
        );
      }
    });
    return { results, focusNodes };
  }

  private isDeactivated(node: Term): boolean {
    return this.file.values(node, "deactivated").some(({ value }) => value === "true");
  }

  private select(holder: Term, prepare = (query: string) => query): Solution[] {
    const query = this.file.queryOf(holder);
    try {
      return query === undefined || this.isDeactivated(holder) ? [] : this.data.sparql.select(prepare(query));
    } catch (thrown) {
      // Its lines and columns are those of the prepared query.
      const cause = (thrown as Error).message.replace(/^error at \d+:\d+: /, "").slice(0, 200);
      throw new BblocksError(
        error("invalid-shape", `this query cannot be run: ${cause}`, this.file.place(holder, "select")),
      );
    }
  }

  private targetsOf(shape: Term): Term[] {
    const { file } = this;
    const { graph, own } = this.data;
    const classes = [...file.values(shape, "targetClass"), ...file.classes.filter((it) => it.equals(shape))];
    const selected = file
      .values(shape, "target")
      .flatMap((target) => this.select(target).flatMap((row) => row.get("this") ?? []));
    const found = [
      ...classes.flatMap((type) => graph.instancesOf(type)),
      ...file.values(shape, "targetSubjectsOf").flatMap((predicate) => graph.subjects(predicate)),
      ...file.values(shape, "targetObjectsOf").flatMap((predicate) => graph.objects(null, predicate)),
      // The store answers in an order of its own, which changes from run to run.
      ...selected.sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1)),
    ];
    return distinctTerms([
      ...file.values(shape, "targetNode"),
      ...found.filter((node) => own === graph || own.mentions(node)),
    ]);
  }

  private forgetSince(earlier: number): void {
    for (const doubtful of this.accepted.splice(earlier)) this.verdicts.delete(doubtful);
  }

  /** A node that a recursive shape meets again is taken to conform; what rested on that is forgotten if it does not. */
  private conforms(node: Term, shape: Term): boolean {
    const key = `${shape.value} ${keyOf(node)}`;
    const known = this.open.has(key) || this.verdicts.get(key);
    if (known !== undefined) return known;
    const earlier = this.accepted.length;
    const [first] = this.resultsOf(node, shape);
    if (first) this.forgetSince(earlier);
    else this.accepted.push(key);
    this.verdicts.set(key, !first);
    return !first;
  }

  private *resultsOf(focus: Term, node: Term): Generator<ShaclResult> {
    const key = `${node.value} ${keyOf(focus)}`;
    const shape = this.library.shapeOf(node);
    if (shape.deactivated || this.open.has(key) || this.file.values(node, "path").length > 1) return;
    this.open.add(key);
    try {
      const values = this.library.valuesOf(shape, focus);
      for (const constraint of shape.constraints) yield* this.apply(constraint, shape, focus, values);
    } finally {
      this.open.delete(key);
    }
  }

  private *apply(
    constraint: Constraint,
    { shapeNode: shape }: Shape,
    focus: Term,
    values: Term[],
  ): Generator<ShaclResult> {
    const { file } = this;
    const { name: keyword, value: parameter } = parameterOf(constraint);
    const result = (details: Partial<ShaclResult>): ShaclResult => ({
      level: levelOf(file.values(shape, "severity")[0]),
      ...{ focus, shape, keyword, parameter, component: constraint.component.node },
      ...details,
      path: details.path ?? file.values(shape, "path")[0],
    });
    if (keyword === "property") {
      for (const value of values) yield* this.resultsOf(value, parameter);
    } else if (keyword === "node" || keyword === "or") {
      const others = keyword === "or" ? file.graph.list(parameter) : [parameter];
      for (const value of values) {
        if (!others || others.some((other) => this.conforms(value, other))) continue;
        const causesOf = (): ShaclResult[] =>
          others.flatMap((other) => new Validation(file, this.data).firstResult(value, other) ?? []);
        yield result({ value, causesOf });
      }
    } else if (keyword === "sparql") {
      for (const details of this.applyQuery(parameter, shape, focus)) yield result(details);
    } else if (CORRECTIONS.has(keyword)) {
      const surroundings = { shapes: file.graph, data: this.data.graph, conforms: this.conforms.bind(this) };
      for (const value of values)
        if (!CORRECTIONS.get(keyword)?.(value, parameter, shape, surroundings)) yield result({ value });
    } else {
      const { validate } = constraint;
      for (const value of constraint.isValidationFunctionGeneric ? values : [undefined]) {
        for (const answer of [validate?.(focus, value ?? null)].flat()) {
          if (answer !== true && answer !== undefined)
            yield result({ value, ...(typeof answer === "object" && answer) });
        }
      }
    }
  }

  private firstResult(focus: Term, shape: Term): ShaclResult | undefined {
    const [first] = this.resultsOf(focus, shape);
    return first;
  }

  private applyQuery(holder: Term, shape: Term, focus: Term): Partial<ShaclResult>[] {
    const [path] = this.file.values(shape, "path");
    const written = path && new Names().path(this.file.graph, path);
    const solutions = this.select(holder, (query) =>
      withFocusBound(query, this.data.sparql.patternFor(focus), written),
    );
    const fingerprint = (solution: Solution): string =>
      [...solution]
        .map(([name, term]) => name + keyOf(term))
        .sort()
        .join();
    // Other validators take a severity here too, though the specification has it on the shape.
    const [severity] = [holder, shape].flatMap((node) => this.file.values(node, "severity"));
    return solutions
      .toSorted((a, b) => (fingerprint(a) < fingerprint(b) ? -1 : 1))
      .map((solution) => ({
        solution,
        level: levelOf(severity),
        path: solution.get("path")?.termType === "NamedNode" ? solution.get("path") : undefined,
        value: solution.get("value") ?? (path ? undefined : focus),
      }));
  }
}
