/**
 * All that reaches into rdf-validate-shacl, whose version is pinned for that reason. The library reads shapes into
 * constraints and judges each constraint. Its own driver is not used: it skips SPARQL in silence, gives up after 50
 * checks of a node, and reads the SHACL vocabulary anew for every shapes file.
 */
import type { Term } from "@rdfjs/types";
import SHACLValidator from "rdf-validate-shacl";
import { type Graph, SH } from "../graph.js";

export type Path =
  Term | Path[] | { or: Path[] } | { inverse: Path } | { zeroOrOne: Path } | { zeroOrMore: Path } | { oneOrMore: Path };

export interface Shape {
  shapeNode: Term;
  deactivated: boolean;
  pathObject: Path | null;
  constraints: Constraint[];
  getValueNodes(focus: Term, data: unknown): Term[];
}

/** False, a message or an object stands for a result. */
export type Answer = boolean | undefined | string | { path?: Term; value?: Term };

export interface Constraint {
  component: { node: Term; requiredParameters: Term[] };
  /** Whether `validate` is asked for each value rather than once for the focus node. */
  isValidationFunctionGeneric?: boolean;
  /** Missing where the component does not apply to this kind of shape, or is not implemented. */
  validate?: (focus: Term, value: Term | null) => Answer | Answer[];
  getParameterValue(parameter: Term): Term;
}

interface Internals {
  $shapes: unknown;
  $data: unknown;
  factory: { clownface(options: { dataset: Graph }): unknown };
  shapesGraph: { _shapes: Map<string, Shape>; getShape(node: Term): Shape };
  nodeConformsToShape(node: Term, shape: Term): boolean;
  validateNodeAgainstShape(node: Term, shape: Term): boolean;
}

/** The library inverts single predicates only, so an inversion is moved down to them. */
function withInversionsAtLeaves(path: Path, isInverted = false): Path {
  const inner = (part: Path): Path => withInversionsAtLeaves(part, isInverted);
  if (Array.isArray(path)) return (isInverted ? path.toReversed() : path).map(inner);
  if ("termType" in path) return isInverted ? { inverse: path } : path;
  if ("inverse" in path) return withInversionsAtLeaves(path.inverse, !isInverted);
  if ("or" in path) return { or: path.or.map(inner) };
  return Object.fromEntries(Object.entries(path).map(([kind, part]) => [kind, inner(part)])) as Path;
}

let validator: Internals | undefined;
const shapesByGraph = new WeakMap<Graph, Map<string, Shape>>();

/** The one validator, turned to a shapes graph and a data graph. It serves until the next one is made. */
export class Library {
  private readonly internals: Internals;

  constructor(shapes: Graph, data: Graph, conforms: (node: Term, shape: Term) => boolean) {
    validator ??= new SHACLValidator([] as never) as unknown as Internals;
    const known = shapesByGraph.get(shapes) ?? new Map<string, Shape>();
    shapesByGraph.set(shapes, known);
    validator.shapesGraph._shapes = known;
    this.internals = Object.assign(validator, {
      $shapes: validator.factory.clownface({ dataset: shapes }),
      $data: validator.factory.clownface({ dataset: data }),
      nodeConformsToShape: conforms,
      validateNodeAgainstShape: conforms,
    });
  }

  shapeOf(node: Term): Shape {
    const { shapesGraph } = this.internals;
    const isNew = !shapesGraph._shapes.has(node.value);
    const shape = shapesGraph.getShape(node);
    if (isNew && shape.pathObject) shape.pathObject = withInversionsAtLeaves(shape.pathObject);
    return shape;
  }

  valuesOf(shape: Shape, focus: Term): Term[] {
    return shape.getValueNodes(focus, this.internals.$data);
  }
}

/** The keyword of a constraint, such as "minCount", and its value. */
export function parameterOf(constraint: Constraint): { name: string; value: Term } {
  const { node, requiredParameters } = constraint.component;
  const name = node.value.slice(SH.length, -"ConstraintComponent".length).toLowerCase();
  const parameter = requiredParameters.find(({ value }) => value.slice(SH.length).toLowerCase() === name);
  const { value } = parameter ?? (requiredParameters[0] as Term);
  return {
    name: value.slice(SH.length),
    value: constraint.getParameterValue(parameter ?? (requiredParameters[0] as Term)),
  };
}
