import { type Diagnostic, error, info, warning } from "../../diagnostics/diagnostic.js";
import { count as counted } from "../../diagnostics/format.js";
import { AjvChecks, type LoadPackage } from "../../instance/ajv-checks.js";
import { explain } from "../../instance/explain.js";
import { stringifyJson } from "../../json/stringify.js";
import { copyJson, type Json } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import { conjunctsOf } from "../../schema/query/in-place.js";
import { declaredNames } from "../../schema/query/members.js";
import { holds } from "../logic/holds.js";
import { lookalikesIn } from "../logic/lookalikes.js";
import { shrink } from "../members.js";
import { Random } from "../random.js";
import { Reasoner } from "../reasoner.js";
import { clashingRules } from "./clash.js";
import { Enricher } from "./enricher.js";
import { mutants } from "./mutants.js";

export interface SampleChoices {
  /** 1 by default. */
  count?: number;
  /** The same seed gives the same records. 1 by default. */
  seed?: number;
  /** Only what the schema demands. */
  minimal?: boolean;
  /** Records with exactly one fault each. */
  invalid?: boolean;
}

export interface Samples {
  records: Json[];
  /** With `invalid`, one `sample-fault` for each record, in their order. An error says why there is no record. */
  diagnostics: Diagnostic[];
}

/** Members that a record gets beyond what it must have. */
const GROWTH = 60;
/** A record that has been seen before is made again so often. */
const RETRIES = 5;

function unsatisfiable(root: SchemaNode, load: LoadPackage): Diagnostic[] {
  const lines = clashingRules(root, load).map(({ node, keyword }) => {
    const message = keyword === "false" ? "this schema allows nothing" : `"${keyword}" is part of the clash`;
    return info("unsatisfiable", message, node.place(keyword === "false" ? undefined : keyword));
  });
  return [error("unsatisfiable", "no record can satisfy this schema", root.place()), ...lines];
}

/**
 * Makes records from a schema alone. Each has been checked as `validate` would.
 * @param models real records to take values from
 */
export function sampleRecords(
  root: SchemaNode,
  choices: SampleChoices,
  load: LoadPackage,
  models: readonly Json[] = [],
): Samples {
  const { count = 1, seed = 1, minimal = false, invalid = false } = choices;
  const reasoner = new Reasoner(load, { lookalike: lookalikesIn([root]) });
  const formula = reasoner.formulaOf(root);
  const answer = reasoner.solveAtAnySize([formula]);
  const failed = (why: string): Diagnostic => error("sample-not-found", `no record was found: ${why}`, root.place());
  if (answer.is === "none") return { records: [], diagnostics: unsatisfiable(root, load) };
  if (answer.is === "stuck") return { records: [], diagnostics: [failed(answer.why)] };

  if (invalid && reasoner.solve([formula.not]).is === "none") {
    return { records: [], diagnostics: [failed("this schema accepts every value, so no record is invalid")] };
  }

  const formats = new AjvChecks(load, true);
  const random = new Random(seed);
  const fits = (value: Json): boolean => holds(formula, value);
  // Any string fits a schema that lists properties without `type: object`, and shows nothing of it.
  const meant =
    declaredNames(conjunctsOf([root])).length > 0
      ? reasoner.solveAtAnySize([formula, reasoner.logic.kind("object")])
      : answer;
  const bare = shrink(meant.is === "found" ? meant.value : answer.value, fits);
  const valid = (): Json => {
    const enricher = new Enricher(reasoner, random, { growth: minimal ? undefined : GROWTH, formats });
    return enricher.enrich(bare, { nodes: [root], fits, models, name: "", depth: 0 });
  };
  const seen = new Set<string>();
  const isNew = (key: string): boolean => seen.size < seen.add(key).size;
  const samples: Samples = { records: [], diagnostics: [] };

  const addValid = (mayRepeat: boolean): boolean => {
    const record = valid();
    if (!(isNew(stringifyJson(record)) || mayRepeat) || !reasoner.accepts(root, record)) return false;
    return samples.records.push(copyJson(record)) > 0;
  };
  const addInvalid = (mayRepeat: boolean): boolean => {
    for (const { record, faults } of mutants(reasoner, root, valid(), random)) {
      const [fault] = explain(faults, { place: () => ({ file: "" }) });
      if (!fault || !(isNew(fault.message) || mayRepeat)) continue;
      const message = `record ${samples.records.push(copyJson(record))}: ${fault.message}`;
      return samples.diagnostics.push(info("sample-fault", message, { ...fault.rule, pointer: fault.pointer })) > 0;
    }
    return false;
  };
  for (let misses = 0; samples.records.length < count && misses <= 2 * RETRIES; ) {
    const isAdded = (invalid ? addInvalid : addValid)(misses >= RETRIES);
    // Once a schema has run out of different records, it is not asked for new ones again.
    misses = !isAdded ? misses + 1 : misses >= RETRIES ? RETRIES : 0;
  }
  if (samples.records.length === count) return samples;
  const why = invalid ? "no change gave a record with exactly one fault" : "what was made did not pass the check";
  const shortfall = `only ${counted(samples.records.length, "record")} of ${count} could be made: ${why}`;
  samples.diagnostics.push(
    samples.records.length === 0 ? failed(why) : warning("sample-not-found", shortfall, root.place()),
  );
  return samples;
}
