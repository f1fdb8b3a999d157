import type { Term } from "@rdfjs/types";
import { distinctTerms, keyOf, RDF } from "../graph.js";
import type { Surroundings } from "./constraint.js";
import type { ShapesFile } from "./shapes-file.js";
import { argumentsOf } from "./sparql-constraints.js";

/** What a `sh:target` selects, by its own query or by that of its type. */
function selectedBy(file: ShapesFile, target: Term, { select }: Surroundings): Term[] {
  const { graph, queries } = file;
  const holder = [target, ...graph.objects(target, `${RDF}type`)].find((node) => queries.keywordOf(node));
  if (!holder || !file.isActive(target)) return [];
  const parameters = queries.parametersOf(holder);
  const query = queries.of(holder, "select", { bound: parameters.map(({ name }) => name) });
  const rows = argumentsOf(graph, target, parameters).flatMap((given) => select(query, given));
  return rows.flatMap((row) => row.get("this") ?? []);
}

/** A shape's focus nodes. */
export function targetsOf(file: ShapesFile, shape: Term, surroundings: Surroundings): Term[] {
  const { data } = surroundings;
  const classes = [...file.values(shape, "targetClass"), ...file.classes.filter((it) => it.equals(shape))];
  const selected = file.values(shape, "target").flatMap((target) => selectedBy(file, target, surroundings));
  return distinctTerms([
    ...file.values(shape, "targetNode"),
    ...classes.flatMap((type) => data.instancesOf(type)),
    ...file.values(shape, "targetSubjectsOf").flatMap((predicate) => data.subjects(predicate)),
    ...file.values(shape, "targetObjectsOf").flatMap((predicate) => data.objects(null, predicate)),
    // The store answers in an order of its own, which changes from run to run.
    ...selected.sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1)),
  ]);
}
