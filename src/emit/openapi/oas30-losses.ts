import { isNumber } from "../../json/exact-number.js";
import type { SchemaNode } from "../../schema/node.js";
import { acceptsAll } from "../../schema/same-schema.js";
import { components } from "../../schema/walk.js";

const UNSAYABLE = ["propertyNames", "unevaluatedProperties", "unevaluatedItems"];

/** Whether `contains` asks for at least one item. */
export function demandsItem(node: SchemaNode): boolean {
  return node.has("contains") && node.data("minContains") !== 0;
}

/** The keywords of one schema that OpenAPI 3.0 has no words for. */
export function unsayableIn(node: SchemaNode): string[] {
  const lost = UNSAYABLE.filter((name) => node.has(name) && !acceptsAll(node.child(name) as SchemaNode));
  if (node.members("patternProperties").size > 0) lost.push("patternProperties");
  if (node.members("properties").has("$ref")) lost.push("properties");
  if (node.list("prefixItems").length > 0) lost.push("prefixItems");
  if (node.has("contains") && Number(node.data("minContains")) > 1) lost.push("minContains");
  if (node.has("contains") && isNumber(node.data("maxContains"))) lost.push("maxContains");
  if (node.has("$ref") && !node.ref) lost.push("$ref");
  return lost;
}

/** The schemas that accept more in 3.0 than they should, by a keyword of their own or of a schema within. */
export function loosenedSchemas(roots: Iterable<SchemaNode>): Set<SchemaNode> {
  const loosened = new Set<SchemaNode>();
  for (const { members } of components(roots, (node) => node.children)) {
    const isLoose = (node: SchemaNode): boolean =>
      unsayableIn(node).length > 0 || node.children.some((child) => loosened.has(child));
    if (members.some(isLoose)) for (const node of members) loosened.add(node);
  }
  return loosened;
}
