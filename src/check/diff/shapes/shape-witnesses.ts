import { once } from "../../../cache.js";
// Records that passed `validate --shacl` on the old side, and that the new shapes refuse.
import { type Diagnostic, diagnosticsOf, isError } from "../../../diagnostics/diagnostic.js";
import type { Json } from "../../../json/value.js";
import { CONJOINING, type Demand, demandsOf } from "../../../model/refusals/demands.js";
import { RecordSpace } from "../../../model/refusals/record-space.js";
import { RefusalSearch } from "../../../model/refusals/search.js";
import { shrunk } from "../../../model/refusals/variations.js";
import { parseTurtle } from "../../../rdf/parse-turtle.js";
import type { BlockRules, RdfInput } from "../../../rdf/shacl/check-document.js";
import type { Rule } from "../../../rdf/shacl/compare/flatten.js";
import type { ShapesFile } from "../../../rdf/shacl/shapes-file.js";
import { writeJsonLd } from "../../../rdf/write-jsonld.js";
import type { Both } from "../../../reason/compare/differences.js";
import { LOCAL_BASE } from "../../../register/shapes.js";
import type { BlockPair } from "../block-pair.js";
import type { Shown } from "../causes.js";
import type { OldExample } from "../old-examples.js";
import type { FailingExample } from "../result.js";
import { Mender } from "./mend.js";

/** A record, with what the new shapes say against it. */
export interface Refusal {
  shown: Shown;
  fault: Diagnostic;
  /** Whether one of these rules refuses it. */
  isFor(rules: Rule[]): boolean;
}

/** Limits are counts and not times, so that answers repeat. */
const MAX_DEMANDS = 20;
const MAX_CANDIDATES = 24;
const MAX_MENDED = 6;
/** Of making one witness smaller. */
const MAX_TRIALS = 60;

async function inputOf({ example, label, document, text }: OldExample): Promise<RdfInput> {
  const { prefixes, baseUri: base = LOCAL_BASE } = example;
  if (document) return { document, prefixes, base };
  return { turtle: await parseTurtle({ file: label, text }, { baseIri: base, prefixes }) };
}

function isFrom({ rule }: Diagnostic, { reported }: Rule): boolean {
  const { file, line, column } = reported.place();
  return rule?.file === file && rule.line === line && rule.column === column;
}

export class ShapeWitnesses {
  private readonly mender = new Mender();

  constructor(
    private readonly pair: BlockPair,
    private readonly rules: Both<BlockRules>,
  ) {}

  private filesOf(suspects?: Rule[]): ShapesFile[] {
    return this.rules[1].files.filter((file) => suspects?.some(({ keys }) => keys.file === file) ?? true);
  }

  /** The violations, and the reasons why a check could not be made. */
  private async faultsOf(input: RdfInput, side: 0 | 1, files = this.rules[side].files): Promise<Diagnostic[]> {
    const rules = { ...this.rules[side], files };
    const { reports = [], notes = [] } =
      files.length > 0 ? await (await this.pair.checker(side)).check(input, rules) : {};
    return [...rules.diagnostics, ...notes, ...reports.flatMap(({ diagnostics }) => diagnostics)].filter(isError);
  }

  /**
   * Runs a record through the real engine on both sides.
   * @param suspects one of these rules has to refuse it
   */
  private async refusalOf(witness: Json, suspects?: Rule[]): Promise<Refusal | undefined> {
    const { pair } = this;
    if (!pair.reasoner.accepts(pair.roots[0], witness)) return undefined;
    const files = this.filesOf(suspects);
    const results = (await this.faultsOf(pair.inputOf(witness, 1), 1, files)).filter(
      ({ code }) => code === "shacl-result",
    );
    const fault = results.find((it) => suspects?.some((rule) => isFrom(it, rule)) ?? true);
    if (!fault || (await this.faultsOf(pair.inputOf(witness, 0), 0)).length > 0) return undefined;
    const smaller = async (): Promise<Shown | undefined> => {
      let left = MAX_TRIALS;
      const least = await shrunk(
        witness,
        async (it) =>
          pair.reasoner.accepts(pair.roots[0], it) && left-- > 0 && (await this.refusalOf(it, suspects)) !== undefined,
      );
      return (await this.refusalOf(least, suspects))?.shown;
    };
    return {
      shown: { witness, pointer: fault.pointer, breaks: true, smaller },
      fault,
      isFor: (rules) => results.some((it) => rules.some((rule) => isFrom(it, rule))),
    };
  }

  private readonly searcher = once(async (): Promise<RefusalSearch> => {
    const { blocks, roots, reasoner } = this.pair;
    const [{ register }, block] = blocks[0];
    const setting = {
      register,
      block,
      root: roots[0],
      rules: this.rules[1],
      checker: await this.pair.checker(1),
      reasoner,
    };
    return new RefusalSearch(await RecordSpace.open(setting), { latitude: "allowed", passing: this.rules[0].files });
  });

  /** A record that one of these rules refuses. */
  async search(suspects: Rule[]): Promise<Shown | undefined> {
    const demands = new Map<Demand, Rule>();
    for (const rule of suspects) {
      // A recursive shape is one rule here, and its own constraints are the demands.
      const isWhole = CONJOINING.test(rule.constraint.keyword);
      for (const demand of demandsOf(rule.keys.file, rule.top))
        if (isWhole || demand.constraint === rule.constraint) demands.set(demand, rule);
    }
    const nearMisses: (() => Promise<Json | undefined>)[] = [];
    try {
      const search = await this.searcher();
      for (const [demand, { keys }] of [...demands].slice(0, MAX_DEMANDS)) {
        const file = keys.file as ShapesFile;
        const stillShows = async (record: Json) => (await search.refusalOf(record, file, demand))?.trial;
        for await (const { record, trial } of search.refusals(file, demand)) {
          const refusal = await this.refusalOf(record, suspects);
          if (refusal) return refusal.shown;
          if (
            nearMisses.push(() => this.mender.mended(search.space, trial, this.rules[0].files, stillShows)) >=
            MAX_CANDIDATES
          )
            break;
        }
        if (nearMisses.length >= MAX_CANDIDATES) break;
      }
      for (const mend of nearMisses.slice(0, MAX_MENDED)) {
        const record = await mend();
        const refusal = record === undefined ? undefined : await this.refusalOf(record, suspects);
        if (refusal) return refusal.shown;
      }
    } catch (thrown) {
      // A schema or a shape that cannot be applied gives no witness, and the verdict stays open.
      if (!(thrown instanceof RangeError)) diagnosticsOf(thrown);
    }
    return undefined;
  }

  /**
   * The old examples that passed the old shapes and do not pass the new ones.
   * @param suspects where only these rules can refuse one
   */
  async failingExamples(suspects?: Rule[]): Promise<(FailingExample & { refusal(): Promise<Refusal | undefined> })[]> {
    const failing = [];
    for (const example of await this.pair.examples()) {
      try {
        const input = await inputOf(example);
        const [fault] = await this.faultsOf(input, 1, this.filesOf(suspects));
        if (!fault || (await this.faultsOf(input, 0)).length > 0) continue;
        const record =
          "turtle" in input ? writeJsonLd(input.turtle.quads, input.turtle.prefixes) : input.document.value;
        failing.push({
          example: example.label,
          message: `SHACL: ${fault.message}`,
          refusal: () => this.refusalOf(record),
        });
      } catch (thrown) {
        // An example that cannot be read or checked did not pass.
        diagnosticsOf(thrown);
      }
    }
    return failing;
  }
}
