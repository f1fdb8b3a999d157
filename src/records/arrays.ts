import { stringsOf } from "../json/value.js";
import type { SchemaNode } from "../schema/node.js";
import { basesOf } from "../schema/query/in-place.js";

export const ARRAY_HINT = "--each checks the items of an array one by one";

/** The subschema whose `type` lets no array through, if there is one. */
export function refusesArrays(root: SchemaNode): SchemaNode | undefined {
  const known = new Map<SchemaNode, SchemaNode | undefined>();
  const visit = (node: SchemaNode): SchemaNode | undefined => {
    if (known.has(node)) return known.get(node);
    if (node.has("type") && !stringsOf(node.data("type")).includes("array")) return node;
    known.set(node, undefined);
    const parts = basesOf(node).map(visit);
    const choices = ["anyOf", "oneOf"].map((name) => node.list(name).map(visit));
    const refusing = [...parts, ...choices.map((each) => (each.every(Boolean) ? each[0] : undefined))].find(Boolean);
    known.set(node, refusing);
    return refusing;
  };
  return visit(root);
}
