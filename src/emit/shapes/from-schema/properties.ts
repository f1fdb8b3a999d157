import { RDF } from "../../../rdf/graph.js";
import type { SchemaNode } from "../../../schema/node.js";
import { type Conjuncts, conjunctsOf } from "../../../schema/query/in-place.js";
import { classShape } from "./classes.js";
import { holdsList, holdsMap } from "./counts.js";
import {
  ANYTHING,
  allOf,
  anyOf,
  asValue,
  type Draft,
  draft,
  explained,
  isEmpty,
  NOTHING,
  propertyShape,
  type Value,
} from "./draft.js";
import { isReference, type Reading } from "./literals.js";
import { withLenientReferences } from "./references.js";
import type { Scope } from "./scope.js";
import { containedItems, inBranches, type ValueShapes } from "./values.js";
import type { Workshop } from "./workshop.js";

/** One key of an object. */
export interface Member {
  key: string;
  /** What the schemas at hand say of it. */
  stated: Conjuncts;
  /** With what those around them say. */
  schemas: Conjuncts;
  isRequired: boolean;
  /** A schema that names it. */
  holder?: SchemaNode;
  scope: Scope;
}

const amount = (count: number): string => (count === 1 ? "one value" : `${count} values`);
const GIVES_NOTHING =
  "required: the value may give no triple, as [] and null do, or text with a space that should be an IRI";

export class PropertyShapes {
  constructor(
    private readonly shop: Workshop,
    private readonly values: ValueShapes,
  ) {}

  /** What `contains` asks, as constraints on the node. */
  private containing({ key, stated, schemas }: Member, path: Value, reading: Reading, name: string): Draft {
    const { counts } = this.shop;
    if (counts.kindsOf(schemas).join() !== "array" || holdsList(reading) || reading.term?.type === "@json")
      return ANYTHING;
    const demandOf = (item: Conjuncts): Draft => {
      const shape = counts.least(item, reading) > 0 ? this.valuesOf(item.slice(0, 1), reading, name, item) : ANYTHING;
      if (isEmpty(shape)) return ANYTHING;
      const [[keyword, terms] = [], second] = shape.entries;
      const [only, other] = keyword === "in" && !second ? (terms as Value[]) : [];
      const some = draft("", ["qualifiedValueShape", asValue(shape)], ["qualifiedMinCount", "1"]);
      const demand = allOf([draft("", ["path", path]), only && !other ? draft("", ["hasValue", only]) : some]);
      return explained("property", demand, `${key} must include ${shape.words}`, `${key} with ${shape.words}`);
    };
    return inBranches(this.shop, "array", stated, schemas, (own) => allOf(containedItems(own).map(demandOf)));
  }

  private valuesOf(schemas: Conjuncts, reading: Reading, name: string, around = schemas): Draft {
    if (reading.term?.type === "@json") return draft("JSON", ["datatype", { iri: `${RDF}JSON` }]);
    if (holdsMap(reading)) return ANYTHING;
    const { values } = this;
    const shape = withLenientReferences(
      holdsList(reading) ? values.list(schemas, reading, name) : values.of(schemas, reading, name, false, around),
    );
    // Beside a path, a count in the shape of a value would be about the values themselves.
    return shape.entries.some(([it]) => it === "property") ? { ...shape, entries: [["node", shape]] } : shape;
  }

  private noteUnnamed({ key, stated, holder, scope }: Member): void {
    const keyword = scope.outer.keywordOf(key);
    let what = scope.unsure.has(key)
      ? "keys whose meaning depends on the class"
      : "keys to which the context gives no IRI";
    if (keyword) what = `${keyword}: it is no property of the node`;
    if (keyword === "@type")
      what = "a class that is not required: the node may get another from where else it is written";
    const isPlain = conjunctsOf(stated).every((it) => !["pattern", "const", "enum"].some((name) => it.has(name)));
    if (keyword !== "@id" || !isPlain) this.shop.gaps.add(what, stated[0] ?? holder);
  }

  /**
   * The shape of one key, and apart from it the limit on its values.
   * @param isSingle whether the object is written only once, so that the limit can be a part of the shape
   */
  of(member: Member, owner: string, isSingle: boolean): { shape: Draft; limit?: Draft } {
    const { counts, gaps, keys } = this.shop;
    const { key, stated, schemas, isRequired, scope } = member;
    const keyword = scope.outer.keywordOf(key);
    if (keyword === "@type" && isRequired && !scope.mayBeLiteral)
      return { shape: classShape(this.shop, key, schemas, scope) };
    const path = keyword ? undefined : keys.pathOf(key, scope);
    if (!path) {
      this.noteUnnamed(member);
      return { shape: ANYTHING };
    }
    const [reading, name] = [keys.readingOf(key, scope), `${owner} ${key.replace(/^.*[:/#]/, "")}`];
    if (isReference(reading) || holdsList(reading) || counts.mayHoldObjects(schemas))
      for (const iri of keys.irisOf(key, scope.here)) keys.links.add(iri);
    const least = isRequired ? counts.least(schemas, reading) : 0;
    const isFree = keys.isShared(key, scope) || stated.length === 0;
    const most = isFree ? undefined : counts.most(schemas, reading);

    const gap = (what: string): void => gaps.add(what, stated[0] ?? member.holder);
    if (isRequired && least === 0) gap(GIVES_NOTHING);
    if (isFree && stated.length > 0) gap("the values of a property that another key gives too");
    if (holdsMap(reading)) gap("the entries of a map, such as one by language or index");
    for (const node of conjunctsOf(stated).filter((it) => Number(it.data("minItems")) > Math.max(least, 1)))
      gaps.add("minItems: items that are the same node or value count once", node, "minItems");

    const values = isFree || most === 0 ? ANYTHING : this.valuesOf(stated, reading, name, schemas);
    const limit =
      most === undefined ? ANYTHING : draft(most ? `at most ${amount(most)}` : "no value", ["maxCount", String(most)]);
    const count = least > 0 ? draft(`at least ${amount(least)}`, ["minCount", String(least)]) : ANYTHING;
    const counted = allOf([count, isSingle || most === 0 ? limit : ANYTHING]);
    const howMany = isSingle && least > 0 && least === most ? `exactly ${amount(least)}` : counted.words;
    const message = howMany
      ? `${key} must have ${[howMany, values.words].filter(Boolean).join(": ")}`
      : `${key} must be ${values.words}`;
    const shape = allOf([draft("", ["path", path]), counted, values === NOTHING ? ANYTHING : values]);
    const own =
      shape.entries.length > 1 ? explained("property", shape, message, least > 0 ? key : `a fitting ${key}`) : ANYTHING;
    const contained = isRequired || !isFree ? this.containing(member, path, reading, name) : ANYTHING;
    return {
      shape: allOf([own, isRequired ? contained : anyOf([keys.absent(key, scope), contained])]),
      limit: isSingle || !most ? undefined : propertyShape(path, { ...limit, words: "" }),
    };
  }
}
