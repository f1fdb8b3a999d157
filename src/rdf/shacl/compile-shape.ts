import type { Check } from "./constraint.js";
import { CORE_CONSTRAINTS } from "./core-constraints.js";
import { expressionOf } from "./expressions.js";
import { type Constraint, isTrue, type ShaclShape } from "./model/shape.js";
import { type Follow, following } from "./paths.js";
import type { PreparedShapes } from "./shape-queries.js";
import { queryCheck } from "./sparql-constraints.js";

/** A shape as it is applied: compiled once, whatever the number of documents. */
export interface CompiledShape {
  shape: ShaclShape;
  valuesOf?: Follow;
  /** `sh:property` has no check: its shape's results count as they are. */
  checks: { constraint: Constraint; check?: Check }[];
  /** Whether applying it can apply other shapes, and so come back to it. */
  isNested: boolean;
}

function checkOf(file: PreparedShapes, shape: ShaclShape, constraint: Constraint): Check | undefined {
  const { keyword, parameter, query } = constraint;
  if (query) return queryCheck(file, shape, constraint, query);
  if (keyword !== "expression") return CORE_CONSTRAINTS[keyword]?.(constraint);
  const expression = expressionOf(file, parameter);
  return (_, values, surroundings) =>
    values.flatMap((value) => {
      const results = expression(value, surroundings);
      return results.length === 1 && isTrue(results[0]) ? [] : { value, messageHolders: [parameter] };
    });
}

/** Throws for one that is ill-formed. */
export function compileShape(file: PreparedShapes, shape: ShaclShape): CompiledShape {
  if (!shape.isActive || shape.pathNodes.length > 1) return { shape, checks: [], isNested: false };
  const constraints = shape.constraints.filter(({ hasEffect }) => hasEffect);
  return {
    shape,
    checks: constraints.map((constraint) => ({ constraint, check: checkOf(file, shape, constraint) })),
    valuesOf: shape.path && following(shape.path),
    isNested: constraints.some(({ keyword, shapes }) => shapes.length > 0 || keyword === "expression"),
  };
}
