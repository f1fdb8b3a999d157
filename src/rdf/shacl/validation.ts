import type { Term } from "@rdfjs/types";
import { cached } from "../../cache.js";
import { type Graph, keyOf } from "../graph.js";
import { SHAPES_GRAPH } from "../sparql/dataset.js";
import type { Sparql } from "../sparql/sparql.js";
import type { CompiledShape } from "./compile-shape.js";
import type { ShaclResult, Surroundings } from "./constraint.js";
import type { ShapesFile } from "./shapes-file.js";
import { focusNodesOf } from "./targets.js";
import type { Workspace } from "./workspace.js";

/** Applies one shapes file to one graph. Throws a `BblocksError` where a shape cannot be applied. */
export class Validation implements Surroundings {
  private readonly verdicts = new Map<string, boolean>();
  /** The keys of `verdicts` that say "conforms", oldest first. */
  private readonly accepted: string[] = [];
  /** For each shape that applies others, the keys of the nodes that it is being applied to. */
  private readonly open = new Map<CompiledShape, Set<string>>();

  constructor(
    private readonly file: ShapesFile,
    readonly data: Graph,
    private readonly workspace: Workspace,
    readonly sparql: Sparql = workspace.sparqlFor(data, file),
  ) {}

  readonly select: Surroundings["select"] = (query, bindings) =>
    this.sparql.select(query, { ...bindings, shapesGraph: SHAPES_GRAPH });

  readonly ask: Surroundings["ask"] = (query, bindings) =>
    this.sparql.ask(query, { ...bindings, shapesGraph: SHAPES_GRAPH });

  /** A node that a recursive shape meets again is taken to conform; what rested on that is forgotten if it does not. */
  readonly conforms = (node: Term, shape: Term): boolean => {
    const compiled = this.file.compiledShapeOf(shape);
    if (!compiled.isNested) return this.resultsOf(node, shape, true).length === 0;
    const key = `${shape.value} ${keyOf(node)}`;
    const known = this.open.get(compiled)?.has(keyOf(node)) || this.verdicts.get(key);
    if (known !== undefined) return known;
    const earlier = this.accepted.length;
    const fits = this.resultsOf(node, shape, true).length === 0;
    if (fits) this.accepted.push(key);
    else this.forgetSince(earlier);
    this.verdicts.set(key, fits);
    return fits;
  };

  targetsOf(shape: Term, targets = this.file.shapeOf(shape).targets): Term[] {
    const { file } = this;
    return this.workspace.applying({ file, shape, keyword: "target" }, () => focusNodesOf(file, targets, this));
  }

  run(): { results: ShaclResult[]; focusNodes: number } {
    const { file, workspace } = this;
    const results: ShaclResult[] = [];
    let focusNodes = 0;
    for (const { node: shape } of file.targeting) {
      for (const focus of this.targetsOf(shape)) {
        const [earlier, before] = [this.accepted.length, results.length];
        workspace.applying({ file, shape }, () => this.resultsOf(focus, shape, false, results));
        if (results.length > before) this.forgetSince(earlier);
        focusNodes++;
      }
    }
    return { results, focusNodes };
  }

  private forgetSince(earlier: number): void {
    for (const doubtful of this.accepted.splice(earlier)) this.verdicts.delete(doubtful);
  }

  resultsOf(focus: Term, shape: Term, stopsAtFirst: boolean, results: ShaclResult[] = []): ShaclResult[] {
    const { file, workspace } = this;
    const compiled = file.compiledShapeOf(shape);
    const { shape: read, valuesOf, checks, checksOfNoValue, isNested } = compiled;
    const values = valuesOf ? valuesOf(this.data, focus) : [focus];
    const open = isNested && values.length > 0 ? cached(this.open, compiled, () => new Set()) : undefined;
    if (open?.has(keyOf(focus))) return results;
    open?.add(keyOf(focus));
    for (const { keyword, parameter, component, check } of values.length > 0 ? checks : checksOfNoValue) {
      if (stopsAtFirst && results.length > 0) break;
      if (!check) {
        for (const value of values) this.resultsOf(value, parameter, stopsAtFirst, results);
        continue;
      }
      workspace.step = { file, shape, keyword, parameter, focus };
      for (const breach of check(focus, values, this)) {
        const { value, unmet } = breach;
        const causesOf = value && unmet && (() => unmet.flatMap((other) => this.firstResult(value, other) ?? []));
        const { level = read.level, path = read.pathNodes[0] } = breach;
        // Spreading the breach would take a tenth of a harvest's time.
        const { solution, messageHolders, reason } = breach;
        results.push({
          value,
          solution,
          messageHolders,
          reason,
          level,
          path,
          causesOf,
          focus,
          shape,
          keyword,
          parameter,
          component,
        });
      }
    }
    open?.delete(keyOf(focus));
    return results;
  }

  private firstResult(focus: Term, shape: Term): ShaclResult | undefined {
    return new Validation(this.file, this.data, this.workspace, this.sparql).resultsOf(focus, shape, true)[0];
  }
}
