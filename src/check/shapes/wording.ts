import { warning } from "../../diagnostics/diagnostic.js";
import { listed } from "../../instance/sketch.js";
import type { Demand } from "../../model/refusals/demands.js";
import type { Refusal } from "../../model/refusals/search.js";
import { SH, XSD } from "../../rdf/graph.js";
import { Names } from "../../rdf/names.js";
import { expectation } from "../../rdf/shacl/describe-result.js";
import type { ShaclShape } from "../../rdf/shacl/model/shape.js";
import type { ShapesFile } from "../../rdf/shacl/shapes-file.js";
import type { ShapesDiagnostic } from "./result.js";
import type { SchemaLine } from "./schema-line.js";

const namesOf = (file: ShapesFile): Names => new Names(file.turtle.prefixes, { sh: SH, xsd: XSD });

const nameOf = ({ node }: ShaclShape, names: Names): string =>
  node.termType === "NamedNode" ? names.term(node) : "this shape";

export function disagreement(file: ShapesFile, demand: Demand, refusal: Refusal, line: SchemaLine): ShapesDiagnostic {
  const names = namesOf(file);
  const { targeted, steps, shape, constraint } = demand;
  const { record, result } = refusal;
  const path = [...steps, ...(shape.path ? [shape.path] : [])].map((it) => names.path(it)).join("/");
  const stray = constraint.keyword === "closed" && result.path ? names.term(result.path) : "";
  const about = [path, stray].filter(Boolean).join("/");
  const expected = expectation(result, file, names, 0);
  const silence = line.isDeclared ? "" : "; the schema does not describe this property";
  const message = `the schema accepts a record that ${nameOf(targeted, names)} refuses: ${about && `${about}: `}${expected}${silence}`;
  const said = (constraint.query && file.values(constraint.query.holder, "message")[0]?.value) || shape.message;
  const hint = said && `the shape says: ${said.trim().replace(/\s+/g, " ")}`;
  const details = { ...constraint.place(), rule: line.place, pointer: line.pointer, hint };
  return { ...warning("shape-stricter", message, details), witness: record };
}

export function deadTarget(file: ShapesFile, shape: ShaclShape): ShapesDiagnostic {
  const names = namesOf(file);
  const targets = shape.targets.map(({ keyword, parameter }) =>
    keyword === "target" ? "its query" : `sh:${keyword} ${names.term(parameter)}`,
  );
  const message = `${nameOf(shape, names)} checks nothing: ${listed([...new Set(targets)], "and")} selects no node in any example or sample`;
  const hint = "compare its names and values with the schema and the context, or add an example that it applies to";
  return warning("shape-selects-nothing", message, { ...shape.targets[0]?.place(), hint });
}
