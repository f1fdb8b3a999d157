import type { Quad, Term } from "@rdfjs/types";
import { type Diagnostic, diagnosticsOf, warning } from "../../diagnostics/diagnostic.js";
import { OWL_IMPORTS, RDF, SH } from "../graph.js";
import { shapePatternOf } from "../xsd/pattern.js";
import type { PreparedShapes } from "./shape-queries.js";
import { CONSTRAINTS, faultOfTerm, NEED_A_PATH, TARGETS, words } from "./terms.js";

const LISTS = words("and or xone in languageIn ignoredProperties alternativePath");
const COUNTS = words("minCount maxCount minLength maxLength qualifiedMinCount qualifiedMaxCount");
const NODE_KINDS = words("IRI BlankNode Literal BlankNodeOrIRI BlankNodeOrLiteral IRIOrLiteral");
const EVALUATED = new Set([
  ...[...LISTS, ...CONSTRAINTS, ...TARGETS],
  ...words(`path inversePath zeroOrMorePath oneOrMorePath zeroOrOnePath flags qualifiedValueShape severity message
    qualifiedValueShapesDisjoint deactivated name description order group defaultValue select ask construct prefixes
    declare prefix namespace parameter optional labelTemplate validator nodeValidator propertyValidator returnType rule
    condition subject predicate object nodes union intersection`),
]);
const NOT_EVALUATED = new Map([
  ["js", "JavaScript constraints are not evaluated"],
  ["values", "inferred values are not evaluated"],
  ["entailment", "no entailment regime is applied"],
]);
type Objection = [code: "invalid-shape" | "shacl-unsupported", message: string, hint?: string];

function ofValue(file: PreparedShapes, name: string, { subject, object }: Quad): Objection | undefined {
  const { graph } = file;
  const first = (node: Term, keyword: string): string | undefined => file.values(node, keyword)[0]?.value;
  const local = object.value.startsWith(SH) ? object.value.slice(SH.length) : undefined;
  if (LISTS.includes(name) && !graph.list(object)) return ["invalid-shape", `sh:${name} should hold a list: ( ... )`];
  if (COUNTS.includes(name) && !/^\+?\d+$/.test(object.value))
    return ["invalid-shape", `sh:${name} should be a whole number`];
  if (name === "nodeKind" && !NODE_KINDS.includes(local ?? "")) {
    return ["invalid-shape", `no node is of this kind: expected one of sh:${NODE_KINDS.join(", sh:")}`];
  }
  if (name === "severity" && !/^(Violation|Warning|Info)$/.test(local ?? "")) {
    const taken = ["Warning", "Info"].find((it) => it.toLowerCase() === local?.toLowerCase()) ?? "Violation";
    return ["invalid-shape", `${local ? `sh:${local}` : "this"} is no severity of SHACL; it counts as sh:${taken}`];
  }
  if (name === "path" && graph.objects(subject, `${SH}path`).length > 1) {
    return ["invalid-shape", "a shape can have only one sh:path; this one is not evaluated"];
  }
  if ((NEED_A_PATH.includes(name) || name === "qualifiedValueShape") && first(subject, "path") === undefined) {
    return ["invalid-shape", `sh:${name} has no effect in a shape without sh:path`];
  }
  if (/^qualifiedM/.test(name) && first(subject, "qualifiedValueShape") === undefined) {
    return ["invalid-shape", `sh:${name} has no effect without sh:qualifiedValueShape`];
  }
  if (
    /^(node|property|not|qualifiedValueShape)$/.test(name) &&
    object.termType === "NamedNode" &&
    graph.match(object).size === 0
  ) {
    return ["invalid-shape", `this file does not define <${object.value}>, so every node fits that shape`];
  }
  const pattern = name === "pattern" ? shapePatternOf(object.value, first(subject, "flags")) : undefined;
  if (typeof pattern === "string") return ["invalid-shape", `this pattern is not evaluated: ${pattern}`];
  if (!/^(target|sparql|rule|validator|nodeValidator|propertyValidator)$/.test(name)) return undefined;
  if ([object, ...graph.objects(object, `${RDF}type`)].some((node) => file.queryKeywordOf(node))) return undefined;
  if (name === "rule" && ["subject", "predicate", "object"].every((part) => first(object, part) !== undefined))
    return undefined;
  const lacking = name === "rule" ? "sh:construct, nor sh:subject, sh:predicate and sh:object" : "sh:select";
  return ["shacl-unsupported", `this sh:${name} is not evaluated: it has no ${lacking}`];
}

function review(file: PreparedShapes, quad: Quad): Objection | undefined {
  const { graph } = file;
  const { predicate, object } = quad;
  if (predicate.value === OWL_IMPORTS && graph.match(object).size === 0 && object.value !== SH) {
    return ["shacl-unsupported", "owl:imports is not followed", 'name the file under "shaclShapes" in bblock.json'];
  }
  if (!predicate.value.startsWith(SH)) {
    const isMistyped = /^https:\/\/www\.w3\.org\/ns\/shacl#|^https?:\/\/www\.w3\.org\/ns\/shacl\//.test(object.value);
    return predicate.value === `${RDF}type` && isMistyped
      ? ["invalid-shape", `this is no shape: SHACL's namespace is <${SH}>`]
      : undefined;
  }
  const name = predicate.value.slice(SH.length);
  if (EVALUATED.has(name)) return ofValue(file, name, quad);
  if (NOT_EVALUATED.has(name)) return ["shacl-unsupported", `sh:${name}: ${NOT_EVALUATED.get(name)}`];
  const fault = faultOfTerm(name, graph.objects(quad.subject, `${SH}nodes`).length > 0);
  return fault && ["invalid-shape", `sh:${name} is no term of SHACL Core, and has no effect`, fault.hint];
}

/** What shows without running a query. One that is refused fails each document that reaches it. */
function reviewQuery(file: PreparedShapes, { subject, predicate }: Quad): Diagnostic[] {
  const keyword = file.queryKeywordOf(subject);
  if (!keyword || predicate.value !== SH + keyword) return [];
  try {
    return file.queries.of(subject, keyword, { bound: [] }).warnings;
  } catch (thrown) {
    return file.isActive(subject) ? diagnosticsOf(thrown).map((it) => ({ ...it, severity: "warning" })) : [];
  }
}

/** A warning for each thing in a shapes file that is mistaken or not evaluated. */
export function reviewShapes(file: PreparedShapes): Diagnostic[] {
  return file.graph.quads.flatMap((quad) => {
    if (/#(select|ask|construct)$/.test(quad.predicate.value)) return reviewQuery(file, quad);
    const [code, message = "", hint] = review(file, quad) ?? [];
    return code ? warning(code, message, { ...file.turtle.place(quad), hint }) : [];
  });
}
