import type { Term } from "@rdfjs/types";
import { type Graph, SH } from "../graph.js";
import type { ShaclResult } from "./constraint.js";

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

function writtenPath(shapes: Graph, path: Term): string {
  if (path.termType !== "BlankNode") return written(path);
  const steps = shapes.list(path);
  if (steps) return `( ${steps.map((step) => writtenPath(shapes, step)).join(" ")} )`;
  const kinds = shapes.match(path).filter(({ predicate }) => predicate.value.endsWith("Path"));
  return `[ ${kinds.map(({ predicate, object }) => `${written(predicate)} ${writtenPath(shapes, object)}`).join(" ; ")} ]`;
}

/** A `sh:ValidationReport` in Turtle, nested as the OGC pipeline's is: scripts read that one with regular expressions. */
export function reportGraph(shapes: Graph, results: { result: ShaclResult; message: string }[]): string {
  const entries = results.map(({ result: { focus, path, value, shape, level, component }, message }) => {
    const lines = [
      `sh:focusNode ${written(focus)}`,
      `sh:resultMessage ${JSON.stringify(message.replace(/\p{Cs}/gu, "\ufffd"))}`,
      path && `sh:resultPath ${writtenPath(shapes, path)}`,
      `sh:resultSeverity sh:${level}`,
      `sh:sourceConstraintComponent ${written(component)}`,
      `sh:sourceShape ${written(shape)}`,
      value && `sh:value ${written(value)}`,
    ];
    return ` ;\n    sh:result [ a sh:ValidationResult ;\n        ${lines.filter(Boolean).join(" ;\n        ")} ]`;
  });
  return `@prefix sh: <${SH}> .\n\n[] a sh:ValidationReport ;\n    sh:conforms ${results.length === 0}${entries.join("")} .\n`;
}
