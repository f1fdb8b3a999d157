/** How many triples a key gives. The solver proves each bound; null, an empty list and a repeated item are why. */
import { Slot } from "../../../model/refusals/slot.js";
import { FALSE, type Formula, type Kind } from "../../../reason/logic/formula.js";
import type { Reasoner } from "../../../reason/reasoner.js";
import { type Conjuncts, conjunctsOf } from "../../../schema/query/in-place.js";
import { DISJOINT_TYPES } from "../../../schema/query/values.js";
import { isReference, type Reading } from "./literals.js";

const STEPS = 50_000;
/** JSON-LD drops a value that should be an IRI and holds a space. */
const SPACE = /\s/u;

export const holdsMap = ({ term }: Reading): boolean => !!term?.container.some((it) => it !== "@set" && it !== "@list");
export const holdsList = ({ term }: Reading): boolean => !!term?.container.includes("@list");

export class Counts {
  constructor(readonly reasoner: Reasoner) {}

  /** False only where that is proved. */
  mayBe(schemas: Conjuncts, ...formulas: Formula[]): boolean {
    return this.reasoner.solve([this.reasoner.formulaOf(...schemas), ...formulas], STEPS).is !== "none";
  }

  mayBeOf(schemas: Conjuncts, kind: Kind): boolean {
    return this.mayBe(schemas, this.reasoner.logic.kind(kind));
  }

  mayHoldObjects(schemas: Conjuncts): boolean {
    const { logic } = this.reasoner;
    const inList = logic.someItems(0, 1, logic.any([logic.kind("object"), logic.kind("array")]));
    return this.mayBe(schemas, logic.any([logic.kind("object"), inList]));
  }

  kindsOf(schemas: Conjuncts): Kind[] {
    return DISJOINT_TYPES.filter((kind) => this.mayBeOf(schemas, kind));
  }

  private givesValue(schemas: Conjuncts, reading: Reading): Formula {
    const { logic } = this.reasoner;
    if (holdsList(reading)) return logic.kind("null").not;
    const slot = new Slot(schemas, reading.meanings);
    const isWellFormed =
      !isReference(reading) || slot.schemas.some((it) => /^(url|[ui]ri)/.test(String(it.data("format"))));
    const text = logic.all([
      logic.kind("string"),
      isWellFormed ? logic.kind("string") : logic.pattern(SPACE, (it) => SPACE.test(it)).not,
    ]);
    const wrappers = slot.names().filter((it) => /^@(value|set)$/.test(reading.meanings.keywordOf(it) ?? ""));
    const hollow = wrappers.map((key) => logic.member(key, logic.any([logic.kind("null"), logic.kind("array")])));
    const object = holdsMap(reading) ? FALSE : logic.all([logic.kind("object"), logic.any(hollow).not]);
    const one = logic.any([text, logic.kind("number"), logic.kind("boolean"), object]);
    return logic.any([one, logic.someItems(0, 1, logic.any([one, logic.someItems(0, 1, one)]))]);
  }

  /** Where the key is there. */
  least(schemas: Conjuncts, reading: Reading): number {
    const { logic } = this.reasoner;
    if (reading.term?.type === "@json") return 1;
    if (this.mayBe(schemas, this.givesValue(schemas, reading).not)) return 0;
    const stated = Math.max(1, ...conjunctsOf(schemas).map((it) => Number(it.data("minItems") ?? 0)));
    if (stated === 1 || holdsList(reading) || isReference(reading)) return 1;
    const texts = [
      logic.size("array", stated),
      logic.duplicates().not,
      logic.someItems(0, 1, logic.kind("string").not).not,
    ];
    return this.mayBe(schemas, logic.all(texts).not) ? 1 : stated;
  }

  most(schemas: Conjuncts, reading: Reading): number | undefined {
    const { logic } = this.reasoner;
    if (!this.mayBe(schemas, ...(reading.term?.type === "@json" ? [] : [logic.kind("null").not]))) return 0;
    if (reading.term?.type === "@json" || holdsList(reading)) return 1;
    const isSet = new Slot(schemas, reading.meanings).names().some((it) => reading.meanings.keywordOf(it) === "@set");
    if (holdsMap(reading) || isSet || this.mayBe(schemas, logic.someItems(0, 1, logic.kind("array")))) return undefined;
    const stated = new Slot(schemas, reading.meanings).schemas.map((it) =>
      Number(it.data("maxItems") ?? it.list("prefixItems").length),
    );
    return [1, ...stated]
      .sort((a, b) => a - b)
      .find((most) => most > 0 && !this.mayBe(schemas, logic.size("array", most + 1)));
  }
}
