import { once } from "../../cache.js";
import { type Diagnostic, isError } from "../../diagnostics/diagnostic.js";
import type { Comparer } from "../../reason/compare/comparer.js";
import type { Both } from "../../reason/compare/differences.js";
import { ownShapesOf, readShapes } from "../../register/shapes.js";
import type { LinkedSchema } from "../../schema/link/linker.js";
import { diffOpenApi } from "./api/documents.js";
import { BlockPair } from "./block-pair.js";
import { Evidence } from "./causes.js";
import { diffDefinitions } from "./definitions.js";
import { diffRoots } from "./diff-roots.js";
import { diffMeaning } from "./meaning/diff-meaning.js";
import { readOldExamples } from "./old-examples.js";
import type { AspectDiff, BlockDiff, DiffChange, SchemaDiff } from "./result.js";
import { diffShapes } from "./shapes/diff-shapes.js";
import type { BlockOn, Entry, Side } from "./side.js";
import { SourceFaults } from "./source-faults.js";
import { overallVerdict, worstOf } from "./verdicts.js";
import { versioningOf } from "./versioning.js";

export type PairDiff = SchemaDiff & Pick<BlockDiff, "failingExamples" | "aspects" | "announced">;

const both = (aspect: AspectDiff): BlockDiff["aspects"] => ({ shapes: aspect, meaning: aspect });

/** Compares one block at a time, on two sides. */
export class BlockDiffer {
  /** What is wrong with the sources. */
  readonly diagnostics: Diagnostic[] = [];
  readonly evidence = new Evidence();

  /** @param libraries the old schemas whose definitions are compared one by one */
  constructor(
    private readonly sides: Both<Side>,
    private readonly comparer: Comparer,
    private readonly libraries: Set<LinkedSchema>,
  ) {}

  /** The errors that the change has brought. */
  private brokenBy(faults: SourceFaults): DiffChange[] {
    this.diagnostics.push(...faults.diagnostics);
    return faults.brought
      .filter(isError)
      .map(({ message, file, line }) => ({ kind: "source", message, new: { file, line } }));
  }

  /** What is broken in a block that is new. */
  async faultsOfAdded(entry: Entry): Promise<DiffChange[]> {
    const [faults, { register }] = [new SourceFaults(this.sides), this.sides[1]];
    await faults.addEntry(1, entry);
    for (const file of entry.block ? ownShapesOf(register, entry.block) : [])
      faults.add(1, (await readShapes(register, file)).diagnostics);
    return this.brokenBy(faults);
  }

  async diff(before: Entry, after: Entry): Promise<PairDiff> {
    const faults = new SourceFaults(this.sides);
    const result = await this.compare([before, after], faults);
    result.changes.push(...this.brokenBy(faults));
    return result;
  }

  private async compare(entries: Both<Entry>, faults: SourceFaults): Promise<PairDiff> {
    const { sides, comparer, evidence } = this;
    const [before, after] = entries;
    const [oldFault, newFault] = [await faults.addEntry(0, before), await faults.addEntry(1, after)];
    const [old, now] = [(await before.link()).schema, (await after.link()).schema];
    if (oldFault || newFault || !old || !now) {
      const unknown = {
        verdict: "unknown",
        stuck: newFault ?? oldFault ?? `the ${now ? "old" : "new"} side has no schema`,
      } as const;
      return { ...unknown, changes: [], failingExamples: [], aspects: both(unknown) };
    }
    const examples = once(() => readOldExamples(sides[0], before));
    const { failingExamples, ...ofRoots } = await diffRoots(sides, [old.root, now.root], comparer, examples, evidence);
    const ofApi = await diffOpenApi(sides, entries, [old, now], faults, evidence);
    // To a schema, all of an OpenAPI file is a keyword that no verdict depends on.
    if (ofApi.length > 0) ofRoots.changes = ofRoots.changes.filter(({ effect }) => effect !== "unchecked");
    const result: PairDiff = { ...worstOf([ofRoots, ...ofApi]), failingExamples, aspects: both({ verdict: "same" }) };
    if (this.libraries.has(old)) {
      const ofDefinitions = diffDefinitions(sides, [old, now], comparer, evidence);
      result.aspects.definitions = { verdict: ofDefinitions.verdict, stuck: ofDefinitions.stuck };
      result.changes = worstOf([result, ofDefinitions]).changes;
    }
    if (!before.block || !after.block) return result;

    const blocks: Both<BlockOn> = [
      [sides[0], before.block],
      [sides[1], after.block],
    ];
    const pair = new BlockPair(blocks, [old.root, now.root], comparer.reasoner, examples, evidence);
    const meaning = await diffMeaning(pair);
    pair.hasOtherTriples = meaning.aspect.verdict !== "same";
    const shapes = await diffShapes(pair, faults);
    result.aspects = { ...result.aspects, shapes: shapes.aspect, meaning: meaning.aspect };
    result.changes.push(...meaning.changes, ...shapes.changes);
    const isListed = (label: string): boolean => failingExamples.some(({ example }) => example === label);
    failingExamples.push(...(shapes.failingExamples ?? []).filter(({ example }) => !isListed(example)));
    const overall = overallVerdict(result);
    if (overall === "same" && before.path === after.path) return result;
    const { announced, unchanged } = versioningOf(pair);
    if (overall === "breaking") result.changes.push(...unchanged);
    return { ...result, announced };
  }
}
