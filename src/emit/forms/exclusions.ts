import { type Json, objectFrom } from "../../json/value.js";
import { isScalar } from "./alternatives.js";
import { type EffectiveSchema, effectiveOf } from "./effective-schema.js";
import { fieldsOf, isPlain } from "./fields.js";
import { areDisjoint, markersOf } from "./markers.js";
import { allOf, anyOf, outlineOf } from "./outline.js";

/** Whether checking a value of this effective schema goes no deeper than its own members. */
function isShallow(effective: EffectiveSchema): boolean {
  return isScalar(effective) || (effective.kind === "object" && fieldsOf(effective).every(isPlain));
}

/** A quick test that every value of an effective schema passes, where there is one. */
export function guardsOf(effective: EffectiveSchema): Json[] {
  const markers = [...effective.properties].filter(
    ([name]) => markersOf(effective).has(name) && effective.required.includes(name),
  );
  if (markers.length === 0) return [];
  const outlines = markers.slice(0, 2).map(([name, node]) => [name, outlineOf(effectiveOf(node), 1)] as const);
  return [{ properties: objectFrom(outlines) }];
}

/**
 * For each alternative, the values that it leaves to another, so that a `oneOf` of them means their `anyOf`. An
 * exclusion checks a value again, which in a recursive type would double the work at every level. So deep alternatives
 * give way to shallow ones, and to each other only after a look at their constants.
 * @param views of the alternatives, in their order
 */
export function exclusionsOf(
  alternatives: readonly EffectiveSchema[],
  views: readonly Json[],
  isRelaxed: boolean,
): Json[] {
  // A relaxed view also accepts values without its constants.
  const guards = (effective: EffectiveSchema): Json[] => (isRelaxed ? [] : guardsOf(effective));
  // A subtype accepts nothing that its object does not.
  const counting = alternatives.filter(({ narrowing }) => !narrowing.subtype);
  const shallow = counting.filter(isShallow);
  const byPrecedence = [...new Set([...shallow, ...counting])];
  const viewOf = (effective: EffectiveSchema): Json => views[alternatives.indexOf(effective)] as Json;
  return alternatives.map((effective) => {
    if (effective.narrowing.subtype) return true;
    const rivals = byPrecedence
      .slice(0, byPrecedence.indexOf(effective))
      .filter((other) => !areDisjoint(other, effective));
    const quick = rivals.filter((other) => shallow.includes(other)).map(viewOf);
    const slow = rivals.filter((other) => !shallow.includes(other)).map((it) => allOf([...guards(it), viewOf(it)]));
    return anyOf(slow.length > 0 ? [...quick, allOf([...guards(effective), anyOf(slow)])] : quick);
  });
}
