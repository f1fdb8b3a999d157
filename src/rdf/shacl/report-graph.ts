import type { Term } from "@rdfjs/types";
import { type Graph, SH } from "../graph.js";
import type { ShaclResult } from "./constraint.js";
import { type PropertyPath, pathAt } from "./model/path.js";

const iri = (text: string): string =>
  text.startsWith(SH) && /^\w+$/.test(text.slice(SH.length))
    ? `sh:${text.slice(SH.length)}`
    : `<${text.replace(/[\p{Cc} <>"{}|^`\\]/gu, encodeURIComponent)}>`;

/** A blank node's label would differ from run to run, and says nothing. */
function written(term: Term): string {
  if (term.termType === "NamedNode") return iri(term.value);
  if (term.termType !== "Literal") return "[]";
  const text = JSON.stringify(term.value.replace(/\p{Cs}/gu, "\ufffd"));
  if (/^[a-z]+(-[a-z\d]+)*$/i.test(term.language)) return `${text}@${term.language}`;
  return /#(string|langString)$/.test(term.datatype.value) ? text : `${text}^^${iri(term.datatype.value)}`;
}

function writtenPath(path: PropertyPath): string {
  if (path.kind === "predicate") return iri(path.iri);
  const parts = path.parts.map(writtenPath).join(" ");
  if (path.kind === "sequence") return `( ${parts} )`;
  return `[ sh:${path.kind}Path ${path.kind === "alternative" ? `( ${parts} )` : parts} ]`;
}

/** A `sh:ValidationReport` in Turtle, nested as the OGC pipeline's is: scripts read that one with regular expressions. */
export function reportGraph(shapes: Graph, results: { result: ShaclResult; message: string }[]): string {
  const entries = results.map(({ result: { focus, path, value, shape, level, component }, message }) => {
    const lines = [
      `sh:focusNode ${written(focus)}`,
      `sh:resultMessage ${JSON.stringify(message.replace(/\p{Cs}/gu, "\ufffd"))}`,
      path && `sh:resultPath ${writtenPath(pathAt(shapes, path))}`,
      `sh:resultSeverity sh:${level}`,
      `sh:sourceConstraintComponent ${iri(component)}`,
      `sh:sourceShape ${written(shape)}`,
      value && `sh:value ${written(value)}`,
    ];
    return ` ;\n    sh:result [ a sh:ValidationResult ;\n        ${lines.filter(Boolean).join(" ;\n        ")} ]`;
  });
  return `@prefix sh: <${SH}> .\n\n[] a sh:ValidationReport ;\n    sh:conforms ${results.length === 0}${entries.join("")} .\n`;
}
