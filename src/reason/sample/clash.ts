import type { LoadPackage } from "../../instance/ajv-checks.js";
import { ASSERTIONS } from "../../instance/assertions.js";
import { type SchemaNode, subschemasOf } from "../../schema/node.js";
import { reachable } from "../../schema/walk.js";
import { Reasoner } from "../reasoner.js";

export interface Rule {
  node: SchemaNode;
  /** "false" for the schema that allows nothing. */
  keyword: string;
}

/** Below these, a rule that is left out can make the whole stricter. */
const TURNING = ["not", "if", "oneOf"];
const ALSO_RULES = ["pattern", "required", "dependentRequired", "contains", "not", "oneOf"];
const STEPS_OF_A_TRIAL = 50_000;

/** Of a schema that nothing fits, or nothing of a kind: rules that clash, none of which can be spared. */
export function clashingRules(root: SchemaNode, load: LoadPackage, kind?: "object"): Rule[] {
  const nodes = [...reachable([root])];
  const turned = reachable(
    nodes.flatMap((node) =>
      TURNING.flatMap((name) => (node.has(name) ? subschemasOf<SchemaNode>(name, node.keywords.get(name) ?? []) : [])),
    ),
  );
  const rules = nodes
    .filter((node) => !turned.has(node) || node === root)
    .flatMap((node) =>
      (node.always === false
        ? ["false"]
        : [...node.keywords.keys()].filter((it) => ASSERTIONS.has(it) || ALSO_RULES.includes(it))
      ).map((keyword) => ({ node, keyword })),
    );
  const keyOf = ({ node, keyword }: Rule): string => `${node.id} ${keyword}`;
  const spared = new Set<string>();
  const needed = (some: Rule[]): Rule[] => {
    for (const rule of some) spared.add(keyOf(rule));
    const reasoner = new Reasoner(load, { ignores: (node, keyword) => spared.has(keyOf({ node, keyword })) });
    const parts = [reasoner.formulaOf(root), ...(kind ? [reasoner.logic.kind(kind)] : [])];
    if (reasoner.solve(parts, STEPS_OF_A_TRIAL).is === "none") return [];
    for (const rule of some) spared.delete(keyOf(rule));
    if (some.length <= 1) return some;
    const deeper = needed(some.slice(some.length >> 1));
    return [...needed(some.slice(0, some.length >> 1)), ...deeper];
  };
  return needed(rules);
}
