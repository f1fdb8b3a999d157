/** `sh:rule`, of SHACL's Advanced Features. As in pySHACL, each runs once, and sees what the earlier ones added. */
import type { Quad, Term } from "@rdfjs/types";
import { DataFactory } from "n3";
import { Graph, SH } from "../graph.js";
import { SHAPES_GRAPH } from "../sparql/dataset.js";
import type { Engine } from "../sparql/engine.js";
import { expressionOf } from "./expressions.js";
import type { ShapesFile } from "./shapes-file.js";
import { Validation } from "./validation.js";
import { Workspace } from "./workspace.js";

function inOrder(file: ShapesFile, nodes: Term[]): Term[] {
  const orderOf = (node: Term): number => Number(file.values(node, "order")[0]?.value) || 0;
  return nodes.toSorted((a, b) => orderOf(a) - orderOf(b));
}

function inferredBy(file: ShapesFile, shape: Term, rule: Term, focus: Term, validation: Validation): Quad[] {
  if (file.queryKeywordOf(rule)) {
    const query = file.queries.of(rule, "construct", { bound: ["this"] });
    return validation.sparql.construct(query, { this: focus, currentShape: shape, shapesGraph: SHAPES_GRAPH });
  }
  const [subjects = [], predicates = [], objects = []] = ["subject", "predicate", "object"].map((part) => {
    const [expression] = file.values(rule, part);
    return expression ? expressionOf(file, expression)(focus, validation) : [];
  });
  return subjects
    .filter(({ termType }) => termType !== "Literal")
    .flatMap((subject) =>
      predicates
        .filter(({ termType }) => termType === "NamedNode")
        .flatMap((predicate) =>
          objects.map((it) => DataFactory.quad(subject as never, predicate as never, it as never)),
        ),
    );
}

/** The graph with what a file's rules infer; the same object, if that is nothing. */
export function withInferred(file: ShapesFile, data: Graph, workspace: Workspace): Graph {
  if (!file.graph.uses(`${SH}rule`)) return data;
  let graph = data;
  const shapes = file.targeting.map(({ node }) => node);
  for (const shape of inOrder(file, shapes)) {
    for (const rule of inOrder(file, file.values(shape, "rule")).filter((it) => file.isActive(it))) {
      const validation = new Validation(file, graph, workspace);
      const conditions = file.values(rule, "condition").flatMap((it) => file.graph.list(it) ?? it);
      const inferred = validation.targetsOf(shape).flatMap((focus) =>
        workspace.applying({ file, shape, keyword: "rule", parameter: rule, focus }, () => {
          const { step } = workspace;
          if (!conditions.every((condition) => validation.conforms(focus, condition))) return [];
          workspace.step = step;
          return inferredBy(file, shape, rule, focus, validation);
        }),
      );
      if (inferred.length > 0) graph = new Graph([...graph.quads, ...inferred]);
    }
  }
  return graph;
}

/** The triples given, then those that a file's rules add. Throws a `BblocksError` for a rule that cannot be run. */
export function applyRules(file: ShapesFile, quads: Quad[], engine: Engine, prefixes?: Record<string, string>): Quad[] {
  const workspace = new Workspace(engine, prefixes);
  try {
    return workspace.bounded(quads.length, () => withInferred(file, new Graph(quads), workspace).quads);
  } finally {
    workspace.close();
  }
}
