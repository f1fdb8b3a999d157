import type { Quad } from "@rdfjs/types";
import { type Diagnostic, diagnosticsOf, info, isError, type Severity } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import type { Json } from "../../json/value.js";
import type { Block } from "../../register/block.js";
import { contextsOf } from "../../register/context.js";
import type { Register } from "../../register/register.js";
import { readShapes, type ShapeFile, shapesOf } from "../../register/shapes.js";
import type { TurtleDocument } from "../../source/parse-turtle.js";
import { ContextLoader, usableContext } from "./contexts.js";
import { describeResult, hintOf, messageOf } from "./describe-result.js";
import { Graph, SH, XSD } from "./graph.js";
import { Names } from "./names.js";
import { reportGraph } from "./report-graph.js";
import { type Level, ShapesFile } from "./shapes-file.js";
import { Sparql } from "./sparql.js";
import { type Subject, subjectOfJson, subjectOfTurtle } from "./subject.js";
import { uplift } from "./uplift.js";
import { Validation } from "./validation.js";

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

/** JSON-LD to RDF, then SHACL. Importing this file loads the RDF stack. */
export class ShaclChecker {
  private readonly loader: ContextLoader;
  private readonly files = new WeakMap<TurtleDocument, ShapesFile>();

  /** @param fetchContexts whether a `@context` that only a document names may be fetched */
  constructor(
    private readonly register: Register,
    fetchContexts: boolean,
  ) {
    this.loader = new ContextLoader(register, fetchContexts);
  }

  async readAll(files: ShapeFile[], diagnostics: Diagnostic[]): Promise<TurtleDocument[]> {
    const parsed = await Promise.all(files.map((file) => readShapes(this.register, file)));
    diagnostics.push(...parsed.flatMap((it) => it.diagnostics));
    return parsed.flatMap(({ turtle }) => turtle ?? []);
  }

  async rulesOf(block: Block): Promise<BlockRules> {
    const [listed, inherited] = [await shapesOf(this.register, block), await contextsOf(this.register, block)];
    const diagnostics = [...listed.diagnostics, ...inherited.diagnostics];
    const files = (await this.readAll(listed.shapes, diagnostics)).map((turtle) => {
      const file = this.files.get(turtle) ?? new ShapesFile(turtle);
      this.files.set(turtle, file);
      diagnostics.push(...file.diagnostics);
      return file;
    });
    const closure = (await this.readAll(listed.closures, diagnostics)).flatMap(({ quads }) => quads);
    const all = inherited.contexts.flatMap(({ value, document, pointer }) =>
      usableContext(value, document, pointer, diagnostics),
    );
    this.loader.trust(all);
    // Many blocks declare the same prefixes.
    const texts = all.map((context) => JSON.stringify(context));
    const contexts = all.filter((_, index) => texts.lastIndexOf(texts[index] as string) === index);
    return { files, closure, contexts, diagnostics };
  }

  /** Never throws for a fault in the input. */
  async check(input: RdfInput, rules: BlockRules): Promise<ShaclOutcome> {
    const notes: Diagnostic[] = [];
    let subject: Subject;
    try {
      if ("turtle" in input) subject = subjectOfTurtle(input.turtle);
      else {
        const { document, prefixes = {}, base, isRecord } = input;
        const options = { contexts: [prefixes, ...rules.contexts], base, isRecord, loader: this.loader };
        subject = subjectOfJson(document, await uplift(document, options, notes));
      }
    } catch (thrown) {
      return { counts: null, reports: [], notes: [...notes, ...diagnosticsOf(thrown)] };
    }
    const own = new Graph(subject.quads);
    const graph = rules.closure.length > 0 ? new Graph([...subject.quads, ...rules.closure]) : own;
    const sparql = new Sparql(graph);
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
}
