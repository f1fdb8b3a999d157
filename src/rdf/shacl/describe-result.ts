import type { Term } from "@rdfjs/types";
import { onOneLine } from "../../diagnostics/format.js";
import { listed } from "../../instance/sketch.js";
import { SH } from "../graph.js";
import type { Names } from "../names.js";
import type { ShaclResult } from "./constraint.js";
import { pathAt } from "./model/path.js";
import { preferredMessage } from "./model/shape.js";
import type { ShapesFile } from "./shapes-file.js";

const MAX_CAUSES = 2;

/** What a constraint expects, around its parameter. */
export const EXPECTATIONS: Record<string, string> = {
  class: "a node of the class %",
  datatype: "a valid literal of the type %",
  nodeKind: "a node of the kind %",
  minCount: "at least % value(s)",
  maxCount: "at most % value(s)",
  minExclusive: "more than %",
  minInclusive: "at least %",
  maxExclusive: "less than %",
  maxInclusive: "at most %",
  minLength: "at least % character(s)",
  maxLength: "at most % character(s)",
  pattern: "text that matches %",
  languageIn: "text in the language %",
  uniqueLang: "one value for each language",
  equals: "the same values as %",
  disjoint: "no value that % has",
  lessThan: "less than the values of %",
  lessThanOrEquals: "at most the values of %",
  not: "a node that does not fit the shape in sh:not",
  and: "a node that fits every shape in sh:and",
  or: "a node that fits a shape in sh:or",
  xone: "a node that fits exactly one shape in sh:xone",
  node: "a node that fits the shape in sh:node",
  qualifiedMinCount: "at least % value(s) fitting sh:qualifiedValueShape",
  qualifiedMaxCount: "at most % value(s) fitting sh:qualifiedValueShape",
  closed: "no such property, as the shape is closed",
  hasValue: "the value %",
  in: "%",
  sparql: "the query in sh:sparql to find nothing",
  expression: "sh:expression to be true",
};

/** The author's own words, in English or without a language where there is a choice. */
export function authoredMessage(
  { shape, messageHolders = [], solution, focus }: ShaclResult,
  file: ShapesFile,
  names: Names,
): string | undefined {
  const holders = [...messageHolders, shape];
  const messages = holders.map((holder) => file.values(holder, "message")).find((it) => it.length > 0) ?? [];
  return (solution?.get("message")?.value ?? preferredMessage(messages))?.replace(
    /\{[?$](\w+)\}/g,
    (whole, name: string) => {
      const term = name === "this" ? focus : (solution?.get(name) ?? file.graph.objects(shape, SH + name)[0]);
      if (!term) return whole;
      return term.termType === "Literal" ? term.value : names.term(term);
    },
  );
}

export function expectation(result: ShaclResult, file: ShapesFile, names: Names, level: number): string {
  const causes = level < MAX_CAUSES ? (result.causesOf?.() ?? []) : [];
  const [first] = causes;
  if (first && result.keyword === "node")
    return describeResult(first, file, names, messageOf(first, file, names, level + 1));
  // The branches' own messages would make a page of it.
  const branches = causes.map((cause) => {
    const expected = expectation(cause, file, names, level + 1).replace(/^expected /, "");
    return cause.path ? `${names.path(pathAt(file.graph, cause.path))} with ${expected}` : expected;
  });
  return branches.length > 0 ? `expected ${listed(branches)}` : ownExpectation(result, file, names);
}

/** What the constraint itself expects, whatever shapes it names. */
export function ownExpectation({ keyword, parameter }: ShaclResult, file: ShapesFile, names: Names): string {
  const terms: Term[] = (/^(in|languageIn)$/.test(keyword) && file.graph.list(parameter)) || [parameter];
  const template = EXPECTATIONS[keyword];
  if (!template) return `expected a value that meets ${names.curie(keyword)} ${names.term(parameter)}`;
  const text = template.replace("(s)", parameter.value === "1" ? "" : "s");
  return `expected ${text.replace("%", () => listed(terms.map((term) => names.term(term))))}`;
}

/** The shape's message, or else what its constraint expects. */
export function messageOf(result: ShaclResult, file: ShapesFile, names: Names, level = 0): string {
  return onOneLine((authoredMessage(result, file, names) ?? expectation(result, file, names, level)).trim());
}

/** The path as a CURIE, then the message. */
export function describeResult(result: ShaclResult, file: ShapesFile, names: Names, message: string): string {
  return result.path ? `${names.path(pathAt(file.graph, result.path))}: ${message}` : message;
}

/** Which constraint failed and on what, since one message often serves all of a shape's constraints. */
export function hintOf(result: ShaclResult, file: ShapesFile, names: Names): string | undefined {
  const { value, focus, path, keyword } = result;
  const isAuthored = authoredMessage(result, file, names) !== undefined;
  const parts = [
    isAuthored && keyword !== "sparql" && expectation(result, file, names, 0),
    value && (path || !value.equals(focus)) && `found ${names.term(value)}`,
    result.reason,
    focus.termType !== "BlankNode" && `the focus node is ${names.term(focus)}`,
  ];
  return parts.filter(Boolean).join("; ") || undefined;
}
