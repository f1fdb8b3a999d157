import type { Place } from "../../diagnostics/place.js";
import { joinPointer, valueAt } from "../../json/pointer.js";
import type { Demand } from "../../model/refusals/demands.js";
import type { Position } from "../../model/refusals/positions.js";
import type { RecordSpace } from "../../model/refusals/record-space.js";
import type { Refusal } from "../../model/refusals/search.js";
import { Slot } from "../../model/refusals/slot.js";
import { firstPredicatesOf } from "../../rdf/shacl/model/path.js";
import type { SchemaNode } from "../../schema/node.js";
import { conjunctsFitting } from "../../schema/query/in-place.js";
import { declarationsOf } from "../../schema/query/members.js";

export interface SchemaLine {
  place: Place;
  /** Whether the schema speaks of the property at all. If not, the place is that of the object. */
  isDeclared: boolean;
  /** Into the record: what the shape objects to. */
  pointer: string;
}

/** The line of the schema that lets through what a shape refuses. */
export async function schemaLineOf(space: RecordSpace, refusal: Refusal, { shape }: Demand): Promise<SchemaLine> {
  const { reasoner, root, rules } = space.setting;
  const { record, trial, result } = refusal;
  // After an uplift step, a node's place is one in the changed document.
  const isTraced = !rules.steps?.some(({ type }) => type === "jq");
  const [keys, toValue] = isTraced
    ? [await trial.keysOf({ focus: result.focus }), await trial.keysOf(result)]
    : [[], []];
  const pointer = joinPointer("", ...toValue);
  const position = space.positionIn(record, keys);
  const value = valueAt(record, joinPointer("", ...keys)) ?? null;
  const applying = conjunctsFitting(position.schemas, value, (node) => reasoner.accepts(node, value));
  const iris = shape.path ? firstPredicatesOf(shape.path) : result.path ? [result.path.value] : [];
  const routes = iris.flatMap((iri) => new Slot(applying, position.slot.outer).routesOf(iri));
  const declarations = routes.flatMap((route) => {
    const holders = route.keys.slice(0, -1).reduce((slot, key) => slot.member(key), position.slot).schemas;
    const found = declarationsOf(route.keys.length > 1 ? holders : applying, route.keys.at(-1) as string);
    return found.map((node) => ({ node, isGiven: valueAt(value, joinPointer("", ...route.keys)) !== undefined }));
  });
  const declared = declarations.find(({ isGiven }) => isGiven) ?? declarations[0];
  if (declared) return { place: declared.node.place(), isDeclared: true, pointer };
  const describing = applying.find((it) => it.has("properties"));
  let nearest: Position | undefined = position;
  while (nearest && nearest.schemas.length === 0) nearest = nearest.parent;
  const place = describing?.place("properties") ?? (nearest?.schemas[0] ?? (root as SchemaNode)).place();
  return { place, isDeclared: iris.length === 0, pointer };
}
