import type { Quad } from "@rdfjs/types";
import { cached, memoized } from "../../../cache.js";
import { isError } from "../../../diagnostics/diagnostic.js";
import { LIMITS } from "../../../diagnostics/limits.js";
import { jsonEqual } from "../../../json/value.js";
import { keyOf } from "../../../rdf/graph.js";
import type { BlockRules } from "../../../rdf/shacl/check-document.js";
import { compareRules, type RuleChange } from "../../../rdf/shacl/compare/compare-rules.js";
import { Entailment } from "../../../rdf/shacl/compare/entailment.js";
import { rulesOf } from "../../../rdf/shacl/compare/flatten.js";
import { KeyTable, ShapeKeys } from "../../../rdf/shacl/compare/shape-keys.js";
import type { ShapesGraph } from "../../../rdf/shacl/model/shapes-graph.js";
import type { Both } from "../../../reason/compare/differences.js";
import { Logic } from "../../../reason/logic/formula.js";
import { Solver } from "../../../reason/solve/solver.js";
import { finishesWithin } from "../../../source/time-limit.js";
import type { AspectFindings, BlockPair } from "../block-pair.js";
import type { Shown } from "../causes.js";
import type { AspectDiff, DiffChange } from "../result.js";
import { lineOn } from "../side.js";
import type { SourceFaults } from "../source-faults.js";
import { ShapeWitnesses } from "./shape-witnesses.js";

/** Of one block's changes, so many are searched for its witness. */
const MAX_SEARCHES = 12;
/** So many, of those that gave none in other blocks. */
const MAX_RETRIES = 2;

/** Equal for graphs that differ only in their blank nodes' labels and, without those, in their order. */
function linesOfGraph(quads: Quad[]): string[] {
  const labels = new Map<string, number>();
  const lines = quads.map(({ subject, predicate, object }) =>
    [subject, predicate, object]
      .map((it) => (it.termType === "BlankNode" ? cached(labels, it.value, () => labels.size) : keyOf(it)))
      .join(" "),
  );
  return [...new Set(lines)].sort();
}

function isNarrower(narrow: RegExp, wide: RegExp): boolean {
  const logic = new Logic();
  const matching = (pattern: RegExp) => logic.pattern(pattern, (text) => pattern.test(text));
  let isProved = false;
  finishesWithin(LIMITS.patternSeconds, () => {
    isProved = new Solver(logic).solve(logic.all([matching(narrow), matching(wide).not])).is === "none";
  });
  return isProved;
}

/** Compares the shapes of one block after another. Importing this file loads the RDF stack. */
export class ShapesComparer {
  private readonly table = new KeyTable();
  private readonly rulesIn = memoized((file: ShapesGraph) => rulesOf(new ShapeKeys(file, this.table)));
  /** By message: how often the search for a change has failed, less how often it has not. */
  private readonly failures = new Map<string, number>();
  private readonly inclusions = new Map<string, boolean>();
  private readonly entailment = new Entailment((narrow, wide) =>
    cached(this.inclusions, `${narrow} ${wide}`, () => isNarrower(narrow, wide)),
  );

  private changesBetween([old, now]: Both<BlockRules>): RuleChange[] {
    const changes = compareRules(old.files, now.files, this.rulesIn, this.entailment);
    if (now.files.length > 0 && !jsonEqual(linesOfGraph(old.closure), linesOfGraph(now.closure))) {
      const message = "the triples that `shaclClosures` adds to each record have changed";
      changes.push({ message, effect: "stricter", suspects: [] });
    }
    return changes;
  }

  /** @param isSameText whether the files are known to be the same */
  async diff(pair: BlockPair, faults: SourceFaults, isSameText: boolean): Promise<AspectFindings> {
    const [[oldSide, before], [newSide, after]] = pair.blocks;
    const rules: Both<BlockRules> = [
      await (await pair.checker(0)).rulesOf(before),
      await (await pair.checker(1)).rulesOf(after),
    ];
    const [oldFault, newFault] = [faults.add(0, rules[0].diagnostics), faults.add(1, rules[1].diagnostics)];
    const [oldErrors, newErrors] = rules.map(({ diagnostics }) => diagnostics.filter(isError).map(({ code }) => code));
    // A file that cannot be read would look like one without rules.
    if (!isSameText && (!jsonEqual(oldErrors, newErrors) || newErrors?.some((code) => code !== "fetch-failed")))
      return { aspect: { verdict: "unknown", stuck: newFault ?? oldFault }, changes: [] };

    const found = isSameText ? [] : this.changesBetween(rules);
    const changes = found.map(
      ({ message, effect, lines, before, after }): DiffChange => ({
        kind: "shapes",
        message,
        effect,
        ...(lines && { lines }),
        old: before && lineOn(oldSide, before),
        new: after && lineOn(newSide, after),
      }),
    );
    const witnesses = new ShapeWitnesses(pair, rules);
    const open = found.flatMap((it, index) =>
      it.effect === "stricter" ? { ...it, change: changes[index] as DiffChange } : [],
    );
    const failuresOf = ({ message }: RuleChange): number => this.failures.get(message) ?? 0;
    let shown: Shown | undefined;
    // What has given a witness in other blocks is likely to give one here.
    for (const [index, it] of open.toSorted((a, b) => failuresOf(a) - failuresOf(b)).entries()) {
      const search = () => witnesses.search(it.suspects);
      if (shown || index >= (failuresOf(it) > 1 ? MAX_RETRIES : MAX_SEARCHES)) {
        pair.evidence.defer(it.change, search);
        continue;
      }
      shown = await search();
      this.failures.set(it.message, failuresOf(it) + (shown ? -1 : 1));
      if (shown) pair.evidence.add(it.change, shown);
    }
    const isAnyRule = pair.hasOtherTriples || open.some(({ suspects }) => suspects.length === 0);
    const suspects = isAnyRule ? undefined : open.flatMap((it) => it.suspects);
    const failing = suspects?.length === 0 ? [] : await witnesses.failingExamples(suspects);
    for (const example of failing) {
      const refusal = shown ? undefined : await example.refusal();
      if (!refusal) continue;
      const blamed = open.filter(({ suspects }) => refusal.isFor(suspects)).map(({ change }) => change);
      if (blamed.length === 0) {
        const { message, rule } = refusal.fault;
        blamed.push({
          kind: "shapes",
          message: `a record is now refused: ${message}`,
          effect: "stricter",
          new: rule && lineOn(newSide, rule),
        });
        changes.push(...blamed);
      }
      // Made smaller, it might show another of the changes that refuse it.
      const own = blamed.length > 1 ? { ...refusal.shown, smaller: undefined, isShared: true } : refusal.shown;
      for (const change of blamed) pair.evidence.add(change, own);
      shown = refusal.shown;
    }

    let aspect: AspectDiff = { verdict: changes.length > 0 ? "compatible" : "same" };
    if (shown) aspect = { verdict: "breaking", witness: shown.witness };
    else if (open[0] || failing[0]) {
      const why = open[0]?.message ?? `${failing[0]?.example} now fails`;
      aspect = { verdict: "unknown", stuck: `${why}, but no record was found that passed before and fails now` };
    }
    return { aspect, changes, failingExamples: failing.map(({ example, message }) => ({ example, message })) };
  }
}
