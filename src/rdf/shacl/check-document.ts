import type { Quad } from "@rdfjs/types";
import { type Diagnostic, diagnosticsOf, info, isError, type Severity } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import type { Json } from "../../json/value.js";
import { Graph, SH, XSD } from "../graph.js";
import type { ContextSource } from "../jsonld/contexts.js";
import { uplift } from "../jsonld/uplift.js";
import { Names } from "../names.js";
import type { TurtleDocument } from "../parse-turtle.js";
import { type LoadEngine, Sparql } from "../sparql/sparql.js";
import { describeResult, hintOf, messageOf } from "./describe-result.js";
import { reportGraph } from "./report-graph.js";
import type { Level, ShapesFile } from "./shapes-file.js";
import { type Subject, subjectOfJson, subjectOfTurtle } from "./subject.js";
import { Validation } from "./validation.js";

/** What Node and a browser each provide in their own way. */
export interface RdfHost {
  loader: ContextSource;
  loadEngine: LoadEngine;
}

export interface ShaclCounts {
  violations: number;
  warnings: number;
  infos: number;
}

/** What one shapes file says of one document. */
export interface ShaclReport {
  file: string;
  /** A `sh:ValidationReport`, in Turtle. */
  graph: string;
  diagnostics: Diagnostic[];
}

export interface ShaclOutcome {
  /** Null where the document could not be checked. */
  counts: ShaclCounts | null;
  reports: ShaclReport[];
  /** What is not a result: dropped keys, and why the check could not be made. */
  notes: Diagnostic[];
}

/** A block's shapes and contexts, ready for use. */
export interface BlockRules {
  files: ShapesFile[];
  closure: Quad[];
  contexts: Json[];
  /** With an error among them, some shapes or contexts are missing. */
  diagnostics: Diagnostic[];
}

export type RdfInput =
  | { document: ParsedDocument; prefixes?: Record<string, string>; base: string; isRecord?: boolean }
  | { turtle: TurtleDocument };

const SEVERITIES: Record<Level, Severity> = { Violation: "error", Warning: "warning", Info: "info" };

/** JSON-LD to RDF, then SHACL. Never throws for a fault in the input. */
export async function checkDocument(
  input: RdfInput,
  rules: BlockRules,
  { loader, loadEngine }: RdfHost,
): Promise<ShaclOutcome> {
  const notes: Diagnostic[] = [];
  let subject: Subject;
  try {
    if ("turtle" in input) subject = subjectOfTurtle(input.turtle);
    else {
      const { document, prefixes = {}, base, isRecord } = input;
      const options = { contexts: [prefixes, ...rules.contexts], base, isRecord, loader };
      subject = subjectOfJson(document, await uplift(document, options, notes));
    }
  } catch (thrown) {
    return { counts: null, reports: [], notes: [...notes, ...diagnosticsOf(thrown)] };
  }
  const own = new Graph(subject.quads);
  const graph = rules.closure.length > 0 ? new Graph([...subject.quads, ...rules.closure]) : own;
  const sparql = new Sparql(graph, loadEngine);
  const runs = rules.files.flatMap((file) => {
    try {
      return { file, ...new Validation(file, { graph, own, sparql }).run() };
    } catch (thrown) {
      notes.push(...diagnosticsOf(thrown));
      return [];
    }
  });
  const all = runs.flatMap(({ results }) => results);
  const locate = all.length > 0 ? await subject.locator() : undefined;
  const reports = runs.map(({ file, results }) => {
    const names = new Names(subject.prefixes, file.turtle.prefixes, { sh: SH, xsd: XSD });
    const diagnostics = results.map(
      (result): Diagnostic => ({
        code: "shacl-result",
        severity: SEVERITIES[result.level],
        message: describeResult(result, file, names),
        ...locate?.({ ...result, path: result.path && (file.graph.list(result.path)?.[0] ?? result.path) }),
        rule: file.place(result.shape, result.keyword, result.parameter),
        hint: hintOf(result, file, names),
      }),
    );
    const described = results.map((result) => ({ result, message: messageOf(result, file, names) }));
    return { file: file.turtle.file, graph: reportGraph(file.graph, described), diagnostics };
  });
  sparql.close();
  if (runs.length > 0 && !notes.some(isError) && runs.every(({ focusNodes }) => focusNodes === 0)) {
    const hint =
      own.quads.length === 0
        ? "it gives no triples: does a context define its keys?"
        : "compare its types and their namespaces with the shapes' targets";
    notes.push(
      info("shacl-no-target", "no shape targets anything in this document, so SHACL has checked nothing", {
        ...subject.start(),
        hint,
      }),
    );
  }
  const countOf = (level: Level): number => all.filter((result) => result.level === level).length;
  return {
    counts: { violations: countOf("Violation"), warnings: countOf("Warning"), infos: countOf("Info") },
    reports,
    notes,
  };
}
