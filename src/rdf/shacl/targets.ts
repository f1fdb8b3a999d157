import type { Term } from "@rdfjs/types";
import { distinctTerms, keyOf, SH, TYPE } from "../graph.js";
import type { Surroundings } from "./constraint.js";
import { isTrue } from "./core-constraints.js";
import { argumentsOf, type Definitions } from "./sparql-constraints.js";

export type Targets = (surroundings: Surroundings) => Term[];

/** What a `sh:target` selects, by its own query or by that of its type. */
function selectorOf({ graph, queries }: Definitions, target: Term): Targets[] {
  const holder = [target, ...graph.objects(target, TYPE)].find((node) => queries.keywordOf(node));
  if (!holder || graph.objects(target, `${SH}deactivated`).some(isTrue)) return [];
  const parameters = queries.parametersOf(holder);
  const query = queries.of(holder, "select", { bound: parameters.map(({ name }) => name) });
  return argumentsOf(graph, target, parameters).map(
    (given) =>
      ({ select }) =>
        select(query, given).flatMap((row) => row.get("this") ?? []),
  );
}

/**
 * Reads a shape's targets, and gives what finds its focus nodes.
 * @param isClass whether the shape is a class too, and so targets its instances
 */
export function readTargets(definitions: Definitions, shape: Term, isClass: boolean): Targets {
  const of = (keyword: string): Term[] => definitions.graph.objects(shape, SH + keyword);
  const [nodes, subjectsOf, objectsOf] = [of("targetNode"), of("targetSubjectsOf"), of("targetObjectsOf")];
  const classes = isClass ? [...of("targetClass"), shape] : of("targetClass");
  const selectors = of("target").flatMap((target) => selectorOf(definitions, target));
  return (surroundings) => {
    const { data } = surroundings;
    let [found, selected] = [nodes, [] as Term[]];
    for (const type of classes) found = found.concat(data.instancesOf(type));
    for (const predicate of subjectsOf) found = found.concat(data.subjects(predicate));
    for (const predicate of objectsOf) found = found.concat(data.objects(null, predicate));
    for (const selector of selectors) selected = selected.concat(selector(surroundings));
    // The store answers in an order of its own, which changes from run to run.
    return distinctTerms(found.concat(selected.sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1))));
  };
}
