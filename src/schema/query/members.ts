// Which schemas apply to a member of an object, or to an item of an array.
import { stringsOf } from "../../json/value.js";
import type { SchemaNode } from "../node.js";
import { regExpOf } from "../pattern.js";
import type { Conjuncts } from "./in-place.js";

export function requiredOf(schemas: Conjuncts): string[] {
  return [...new Set(schemas.flatMap((schema) => stringsOf(schema.data("required"))))];
}

export function declaredNames(schemas: Conjuncts): string[] {
  return [...new Set(schemas.flatMap((schema) => [...schema.members("properties").keys()]))];
}

/** What `properties` says of a name. */
export function declarationsOf(schemas: Conjuncts, name: string): SchemaNode[] {
  return schemas.flatMap((schema) => schema.members("properties").get(name) ?? []);
}

/** The schemas that apply to the member of this name. Pass a `matches` with a time limit for a name from a record. */
export function schemasOfMember(
  schemas: Conjuncts,
  name: string,
  matches = (pattern: string, _holder: SchemaNode): boolean | undefined => regExpOf(pattern)?.test(name),
): SchemaNode[] {
  return schemas.flatMap((schema) => {
    const found = declarationsOf([schema], name);
    for (const [pattern, inner] of schema.members("patternProperties")) if (matches(pattern, schema)) found.push(inner);
    return found.length > 0 ? found : (schema.child("additionalProperties") ?? []);
  });
}

export function isForbidden(schemas: Conjuncts, name: string): boolean {
  return schemasOfMember(schemas, name).some(({ core }) => core.always === false);
}

export function schemasOfItem(schemas: Conjuncts, index: number): SchemaNode[] {
  return schemas.flatMap((schema) => schema.list("prefixItems")[index] ?? schema.child("items") ?? []);
}

export type Unevaluated = "unevaluatedProperties" | "unevaluatedItems";

/** Whether a schema that applies beside `root` evaluates every member or item, and leaves none to root's keyword. */
export function evaluatesAll(node: SchemaNode, root: SchemaNode, keyword: Unevaluated): boolean {
  return (
    node.has(keyword === "unevaluatedItems" ? "items" : "additionalProperties") || (node !== root && node.has(keyword))
  );
}
