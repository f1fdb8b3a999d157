/** Looks for records that a block's schema accepts and one of its shapes refuses. */
import { cached, memoized } from "../../cache.js";
import { joinPointer, valueAt } from "../../json/pointer.js";
import { isObject, type Json } from "../../json/value.js";
import { Graph, TYPE } from "../../rdf/graph.js";
import { wordsOfQuery } from "../../rdf/shacl/compare/query-key.js";
import type { ShaclResult } from "../../rdf/shacl/constraint.js";
import type { ShaclShape } from "../../rdf/shacl/model/shape.js";
import type { ShapesGraph } from "../../rdf/shacl/model/shapes-graph.js";
import type { ShapesFile } from "../../rdf/shacl/shapes-file.js";
import { FALSE, type Formula, type Logic, TRUE } from "../../reason/logic/formula.js";
import { holds } from "../../reason/logic/holds.js";
import { withMember } from "../../reason/members.js";
import { Random } from "../../reason/random.js";
import { Enricher } from "../../reason/sample/enricher.js";
import type { Conjuncts } from "../../schema/query/in-place.js";
import { type Demand, demandsOf } from "./demands.js";
import type { Position } from "./positions.js";
import type { RecordSpace, Trial } from "./record-space.js";
import { ShapeFormulas } from "./shape-formulas.js";
import type { Latitude } from "./values.js";
import { grafts, replacedAt, shrunk, variations } from "./variations.js";

export interface SearchOptions {
  /** "described" by default. */
  latitude?: Latitude;
  /** Other shapes that the records should pass. They steer the search: the caller has to check. */
  passing?: ShapesGraph[];
  /** Whether the block brings a file itself, and does not inherit it. By default, each counts as its own. */
  isOwn?(file: ShapesGraph): boolean;
  /** Kept from block to block, it saves trying again a place that they share. */
  tried?: Map<Demand, Set<string>>;
}

/** A record that has passed the schema, and what the engine holds against it. */
export interface Refusal {
  record: Json;
  trial: Trial;
  result: ShaclResult;
}

/** Limits are counts and not times, so that answers repeat. */
const STEPS = { ofValue: 20_000, ofRecord: 200_000 };
const MAX = { positions: 12, focusNodes: 4, alikeNodes: 8, variations: 150, predicates: 8 };

/** Blocks share most of their places, so what a target asks of one is worked out once. */
const selectionsBy = memoized((_: Logic) => new Map<ShaclShape, Map<Latitude, Map<string, Formula>>>());

/** The IRIs that may lead to a node that a shape targets. Those of a query are not told from its classes. */
function predicatesInTargets(file: ShapesGraph, { targets }: ShaclShape): string[] {
  const iris = targets.flatMap(({ keyword, parameter, query }) => {
    if (!query) return keyword === "targetObjectsOf" ? parameter.value : [];
    return wordsOfQuery(file.querySource(query.holder), []).flatMap((word) => /^<(.+)>$/.exec(word)?.[1] ?? []);
  });
  return [...new Set(iris)].filter((it) => it !== TYPE);
}

export class RefusalSearch {
  /** The demands for which the solver gave up, so that finding nothing proves even less. */
  readonly undecided = new Set<Demand>();
  private readonly formulas = new Map<ShapesGraph, ShapeFormulas>();
  private readonly selections = new Map<ShaclShape, [Position, Formula][]>();
  private readonly passed = new Map<Position, Formula>();
  private readonly closure: Graph;

  constructor(
    readonly space: RecordSpace,
    private readonly options: SearchOptions = {},
  ) {
    this.closure = new Graph(space.setting.rules.closure);
  }

  private get logic() {
    return this.space.setting.reasoner.logic;
  }

  private formulasOf(file: ShapesGraph): ShapeFormulas {
    const { latitude = "described" } = this.options;
    return cached(this.formulas, file, () => new ShapeFormulas(this.logic, file, this.closure, latitude));
  }

  /** A value for some schemas of which the formula holds: as real-looking as may be, then as the solver made it. */
  private valuesFor(schemas: Conjuncts, wish: Formula, steps: number, demand?: Demand): Json[] {
    const { reasoner } = this.space.setting;
    const formula = this.logic.all([reasoner.formulaOf(...schemas), wish]);
    const answer = reasoner.solve([formula], steps);
    if (answer.is === "stuck" && demand) this.undecided.add(demand);
    if (answer.is !== "found") return [];
    const spot = { nodes: schemas, fits: (it: Json) => holds(formula, it), models: [], name: "", depth: 0 };
    return [new Enricher(reasoner, new Random(1)).enrich(answer.value, spot), answer.value];
  }

  /** That the value at a position passes the shapes of `passing`. */
  private passingAt(position: Position): Formula {
    const { logic } = this;
    const ofFile = (file: ShapesGraph): Formula[] =>
      file.targeting.map((shape) => {
        const formulas = this.formulasOf(file);
        const selected = formulas.selected(shape, position.slot, "described");
        if (selected === FALSE) return TRUE;
        return logic.implies(
          selected,
          logic.all(demandsOf(file, shape).map((it) => formulas.meeting(it, position.slot))),
        );
      });
    return cached(this.passed, position, () => logic.all((this.options.passing ?? []).flatMap(ofFile)));
  }

  /** Whole records in which the formula holds at a position. */
  private recordsFor(position: Position, wish: Formula, demand?: Demand): Json[] {
    const { logic, space } = this;
    const { reasoner } = space.setting;
    // JSON-LD reads nothing from a list itself, nor from null.
    let formula = logic.all([wish, logic.kind("array").not, logic.kind("null").not]);
    const local = reasoner.solve([reasoner.formulaOf(...position.schemas), formula], STEPS.ofValue);
    if (local.is === "stuck" && demand) this.undecided.add(demand);
    if (local.is !== "found") return [];
    for (let at = position; at.parent; at = at.parent) {
      const value = logic.all([reasoner.formulaOf(...at.schemas), formula]);
      const held = at.key === undefined ? logic.someItems(0, 1, value) : logic.member(at.key, value);
      formula = logic.all([
        held,
        reasoner.formulaOf(...at.parent.schemas),
        at.key === undefined ? TRUE : this.passingAt(at.parent),
      ]);
    }
    const isNode = logic.any([logic.kind("object"), logic.kind("array")]);
    return this.valuesFor(
      (space.positions()[0] as Position).schemas,
      logic.all([formula, isNode]),
      STEPS.ofRecord,
      demand,
    ).map((it) => space.withContext(it));
  }

  /** The positions at which a shape's targets may select a value, each with what that takes. */
  private selectionsOf(file: ShapesGraph, shape: ShaclShape, latitude: Latitude): [Position, Formula][] {
    const formulas = this.formulasOf(file);
    const at = (position: Position, given: Latitude): [Position, Formula][] => {
      const known = cached(
        cached(selectionsBy(this.logic), shape, () => new Map()),
        given,
        () => new Map(),
      );
      const compute = (): Formula => formulas.selected(shape, position.slot, given);
      const selected =
        given === "allowed" || this.closure.quads.length > 0 ? compute() : cached(known, position.likeness(), compute);
      return selected === FALSE ? [] : [[position, selected]];
    };
    const positions = this.space.positions();
    const described = positions.flatMap((it) => at(it, latitude === "named" ? latitude : "described"));
    // Where neither the schema nor an example gives the record a class, it may have those of the block's own shapes.
    const [top] = positions;
    if (!top) return [];
    const isClassless = top.slot.classNames().length === 0 && this.space.examples.length === 0;
    const isOpen = isClassless && latitude === "described" && (this.options.isOwn?.(file) ?? true);
    const roots = latitude === "allowed" || isOpen ? at(top, "allowed") : [];
    const further = latitude === "allowed" ? positions.slice(1, 200).flatMap((it) => at(it, "allowed")) : [];
    return [...described, ...roots, ...further];
  }

  private *madeUp(file: ShapesFile, demand: Demand): Generator<Json> {
    const { latitude = "described", tried = new Map<Demand, Set<string>>() } = this.options;
    const { targeted } = demand;
    const signatures = cached(tried, demand, () => new Set<string>());
    let left = MAX.positions;
    for (const [position, selected] of cached(this.selections, targeted, () =>
      this.selectionsOf(file, targeted, latitude),
    )) {
      if (left === 0) return void this.undecided.add(demand);
      if (signatures.size === signatures.add(`${position.signature} ${selected.id}`).size) continue;
      let isUsed = false;
      for (const broken of this.formulasOf(file).breaking(demand, position.slot)) {
        for (const passing of new Set([this.passingAt(position), TRUE])) {
          const records = this.recordsFor(position, this.logic.all([selected, broken, passing]), demand);
          isUsed ||= records.length > 0;
          yield* records;
        }
      }
      if (isUsed) left--;
    }
  }

  /** The examples, changed at the nodes that the targets select in them. */
  private async *fromExamples(file: ShapesFile, demand: Demand): AsyncGenerator<Json> {
    const { space, logic } = this;
    const hasSteps = (space.setting.rules.steps ?? []).length > 0;
    const seen = new Set<string>();
    const visits = new Map<string, number>();
    // Each try reads the whole record again, so the small ones go first.
    for (const example of space.examples.toSorted((a, b) => a.graph.quads.length - b.graph.quads.length)) {
      const { record } = example;
      if (record === undefined) continue;
      const [{ focusNodes = [], violations = [] } = {}] = example.outcomesOf([[file, demand.targeted]]);
      if (violations.length > 0) yield record;
      for (const focus of hasSteps ? focusNodes.slice(0, 1) : focusNodes) {
        if (seen.size >= MAX.focusNodes) break;
        // An uplift step may have moved things, so the whole record is varied then.
        const keys = hasSteps ? [] : await example.keysOf({ focus });
        // The items of a list are mostly alike, and finding the schemas of one takes a check of the whole record.
        const way = keys.map((it) => it.replace(/^\d+$/, "")).join("/");
        visits.set(way, (visits.get(way) ?? 0) + 1);
        if ((visits.get(way) as number) > MAX.alikeNodes) continue;
        const [position, real] = [space.positionIn(record, keys), valueAt(record, joinPointer("", ...keys))];
        if (real === undefined || seen.size === seen.add(position.signature).size) continue;
        for (const broken of this.formulasOf(file).breaking(demand, position.slot)) {
          for (const passing of new Set([this.passingAt(position), TRUE])) {
            const kind = isObject(real) ? logic.kind("object") : logic.kind("array").not;
            const [madeUp] = this.valuesFor(position.schemas, logic.all([broken, passing, kind]), STEPS.ofValue);
            for (const it of madeUp === undefined ? [] : grafts(real, madeUp, broken))
              if (holds(broken, it)) yield replacedAt(record, keys, it);
          }
        }
        let left = hasSteps || demand.constraint.query ? MAX.variations : 0;
        for (const it of variations(real)) {
          if (left-- <= 0) break;
          yield replacedAt(record, keys, it);
        }
      }
    }
  }

  /** An open schema lets a record hold a node under any property, such as one by which a target selects it. */
  private *nested(file: ShapesFile, demand: Demand): Generator<Json> {
    const { logic, space } = this;
    const { latitude, passing = [] } = this.options;
    const [top] = space.positions();
    const predicates = predicatesInTargets(file, demand.targeted).slice(0, MAX.predicates);
    if (latitude !== "allowed" || !top || predicates.length === 0) return;
    const [host] = this.recordsFor(top, this.passingAt(top));
    if (!isObject(host)) return;
    const counterparts = passing.flatMap((other) =>
      other.targeting
        .filter(({ node }) => node.equals(demand.targeted.node))
        .flatMap((shape) => demandsOf(other, shape).map((it) => this.formulasOf(other).meeting(it, top.slot))),
    );
    for (const broken of this.formulasOf(file).breaking(demand, top.slot)) {
      const [node] = this.recordsFor(top, logic.all([broken, this.passingAt(top), ...counterparts]));
      // With the host's `@id`, the two would be one node.
      for (const predicate of isObject(node) ? predicates : [])
        yield space.withContext(withMember(host, predicate, withMember(node as Json, "@id", undefined)));
    }
  }

  /** The refusal of a record for this demand, if the schema accepts it and the engine finds the breach. */
  async refusalOf(record: Json, file: ShapesFile, demand: Demand): Promise<Refusal | undefined> {
    const refusal = await this.seemingRefusalOf(record, file, demand);
    return refusal && this.space.accepts(record) ? refusal : undefined;
  }

  private async seemingRefusalOf(record: Json, file: ShapesFile, demand: Demand): Promise<Refusal | undefined> {
    const { shape, constraint, targeted } = demand;
    const trial = this.space.seemsValid(record) ? await this.space.trialOf(record) : undefined;
    const result = trial
      ?.outcomesOf([[file, targeted]])[0]
      ?.violations.find(
        (it) =>
          it.keyword === constraint.keyword && it.shape.equals(shape.node) && it.parameter.equals(constraint.parameter),
      );
    return trial && result && { record, trial, result };
  }

  /**
   * Confirmed refusals for one demand, made as they are asked for. That there is none proves nothing.
   * Throws a `BblocksError` where the schema or the shape cannot be applied.
   */
  async *refusals(file: ShapesFile, demand: Demand): AsyncGenerator<Refusal> {
    const sources = [this.madeUp(file, demand), this.fromExamples(file, demand)];
    const seen = new Set<Trial>();
    // An example passes the other shapes already, and a made-up record is the smaller one.
    for (const source of [...(this.options.passing ? sources.reverse() : sources), this.nested(file, demand)]) {
      for await (const record of source) {
        const refusal = await this.refusalOf(record, file, demand);
        if (refusal && seen.size < seen.add(refusal.trial).size) yield refusal;
      }
    }
  }

  /** The same refusal, with all left out of its record that plays no part. */
  async smallest(refusal: Refusal, file: ShapesFile, demand: Demand): Promise<Refusal> {
    const record = await shrunk(
      refusal.record,
      async (it) => (await this.seemingRefusalOf(it, file, demand)) !== undefined,
    );
    return (await this.refusalOf(record, file, demand)) ?? refusal;
  }

  /** Whether the targets select something in a record made of what the schema names. */
  async selectsInSample(file: ShapesFile, shape: ShaclShape): Promise<boolean> {
    let left = MAX.positions;
    for (const [position, selected] of this.selectionsOf(file, shape, "named")) {
      const [record] = this.recordsFor(position, selected);
      if (record === undefined) continue;
      const trial = this.space.accepts(record) ? await this.space.trialOf(record) : undefined;
      if (trial?.outcomesOf([[file, shape]])[0]?.focusNodes.length) return true;
      if (--left === 0) break;
    }
    return false;
  }
}
