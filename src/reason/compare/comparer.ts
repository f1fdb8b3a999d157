import { diagnosticsOf } from "../../diagnostics/diagnostic.js";
import { describePlace } from "../../diagnostics/place.js";
import type { LoadPackage } from "../../instance/ajv-checks.js";
import { copyJson, type Json } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import type { Formula } from "../logic/formula.js";
import { holds } from "../logic/holds.js";
import { lookalikesIn } from "../logic/lookalikes.js";
import { shrink } from "../members.js";
import { Random } from "../random.js";
import { Reasoner } from "../reasoner.js";
import { Enricher } from "../sample/enricher.js";
import { DeclaredNames } from "./declared.js";
import type { Edit } from "./edit.js";
import { EditFinder, type Lead } from "./find-edits.js";

export type SchemaVerdict = "same" | "compatible" | "additive" | "breaking" | "unknown";

interface Decision {
  verdict: SchemaVerdict;
  /** With `additive` and `breaking`: the old schema accepts it, and the new one does not. */
  witness?: Json;
  /** With `unknown`. */
  stuck?: string;
}

/** A search, not yet run, for a record that one edit breaks. */
export interface WitnessSearch {
  /** The less, the smaller the record is likely to be. */
  depth: number;
  run(): Json | undefined;
}

export interface Comparison extends Decision {
  edits: Edit[];
  /** The edits for which the witness is refused. */
  blamed: Edit[];
  /** With `breaking`, for each stricter edit: one witness seldom shows them all. */
  searches?: Map<Edit, WitnessSearch>;
}

const STEPS_OF_AN_EDIT = 20_000;

/** Compares versions of schemas. What it has proved of one pair serves the next. */
export class Comparer {
  readonly reasoner: Reasoner;
  private readonly finder: EditFinder;

  /** @param roots all that will be compared */
  constructor(roots: readonly SchemaNode[], load: LoadPackage) {
    this.reasoner = new Reasoner(load, { lookalike: lookalikesIn(roots) });
    this.finder = new EditFinder(this.reasoner);
  }

  /** @param examples records to start a witness from. Never throws for a schema that cannot be applied. */
  compare(before: SchemaNode, after: SchemaNode, examples: readonly Json[] = []): Comparison {
    try {
      const finding = this.decide(before, after, examples);
      const leads = this.finder.between(before, after);
      const edits = [...leads.keys()];
      if (finding.verdict === "same")
        return { ...finding, edits: edits.filter((it) => it.effect === "unchecked"), blamed: [] };
      const blamed = finding.witness === undefined ? [] : this.finder.blamedFor(before, after, finding.witness);
      const searches = new Map<Edit, WitnessSearch>();
      for (const [edit, lead] of finding.verdict === "breaking" ? leads : []) {
        if (lead) searches.set(edit, { depth: lead.depth, run: () => this.follow(lead, before, after, examples) });
      }
      return { ...finding, edits, blamed, searches };
    } catch (thrown) {
      const [fault] =
        thrown instanceof RangeError ? [{ message: "the schema is nested too deeply" }] : diagnosticsOf(thrown);
      const place =
        fault && "file" in fault && fault.file ? `${describePlace({ file: fault.file, line: fault.line })}: ` : "";
      return { verdict: "unknown", stuck: `${place}${fault?.message}`, edits: [], blamed: [] };
    }
  }

  private follow(lead: Lead, before: SchemaNode, after: SchemaNode, examples: readonly Json[]): Json | undefined {
    const { reasoner } = this;
    try {
      const declared = new DeclaredNames(reasoner, before, after).formula;
      for (const alone of [true, false]) {
        const goal = reasoner.logic.all([lead.goal(alone), declared]);
        const answer = reasoner.solve([goal], STEPS_OF_AN_EDIT);
        if (answer.is === "found") return this.witnessFrom(answer.value, goal, before, after, examples);
      }
    } catch (thrown) {
      // The block has its verdict, and the edit is still listed.
      if (!(thrown instanceof RangeError)) diagnosticsOf(thrown);
    }
    return undefined;
  }

  /** Makes a value small and lifelike. Undefined unless the evaluator confirms it on both schemas. */
  private witnessFrom(
    value: Json,
    goal: Formula,
    before: SchemaNode,
    after: SchemaNode,
    models: readonly Json[],
  ): Json | undefined {
    const { reasoner } = this;
    const fits = (it: Json): boolean => holds(goal, it);
    const spot = { nodes: [before], fits, models, name: "", depth: 0 };
    const witness = copyJson(new Enricher(reasoner, new Random(1)).enrich(shrink(value, fits), spot));
    return reasoner.accepts(before, witness) && !reasoner.accepts(after, witness) ? witness : undefined;
  }

  private decide(before: SchemaNode, after: SchemaNode, examples: readonly Json[]): Decision {
    const { reasoner } = this;
    const [old, now] = [reasoner.formulaOf(before), reasoner.formulaOf(after)];
    if (old === now) return { verdict: "same" };
    const lost = reasoner.logic.all([old, now.not]);
    const declared = reasoner.logic.all([lost, new DeclaredNames(reasoner, before, after).formula]);
    const shown = (verdict: SchemaVerdict, value: Json, goal: Formula): Decision => {
      const witness = this.witnessFrom(value, goal, before, after, examples);
      return witness === undefined
        ? { verdict: "unknown", stuck: "a witness did not pass the check" }
        : { verdict, witness };
    };

    const failing = examples.filter((it) => holds(lost, it));
    const plain = failing.find((it) => holds(declared, it));
    if (plain !== undefined) return shown("breaking", plain, declared);
    const any =
      failing[0] === undefined ? reasoner.solveAtAnySize([lost]) : ({ is: "found", value: failing[0] } as const);
    if (any.is === "none") return { verdict: reasoner.solve([now, old.not]).is === "none" ? "same" : "compatible" };
    const ofDeclared = any.is === "found" && holds(declared, any.value) ? any : reasoner.solveAtAnySize([declared]);
    if (ofDeclared.is === "found") return shown("breaking", ofDeclared.value, declared);
    if (any.is === "stuck") return { verdict: "unknown", stuck: any.why };
    // A block's own example that fails is a break, whatever names it uses.
    return shown(ofDeclared.is === "none" && failing.length === 0 ? "additive" : "breaking", any.value, lost);
  }
}
