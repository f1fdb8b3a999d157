import { type Json, jsonEqual } from "../json/value.js";
import { keywordOf } from "./keywords.js";
import { type KeywordValue, type SchemaNode, subschemasOf } from "./node.js";

/** The keywords of a node that can change a verdict. */
export function constraintsOf(node: SchemaNode): string[] {
  return [...node.keywords.keys()].filter((name) => !keywordOf(name).annotation);
}

/** Whether a schema plainly accepts everything. */
export function acceptsAll(node: SchemaNode): boolean {
  const { core } = node;
  return core.always ?? constraintsOf(core).length === 0;
}

type Pair = [SchemaNode, SchemaNode];

/** Compares what can be compared at once, and leaves the pairs of subschemas in `pending`. */
function matchValues(name: string, a: KeywordValue | undefined, b: KeywordValue | undefined, pending: Pair[]): boolean {
  if (a === undefined || b === undefined) return a === b;
  if (keywordOf(name).holds === "data" || typeof a === "string" || typeof b === "string") {
    return jsonEqual(a as Json, b as Json);
  }
  const left = subschemasOf(name, a);
  if (left.length !== subschemasOf(name, b).length) return false;
  const right = a instanceof Map && b instanceof Map ? [...a.keys()].map((key) => b.get(key)) : subschemasOf(name, b);
  return right.every((other, index) => other && pending.push([left[index] as SchemaNode, other]));
}

function allMatch(pending: Pair[]): boolean {
  // A pair that comes up again inside itself is taken as equal, which ends recursion.
  const assumed = new Set<string>();
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    const [a, b] = [pair[0].core, pair[1].core];
    if (a === b || assumed.has(`${a.id} ${b.id}`)) continue;
    assumed.add(`${a.id} ${b.id}`);
    const names = constraintsOf(a);
    if ((a.always === false) !== (b.always === false) || names.length !== constraintsOf(b).length) return false;
    if (!names.every((name) => matchValues(name, a.keywords.get(name), b.keywords.get(name), pending))) return false;
  }
  return true;
}

/** Whether two schemas state the same constraints, annotations and aliases aside. */
export function sameSchema(a: SchemaNode, b: SchemaNode): boolean {
  return allMatch([[a, b]]);
}

/** Like `sameSchema`, for the named keywords alone. */
export function sameKeywords(names: readonly string[], a: SchemaNode, b: SchemaNode): boolean {
  const pending: Pair[] = [];
  return (
    names.every((name) => matchValues(name, a.keywords.get(name), b.keywords.get(name), pending)) && allMatch(pending)
  );
}
