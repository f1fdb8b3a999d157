import { cached } from "../../cache.js";
import { type Diagnostic, diagnosticsOf, distinct, info, isError } from "../../diagnostics/diagnostic.js";
import { describePlace } from "../../diagnostics/place.js";
import type { Targeted } from "../../model/refusals/apply-shapes.js";
import { type Demand, demandsOf } from "../../model/refusals/demands.js";
import { RecordSpace } from "../../model/refusals/record-space.js";
import { RefusalSearch } from "../../model/refusals/search.js";
import { ShaclChecker } from "../../model/shacl/shacl-checker.js";
import type { ShaclShape } from "../../rdf/shacl/model/shape.js";
import type { ShapesFile } from "../../rdf/shacl/shapes-file.js";
import { lookalikesIn } from "../../reason/logic/lookalikes.js";
import { Reasoner } from "../../reason/reasoner.js";
import type { Block } from "../../register/block.js";
import type { Register } from "../../register/register.js";
import { ownShapesOf, readShapes, shapesOf } from "../../register/shapes.js";
import { loadPackage } from "../../source/load-package.js";
import type { ShapesDiagnostic } from "./result.js";
import { schemaLineOf } from "./schema-line.js";
import { deadTarget, disagreement } from "./wording.js";

/** A diagnostic, with the block that it is told for and the one that brings the shape. */
export interface ShapesFinding {
  diagnostic: ShapesDiagnostic;
  block: Block;
  owner?: Block;
}

/** Compares the schemas of a register's blocks with their shapes. */
export class ShapesCheck {
  readonly findings: ShapesFinding[] = [];
  /** Whether some block's files could not be read or applied. */
  isIncomplete = false;
  private readonly checker: ShaclChecker;
  private readonly searches = new Map<Block, Promise<RefusalSearch | undefined>>();
  /** The first block of this register that names each file as its own. */
  private readonly owners = new Map<string, Block>();
  private readonly tried = new Map<Demand, Set<string>>();
  private readonly settled = new Set<Demand>();
  private readonly told = new Set<string>();
  private readonly selecting = new Set<ShaclShape>();
  private reasoner!: Reasoner;

  constructor(
    private readonly register: Register,
    private readonly blocks: readonly Block[],
  ) {
    // A made-up record may name a made-up context, which must not be fetched.
    this.checker = new ShaclChecker(register, false);
  }

  private fail(block: Block, faults: Diagnostic[]): undefined {
    if (!this.blocks.includes(block)) return;
    for (const diagnostic of distinct(faults)) {
      this.isIncomplete ||= isError(diagnostic);
      if (this.isNew(`${describePlace({ file: "", ...diagnostic })} ${diagnostic.message}`))
        this.findings.push({ diagnostic, block });
    }
  }

  private isNew(key: string): boolean {
    return this.told.size < this.told.add(key).size;
  }

  private searchOf(block: Block): Promise<RefusalSearch | undefined> {
    const { register, checker, reasoner, tried } = this;
    return cached(this.searches, block, async () => {
      const [{ schema, diagnostics }, rules] = [await register.link(block), await checker.rulesOf(block)];
      const gaps = rules.diagnostics.filter(({ code }) => /^(shacl-unsupported|shapes-not-inherited)$/.test(code));
      const faults = [...diagnostics, ...rules.diagnostics].filter(isError);
      this.fail(block, [...faults, ...gaps]);
      if (faults.length > 0 || rules.files.length === 0) return undefined;
      const space = await RecordSpace.open({ register, block, root: schema?.root, rules, checker, reasoner });
      return new RefusalSearch(space, { tried, isOwn: ({ turtle }) => this.owners.get(turtle.file) === block });
    }).catch((thrown) => this.fail(block, diagnosticsOf(thrown)));
  }

  private async compare(search: RefusalSearch, file: ShapesFile, demand: Demand): Promise<void> {
    const { space } = search;
    for await (const first of search.refusals(file, demand)) {
      const refusal = await search.smallest(first, file, demand);
      const line = await schemaLineOf(space, refusal, demand);
      this.settled.add(demand);
      // Where the schema is silent on a property, that is one disagreement with all that a shape asks of it.
      const asked = line.isDeclared ? demand.constraint.place() : file.place(demand.shape.node);
      if (
        !this.isNew(
          [asked, line.place].map((it) => `${describePlace(it)}:${it.column}`).join() +
            (line.isDeclared ? demand.constraint.parameter.value : ""),
        )
      )
        return;
      const diagnostic = disagreement(file, demand, refusal, line);
      return void this.findings.push({
        diagnostic,
        block: space.setting.block,
        owner: this.owners.get(file.turtle.file),
      });
    }
  }

  /** Applies shapes to a block's examples, all at once, and notes those that select something. */
  private survey(space: RecordSpace, shapes: Targeted[]): void {
    for (const example of space.examples) {
      try {
        for (const [index, { focusNodes }] of example.outcomesOf(shapes).entries())
          if (focusNodes.length > 0) this.selecting.add((shapes[index] as Targeted)[1]);
      } catch (thrown) {
        this.fail(space.setting.block, diagnosticsOf(thrown));
        // One shape that cannot be applied must not hide what the others select.
        if (shapes.length > 1) for (const shape of shapes) this.survey(space, [shape]);
        else for (const [, shape] of shapes) this.selecting.add(shape);
        return;
      }
    }
  }

  private async compareBlock(block: Block, isWanted: (file: ShapesFile) => boolean): Promise<void> {
    const search = await this.searchOf(block);
    if (!search) return;
    const openOf = ([file, shape]: Targeted): Demand[] => demandsOf(file, shape).filter((it) => !this.settled.has(it));
    const shapes = targetedIn(search).filter((it) => isWanted(it[0]) && openOf(it).length > 0);
    this.survey(search.space, shapes);
    for (const targeted of shapes) {
      try {
        for (const demand of openOf(targeted)) await this.compare(search, targeted[0], demand);
      } catch (thrown) {
        this.fail(block, diagnosticsOf(thrown));
      }
    }
  }

  /** A shape may be meant for the records of a block that builds on its own, so all that inherit it have a say. */
  private async findDeadTargets(): Promise<void> {
    const doubted = new Map<ShaclShape, [ShapesFile, Block]>();
    for (const block of this.blocks) {
      const search = await this.searchOf(block);
      for (const [file, shape] of search ? targetedIn(search) : []) {
        const owner = this.owners.get(file.turtle.file);
        if (owner && (owner === block || !doubted.has(shape))) doubted.set(shape, [file, block]);
      }
    }
    const isDoubted = ([, shape]: Targeted): boolean => doubted.has(shape) && !this.selecting.has(shape);
    for (const takesSamples of [false, true]) {
      for (const block of new Set([...this.blocks, ...this.register.blocks])) {
        const files = new Set(
          [...doubted].flatMap(([shape, [file]]) => (this.selecting.has(shape) ? [] : file.turtle)),
        );
        const parsed = await Promise.all(
          (await shapesOf(this.register, block)).shapes.map((it) => readShapes(this.register, it)),
        );
        const search = parsed.some(({ turtle }) => turtle && files.has(turtle))
          ? await this.searchOf(block)
          : undefined;
        if (!search) continue;
        const shapes = targetedIn(search).filter(isDoubted);
        if (!takesSamples) this.survey(search.space, shapes);
        for (const [file, shape] of takesSamples ? shapes : []) {
          const selects = await search.selectsInSample(file, shape).catch((it) => this.fail(block, diagnosticsOf(it)));
          if (selects !== false) this.selecting.add(shape);
        }
      }
    }
    for (const [shape, [file, block]] of doubted) {
      const owner = this.owners.get(file.turtle.file);
      if (!this.selecting.has(shape)) this.findings.push({ diagnostic: deadTarget(file, shape), block, owner });
    }
  }

  /** What the search could not try. It is no pass. */
  private async tellGaps(block: Block): Promise<void> {
    const search = await this.searchOf(block);
    const [fault] = search?.space.faults ?? [];
    if (fault) {
      const message = `some of this block's records cannot be read as RDF, so they were not tried: ${fault.message}`;
      const { file = this.register.store.nameOf(block.dir), line, column, hint } = fault;
      this.fail(block, [{ ...info("shape-undecided", message, { file, line, column, hint }), severity: "warning" }]);
    }
    const message = "the search gave up before it had tried every way to break this constraint";
    const open = [...(search?.undecided ?? [])].filter((it) => !this.settled.has(it));
    this.fail(
      block,
      open.map((it) => info("shape-undecided", message, it.constraint.place())),
    );
  }

  async run(onBlock?: (block: Block) => void): Promise<void> {
    const { register, blocks, owners } = this;
    const linked = await Promise.all(register.blocks.map((block) => register.link(block)));
    this.reasoner = new Reasoner(loadPackage, {
      lookalike: lookalikesIn(linked.flatMap((it) => it.schema?.root ?? [])),
    });
    for (const block of register.blocks) {
      for (const file of ownShapesOf(register, block)) {
        const { turtle } = await readShapes(register, file);
        if (turtle && !owners.has(turtle.file)) owners.set(turtle.file, block);
      }
    }
    // A disagreement is told for the block that brings the shape, if it shows there, and else for the first that inherits it.
    for (const isOwn of [true, false]) {
      for (const block of blocks) {
        onBlock?.(block);
        await this.compareBlock(block, (file) => (owners.get(file.turtle.file) === block) === isOwn);
      }
    }
    await this.findDeadTargets();
    for (const block of blocks) await this.tellGaps(block);
  }
}

function targetedIn({ space }: RefusalSearch): Targeted[] {
  return space.setting.rules.files.flatMap((file) => file.targeting.map((shape): Targeted => [file, shape]));
}
