import { cached } from "../../cache.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { TurtleDocument } from "../../rdf/parse-turtle.js";
import { type BlockRules, checkDocument } from "../../rdf/shacl/check-document.js";
import { checkGraph, type ShaclOutcome } from "../../rdf/shacl/check-graph.js";
import { ShapesFile } from "../../rdf/shacl/shapes-file.js";
import type { Subject } from "../../rdf/shacl/subject.js";
import {
  type DocumentGraph,
  graphOf,
  type Meaning,
  type RdfHost,
  type RdfInput,
} from "../../rdf/transform/graph-of.js";
import type { Block } from "../../register/block.js";
import { contextOf } from "../../register/context.js";
import { upliftStepsOf } from "../../register/programs.js";
import { RecordContextLoader } from "../../register/record-context-loader.js";
import type { Register } from "../../register/register.js";
import { readShapes, type ShapeFile, shapesOf } from "../../register/shapes.js";
import { applyJq } from "./jq.js";
import { nodeEngine } from "./node-engine.js";

/** Checks documents against the shapes and contexts of a register's blocks. Importing this file loads the RDF stack. */
export class ShaclChecker {
  readonly host: RdfHost;
  private readonly files = new WeakMap<TurtleDocument, ShapesFile>();

  /** @param fetchContexts whether a `@context` that only a document names may be fetched */
  constructor(
    private readonly register: Register,
    fetchContexts: boolean,
  ) {
    this.host = { ...nodeEngine, applyJq, loader: new RecordContextLoader(register, fetchContexts) };
  }

  async readAll(files: ShapeFile[], diagnostics: Diagnostic[]): Promise<TurtleDocument[]> {
    const parsed = await Promise.all(files.map((file) => readShapes(this.register, file)));
    diagnostics.push(...parsed.flatMap((it) => it.diagnostics));
    return parsed.flatMap(({ turtle }) => turtle ?? []);
  }

  /** A block's context and uplift steps. Reads no shapes. */
  async meaningOf(block: Block): Promise<Meaning & { diagnostics: Diagnostic[] }> {
    const [{ context, diagnostics }, steps] = [
      await contextOf(this.register, block),
      await upliftStepsOf(this.register, block),
    ];
    return {
      contexts: context ? [context] : [],
      steps: steps.listed.flatMap(({ program }) => program ?? []),
      diagnostics: [...diagnostics, ...steps.diagnostics],
    };
  }

  async rulesOf(block: Block): Promise<BlockRules> {
    const [listed, meaning] = [await shapesOf(this.register, block), await this.meaningOf(block)];
    const diagnostics = [...listed.diagnostics, ...meaning.diagnostics];
    const files = (await this.readAll(listed.shapes, diagnostics)).map((turtle) => {
      const file = cached(this.files, turtle, () => new ShapesFile(turtle));
      diagnostics.push(...file.diagnostics);
      return file;
    });
    const closure = (await this.readAll(listed.closures, diagnostics)).flatMap(({ quads }) => quads);
    return { ...meaning, files, closure, diagnostics };
  }

  /** Adds what is dropped to `notes`. Throws a `BblocksError`. */
  graphOf(input: RdfInput, meaning: Meaning, notes: Diagnostic[]): Promise<DocumentGraph> {
    return graphOf(input, meaning, this.host, notes);
  }

  /** Never throws for a fault in the input, and neither does `check`. */
  checkGraph(graph: Subject, rules: Pick<BlockRules, "files" | "closure">): Promise<ShaclOutcome> {
    return checkGraph(graph, rules, this.host);
  }

  check(input: RdfInput, rules: BlockRules): Promise<ShaclOutcome> {
    return checkDocument(input, rules, this.host);
  }
}
