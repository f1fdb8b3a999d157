// A file of shapes as a flat list of demands. How they are spread over named shapes no longer shows.
import { keyOf } from "../../graph.js";
import type { PropertyPath } from "../model/path.js";
import { type Constraint, type Level, levelOf, type ShaclShape, type Target } from "../model/shape.js";
import { constraintsOf, keyOfPath, type ShapeKeys } from "./shape-keys.js";

/** These judge all the values of a path together. The others judge each value alone. */
const OF_ALL_VALUES = /^(m..Count|qualified.*|hasValue|uniqueLang|equals|disjoint|lessThan.*)$/;
/** Shapes that share shapes can multiply out to any size. Beyond this depth they are compared whole. */
const MAX_DEPTH = 6;

/** One constraint, for each node that the steps lead to. */
export interface FlatConstraint {
  keys: ShapeKeys;
  steps: PropertyPath[];
  /** Where the constraint is about all the values of one more path. */
  path?: PropertyPath;
  constraint: Constraint;
  /** The shape that holds the constraint. */
  shape: ShaclShape;
  level: Level;
  /** The constraint that a result names. It is another where this one lies inside `sh:node` or `sh:and`. */
  reported: Constraint;
}

/** A demand on the nodes of one target. */
export interface Rule extends FlatConstraint {
  /** The shape with the target. */
  top: ShaclShape;
  target: Target;
  /** Equal where two rules start from the same nodes of the same graph. */
  targetKey: string;
  /** Equal where two demands are the same, whatever their targets and levels. */
  key: string;
}

/** Equal for two demands on the same values. */
export const placeKeyOf = ({ steps, path }: FlatConstraint): string =>
  `${steps.map(keyOfPath)} ${path ? keyOfPath(path) : ""}`;

/** Equal for two demands of one keyword on the same values. */
export const slotKeyOf = (demand: FlatConstraint): string => `${placeKeyOf(demand)} ${demand.constraint.keyword}`;

export const keyOfFlat = (demand: FlatConstraint): string =>
  `${placeKeyOf(demand)} ${demand.keys.ofConstraint(demand.constraint)}`;

/** What a node has to meet to conform to a shape. */
export function flatten(
  keys: ShapeKeys,
  shape: ShaclShape,
  steps: PropertyPath[] = [],
  within?: Pick<FlatConstraint, "level" | "reported">,
  open: ShaclShape[] = [],
): FlatConstraint[] {
  const { path } = shape;
  const toValues = path ? [...steps, ...(path.kind === "sequence" ? path.parts : [path])] : steps;
  return constraintsOf(shape).flatMap((constraint): FlatConstraint[] => {
    const { keyword, query } = constraint;
    const [severity] = query ? keys.file.values(query.holder, "severity") : [];
    const own = within ?? { level: severity ? levelOf(severity) : shape.level, reported: constraint };
    const inner = constraint.shapes.map(keys.file.shapeOf);
    const isOpen = (it: ShaclShape): boolean => it === shape || open.includes(it);
    if (keyword === "property" && !inner.some(isOpen) && open.length < 2 * MAX_DEPTH)
      return inner.flatMap((it) => flatten(keys, it, toValues, within, [...open, shape]));
    if (/^(node|and)$/.test(keyword) && open.length < MAX_DEPTH && !inner.some((it) => keys.isRecursive(it)))
      return inner.flatMap((it) => flatten(keys, it, toValues, own, [...open, shape]));
    // A property shape that is kept whole has levels of its own, any of which may refuse a record.
    const level = keyword === "property" && !within ? "Violation" : own.level;
    const where = query || OF_ALL_VALUES.test(keyword) ? { steps, path } : { steps: toValues };
    return [{ keys, ...where, constraint, shape, ...own, level }];
  });
}

export function rulesOf(keys: ShapeKeys): Rule[] {
  const { inference } = keys;
  return keys.file.targeting.flatMap((top) => {
    const demands = flatten(keys, top).map((it) => ({ ...it, key: keyOfFlat(it) }));
    const targets = top.targets.filter(({ keyword, query }) => keyword !== "target" || query);
    return targets.flatMap((target) => {
      const targetKey = `${inference} ${target.query ? keys.ofStatement(target) : target.keyword + keyOf(target.parameter)}`;
      return demands.map((it) => ({ ...it, top, target, targetKey }));
    });
  });
}
