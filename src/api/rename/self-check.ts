// Compares the changed register with the present one, before anything is written.
import type { Quad } from "@rdfjs/types";
import {
  type CheckedBlock,
  type CheckedExample,
  type CheckedExamples,
  checkExamples,
} from "../../check/examples/check-examples.js";
import { graphOfExample } from "../../check/examples/example-graph.js";
import { type Diagnostic, diagnosticsOf, error, isError, warning } from "../../diagnostics/diagnostic.js";
import { describePlace, type Place } from "../../diagnostics/place.js";
import { type Language, Passage } from "../../edit/rename/passage.js";
import { documentsIn, type Sweep } from "../../edit/rename/sweep.js";
import { SchemaChecker } from "../../instance/schema-checker.js";
import { ShaclChecker } from "../../model/shacl/shacl-checker.js";
import { datasetOf } from "../../rdf/transform/graph-of.js";
import type { Block } from "../../register/block.js";
import { placeOfExample } from "../../register/examples/index.js";
import type { Register } from "../../register/register.js";
import { LOCAL_BASE } from "../../register/shapes.js";
import { escapeRegExp } from "../../source/escape.js";
import { loadPackage } from "../../source/load-package.js";
import { takeFlaws } from "../../source/parse.js";
import type { Plan } from "./plan.js";
import { graphDifference, type Wording } from "./same-graph.js";
import type { ScratchCopy } from "./scratch-copy.js";

/** A register, with what checks its documents. */
class Side {
  readonly checker: ShaclChecker;
  private readonly schemas = new SchemaChecker(loadPackage);
  private readonly forRecords: ShaclChecker;

  constructor(readonly register: Register) {
    this.checker = new ShaclChecker(register, true);
    this.forRecords = new ShaclChecker(register, false);
  }

  async graphOf({ example }: CheckedExample): Promise<Quad[] | undefined> {
    const { graph } = example.format ? await graphOfExample(this.register, example, this.checker) : {};
    return graph && datasetOf(graph);
  }

  async record(
    passage: Passage,
    language: Language,
    block: Block | undefined,
  ): Promise<{ isValid?: boolean; quads?: Quad[] }> {
    const document = passage.parse(language);
    if (!document) return {};
    const schema = block && (await this.register.link(block)).schema;
    const meaning = block ? await this.forRecords.meaningOf(block) : { contexts: [] };
    const graph = await this.forRecords
      .graphOf({ document, base: LOCAL_BASE, isRecord: true }, meaning, [])
      .catch((thrown) => void diagnosticsOf(thrown));
    return { isValid: schema && this.schemas.accepts(schema.root, document.value), quads: graph && datasetOf(graph) };
  }
}

function verdictOf({ passed, schemaValid, shacl }: CheckedExample, inDetail: boolean): string {
  const counts =
    shacl && Object.entries(shacl).flatMap(([name, count]) => (count > 0 ? `SHACL ${name}: ${count}` : []));
  const details = [schemaValid === false ? "invalid against its schema" : [], (inDetail && counts) || []].flat();
  return (passed ? "passes" : "fails") + (details.length > 0 ? ` (${details.join(", ")})` : "");
}

/** The first diagnostic of a code that one side has more often than the other. */
function surplus(more: Diagnostic[], fewer: Diagnostic[]): Diagnostic | undefined {
  const kindOf = ({ code, severity }: Diagnostic): string => code + severity;
  const times = (all: Diagnostic[], one: Diagnostic): number => all.filter((it) => kindOf(it) === kindOf(one)).length;
  const added = more.filter((it) => times(more, it) > times(fewer, it));
  return added.find((it) => !fewer.some(({ message }) => message === it.message)) ?? added[0];
}

export class SelfCheck {
  readonly diagnostics: Diagnostic[] = [];
  /** The examples whose verdicts and graphs were compared. */
  examples = 0;
  private readonly old: Side;
  private readonly now: Side;
  private readonly asExpected: Wording;
  private readonly asFound: Wording;

  constructor(
    private readonly sweep: Sweep,
    private readonly plan: Plan,
    private readonly copy: ScratchCopy,
  ) {
    [this.old, this.now] = [new Side(sweep.register), new Side(copy.register)];
    // A text may quote the name, and may have been changed with it.
    const spellings = [...plan.spellings].flat().sort((a, b) => b.length - a.length);
    const quoted = new RegExp(spellings.map(escapeRegExp).join("|") || "(?!)", "g");
    const text = (literal: string): string => literal.replace(quoted, "…");
    [this.asExpected, this.asFound] = [
      { iri: plan.iriOf, text },
      { iri: (it) => it, text },
    ];
  }

  private refuse(message: string, place: Partial<Place>, cause?: Diagnostic): void {
    const hint = cause && (cause.file ? `${describePlace(cause as Place)}: ${cause.message}` : cause.message);
    this.diagnostics.push(error("rename-unsafe", message, { ...place, hint }));
  }

  private counterpart(block: Block): Block | undefined {
    const dir = this.copy.pathOf(this.plan.pathOf(block.dir));
    return this.now.register.blocks.find((it) => it.dir === dir);
  }

  /** Gives the results of both sides, which the baseline follows. */
  async run(
    onProgress?: (done: number, total: number, block: string) => void,
  ): Promise<[CheckedExamples, CheckedExamples]> {
    const { old, now, plan } = this;
    const blocks = plan.isFollowing ? [] : old.register.select();
    const counterparts = blocks.flatMap((block) => this.counterpart(block) ?? []);
    const progress = (start: number) => ({
      onProgress: (done: number, _: number, block: string) => onProgress?.(start + done, 2 * blocks.length, block),
    });
    const before = await checkExamples(old.register, blocks, progress(0));
    const after = await checkExamples(now.register, counterparts, progress(blocks.length));
    for (const checked of before.blocks)
      await this.block(
        checked,
        after.blocks.find(({ block }) => block === this.counterpart(checked.block)),
      );
    this.syntax();
    await this.records();
    return [before, after];
  }

  /** Each edited file has to read as it did, whether or not a check of the examples comes by it. */
  private syntax(): void {
    for (const { path, passage, language } of this.sweep.files.values()) {
      const { edits, document } = passage.findings;
      if (edits.length === 0 || !passage.parsed) continue;
      const changed = Passage.ofFile(this.now.register.store.readText(this.copy.pathOf(this.plan.pathOf(path))));
      const parsed = changed.parse(language);
      const flaw = parsed && surplus(takeFlaws(parsed), takeFlaws(passage.parsed));
      if (!parsed || flaw)
        this.refuse(
          `this file would ${parsed ? "have a new flaw" : "no longer be readable"}`,
          { file: document.file },
          flaw,
        );
    }
  }

  private async block(before: CheckedBlock, after: CheckedBlock | undefined): Promise<void> {
    const { old, now } = this;
    const { block } = before;
    const place = { file: old.register.store.nameOf(block.dir) };
    if (!after) return this.refuse("this would no longer be a block", place);
    const fault = surplus(after.diagnostics.filter(isError), before.diagnostics.filter(isError));
    if (fault) return this.refuse("this block would have a new fault", place, fault);
    const reached = (await old.register.reaches(block)).map((it) => this.counterpart(it));
    const reaches = await now.register.reaches(after.block);
    if (reached.length !== reaches.length || reaches.some((it) => !reached.includes(it)))
      return this.refuse("this block's references would lead to other blocks", place);
    if (before.results.length !== after.results.length)
      return this.refuse(
        `this block would have ${after.results.length} examples and tests, not ${before.results.length}`,
        place,
      );
    const broken = before.diagnostics.find(isError);
    if (broken)
      this.diagnostics.push(
        warning("not-checked", `the rename cannot be checked in full: ${broken.message}`, {
          file: broken.file,
          line: broken.line,
        }),
      );

    const unpaired = [...after.results];
    for (const result of before.results) {
      const { source } = result.example;
      const location =
        source &&
        (this.sweep.listing.has(source.location) ? this.copy.pathOf(this.plan.pathOf(source.location)) : undefined);
      // Files that are found by their names may come in another order.
      const index = unpaired.findIndex(({ example }) => example.source?.location === location);
      await this.example(result, unpaired.splice(location ? Math.max(index, 0) : 0, 1)[0] as CheckedExample);
    }
  }

  private async example(before: CheckedExample, after: CheckedExample): Promise<void> {
    const { example } = before;
    const place = placeOfExample(this.old.register, example);
    const isOurs =
      !example.source ||
      this.sweep.files.has(example.source.location) ||
      this.sweep.listing.get(example.source.location) === "link";
    const [was, is] = [verdictOf(before, isOurs), verdictOf(after, isOurs)];
    const whose = isOurs ? "" : "; it is no file of this register, and is not changed";
    this.examples++;
    if (was !== is) {
      const cause = surplus(after.diagnostics, before.diagnostics) ?? surplus(before.diagnostics, after.diagnostics);
      return this.refuse(`the verdict would change: it ${was}, and then ${is}${whose}`, place, cause);
    }
    const graphs = [await this.old.graphOf(before), await this.now.graphOf(after)] as const;
    const difference = this.difference(...graphs);
    if (difference === undefined) return;
    if (isOurs || graphDifference(graphs[0] ?? [], this.asFound, graphs[1] ?? [], this.asFound))
      this.refuse(difference + whose, place);
    else
      this.diagnostics.push(
        warning("not-renamed", "this example is no file of this register, and keeps the old name", place),
      );
  }

  private difference(before: Quad[] | undefined, after: Quad[] | undefined): string | undefined {
    if (before && !after) return "it would no longer give a graph";
    const difference = before && after && graphDifference(before, this.asExpected, after, this.asFound);
    return difference && `its graph would not be the old one with the rename applied: it ${difference}`;
  }

  /** A record that follows an earlier rename has no old register to give its old graph, so it only has to stay valid. */
  private async records(): Promise<void> {
    const { old, now, plan, copy } = this;
    for (const file of this.sweep.files.values()) {
      if (!file.isRecord) continue;
      const changed = documentsIn({
        ...file,
        passage: Passage.ofFile(now.register.store.readText(copy.pathOf(plan.pathOf(file.path)))),
      });
      for (const [index, passage] of documentsIn(file).entries()) {
        const block = this.sweep.blockOf(file, passage);
        const before = await old.record(passage, file.language, block);
        const after = await now.record(changed[index] as Passage, file.language, block && this.counterpart(block));
        const place = { file: passage.place().file, line: passage.place().line };
        const difference = plan.isFollowing ? undefined : this.difference(before.quads, after.quads);
        if (before.isValid && !after.isValid) this.refuse(`this record would no longer fit ${block?.path}`, place);
        else if (difference) this.refuse(difference, place);
        else if (passage.parsed && !before.quads)
          this.diagnostics.push(warning("not-checked", "this record gives no graph to be compared", place));
      }
    }
  }
}
