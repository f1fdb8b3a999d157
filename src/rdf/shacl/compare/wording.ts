// Demands and their changes in plain words.
import type { Term } from "@rdfjs/types";
import { groupedBy, memoized } from "../../../cache.js";
import { count } from "../../../diagnostics/format.js";
import { keyOf, SH, XSD } from "../../graph.js";
import { Names } from "../../names.js";
import type { PropertyPath } from "../model/path.js";
import type { ShapesGraph } from "../model/shapes-graph.js";
import { branchesOf } from "./entailment.js";
import { type FlatConstraint, keyOfFlat, type Rule, slotKeyOf } from "./flatten.js";

const MAX_LISTED = 4;
const MAX_NESTING = 2;

/** What follows "must" or "had to". `%` is the constraint's value. */
const PHRASES: Record<string, string> = {
  class: "be a %",
  datatype: "have the datatype %",
  nodeKind: "be of the kind %",
  minInclusive: "be at least %",
  maxInclusive: "be at most %",
  minExclusive: "be more than %",
  maxExclusive: "be less than %",
  hasValue: "have the value %",
  equals: "have the same values as %",
  disjoint: "share no value with %",
  lessThan: "be less than its %",
  lessThanOrEquals: "be at most its %",
  uniqueLang: "have one value at most in each language",
  sparql: "pass a query",
  expression: "meet an expression",
};
const LISTS: Record<string, string> = {
  in: "be one of",
  languageIn: "be in one of the languages",
  closed: "have only",
};

const namesIn = memoized((file: ShapesGraph) => new Names(file.turtle.prefixes, { sh: SH, xsd: XSD }));
const code = (text: string): string => `\`${text}\``;
const termIn = (file: ShapesGraph, term: Term): string => code(namesIn(file).term(term));

export function listed(phrases: string[], joint = ", "): string {
  const all = [...new Set(phrases)];
  return all.slice(0, MAX_LISTED).join(joint) + (all.length > MAX_LISTED ? ` and ${all.length - MAX_LISTED} more` : "");
}

export const wholePathOf = ({ steps, path }: FlatConstraint): PropertyPath[] =>
  path ? [...steps, ...(path.kind === "sequence" ? path.parts : [path])] : steps;

/** Empty for a demand on the node itself. */
export function pathWords(demand: FlatConstraint): string {
  const steps = wholePathOf(demand);
  const names = namesIn(demand.keys.file);
  return steps.length === 0 ? "" : code(steps.map((it) => names.path(it, Number(steps.length > 1))).join("/"));
}

export function shapeWords({ keys: { file }, top }: Rule): string {
  return top.node.termType === "NamedNode" ? termIn(file, top.node) : "a shape without a name";
}

export function targetWords(rule: Rule): string {
  const { keyword, parameter } = rule.target;
  const value = termIn(rule.keys.file, parameter);
  if (keyword === "target") return `what the query of ${shapeWords(rule)} selects`;
  if (keyword === "targetSubjectsOf") return `a node with ${value}`;
  return keyword === "targetObjectsOf" ? `a value of ${value}` : keyword === "targetClass" ? `a ${value}` : value;
}

/** Such as "have at least 2 values". */
export function demandWords(demand: FlatConstraint, nesting = 0): string {
  const { file } = demand.keys;
  const { keyword, parameter, members = [], flags, shapes } = demand.constraint;
  const bound = keyword.toLowerCase().includes("min") ? "least" : "most";
  const amount = (unit: string): string => `have at ${bound} ${count(Number(parameter.value), unit)}`;
  if (/^m..Count$/.test(keyword)) return amount("value");
  if (/^m..Length$/.test(keyword)) return amount("character");
  if (keyword === "pattern") return `match ${code(parameter.value)}${flags ? ` with the flags ${code(flags)}` : ""}`;
  if (Object.hasOwn(LISTS, keyword))
    return `${LISTS[keyword]} ${listed(members.map((it) => termIn(file, it))) || "nothing"}`;
  if (shapes.length === 0) {
    const phrase = PHRASES[keyword] ?? `meet ${code(namesIn(file).curie(keyword))} %`;
    return phrase.replace("%", () => termIn(file, parameter));
  }
  const branches = branchesOf(demand).map((it, index) => {
    const shape = shapes[index] as Term;
    return shape.termType === "NamedNode" ? `fit ${termIn(file, shape)}` : allWords(it, nesting + 1);
  });
  if (keyword.startsWith("qualified")) return `${amount("value")} that would ${branches[0]}`;
  if (keyword === "not") return `not ${branches[0]}`;
  if (keyword === "xone") return `do just one of these: ${listed(branches, "; ")}`;
  return listed(branches, keyword === "or" ? ", or " : " and ");
}

function allWords(demands: FlatConstraint[], nesting: number): string {
  if (nesting > MAX_NESTING) return `meet ${count(demands.length, "constraint")}`;
  const phrases = [...groupedBy(demands, pathWords)].map(([path, same]) => {
    const said = listed(
      same.map((it) => demandWords(it, nesting)),
      " and ",
    );
    return path ? `${said} in ${path}` : said;
  });
  return listed(phrases, ", and ") || "be anything";
}

/** What follows the subject, where a constraint has become another of its keyword. */
export function changeWords(before: FlatConstraint, after: FlatConstraint, nesting = 0): string {
  const { keyword, members = [], shapes, parameter } = after.constraint;
  const only = <T>(some: T[], others: T[], key: (it: T) => string): T[] => {
    const known = new Set(others.map(key));
    return some.filter((it) => !known.has(key(it)));
  };
  const halves = (gone: string, come: string, verb: string): string =>
    [gone && `may no longer ${verb}${gone}`, come && `may now ${verb}${come}`].filter(Boolean).join(", and ");
  if (Object.hasOwn(LISTS, keyword)) {
    const old = before.constraint.members ?? [];
    const said = (terms: Term[], { keys }: FlatConstraint): string => listed(terms.map((it) => termIn(keys.file, it)));
    const verb = keyword === "closed" ? "have " : keyword === "in" ? "be " : "be in ";
    return halves(said(only(old, members, keyOf), before), said(only(members, old, keyOf), after), verb);
  }
  const [was, is] = [demandWords(before), demandWords(after)];
  if (keyword === "minCount" && Number(parameter.value) === 0) return `no longer has to ${was}`;
  if (shapes.length > 0 && !(keyword.startsWith("qualified") && !parameter.equals(before.constraint.parameter))) {
    const keyOfBranch = (branch: FlatConstraint[]): string => branch.map(keyOfFlat).sort().join();
    const [olds, news] = [branchesOf(before), branchesOf(after)];
    const [gone, come] = [only(olds, news, keyOfBranch), only(news, olds, keyOfBranch)];
    const said = (branches: FlatConstraint[][]): string =>
      listed(
        branches.map((it) => allWords(it, 1)),
        ", or ",
      );
    if (keyword === "or" && gone.length !== come.length) return halves(said(gone), said(come), "");
    const isPlain = ({ constraint }: FlatConstraint): boolean => constraint.keyword !== "node";
    const [lost, won] = [only(gone.flat(), come.flat(), keyOfFlat), only(come.flat(), gone.flat(), keyOfFlat)].map(
      // A shape that leads back to itself differs there too, for the same cause.
      (all) => (all.some(isPlain) ? all.filter(isPlain) : all),
    ) as [FlatConstraint[], FlatConstraint[]];
    const within = `within ${code(`sh:${keyword.replace(/M..Count$/, "ValueShape")}`)}`;
    const [old, now] = [lost[0], won[0]];
    if (old && now && lost.length + won.length === 2 && slotKeyOf(old) === slotKeyOf(now) && nesting < MAX_NESTING)
      return `${changeWords(old, now, nesting + 1)}, ${pathWords(now) && `in ${pathWords(now)} `}${within}`;
    const parts = [
      won.length > 0 && `must now ${allWords(won, 1)}`,
      lost.length > 0 && `no longer has to ${allWords(lost, 1)}`,
    ].filter(Boolean);
    if (parts.length > 0) return `${parts.join(", and ")}, ${within}`;
  }
  return was === is ? `must now ${is} that has changed` : `must now ${is}, and had to ${was}`;
}
