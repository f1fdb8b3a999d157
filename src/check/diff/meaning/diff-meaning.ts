// Whether a block's records still give the same triples.
import { diagnosticsOf, isError } from "../../../diagnostics/diagnostic.js";
import { describePlace, placeAtOffset } from "../../../diagnostics/place.js";
import { stringifyJson } from "../../../json/stringify.js";
import { type Json, jsonEqual } from "../../../json/value.js";
import type { DocumentGraph, Meaning } from "../../../rdf/transform/graph-of.js";
import { contextOf } from "../../../register/context.js";
import { upliftStepsOf } from "../../../register/programs.js";
import type { AspectFindings, BlockPair } from "../block-pair.js";
import type { Shown } from "../causes.js";
import type { AspectDiff, DiffChange } from "../result.js";
import { lineOn } from "../side.js";
import { type OddTriple, oddTriples } from "./compare-triples.js";
import { type TermChange, termChanges } from "./term-changes.js";
import { placesOfTerm } from "./term-places.js";
import { declaresNames, isUseOf, TermUses, usesPrefix } from "./term-uses.js";

const MAX_TRIPLES = 20;

const STEPS: TermChange = {
  term: "@steps",
  scope: [],
  kind: "changed",
  message: "the steps of `semantic-uplift.yaml` have changed",
  followers: [],
  isGeneral: true,
};

/** Gives why, where a part cannot be read. */
async function meaningOn(pair: BlockPair, index: 0 | 1): Promise<Required<Meaning> | string> {
  const [[side, block], [stepsSide, stepsBlock]] = [pair.blocks[index], pair.blocks[pair.local(index)]];
  const { context, diagnostics } = await contextOf(side.register, block);
  const { listed, diagnostics: ofSteps } = await upliftStepsOf(stepsSide.register, stepsBlock);
  const fault = [...diagnostics, ...ofSteps].find(isError);
  if (fault) return `${describePlace(lineOn(side, { file: fault.file ?? "", line: fault.line }))} cannot be read`;
  return { contexts: context ? [context] : [], steps: listed.flatMap(({ program }) => program ?? []) };
}

/** A prefix of `examples.yaml` counts where the schema or the context needs it. Any other is the examples' own affair. */
function contextsOf(pair: BlockPair, [old, now]: [Meaning, Meaning]): [Json[], Json[]] {
  const all = [pair.prefixes(0), pair.prefixes(1)];
  const isNeeded = (name: string): boolean =>
    usesPrefix(pair.roots[0], name) || stringifyJson([old.contexts, now.contexts]).includes(`"${name}:`);
  const [was = {}, is = {}] = jsonEqual(all[0], all[1])
    ? all
    : all.map((it) => Object.fromEntries(Object.entries(it).filter(([name]) => isNeeded(name))));
  return [
    [was, ...old.contexts],
    [is, ...now.contexts],
  ];
}

class TripleSearch {
  constructor(
    private readonly pair: BlockPair,
    private readonly meanings: [Meaning, Meaning],
  ) {}

  private async graphOf(record: Json, side: 0 | 1): Promise<DocumentGraph> {
    return (await this.pair.checker(side)).graphOf(this.pair.inputOf(record, side), this.meanings[side], []);
  }

  /** The first record that loses a triple, or else the first that gains one. */
  private async firstOf(
    records: Iterable<Json | undefined>,
    change: TermChange,
    stopsAtGain: boolean,
  ): Promise<Shown | undefined> {
    const { reasoner, roots } = this.pair;
    let gain: Shown | undefined;
    for (const witness of records) {
      if (witness === undefined || !reasoner.accepts(roots[0], witness)) continue;
      const before = await this.graphOf(witness, 0).catch((thrown) => void diagnosticsOf(thrown));
      const after = before && (await this.graphOf(witness, 1).catch((thrown) => void diagnosticsOf(thrown)));
      if (!before || !after) continue;
      const isOfChange = ({ sources }: OddTriple): boolean =>
        change.isGeneral || sources.some((it) => isUseOf(change, it));
      const [lost = [], gained = []] = oddTriples(before, after).map((all) => all.filter(isOfChange));
      const [first] = [...lost, ...gained];
      if (!first) continue;
      const textsOf = (all: OddTriple[]): string[] => all.slice(0, MAX_TRIPLES).map(({ text }) => text);
      const shown = { witness, pointer: first.pointer, triples: { old: textsOf(lost), new: textsOf(gained) } };
      if (lost.length > 0) return { ...shown, breaks: true };
      gain ??= shown;
      if (stopsAtGain) break;
    }
    return gain;
  }

  /**
   * As for a schema, a change is only additive if it bears on no record but those with a name that the old schema did
   * not declare. Gives nothing where that is open.
   */
  async show(change: TermChange): Promise<Shown | undefined> {
    const examples = await this.pair.records();
    const uses = new TermUses(this.pair, change);
    const isNew = change.kind === "new";
    try {
      const declared = await this.firstOf(uses.declared(examples), change, isNew && !change.isGeneral);
      if (declared?.breaks || (declared && change !== STEPS)) return declared;
      if (change === STEPS) return declared && { ...declared, breaks: true };
      if (uses.isIncomplete && !isNew) return undefined;
      const other = await this.firstOf(uses.undeclared(examples), change, true);
      const isMeant = !uses.isDeclared && (change.kind === "changed" || !declaresNames(this.pair.roots[0]));
      if (other) return { ...other, breaks: isMeant && !isNew ? other.breaks : undefined };
    } catch (thrown) {
      // A schema that cannot be applied has made the block's own verdict `unknown`.
      if (!(thrown instanceof RangeError)) diagnosticsOf(thrown);
    }
    return isNew ? {} : undefined;
  }
}

export async function diffMeaning(pair: BlockPair): Promise<AspectFindings> {
  const [old, now] = [await meaningOn(pair, 0), await meaningOn(pair, 1)];
  if (typeof old === "string" || typeof now === "string") {
    const stuck = `the terms are not compared, since ${typeof now === "string" ? now : old}`;
    return { aspect: { verdict: "unknown", stuck }, changes: [{ kind: "term", message: stuck }] };
  }
  const contexts = contextsOf(pair, [old, now]);
  const terms = jsonEqual(...contexts) ? [] : termChanges(contexts);
  const [oldSteps, newSteps] = [old, now].map(({ steps }) =>
    steps.map(({ type, source }) => `${type} ${source.text.trim()}`),
  );
  if (!jsonEqual(oldSteps, newSteps)) terms.push(STEPS);

  const search = new TripleSearch(pair, [old, now]);
  const changes: DiffChange[] = [];
  let [worst, stuck]: [Shown?, string?] = [];
  // What may break comes first, since the block's verdict is settled at the first witness.
  for (const term of terms.sort((a, b) => Number(a.kind === "new") - Number(b.kind === "new"))) {
    const change: DiffChange = {
      kind: "term",
      message: term.message,
      ...(term.kind === "new" && { effect: "additive" }),
      ...(term.renamedTo && { renamed: { from: term.term, to: term.renamedTo } }),
      ...(await placesOfTerm(pair.blocks, term.term, term.renamedTo)),
    };
    if (term === STEPS) {
      [change.old, change.new] = [old, now].map(({ steps }, side) => {
        const others = (side ? oldSteps : newSteps) ?? [];
        const step = steps.find((_, index) => (side ? newSteps : oldSteps)?.[index] !== others[index]);
        return step && lineOn(pair.blocks[side ? 1 : 0][0], step.locate(placeAtOffset(step.source, 0)));
      });
    }
    changes.push(change);
    if (term.gist) pair.evidence.gists.set(change, term.gist);
    if (worst?.breaks) {
      pair.evidence.defer(change, () => search.show(term));
      continue;
    }
    const shown = await search.show(term);
    if (shown) {
      change.effect = shown.breaks ? "stricter" : "additive";
      pair.evidence.add(change, shown);
      if (shown.breaks || worst?.witness === undefined) worst = shown;
    } else stuck ??= `${term.message}, but no valid record was found that shows it`;
  }
  const { witness, triples } = worst ?? {};
  let aspect: AspectDiff = { verdict: worst?.breaks ? "breaking" : "additive", witness, triples };
  if (terms.length === 0) aspect = { verdict: "same" };
  else if (stuck && !worst?.breaks) aspect = { verdict: "unknown", stuck };
  return { aspect, changes };
}
