/** `sh:sparql`, and the constraint components that a shapes file defines by queries. */
import type { Term } from "@rdfjs/types";
import { DataFactory } from "n3";
import { keyOf } from "../graph.js";
import type { Solution } from "../sparql/dataset.js";
import type { Breach, Check } from "./constraint.js";
import { type Constraint, isTrue, levelOf, type ShaclShape } from "./model/shape.js";
import type { PreparedShapes } from "./shape-queries.js";

const fingerprint = (solution: Solution): string =>
  [...solution]
    .map(([name, term]) => name + keyOf(term))
    .sort()
    .join();

export function queryCheck(
  file: PreparedShapes,
  { node: shape, path }: ShaclShape,
  { keyword, component }: Constraint,
  { holder, calls: [given = {}] }: NonNullable<Constraint["query"]>,
): Check {
  const { queries } = file;
  const messageHolders = keyword === "sparql" ? [holder] : [shape, holder, DataFactory.namedNode(component)];
  const use = { bound: ["this", ...Object.keys(given)], isConstraint: true, path };
  // Other validators take a severity here too, though the specification has it on the shape.
  const [severity] = file.values(holder, "severity");
  const known = Object.entries(given).filter((entry): entry is [string, Term] => entry[1] !== undefined);
  const breach = (row: Iterable<[string, Term]>, value: Term | undefined): Breach => {
    const solution = new Map([...known, ...row]);
    const named = solution.get("path")?.termType === "NamedNode" ? solution.get("path") : undefined;
    return { solution, value, path: named, level: severity && levelOf(severity), messageHolders };
  };
  if (file.queryKeywordOf(holder) === "ask") {
    return (focus, values, { ask }) =>
      values.flatMap((value) => {
        const query = queries.of(holder, "ask", { ...use, bound: [...use.bound, "value"] });
        return ask(query, { ...given, this: focus, value, currentShape: shape })
          ? []
          : breach([["value", value]], value);
      });
  }
  return (focus, _, { select }) => {
    const query = queries.of(holder, "select", use);
    const rows = select(query, { ...given, this: focus, currentShape: shape });
    if (rows.some((row) => isTrue(row.get("failure")))) throw query.fault("it reports a ?failure");
    return (
      rows
        // Aggregating nothing gives one row, in which not even $this is known. pySHACL counts no result for it.
        .filter((row) => row.size > 0 || !query.isAggregated)
        .sort((a, b) => (fingerprint(a) < fingerprint(b) ? -1 : 1))
        .map((row) => breach(row, row.get("value") ?? (path ? undefined : focus)))
    );
  };
}
