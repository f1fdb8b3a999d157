import type { SchemaNode } from "../../schema/node.js";
import { byConstraints, type EffectiveSchema, effectiveOf } from "./effective-schema.js";
import { markersOf } from "./markers.js";
import { combined, madeNode } from "./nodes.js";

const MAX_NESTING = 3;

/** A case in which a property is declared. Without `test` it cannot be told from the data, and counts always. */
export interface Condition {
  test?: SchemaNode;
  holds: boolean;
}

interface Conditional {
  /** What it can be in any of its cases. */
  node: SchemaNode;
  conditions: Condition[];
}

/** A branch applies when the properties that the object declares for all branches have this branch's constants. */
function testOf(branch: SchemaNode, holder: EffectiveSchema): SchemaNode | undefined {
  const effective = effectiveOf(branch);
  const names = [...markersOf(effective).keys()].filter((name) => holder.properties.has(name));
  if (names.length === 0) return undefined;
  const properties = new Map([...effective.properties].filter(([name]) => names.includes(name)));
  return madeNode(branch, [
    ["properties", properties],
    ["required", names],
  ]);
}

function casesOf(effective: EffectiveSchema): [SchemaNode, Condition][] {
  const cases: [SchemaNode | undefined, Condition][] = [];
  for (const part of effective.parts) {
    const test = part.child("if");
    if (test && !effective.narrowing.decided?.includes(part)) {
      cases.push([part.child("then"), { test, holds: true }], [part.child("else"), { test, holds: false }]);
    } else if (test && !effective.parts.includes(part.child("then") as SchemaNode)) {
      cases.push([part.child("else"), { test, holds: false }]);
    }
    for (const [name, schema] of part.members("dependentSchemas")) {
      cases.push([schema, { test: madeNode(part, [["required", [name]]]), holds: true }]);
    }
  }
  for (const { branches } of effective.unions) {
    for (const branch of branches) cases.push([branch, { test: testOf(branch, effective), holds: true }]);
  }
  return cases.filter((entry): entry is [SchemaNode, Condition] => entry[0] !== undefined);
}

/** The properties that an object declares only under `then`, `else`, `dependentSchemas` or a union that has no tabs. */
export const conditionalProperties = byConstraints((effective: EffectiveSchema): Map<string, Conditional> => {
  const found = new Map<string, { nodes: SchemaNode[]; conditions: Condition[] }>();
  const gather = (node: SchemaNode, condition: Condition, nesting: number): void => {
    const inner = effectiveOf(node);
    for (const [name, property] of inner.properties) {
      if (effective.properties.has(name) || effectiveOf(property).isImpossible) continue;
      const { nodes = [], conditions = [] } = found.get(name) ?? {};
      found.set(name, { nodes: [...nodes, property], conditions: [...new Set([...conditions, condition])] });
    }
    if (nesting < MAX_NESTING) for (const [deeper] of casesOf(inner)) gather(deeper, condition, nesting + 1);
  };
  for (const [node, condition] of casesOf(effective)) gather(node, condition, 1);
  return new Map(
    [...found].map(([name, { nodes, conditions }]) => [name, { node: combined("anyOf", nodes), conditions }]),
  );
});
