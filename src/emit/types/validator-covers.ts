import type { Json, JsonObject } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";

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
  const visit = (node: SchemaNode | undefined, when: number[]): void => {
    if (!node || seen.get(node)?.some((earlier) => earlier.every((it) => when.includes(it)))) return;
    seen.set(node, [...(seen.get(node) ?? []), when]);
    const takesRest = (plain: string, unevaluated: string): boolean =>
      node.has(plain) || (node !== root && node.has(unevaluated));
    const [contains, condition] = [node.child("contains"), node.child("if")];
    covers.push({
      when,
      patterns: [...node.members("patternProperties").keys()],
      ...(!takesRest("additionalProperties", "unevaluatedProperties") && {
        names: [...node.members("properties").keys()],
      }),
      ...(!takesRest("items", "unevaluatedItems") && { items: node.list("prefixItems").length }),
      ...(contains && { contains: test(use(contains)) }),
    });
    for (const part of [node.ref, ...node.list("allOf")]) visit(part, when);
    for (const branch of [...node.list("anyOf"), ...node.list("oneOf")]) visit(branch, [...when, test(use(branch))]);
    for (const [name, part] of node.members("dependentSchemas")) {
      visit(part, [...when, test({ type: "object", required: [name] })]);
    }
    if (!condition) return;
    const met = [...when, test(use(condition))];
    visit(condition, met);
    visit(node.child("then"), met);
    if (node.has("else")) visit(node.child("else"), [...when, test({ not: use(condition) })]);
  };
  visit(root, []);
  return { [TESTS]: tests, [COVERS]: covers };
}
