import type { Json } from "../json/value.js";
import type { SchemaNode } from "../schema/node.js";
import { childrenOf, subschemasFor } from "../schema/query/in-place.js";
import type { Compiler } from "./compile.js";
import type { Evaluator } from "./evaluate.js";
import { type Fault, Instance } from "./fault.js";

const constants = new WeakMap<SchemaNode, boolean>();

/** Whether a valid value can count as a constant of this schema, which steers the choice of a branch. */
function hasConstant(node: SchemaNode): boolean {
  if (!constants.has(node)) {
    // In a circle, the cautious answer.
    constants.set(node, true);
    const inPlace = [...subschemasFor(node, "value", "not"), ...childrenOf([node], "contains")];
    constants.set(node, node.has("const") || node.has("enum") || inPlace.some(hasConstant));
  }
  return constants.get(node) as boolean;
}

/** The values that the words for these faults look at, and those around them. */
function valuesBehind(faults: Iterable<Fault>): Set<Instance> {
  const [all, values] = [new Set(faults), new Set<Instance>()];
  for (const { at, causes = [], alternatives = [] } of all) {
    for (let outer: Instance | undefined = at; outer && !values.has(outer); outer = outer.parent) values.add(outer);
    for (const other of [...causes, ...alternatives]) all.add(other);
  }
  return values;
}

/** The evaluator's faults. It is spared the members that the compiled functions accept, which are nearly all. */
export function findFaults(
  schemas: readonly SchemaNode[],
  value: Json,
  evaluator: Evaluator,
  compiler?: Compiler,
): Set<Fault> {
  const faultsBy = (walker: Evaluator): Set<Fault> => {
    const root = new Instance(value);
    return new Set(schemas.flatMap((schema) => [...walker.evaluate(schema, root).faults]));
  };
  if (!compiler) return faultsBy(evaluator);
  const passedOver = new Set<Instance>();
  const passesOver = (node: SchemaNode, at: Instance): boolean => {
    const isFine = !hasConstant(node) && compiler.accepts(node, at.value);
    if (isFine) passedOver.add(at);
    return isFine;
  };
  const faults = faultsBy(evaluator.sparing(passesOver));
  const behind = [...valuesBehind(faults)];
  if (!behind.some((at) => passedOver.has(at))) return faults;
  // A hint draws on every schema of a faulty value, those that accept it too.
  const pointers = new Set(behind.map(({ pointer }) => pointer));
  const again = evaluator.sparing((node, at) => !pointers.has(at.pointer) && passesOver(node, at));
  return faultsBy(again);
}
