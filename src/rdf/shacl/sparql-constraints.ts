/** `sh:sparql`, and the constraint components that a shapes file defines by queries. */
import type { Term } from "@rdfjs/types";
import { distinctTerms, type Graph, keyOf, SH } from "../graph.js";
import type { Solution } from "../sparql/dataset.js";
import type { Bindings } from "../sparql/sparql.js";
import type { Breach, Constraint, Judge, Level } from "./constraint.js";
import { isTrue } from "./core-constraints.js";
import type { Parameter, ShapeQueries } from "./shape-queries.js";

const LEVELS: Level[] = ["Violation", "Warning", "Info"];

/** A severity of another vocabulary counts as a violation; `sh:info` is plainly `sh:Info`. */
export function levelOf(severity: Term | undefined): Level {
  return LEVELS.find((level) => severity?.value.toLowerCase() === (SH + level).toLowerCase()) ?? "Violation";
}

export interface Definitions {
  graph: Graph;
  queries: ShapeQueries;
}

const fingerprint = (solution: Solution): string =>
  [...solution]
    .map(([name, term]) => name + keyOf(term))
    .sort()
    .join();

/** @param holder the node with the `sh:select` or `sh:ask` */
export function queryJudge(
  { graph, queries }: Definitions,
  shape: Term,
  holder: Term,
  given: Bindings = {},
): Judge | undefined {
  const keyword = queries.keywordOf(holder);
  if (!keyword || graph.objects(holder, `${SH}deactivated`).some(isTrue)) return undefined;
  const [path] = graph.objects(shape, `${SH}path`);
  const use = { bound: ["this", ...Object.keys(given)], isConstraint: true, path };
  // Other validators take a severity here too, though the specification has it on the shape.
  const [severity] = graph.objects(holder, `${SH}severity`);
  const known = Object.entries(given).filter((entry): entry is [string, Term] => entry[1] !== undefined);
  const breach = (row: Iterable<[string, Term]>, value: Term | undefined): Breach => {
    const solution = new Map([...known, ...row]);
    const named = solution.get("path")?.termType === "NamedNode" ? solution.get("path") : undefined;
    return { solution, value, path: named, level: severity && levelOf(severity), messageHolders: [holder] };
  };
  if (keyword === "ask") {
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

/** Each way to give the parameters one of a node's values. None, if it lacks a required one. */
export function argumentsOf(graph: Graph, node: Term, parameters: Parameter[]): Bindings[] {
  return parameters.reduce<Bindings[]>(
    (all, { predicate, name, isOptional }) => {
      const values = graph.objects(node, predicate);
      const choices = values.length === 0 && isOptional ? [undefined] : values;
      return all.flatMap((bindings) => choices.map((value) => ({ ...bindings, [name]: value })));
    },
    [{}],
  );
}

export function componentsOf(graph: Graph): Term[] {
  const validators = ["validator", "nodeValidator", "propertyValidator"];
  return distinctTerms(validators.flatMap((keyword) => graph.subjects(SH + keyword))).filter(
    ({ value }) => !value.startsWith(SH),
  );
}

/** The constraints that a shape has of one component. */
export function customConstraints(definitions: Definitions, shape: Term, component: Term): Constraint[] {
  const { graph, queries } = definitions;
  const parameters = queries.parametersOf(component);
  const main = parameters.find(({ isOptional }) => !isOptional);
  const kind = graph.objects(shape, `${SH}path`).length > 0 ? "propertyValidator" : "nodeValidator";
  const validator = [kind, "validator"]
    .flatMap((it) => graph.objects(component, SH + it))
    .find((it) => queries.keywordOf(it));
  if (!main || !validator) return [];
  return argumentsOf(graph, shape, parameters).flatMap((given) => {
    const judge = queryJudge(definitions, shape, validator, given);
    if (!judge) return [];
    const messageHolders = [shape, validator, component];
    return {
      keyword: main.predicate,
      parameter: given[main.name] as Term,
      component,
      judge: (...all) => judge(...all).map((breach) => ({ ...breach, messageHolders })),
    };
  });
}
