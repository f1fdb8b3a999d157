// A shape's result for someone who sees a form: at the field to change, and with no SHACL and no regular expression.
import type { Term } from "@rdfjs/types";
import { listed } from "../../../instance/sketch.js";
import { keyOf, SH, XSD } from "../../../rdf/graph.js";
import type { Names } from "../../../rdf/names.js";
import type { Wording } from "../../../rdf/shacl/check-graph.js";
import type { ShaclResult } from "../../../rdf/shacl/constraint.js";
import { authoredMessage, describeResult, messageOf, ownExpectation } from "../../../rdf/shacl/describe-result.js";
import { pathAt } from "../../../rdf/shacl/model/path.js";
import type { ShapesFile } from "../../../rdf/shacl/shapes-file.js";
import { shapePatternOf } from "../../../rdf/xsd/pattern.js";
import { asSentence, textMatching } from "./words.js";

const MAX_LEVELS = 6;

const NODE_KINDS: Record<string, string> = { IRI: "an address (IRI)", Literal: "text", BlankNode: "an object" };
/** What these expect can be told only by naming another shape. */
const UNTOLD = /^(not|and|or|xone|node|qualified\w+|sparql|expression)$/;

/** A constraint that is broken itself, and the number of properties that lead to it from the result. */
interface Cause {
  result: ShaclResult;
  depth: number;
}

/** A property that is there and wrong has got further than one that is missing. */
const progressOf = ({ result, depth }: Cause): number => depth * 2 + (result.keyword === "minCount" ? 0 : 1);

/** Of the branches of a choice, those in which the value got furthest are the ones that were meant. */
function causesOf(result: ShaclResult, depth = 0, level = 0): Cause[] {
  const inner = level < MAX_LEVELS ? (result.causesOf?.() ?? []) : [];
  const possible = inner.filter(({ path }) => !path || result.value?.termType !== "Literal");
  const causes = possible.flatMap((it) => causesOf(it, depth + (it.path ? 1 : 0), level + 1));
  const furthest = Math.max(...causes.map(progressOf));
  return causes.length > 0 ? causes.filter((it) => progressOf(it) === furthest) : [{ result, depth }];
}

function expectedBy(result: ShaclResult, file: ShapesFile, names: Names): string | undefined {
  const { keyword, parameter, shape } = result;
  if (UNTOLD.test(keyword)) return undefined;
  if (keyword === "pattern") {
    const pattern = shapePatternOf(parameter.value, file.values(shape, "flags")[0]?.value);
    return textMatching(typeof pattern === "string" ? [] : [pattern]);
  }
  if (keyword === "class") return `something of the type ${names.term(parameter)}`;
  if (keyword === "datatype")
    return parameter.value === `${XSD}string` ? "text" : `a value of the type ${names.term(parameter)}`;
  if (keyword !== "nodeKind") return ownExpectation(result, file, names).replace(/^expected /, "");
  const kinds = parameter.value.slice(SH.length).split("Or");
  return listed(kinds.map((kind) => NODE_KINDS[kind] ?? kind));
}

function foundIn(value: Term, names: Names): string {
  if (value.termType === "BlankNode") return "an object";
  if (value.termType !== "Literal") return `a reference to ${names.term(value)}`;
  return value.datatype.value === `${XSD}string` ? "text" : `a value of the type ${names.term(value.datatype)}`;
}

/** An author's message often serves all of a shape's constraints, so the reason stands before it. */
export const inFormWords: Wording = (outer, file, names) => {
  const causes = causesOf(outer);
  const [{ result: first, depth }] = causes as [Cause];
  const placeOf = ({ focus, path }: ShaclResult): string => `${keyOf(focus)} ${path && keyOf(path)}`;
  // A cause without a path is about the value of the result that it comes from.
  const isOnePlace = depth === 0 || causes.every(({ result }) => placeOf(result) === placeOf(first));
  const result = depth > 0 && isOnePlace ? { ...first, level: outer.level } : outer;
  const expected = causes.flatMap(({ result: cause }) => {
    const words = expectedBy(cause, file, names);
    if (words === undefined || isOnePlace || !cause.path) return words ?? [];
    return `${names.path(pathAt(file.graph, cause.path))} with ${words}`;
  });
  const isOfKind = isOnePlace && causes.every((it) => /^(class|datatype|nodeKind)$/.test(it.result.keyword));
  const found = isOfKind && first.value ? `, found ${foundIn(first.value, names)}` : "";
  const authored = authoredMessage(result, file, names)?.trim().replace(/\s+/g, " ");
  const isPlain = authored !== undefined && expected.join() === "at least 1 value";
  const reason = expected.length > 0 && !isPlain ? `expected ${listed(expected)}${found}` : undefined;
  const sentences = [reason ?? [], authored ?? []].flat();
  const message = (sentences.length > 0 ? sentences : [messageOf(result, file, names)]).map(asSentence).join(" ");
  return { result, message, words: { message: describeResult(result, file, names, message) } };
};
