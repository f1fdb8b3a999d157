import type { Term } from "@rdfjs/types";
import { cached } from "../../cache.js";
import { distinctTerms, keyOf } from "../graph.js";
import type { Query } from "../sparql/query.js";
import type { Surroundings } from "./constraint.js";
import type { Target } from "./model/shape.js";
import type { ShapesFile } from "./shapes-file.js";

const queries = new WeakMap<NonNullable<Target["query"]>, Query>();

/** The nodes that some targets select. */
export function focusNodesOf(file: ShapesFile, targets: Target[], { data, select }: Surroundings): Term[] {
  let [found, selected]: [Term[], Term[]] = [[], []];
  for (const { keyword, parameter, query } of targets) {
    if (keyword === "targetNode") found.push(parameter);
    else if (keyword === "targetClass") found = found.concat(data.instancesOf(parameter));
    else if (keyword === "targetSubjectsOf") found = found.concat(data.subjects(parameter));
    else if (keyword === "targetObjectsOf") found = found.concat(data.objects(null, parameter));
    if (!query) continue;
    const prepared = cached(queries, query, ({ holder }) =>
      file.queries.of(holder, "select", { bound: file.parametersOf(holder).map(({ name }) => name) }),
    );
    const rows = query.calls.flatMap((given) => select(prepared, given));
    selected = selected.concat(rows.flatMap((row) => row.get("this") ?? []));
  }
  // The store answers in an order of its own, which changes from run to run.
  return distinctTerms(found.concat(selected.sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1))));
}
