import type { ParsedDocument } from "../../../diagnostics/place.js";
import { entriesOf, isObject, type Json, objectFrom } from "../../../json/value.js";
import { keywordOf } from "../../../schema/keywords.js";
import { type Held, mapSubschemas, SchemaNode } from "../../../schema/node.js";

/** Annotations that a check reads: for advice, to name a branch, and to show in place of a pattern. */
const KEPT = ["format", "title", "examples"];

/**
 * The reference graph as JSON, so that a browser validates by the very schema that the command does. It is a list of nodes,
 * the root first, in which a subschema is its position.
 */
export function packSchema(root: SchemaNode): Json[] {
  const positions = new Map([[root, 0]]);
  const positionOf = (node: SchemaNode): number => positions.get(node) ?? positions.set(node, positions.size).size - 1;
  const packed: Json[] = [];
  for (const node of positions.keys()) {
    const keywords = [...node.keywords].filter(([name]) => !keywordOf(name).annotation || KEPT.includes(name));
    const entries = keywords.map(([name, value]): [string, Json] => {
      const held = mapSubschemas<SchemaNode, number>(name, value, positionOf);
      return [name, held instanceof Map ? objectFrom(held) : held];
    });
    packed.push(node.always ?? objectFrom(entries));
  }
  return packed;
}

export function unpackSchema(document: ParsedDocument): SchemaNode {
  const unpack = ([name, value]: [string, Json]): [string, Held<SchemaNode>] => {
    const held = keywordOf(name).holds === "map" && isObject(value) ? new Map(entriesOf(value)) : value;
    return [name, mapSubschemas(name, held as Held<number>, (position) => nodes[position] as SchemaNode)];
  };
  const nodes: SchemaNode[] = (document.value as Json[]).map((it) => {
    const node = new SchemaNode(
      { document, pointer: "" },
      () => new Map(isObject(it) ? entriesOf(it).map(unpack) : []),
    );
    if (typeof it === "boolean") node.always = it;
    return node;
  });
  return nodes[0] as SchemaNode;
}
