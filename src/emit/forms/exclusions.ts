import { type Json, objectFrom } from "../../json/value.js";
import { isScalar } from "./alternatives.js";
import { fieldsOf, isPlain } from "./fields.js";
import { areDisjoint, markersOf } from "./markers.js";
import { allOf, anyOf, outlineOf } from "./outline.js";
import { type Shape, shapeOf } from "./shape.js";

/** Whether checking a value of this shape goes no deeper than its own members. */
function isShallow(shape: Shape): boolean {
  return isScalar(shape) || (shape.kind === "object" && fieldsOf(shape).every(isPlain));
}

/** A quick test that every value of a shape passes, where there is one. */
export function guardsOf(shape: Shape): Json[] {
  const markers = [...shape.properties].filter(([name]) => markersOf(shape).has(name) && shape.required.includes(name));
  if (markers.length === 0) return [];
  const outlines = markers.slice(0, 2).map(([name, node]) => [name, outlineOf(shapeOf(node), 1)] as const);
  return [{ properties: objectFrom(outlines) }];
}

/**
 * For each alternative, the values that it leaves to another, so that a `oneOf` of them means their `anyOf`. An
 * exclusion checks a value again, which in a recursive type would double the work at every level. So deep alternatives
 * give way to shallow ones, and to each other only after a look at their constants.
 * @param views of the alternatives, in their order
 */
export function exclusionsOf(alternatives: readonly Shape[], views: readonly Json[], isRelaxed: boolean): Json[] {
  // A relaxed view also accepts values without its constants.
  const guards = (shape: Shape): Json[] => (isRelaxed ? [] : guardsOf(shape));
  // A subtype accepts nothing that its object does not.
  const counting = alternatives.filter(({ narrowing }) => !narrowing.subtype);
  const shallow = counting.filter(isShallow);
  const byPrecedence = [...new Set([...shallow, ...counting])];
  const viewOf = (shape: Shape): Json => views[alternatives.indexOf(shape)] as Json;
  return alternatives.map((shape) => {
    if (shape.narrowing.subtype) return true;
    const rivals = byPrecedence.slice(0, byPrecedence.indexOf(shape)).filter((other) => !areDisjoint(other, shape));
    const quick = rivals.filter((other) => shallow.includes(other)).map(viewOf);
    const slow = rivals.filter((other) => !shallow.includes(other)).map((it) => allOf([...guards(it), viewOf(it)]));
    return anyOf(slow.length > 0 ? [...quick, allOf([...guards(shape), anyOf(slow)])] : quick);
  });
}
