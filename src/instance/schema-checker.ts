import { BblocksError, type Diagnostic, error } from "../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../diagnostics/place.js";
import type { Json } from "../json/value.js";
import type { SchemaNode } from "../schema/node.js";
import { Compiler, isDelicate } from "./compile.js";
import { Evaluator } from "./evaluate.js";
import { explain } from "./explain.js";
import { Instance, type Outcome } from "./fault.js";
import { AjvJudges, type LoadPackage } from "./judges.js";

export interface SchemaCheckOptions {
  /** Assert `format`. */
  formats?: boolean;
  /** Without ajv, a first document takes half the time, and each later one about four times as long. */
  compile?: boolean;
}

/**
 * Checks documents against linked schemas. ajv accepts the valid ones; the evaluator explains the others, and
 * judges what ajv would round or misread. Methods throw a `BblocksError` where a schema cannot be applied.
 */
export class SchemaChecker {
  private readonly judges: AjvJudges;
  private readonly evaluator: Evaluator;
  private readonly compiler?: Compiler;

  constructor(load: LoadPackage, { formats = false, compile = true }: SchemaCheckOptions = {}) {
    this.judges = new AjvJudges(load, formats);
    this.evaluator = new Evaluator(this.judges);
    if (compile) this.compiler = new Compiler(load, (node, value) => this.evaluate(node, value).isValid, formats);
  }

  private evaluate(schema: SchemaNode, value: Json): Outcome {
    return this.evaluator.evaluate(schema, new Instance(value));
  }

  /** What the schemas asked for and did not get checked. */
  get warnings(): Diagnostic[] {
    return [...this.judges.warnings.values()];
  }

  accepts(schema: SchemaNode, value: Json): boolean {
    return withinStack(schema, () =>
      this.compiler && !isDelicate(value) ? this.compiler.accepts(schema, value) : this.evaluate(schema, value).isValid,
    );
  }

  /** One error for each mistake; none for a valid document. */
  check(schema: SchemaNode, document: Pick<ParsedDocument, "value" | "place">): Diagnostic[] {
    const { value } = document;
    return withinStack(schema, () => {
      if (!isDelicate(value) && this.compiler?.accepts(schema, value)) return [];
      return explain(this.evaluate(schema, value).faults, document);
    });
  }
}

function withinStack<T>(schema: SchemaNode, work: () => T): T {
  try {
    return work();
  } catch (thrown) {
    if (!(thrown instanceof RangeError)) throw thrown;
    const message = "the references and the document together are nested too deeply to be checked";
    throw new BblocksError(error("limit-exceeded", message, schema.place()));
  }
}
