/** The node expressions of SHACL's Advanced Features, as triple rules and `sh:expression` use them. */
import type { Term } from "@rdfjs/types";
import { DataFactory } from "n3";
import { distinctTerms, keyOf, SH, XSD } from "../graph.js";
import type { Bindings } from "../sparql/sparql.js";
import type { Surroundings } from "./constraint.js";
import { pathAt } from "./model/path.js";
import { following } from "./paths.js";
import type { PreparedShapes } from "./shape-queries.js";

export type Expression = (focus: Term, surroundings: Surroundings) => Term[];

function callOf(file: PreparedShapes, name: Term, operands: Expression[]): Expression {
  const keyword = file.queryKeywordOf(name);
  if (!keyword) throw new Error(`this file does not define the function <${name.value}>`);
  const parameters = file.parametersOf(name);
  const query = file.queries.of(name, keyword, { bound: parameters.map((it) => it.name) });
  return (focus, surroundings) => {
    let calls: Bindings[] = [{}];
    for (const [index, { name, isOptional }] of parameters.entries()) {
      const values = operands[index]?.(focus, surroundings) ?? [];
      if (values.length > 0 || !isOptional)
        calls = calls.flatMap((call) => values.map((it) => ({ ...call, [name]: it })));
    }
    const resultOf = (call: Bindings): Term[] =>
      keyword === "ask"
        ? [DataFactory.literal(String(surroundings.ask(query, call)), DataFactory.namedNode(`${XSD}boolean`))]
        : [...(surroundings.select(query, call)[0]?.values() ?? [])].slice(0, 1);
    return distinctTerms(calls.flatMap(resultOf));
  };
}

/** Throws for one that is ill-formed. */
export function expressionOf(file: PreparedShapes, node: Term): Expression {
  if (node.termType !== "BlankNode") return (focus) => [node.value === `${SH}this` ? focus : node];
  const [nodes, path, filter, union, intersection] = "nodes path filterShape union intersection"
    .split(" ")
    .map((keyword) => file.values(node, keyword)[0]);
  const membersOf = (list: Term): Expression[] => (file.graph.list(list) ?? []).map((it) => expressionOf(file, it));
  const input: Expression = nodes ? expressionOf(file, nodes) : (focus) => [focus];
  if (path) {
    const follow = following(pathAt(file.graph, path));
    return (focus, around) => distinctTerms(input(focus, around).flatMap((from) => follow(around.data, from)));
  }
  if (filter) return (focus, around) => input(focus, around).filter((it) => around.conforms(it, filter));
  const joined = union ?? intersection;
  if (joined) {
    const members = membersOf(joined);
    return (focus, around) => {
      const results = members.map((member) => member(focus, around));
      const required = union ? [] : results.map((terms) => new Set(terms.map(keyOf)));
      return distinctTerms(results.flat()).filter((term) => required.every((keys) => keys.has(keyOf(term))));
    };
  }
  const call = file.graph.match(node).find(({ object }) => file.graph.list(object));
  if (!call) throw new Error("it holds something that is no node expression");
  return callOf(file, call.predicate, membersOf(call.object));
}
