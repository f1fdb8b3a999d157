import { memoized } from "../../cache.js";
import type { Json, JsonObject } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import { type Guard, guardedSubschemas } from "../../schema/query/in-place.js";
import { declaredNames, evaluatesAll } from "../../schema/query/members.js";

export const [TESTS, COVERS] = ["x-tests", "x-covers"];

/** The members that one schema evaluates, where it applies to the same value as the schema with the keyword. */
export type Cover = {
  /** The tests that the value has to pass for that. */
  when: number[];
  /** Undefined stands for all. */
  names?: string[];
  patterns: string[];
  /** How many items from the start; undefined stands for all. */
  items?: number;
  /** The test for the items that `contains` evaluates. */
  contains?: number;
};

/** The keywords that go beside `unevaluatedProperties` or `unevaluatedItems`. */
export function coversOf(root: SchemaNode, use: (node: SchemaNode) => Json): JsonObject {
  const tests: Json[] = [];
  const covers: Cover[] = [];
  const seen = new Map<SchemaNode, number[][]>();
  const test = (schema: Json): number => tests.push(schema) - 1;
  const testOf = memoized((guard: Guard) =>
    test(
      "has" in guard
        ? { type: "object", required: [guard.has] }
        : "fits" in guard
          ? use(guard.fits)
          : { not: use(guard.fails) },
    ),
  );
  const visit = (node: SchemaNode, when: number[]): void => {
    if (seen.get(node)?.some((earlier) => earlier.every((it) => when.includes(it)))) return;
    seen.set(node, [...(seen.get(node) ?? []), when]);
    const contains = node.child("contains");
    covers.push({
      when,
      patterns: [...node.members("patternProperties").keys()],
      ...(!evaluatesAll(node, root, "unevaluatedProperties") && { names: declaredNames([node]) }),
      ...(!evaluatesAll(node, root, "unevaluatedItems") && { items: node.list("prefixItems").length }),
      ...(contains && { contains: test(use(contains)) }),
    });
    for (const [inner, guard] of guardedSubschemas(node)) visit(inner, guard ? [...when, testOf(guard)] : when);
  };
  visit(root, []);
  return { [TESTS]: tests, [COVERS]: covers };
}
