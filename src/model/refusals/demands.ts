import { cached, memoized } from "../../cache.js";
import type { PropertyPath } from "../../rdf/shacl/model/path.js";
import { type Constraint, levelOf, type ShaclShape } from "../../rdf/shacl/model/shape.js";
import type { ShapesGraph } from "../../rdf/shacl/model/shapes-graph.js";

/** One constraint whose breach makes a targeted shape refuse a record. */
export interface Demand {
  /** The shape with the targets. */
  targeted: ShaclShape;
  /** From one of its focus nodes to a focus node of `shape`. */
  steps: PropertyPath[];
  /** The shape that has the constraint. */
  shape: ShaclShape;
  constraint: Constraint;
}

/** All of their shapes have to hold, so each constraint in those is a demand of its own. */
export const CONJOINING = /^(property|node|and)$/;

const known = memoized((_: ShapesGraph) => new Map<ShaclShape, Demand[]>());

/** Only violations refuse a record. Beneath a `sh:node` or `sh:and`, the severity is that of the shape that has it. */
export function demandsOf(file: ShapesGraph, targeted: ShaclShape): Demand[] {
  const seen = new Set<string>();
  const within = (shape: ShaclShape, steps: PropertyPath[], isBeneath: boolean): Demand[] => {
    const key = `${shape.node.value} ${isBeneath}`;
    if (!shape.isActive || shape.pathNodes.length > 1 || seen.size === seen.add(key).size) return [];
    return shape.constraints.flatMap((constraint): Demand[] => {
      const { keyword, query, shapes, hasEffect } = constraint;
      const [severity] = query ? file.values(query.holder, "severity") : [];
      const refuses = isBeneath || (severity ? levelOf(severity) : shape.level) === "Violation";
      if (!hasEffect || !(refuses || keyword === "property")) return [];
      if (!CONJOINING.test(keyword)) return [{ targeted, steps, shape, constraint }];
      const further = shape.path ? [...steps, shape.path] : steps;
      return shapes.flatMap((it) => within(file.shapeOf(it), further, isBeneath || keyword !== "property"));
    });
  };
  return cached(known(file), targeted, () => within(targeted, [], false));
}
