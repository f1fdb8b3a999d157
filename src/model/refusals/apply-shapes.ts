import type { Quad, Term } from "@rdfjs/types";
import { Graph, keyOf } from "../../rdf/graph.js";
import type { ShaclResult } from "../../rdf/shacl/constraint.js";
import type { ShaclShape } from "../../rdf/shacl/model/shape.js";
import { withInferred } from "../../rdf/shacl/rules.js";
import type { ShapesFile } from "../../rdf/shacl/shapes-file.js";
import type { Subject } from "../../rdf/shacl/subject.js";
import { Validation } from "../../rdf/shacl/validation.js";
import { Workspace } from "../../rdf/shacl/workspace.js";
import type { Engine } from "../../rdf/sparql/engine.js";
import { CONJOINING } from "./demands.js";

/** A shape with targets, in its file. */
export type Targeted = [file: ShapesFile, shape: ShaclShape];

export interface ShapeOutcome {
  focusNodes: Term[];
  /** The violations. One of `sh:node` or `sh:and` gives way to what its shapes found. */
  violations: ShaclResult[];
}

function outcomeOf(validation: Validation, workspace: Workspace, [file, { node: shape }]: Targeted): ShapeOutcome {
  const seen = new Set<string>();
  const causesOf = (result: ShaclResult): ShaclResult[] => {
    const { keyword, parameter, value } = result;
    if (!CONJOINING.test(keyword) || !value) return [result];
    if (seen.size === seen.add(`${keyOf(parameter)} ${keyOf(value)}`).size) return [];
    const shapes = keyword === "and" ? (file.graph.list(parameter) ?? []) : [parameter];
    return shapes.flatMap((it) => validation.resultsOf(value, it, false)).flatMap(causesOf);
  };
  const focusNodes = validation.targetsOf(shape);
  const violations = workspace.applying({ file, shape }, () =>
    focusNodes
      .flatMap((focus) => validation.resultsOf(focus, shape, false))
      .filter(({ level }) => level === "Violation")
      .flatMap(causesOf),
  );
  return { focusNodes, violations };
}

/** Runs the engine for some shapes only. Throws a `BblocksError` where one cannot be applied. */
export function applyShapes(subject: Subject, closure: Quad[], shapes: Targeted[], engine: Engine): ShapeOutcome[] {
  const graph = new Graph([...subject.quads, ...closure]);
  const workspace = new Workspace(engine, subject.prefixes);
  const validations = new Map<ShapesFile, Validation>();
  const apply = (targeted: Targeted): ShapeOutcome => {
    const [file] = targeted;
    const validation = validations.get(file) ?? new Validation(file, withInferred(file, graph, workspace), workspace);
    validations.set(file, validation);
    return outcomeOf(validation, workspace, targeted);
  };
  try {
    return workspace.bounded(graph.quads.length, () => shapes.map(apply));
  } finally {
    workspace.close();
  }
}
