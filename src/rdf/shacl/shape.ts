import type { Term } from "@rdfjs/types";
import { DataFactory } from "n3";
import { SH } from "../graph.js";
import type { Constraint, Judge, Level } from "./constraint.js";
import { CORE_CONSTRAINTS, isTrue } from "./core-constraints.js";
import { expressionOf } from "./expressions.js";
import { type Path, pathOf } from "./paths.js";
import { customConstraints, type Definitions, levelOf, queryJudge } from "./sparql-constraints.js";

/** A shape as it is applied: read once, whatever the number of documents. */
export interface Shape {
  level: Level;
  path?: Term;
  valuesOf?: Path;
  /** Empty for one that is switched off. */
  constraints: Constraint[];
  /** Whether applying it can apply other shapes, and so come back to it. */
  isNested: boolean;
}

const NESTING = /^(property|node|not|and|or|xone|qualifiedM..Count|expression)$/;

function judgeOf(definitions: Definitions, shape: Term, keyword: string, parameter: Term): Judge | undefined {
  if (keyword === "sparql") return queryJudge(definitions, shape, parameter);
  if (keyword !== "expression") return CORE_CONSTRAINTS.get(keyword)?.(parameter, shape, definitions.graph);
  const expression = expressionOf(definitions, parameter);
  return (_, values, surroundings) =>
    values.flatMap((value) => {
      const results = expression(value, surroundings);
      return results.length === 1 && isTrue(results[0]) ? [] : { value, messageHolders: [parameter] };
    });
}

/** Throws for one that is ill-formed. */
export function readShape(definitions: Definitions, components: Term[], node: Term): Shape {
  const { graph } = definitions;
  const level = levelOf(graph.objects(node, `${SH}severity`)[0]);
  const [path, secondPath] = graph.objects(node, `${SH}path`);
  if (secondPath || graph.objects(node, `${SH}deactivated`).some(isTrue))
    return { level, constraints: [], isNested: false };
  const predicates = new Set(graph.match(node).map(({ predicate }) => predicate.value));
  const builtIn = [...predicates].flatMap((predicate) => {
    if (!predicate.startsWith(SH)) return [];
    const keyword = predicate.slice(SH.length);
    const name = keyword === "sparql" ? "SPARQL" : keyword.replace(/^./, (letter) => letter.toUpperCase());
    const component = DataFactory.namedNode(`${SH}${name}ConstraintComponent`);
    return graph.objects(node, predicate).flatMap((parameter): Constraint[] => {
      const judge = judgeOf(definitions, node, keyword, parameter);
      return judge || keyword === "property" ? [{ keyword, parameter, component, judge }] : [];
    });
  });
  const custom = components.flatMap((component) => customConstraints(definitions, node, component));
  const isNested = builtIn.some(({ keyword }) => NESTING.test(keyword));
  return { level, path, isNested, valuesOf: path && pathOf(graph, path), constraints: [...builtIn, ...custom] };
}
