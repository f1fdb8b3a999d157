import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { TurtleDocument } from "../../rdf/parse-turtle.js";
import { type BlockRules, checkDocument, type RdfInput, type ShaclOutcome } from "../../rdf/shacl/check-document.js";
import { ShapesFile } from "../../rdf/shacl/shapes-file.js";
import type { Block } from "../../register/block.js";
import { contextOf } from "../../register/context.js";
import { ContextLoader } from "../../register/context-loader.js";
import type { Register } from "../../register/register.js";
import { readShapes, type ShapeFile, shapesOf } from "../../register/shapes.js";
import { nodeEngine } from "./node-engine.js";

/** Checks documents against the shapes and contexts of a register's blocks. Importing this file loads the RDF stack. */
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
    const [listed, assembled] = [await shapesOf(this.register, block), await contextOf(this.register, block)];
    const diagnostics = [...listed.diagnostics, ...assembled.diagnostics];
    const files = (await this.readAll(listed.shapes, diagnostics)).map((turtle) => {
      const file = this.files.get(turtle) ?? new ShapesFile(turtle);
      this.files.set(turtle, file);
      diagnostics.push(...file.diagnostics);
      return file;
    });
    const closure = (await this.readAll(listed.closures, diagnostics)).flatMap(({ quads }) => quads);
    const contexts = assembled.context ? [assembled.context] : [];
    return { files, closure, contexts, diagnostics };
  }

  /** Never throws for a fault in the input. */
  check(input: RdfInput, rules: BlockRules): Promise<ShaclOutcome> {
    return checkDocument(input, rules, { loader: this.loader, ...nodeEngine });
  }
}
