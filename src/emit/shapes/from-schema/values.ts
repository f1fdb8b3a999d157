import { RDF } from "../../../rdf/graph.js";
import type { Kind } from "../../../reason/logic/formula.js";
import type { SchemaNode } from "../../../schema/node.js";
import { type Conjuncts, childrenOf, conjunctsOf, possibleSchemas, unionsOf } from "../../../schema/query/in-place.js";
import { schemasOfItem } from "../../../schema/query/members.js";
import { holdsMap } from "./counts.js";
import { ANYTHING, allOf, anyOf, type Draft, draft, explained, isEmpty, NOTHING, type Value } from "./draft.js";
import { facetsOf, type Reading, termKindOf, WHOLE_NUMBER } from "./literals.js";
import type { Workshop } from "./workshop.js";

/** The shape of the node that an object becomes. */
export type ObjectShape = (schemas: Conjuncts, reading: Reading, name: string) => Draft;

const LIST_ITEMS: Value = [draft("", ["zeroOrMorePath", { iri: `${RDF}rest` }]), { iri: `${RDF}first` }];

const speaksOfLists = (node: SchemaNode): boolean =>
  ["items", "prefixItems", "contains"].some((it) => node.has(it)) || [node.data("type")].flat().includes("array");

/** What some schemas ask of a value of one kind, with a branch of each of their unions. */
export function inBranches(
  shop: Workshop,
  kind: Kind,
  schemas: Conjuncts,
  around: Conjuncts,
  shapeOf: (own: Conjuncts, around: Conjuncts) => Draft,
): Draft {
  const { counts, gaps } = shop;
  const own = conjunctsOf(schemas);
  gaps.addUnsaid(own, "not", "oneOf");
  const conditionals = own
    .filter((it) => it.has("if"))
    .map((it): SchemaNode[][] => [childrenOf([it], "if", "then"), childrenOf([it], "else")]);
  for (const node of own.filter((it) => it.has("if")))
    gaps.add("if, on what is no object: said as either outcome", node, "if");
  const choices = [...unionsOf(own).map(({ branches }) => branches.map((it) => [it])), ...conditionals];
  const unions = choices.map((branches) =>
    anyOf(
      branches.map((branch) => {
        if (branch.length === 0 || branch.some((it) => around.includes(it))) return ANYTHING;
        const all = [...around, ...branch];
        return counts.mayBeOf(all, kind) ? inBranches(shop, kind, branch, all, shapeOf) : NOTHING;
      }),
    ),
  );
  return allOf([shapeOf(own, around), ...unions]);
}

/** For each `contains`, the schemas of an item that meets it. The first is the rule itself. */
export function containedItems(own: Conjuncts): Conjuncts[] {
  const ofAll = own.flatMap((it) => (it.has("prefixItems") ? [] : (it.child("items") ?? [])));
  return childrenOf(
    own.filter((it) => it.data("minContains") !== 0),
    "contains",
  ).map((rule) => [rule, ...ofAll]);
}

/** Each shape here fits every term that a valid value gives. So it may be wider than its schema, and never narrower. */
export class ValueShapes {
  /** The lists under way, since a list may hold lists like itself. */
  private readonly open = new Set<string>();

  constructor(
    private readonly shop: Workshop,
    private readonly ofObject: ObjectShape,
  ) {}

  /**
   * What each value of a key fits. JSON-LD reads a list as its items, and null as nothing.
   * @param around all that applies to the value, which may rule out kinds that `schemas` leave open
   * @param isItem whether the value is an item of a JSON list
   */
  of(schemas: Conjuncts, reading: Reading, name: string, isInList = false, around = schemas, isItem = false): Draft {
    const { counts, gaps } = this.shop;
    if (schemas.length === 0) return ANYTHING;
    const kinds = counts.kindsOf(around);
    const isTypeless = kinds.length === 6;
    if (isTypeless && conjunctsOf(schemas).every((it) => !it.has("anyOf") && !it.has("oneOf") && !it.has("properties")))
      return ANYTHING;
    // Without `type`, a list passes the schema of an object whatever it holds, and gives the same triples as its items.
    if (isTypeless && !schemas.flatMap((it) => possibleSchemas(it)).some(speaksOfLists)) {
      if (!isItem || isInList) {
        gaps.add("a schema without type: it lets through any list, and so any value", schemas[0]);
        return ANYTHING;
      }
      gaps.provisos.add("It has a list directly inside a list only where the schema says so.");
      const others = kinds.filter((it) => it !== "array");
      return this.ofKinds(others, schemas, reading, name, isInList);
    }
    return this.ofKinds(kinds, schemas, reading, name, isInList);
  }

  private ofKinds(kinds: Kind[], schemas: Conjuncts, reading: Reading, name: string, isInList: boolean): Draft {
    const { counts, library } = this.shop;
    const isWhole = !counts.mayBe(schemas, counts.reasoner.logic.kind("number"), counts.reasoner.logic.multiple(1).not);
    const whole = (): Draft => ({
      ...library.named("whole", "WholeNumber", () => WHOLE_NUMBER, true),
      words: "a whole number",
    });
    const options = kinds.map((kind): Draft => {
      if (kind === "null") return NOTHING;
      if (kind === "object") return holdsMap(reading) ? ANYTHING : this.ofObject(schemas, reading, name);
      if (kind === "array") return isInList ? ANYTHING : this.items(schemas, reading, name, false);
      const facets = inBranches(this.shop, kind, schemas, schemas, (own) =>
        facetsOf(kind, own, reading, this.shop.gaps, isWhole),
      );
      const isListed = facets.entries.some(([keyword]) => keyword === "in");
      return isListed ? facets : allOf([termKindOf(kind, reading, isWhole ? whole : undefined), facets]);
    });
    return anyOf(options);
  }

  items(schemas: Conjuncts, reading: Reading, name: string, isInList: boolean): Draft {
    const key = schemas.map(({ core }) => core.id).join();
    if (this.open.has(key)) return ANYTHING;
    this.open.add(key);
    const shape = inBranches(this.shop, "array", schemas, schemas, (own) => {
      this.shop.gaps.addUnsaid(own, "prefixItems", "uniqueItems", "maxContains", "unevaluatedItems");
      const length = Math.max(0, ...own.map((it) => it.list("prefixItems").length));
      const places = Array.from({ length: length + 1 }, (_, index) => schemasOfItem(own, index));
      return anyOf(places.map((it) => this.of(it, reading, name, isInList, it, true)));
    });
    this.open.delete(key);
    return shape;
  }

  /** The shape of an RDF list that is made of a value. */
  list(schemas: Conjuncts, reading: Reading, name: string, isGiven = true): Draft {
    const isArray = this.shop.counts.kindsOf(schemas).every((it) => it === "array" || it === "null");
    const items = isArray ? this.items(schemas, reading, name, true) : ANYTHING;
    const isFilled =
      isGiven &&
      isArray &&
      this.shop.counts.least(schemas, { ...reading, term: reading.term && { ...reading.term, container: [] } }) > 0;
    const shape = allOf([isFilled ? draft("at least one", ["minCount", "1"]) : ANYTHING, items]);
    if (isEmpty(shape)) return ANYTHING;
    const words = `a list whose items are: ${shape.words}`;
    return explained("property", allOf([draft("", ["path", LIST_ITEMS]), shape]), `expected ${words}`, words);
  }
}
