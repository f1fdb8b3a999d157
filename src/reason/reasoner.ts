import { BblocksError } from "../diagnostics/diagnostic.js";
import { AjvChecks, type LoadPackage } from "../instance/ajv-checks.js";
import { Evaluator } from "../instance/evaluate.js";
import { explainStop } from "../instance/explain.js";
import { type Fault, Instance } from "../instance/fault.js";
import { Matcher, MatchStopped } from "../instance/matcher.js";
import type { Json } from "../json/value.js";
import type { SchemaNode } from "../schema/node.js";
import { type Conjuncts, conjunctsFitting } from "../schema/query/in-place.js";
import { schemasOfMember } from "../schema/query/members.js";
import type { Formula, Logic } from "./logic/formula.js";
import { holds } from "./logic/holds.js";
import { type TranslateOptions, Translator } from "./logic/translate.js";
import { Solver } from "./solve/solver.js";
import { type Answer, LARGEST } from "./solve/theory.js";

/**
 * The formulas of some schemas, what has been found out about them, and the evaluator that checks each finding.
 * Methods throw a `BblocksError` where a schema cannot be applied.
 */
export class Reasoner {
  readonly translator: Translator;
  readonly logic: Logic;
  private readonly solver: Solver;
  private roomySolver?: Solver;
  private readonly matcher: Matcher;
  private readonly evaluator: Evaluator;

  constructor(load: LoadPackage, options: Pick<TranslateOptions, "lookalike" | "ignores"> = {}) {
    const library = new AjvChecks(load, false);
    this.matcher = new Matcher(load);
    this.evaluator = new Evaluator(library, this.matcher);
    this.translator = new Translator({
      ...options,
      accepts: (node, value) => this.accepts(node, value),
      metaSchemaAccepts: (node, value) => library.metaSchema(node, value) === undefined,
      testOf: (...pattern) => {
        const test = this.matcher.testOf(...pattern);
        return (text) => this.matching(() => test(text));
      },
    });
    this.logic = this.translator.logic;
    this.solver = new Solver(this.logic);
  }

  private matching<T>(work: () => T): T {
    this.matcher.startDocument();
    try {
      return work();
    } catch (thrown) {
      throw thrown instanceof MatchStopped ? new BblocksError(explainStop(thrown)) : thrown;
    }
  }

  /** Holds of what all these schemas accept. */
  formulaOf(...nodes: readonly SchemaNode[]): Formula {
    return this.logic.all(nodes.map((node) => this.translator.of(node)));
  }

  conjunctsFitting(nodes: Conjuncts, value: Json): SchemaNode[] {
    return conjunctsFitting(nodes, value, (node) => holds(this.formulaOf(node), value));
  }

  schemasOfMember(schemas: Conjuncts, name: string): SchemaNode[] {
    const test = (pattern: string, holder: SchemaNode) => this.matcher.testOf(pattern, holder, "patternProperties");
    return schemasOfMember(schemas, name, (pattern, holder) => this.matching(() => test(pattern, holder)(name)));
  }

  solve(parts: readonly Formula[], steps?: number): Answer {
    return this.solver.solve(this.logic.all(parts), steps);
  }

  /** Where no value of a handy size is found, one with very long strings, lists or objects will do. */
  solveAtAnySize(parts: readonly Formula[]): Answer {
    const answer = this.solve(parts);
    if (answer.is !== "stuck" || !this.solver.wasCramped) return answer;
    this.roomySolver ??= new Solver(this.logic, LARGEST);
    return this.roomySolver.solve(this.logic.all(parts));
  }

  faultsOf(node: SchemaNode, value: Json): ReadonlySet<Fault> {
    return this.matching(() => this.evaluator.evaluate(node, new Instance(value)).faults);
  }

  /** By the evaluator, which does not read the formulas. */
  accepts(node: SchemaNode, value: Json): boolean {
    return this.faultsOf(node, value).size === 0;
  }
}
