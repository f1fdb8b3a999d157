import { BblocksError, type Diagnostic, error } from "../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../diagnostics/place.js";
import type { Json } from "../json/value.js";
import type { SchemaNode } from "../schema/node.js";
import { AjvChecks, type LoadPackage } from "./ajv-checks.js";
import { Compiler } from "./compile.js";
import { Evaluator } from "./evaluate.js";
import { explain, explainStop, mistakesAmong } from "./explain.js";
import { type Fault, Instance } from "./fault.js";
import { findFaults } from "./find-faults.js";
import { Matcher, MatchStopped } from "./matcher.js";

export interface SchemaCheckOptions {
  /** Assert `format`. */
  formats?: boolean;
  /** False leaves everything to the evaluator, which gives the same answers more slowly. */
  compile?: boolean;
}

/**
 * Checks documents against linked schemas. Compiled functions give the verdict, and the evaluator explains a failure.
 * Methods throw a `BblocksError` where a schema cannot be applied, or not within the limits.
 */
export class SchemaChecker {
  private readonly library: AjvChecks;
  private readonly matcher: Matcher;
  private readonly evaluator: Evaluator;
  private readonly compiler?: Compiler;

  constructor(load: LoadPackage, { formats = false, compile = true }: SchemaCheckOptions = {}) {
    this.library = new AjvChecks(load, formats);
    this.matcher = new Matcher(load);
    if (compile) this.compiler = new Compiler(this.matcher, (node, value) => this.evaluates(node, value), formats);
    this.evaluator = new Evaluator(this.library, this.matcher, this.compiler?.accepts.bind(this.compiler));
  }

  private evaluates(schema: SchemaNode, value: Json): boolean {
    return this.evaluator.evaluate(schema, new Instance(value)).isValid;
  }

  /** What the schemas asked for and did not get checked. */
  get warnings(): Diagnostic[] {
    return [...this.library.warnings.values()];
  }

  accepts(schema: SchemaNode, value: Json): boolean {
    return this.withinLimits(schema, () => this.compiler?.accepts(schema, value) ?? this.evaluates(schema, value));
  }

  /** Whether a key matches one of a schema's `patternProperties`. */
  matchesKey(pattern: string, holder: SchemaNode, key: string): boolean {
    return this.withinLimits(holder, () => this.matcher.testOf(pattern, holder, "patternProperties")(key));
  }

  private faults(schema: SchemaNode, value: Json): Set<Fault> {
    return this.compiler?.accepts(schema, value)
      ? new Set()
      : findFaults([schema], value, this.evaluator, this.compiler);
  }

  /** What `check` puts into words, for a caller with words of its own. */
  mistakes(schema: SchemaNode, value: Json): Fault[] {
    return this.withinLimits(schema, () => mistakesAmong(this.faults(schema, value)));
  }

  /** One error for each mistake; none for a valid document. A pattern that had to be stopped is the only error. */
  check(schema: SchemaNode, document: Pick<ParsedDocument, "value" | "place">): Diagnostic[] {
    return this.withinLimits(
      schema,
      () => explain(this.faults(schema, document.value), document),
      (stop) => [explainStop(stop, document)],
    );
  }

  /** Checks against several schemas, and tells a mistake that they share once. `verdicts` has one for each schema. */
  checkEach(
    schemas: readonly SchemaNode[],
    document: Pick<ParsedDocument, "value" | "place">,
  ): { verdicts: boolean[]; diagnostics: Diagnostic[] } {
    const [first] = schemas;
    if (!first) return { verdicts: [], diagnostics: [] };
    return this.withinLimits(
      first,
      () => {
        if (schemas.length > 1) this.compiler?.startDocument(document.value);
        const { value } = document;
        const verdicts = schemas.map((it) => this.compiler?.accepts(it, value) ?? this.evaluates(it, value));
        const failed = schemas.filter((_, index) => !verdicts[index]);
        const faults = failed.length > 0 ? findFaults(failed, value, this.evaluator, this.compiler) : undefined;
        return { verdicts, diagnostics: faults ? explain(faults, document) : [] };
      },
      (stop) => ({ verdicts: schemas.map(() => false), diagnostics: [explainStop(stop, document)] }),
    );
  }

  private withinLimits<T>(schema: SchemaNode, work: () => T, onStop?: (stop: MatchStopped) => T): T {
    this.matcher.startDocument();
    this.compiler?.startDocument();
    try {
      return work();
    } catch (thrown) {
      if (thrown instanceof MatchStopped && onStop) return onStop(thrown);
      if (thrown instanceof MatchStopped) throw new BblocksError(explainStop(thrown));
      if (!(thrown instanceof RangeError)) throw thrown;
      const message = "the references and the document together are nested too deeply to be checked";
      throw new BblocksError(error("limit-exceeded", message, schema.place()));
    }
  }
}
