import type { Check } from "./constraint.js";
import { CORE_CONSTRAINTS } from "./core-constraints.js";
import { expressionOf } from "./expressions.js";
import { type Constraint, isTrue, type ShaclShape } from "./model/shape.js";
import { type Follow, following } from "./paths.js";
import type { PreparedShapes } from "./shape-queries.js";
import { queryCheck } from "./sparql-constraints.js";

export interface CompiledCheck extends Pick<Constraint, "keyword" | "parameter" | "component"> {
  /** `sh:property` has none: its shape's results count as they are. */
  check: Check | undefined;
}

/** Constraints on the values as a whole. Any other of SHACL Core looks at each value. */
const COUNTS = /^(minCount|maxCount|qualifiedMinCount|qualifiedMaxCount|hasValue|equals)$/;

/** A shape as it is applied: compiled once, whatever the number of documents. */
export interface CompiledShape {
  shape: ShaclShape;
  valuesOf: Follow | undefined;
  checks: CompiledCheck[];
  /** Those that can fail where the path leads to no value, as most paths do. */
  checksOfNoValue: CompiledCheck[];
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
  if (!shape.isActive || shape.pathNodes.length > 1)
    return { shape, checks: [], checksOfNoValue: [], valuesOf: undefined, isNested: false };
  const constraints = shape.constraints.filter(({ hasEffect }) => hasEffect);
  const checks = constraints.map((constraint): CompiledCheck => {
    const { keyword, parameter, component } = constraint;
    return { keyword, parameter, component, check: checkOf(file, shape, constraint) };
  });
  return {
    shape,
    checks,
    checksOfNoValue: checks.filter(({ keyword }, at) => constraints[at]?.query || COUNTS.test(keyword)),
    valuesOf: shape.path && following(shape.path),
    isNested: constraints.some(({ keyword, shapes }) => shapes.length > 0 || keyword === "expression"),
  };
}
