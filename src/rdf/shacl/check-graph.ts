import type { Quad } from "@rdfjs/types";
import { type Diagnostic, diagnosticsOf, info, type Severity } from "../../diagnostics/diagnostic.js";
import { Graph, SH, XSD } from "../graph.js";
import { Names } from "../names.js";
import type { Engine } from "../sparql/engine.js";
import type { ShaclResult } from "./constraint.js";
import { describeResult, hintOf, messageOf } from "./describe-result.js";
import type { Level } from "./model/shape.js";
import { reportGraph } from "./report-graph.js";
import { withInferred } from "./rules.js";
import type { ShapesFile } from "./shapes-file.js";
import type { Subject } from "./subject.js";
import { Validation } from "./validation.js";
import { Workspace } from "./workspace.js";

export interface ShaclCounts {
  violations: number;
  warnings: number;
  infos: number;
}

/** What one shapes file says of one document. */
export interface ShaclReport {
  file: string;
  /** A `sh:ValidationReport`, in Turtle. It is written when it is read. */
  readonly graph: string;
  diagnostics: Diagnostic[];
}

export interface ShaclOutcome {
  /** Null where the document could not be checked. */
  counts: ShaclCounts | null;
  reports: ShaclReport[];
  /** What is not a result: dropped keys, and why the check could not be made. */
  notes: Diagnostic[];
}

interface Run {
  file: ShapesFile;
  focusNodes: number;
  described: Described[];
}

interface Described {
  /** It gives the diagnostic its place. */
  result: ShaclResult;
  message: string;
  words: Pick<Diagnostic, "message" | "hint">;
}

/** Puts a result into words. A form has its own. */
export type Wording = (result: ShaclResult, file: ShapesFile, names: Names) => Described;

const inCommandWords: Wording = (result, file, names) => {
  const message = messageOf(result, file, names);
  const words = { message: describeResult(result, file, names, message), hint: hintOf(result, file, names) };
  return { result, message, words };
};

const SEVERITIES: Record<Level, Severity> = { Violation: "error", Warning: "warning", Info: "info" };

/** Describing a result can apply shapes again, so it too happens within the time limit. */
function runFile(file: ShapesFile, graph: Graph, subject: Subject, workspace: Workspace, wording: Wording): Run {
  const { results, focusNodes } = new Validation(file, withInferred(file, graph, workspace), workspace).run();
  if (results.length === 0) return { file, focusNodes, described: [] };
  const names = new Names(subject.prefixes, file.turtle.prefixes, { sh: SH, xsd: XSD });
  const described = results.map((result) => wording(result, file, names));
  return { file, focusNodes, described };
}

function noTarget(subject: Subject): Diagnostic {
  const hint =
    subject.quads.length === 0
      ? "it gives no triples: does a context define its keys?"
      : "compare its types and their namespaces with the shapes' targets";
  const message = "no shape targets anything in this document, so SHACL has checked nothing";
  return info("shacl-no-target", message, { ...subject.start(), hint });
}

/** A limit is met by a rule and a document together: the fault stands at the document, and names the rule. */
function atDocument(fault: Diagnostic, subject: Subject): Diagnostic {
  if (fault.code !== "limit-exceeded") return fault;
  const { code, severity, hint, file, line, column } = fault;
  const message = `${fault.message}, so this document is not fully checked`;
  return { code, severity, message, ...subject.start(), rule: file ? { file, line, column } : undefined, hint };
}

/** Applies each shapes file to a document's triples and those of the closures. Never throws for a fault in the input. */
export async function checkGraph(
  subject: Subject,
  { files, closure }: { files: ShapesFile[]; closure: Quad[] },
  engine: Engine,
  wording = inCommandWords,
): Promise<ShaclOutcome> {
  const graph = new Graph(closure.length > 0 ? [...subject.quads, ...closure] : subject.quads);
  const workspace = new Workspace(engine, subject.prefixes);
  const runs: Run[] = [];
  const notes: Diagnostic[] = [];
  const attempt = (task: () => void): void => {
    try {
      task();
    } catch (thrown) {
      notes.push(...diagnosticsOf(thrown).map((fault) => atDocument(fault, subject)));
    }
  };
  const runAll = (): void => {
    for (const file of files) attempt(() => runs.push(runFile(file, graph, subject, workspace, wording)));
  };
  if (files.length > 0) attempt(() => workspace.bounded(graph.quads.length, runAll));
  workspace.close();

  const all = runs.flatMap(({ described }) => described);
  const locate = all.length > 0 ? await subject.locator() : undefined;
  const reports = runs.map(({ file, described }) => ({
    file: file.turtle.file,
    get graph() {
      return reportGraph(file.graph, described);
    },
    diagnostics: described.map(
      ({ result, words }): Diagnostic => ({
        code: "shacl-result",
        severity: SEVERITIES[result.level],
        message: words.message,
        ...locate?.({ ...result, path: result.path && (file.graph.list(result.path)?.[0] ?? result.path) }),
        rule: file.place(result.shape, result.keyword, result.parameter),
        hint: words.hint,
      }),
    ),
  }));
  if (runs.length > 0 && notes.length === 0 && runs.every((run) => run.focusNodes === 0)) notes.push(noTarget(subject));
  const countOf = (level: Level): number => all.filter(({ result }) => result.level === level).length;
  const counts = { violations: countOf("Violation"), warnings: countOf("Warning"), infos: countOf("Info") };
  return { counts, reports, notes };
}
