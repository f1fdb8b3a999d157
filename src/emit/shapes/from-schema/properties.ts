import { stringsOf } from "../../../json/value.js";
import { RDF, TYPE } from "../../../rdf/graph.js";
import type { Kind } from "../../../reason/logic/formula.js";
import { keywordOf } from "../../../schema/keywords.js";
import type { SchemaNode } from "../../../schema/node.js";
import { type Conjuncts, conjunctsOf } from "../../../schema/query/in-place.js";
import { requiredOf, schemasOfItem, schemasOfMember } from "../../../schema/query/members.js";
import { constantsOf } from "../../../schema/query/values.js";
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
  type Value,
} from "./draft.js";
import { iriOfText, type Reading, termOfText } from "./literals.js";
import type { Scope } from "./scope.js";
import type { ValueShapes, Workshop } from "./values.js";

/** One key of an object. */
export interface Member {
  key: string;
  /** What the schemas at hand say of it. */
  stated: Conjuncts;
  /** With what those around them say. */
  schemas: Conjuncts;
  isRequired: boolean;
}

const amount = (count: number): string => (count === 1 ? "one value" : `${count} values`);
const property = (path: Value, shape: Draft): Draft => ({
  entries: [["property", draft("", ["path", path], ...shape.entries)]],
  words: shape.words,
});

export class PropertyShapes {
  constructor(
    private readonly shop: Workshop,
    private readonly values: ValueShapes,
  ) {}

  private readingOf(key: string, { here }: Scope): Reading {
    return { meanings: here.below(key), term: here.context.term(key) };
  }

  private pathOf(key: string, { here, unsure }: Scope): Value | undefined {
    const iri = here.keywordOf(key) === "@type" ? TYPE : here.iriOf(key);
    if (iri === undefined || unsure.has(key) || !/^[a-z][\w+.-]*:[^\p{Cc}\s<>"{}|^`\\]*$/iu.test(iri)) return undefined;
    return here.context.term(key)?.isReverse ? draft("", ["inversePath", { iri }]) : { iri };
  }

  private isShared(key: string, { here, shared }: Scope): boolean {
    return shared.has(here.iriOf(key) ?? "") || here.context.term(key)?.isReverse === true;
  }

  /** What holds of a node whose object lacks the key. */
  absent(key: string, scope: Scope): Draft {
    const path = this.isShared(key, scope) ? undefined : this.pathOf(key, scope);
    return path ? property(path, draft(`no ${key}`, ["maxCount", "0"])) : ANYTHING;
  }

  /** What holds of a node whose object has the key. */
  present(key: string, schemas: Conjuncts, scope: Scope): Draft {
    return this.of({ key, stated: [], schemas, isRequired: true }, scope, "", false)[0];
  }

  /** What holds of a node whose object fails a schema: of each rule in it, that it is the one which fails. */
  failing(condition: SchemaNode, around: Conjuncts, scope: Scope): Draft {
    const own = conjunctsOf([condition]);
    const isUnderstood = ([name, value]: [string, unknown]): boolean =>
      /^(properties|required|allOf|\$ref)$/.test(name) ||
      (name === "type" && value === "object") ||
      !!keywordOf(name).annotation;
    if (!own.every((it) => it.always !== false && [...it.keywords].every(isUnderstood))) return ANYTHING;
    const missing = requiredOf(own).map((key) =>
      requiredOf(around).includes(key) ? NOTHING : this.absent(key, scope),
    );
    const wrong = own
      .flatMap((it) => [...it.members("properties")])
      .map(([key, wanted]) => this.lacking(key, wanted, schemasOfMember(around, key), scope));
    return anyOf([...missing, ...wrong]);
  }

  /** That a key has none of the texts that a condition looks for, if to have one is to meet it. */
  private lacking(key: string, wanted: SchemaNode, schemas: Conjuncts, scope: Scope): Draft {
    const { counts } = this.shop;
    const { logic } = counts.reasoner;
    const failing = counts.reasoner.formulaOf(wanted).not;
    if (!counts.mayBe(schemas, failing)) return NOTHING;
    const [path, isType] = [this.pathOf(key, scope), scope.outer.keywordOf(key) === "@type"];
    const inner = conjunctsOf([wanted]);
    const texts = stringsOf(
      constantsOf(inner) ?? constantsOf(conjunctsOf(inner.flatMap((it) => it.child("contains") ?? []))) ?? [],
    );
    const reading = this.readingOf(key, scope);
    const terms = texts.map((it) => (isType ? this.classOf(it, scope) : termOfText(it, reading)));
    if (!path || terms.length === 0 || terms.includes(undefined) || this.isShared(key, scope)) return ANYTHING;
    const has = logic.any([
      logic.among(texts),
      logic.kind("object"),
      logic.someItems(0, 1, logic.any([logic.among(texts), logic.kind("object"), logic.kind("array")])),
    ]);
    if (counts.mayBe(schemas, failing, has)) return ANYTHING;
    return property(
      path,
      draft(`${key} other than ${texts.join(" or ")}`, ["not", draft("", ["in", terms as Value[]])]),
    );
  }

  private classOf(name: string, { outer }: Scope): { iri: string } | undefined {
    const iri = iriOfText(outer, name, true);
    return iri === undefined ? undefined : { iri };
  }

  /** The classes that a node has for sure. It may have more, from where else it is written. */
  private classes({ key, schemas }: Member, scope: Scope): Draft {
    const { counts, gaps } = this.shop;
    const named = (nodes: Conjuncts): Draft =>
      this.values.inBranches("string", nodes, nodes, (own) => {
        const names = constantsOf(own);
        const options = stringsOf(names ?? []).map((name): Draft => {
          const type = this.classOf(name, scope);
          if (!type) gaps.add(`the class "${name}": the context gives it no IRI`, own[0]);
          return type ? { ...draft(`the class ${name}`, ["class", type]), classes: [type.iri] } : ANYTHING;
        });
        return names ? anyOf(options) : ANYTHING;
      });
    const ofItem = (nodes: Conjuncts): Draft => (counts.kindsOf(nodes).join() === "string" ? named(nodes) : ANYTHING);
    const inList = (own: Conjuncts, around: Conjuncts): Draft => {
      const isFilled = !counts.mayBe(around, counts.reasoner.logic.among([[]]));
      return allOf([
        ...this.contained(own).map((it) =>
          ofItem([
            it,
            ...schemasOfItem(own, Number.MAX_SAFE_INTEGER).filter(() => !own.some((node) => node.has("prefixItems"))),
          ]),
        ),
        isFilled ? ofItem(schemasOfItem(own, 0)) : ANYTHING,
      ]);
    };
    const ofKind = (kind: Kind): Draft =>
      kind === "string"
        ? named(schemas)
        : kind === "array"
          ? this.values.inBranches(kind, schemas, schemas, inList)
          : ANYTHING;
    const shape = anyOf(counts.kindsOf(schemas).map(ofKind));
    if (!isEmpty(shape))
      return shape.entries.every(([it]) => it === "class")
        ? shape
        : explained("node", shape, `expected ${shape.words}`, shape.words);
    const term =
      key === "@type"
        ? undefined
        : { ...(scope.outer.context.term(key) as NonNullable<Reading["term"]>), type: "@vocab" };
    const isTyped = counts.least(schemas, { meanings: scope.outer, term }) > 0;
    return isTyped
      ? explained("property", draft("", ["path", { iri: TYPE }], ["minCount", "1"]), "expected a class", "a class")
      : ANYTHING;
  }

  private contained(own: Conjuncts): SchemaNode[] {
    return own.flatMap((it) => (it.data("minContains") === 0 ? [] : (it.child("contains") ?? [])));
  }

  /** What `contains` asks, as constraints on the node. */
  private containing({ key, stated, schemas }: Member, path: Value, reading: Reading, name: string): Draft {
    const { counts } = this.shop;
    if (counts.kindsOf(schemas).join() !== "array" || holdsList(reading) || reading.term?.type === "@json")
      return ANYTHING;
    return this.values.inBranches("array", stated, schemas, (own) => {
      const demands = this.contained(own).map((rule) => {
        const item = own.some((it) => it.has("prefixItems")) ? [rule] : [rule, ...schemasOfItem(own, 0)];
        const shape = counts.least(item, reading) > 0 ? this.values.of([rule], reading, name) : ANYTHING;
        const [[keyword, terms] = [], second] = shape.entries;
        const only = keyword === "in" && !second && (terms as Value[]).length === 1 ? (terms as Value[])[0] : undefined;
        const demand = only
          ? draft("", ["hasValue", only])
          : draft("", ["qualifiedValueShape", asValue(shape)], ["qualifiedMinCount", "1"]);
        const words = `a value of ${key} that is ${shape.words}`;
        return isEmpty(shape)
          ? ANYTHING
          : explained("property", allOf([draft("", ["path", path]), demand]), `expected ${words}`, words);
      });
      return allOf(demands);
    });
  }

  /** What a required `@id` asks. It may be a label, such as `_:b0`, and a label leaves no trace in the graph. */
  identified(schemas: Conjuncts): Draft {
    const { counts } = this.shop;
    if (counts.mayBe(schemas, counts.reasoner.logic.kind("string").not)) return ANYTHING;
    const named = draft("an IRI", ["nodeKind", "sh:IRI"]);
    return anyOf([named, draft("a described node", ["not", draft("", ["closed", "true"])])]);
  }

  /**
   * The shape of one key, and apart from it the limit on its values.
   * @param isSingle whether the object is written only once, so that the limit can be a part of the shape
   */
  of(member: Member, scope: Scope, owner: string, isSingle: boolean, holder?: SchemaNode): [Draft, most: Draft] {
    const { counts, gaps } = this.shop;
    const { key, stated, schemas, isRequired } = member;
    const keyword = scope.outer.keywordOf(key);
    const gap = (what: string): void => gaps.add(what, stated[0] ?? holder);
    if (keyword === "@type" && isRequired) return [this.classes(member, scope), ANYTHING];
    const path = keyword ? undefined : this.pathOf(key, scope);
    if (!path) {
      if (keyword === "@type")
        gap("a class that is not required: the node may get another from where else it is written");
      else if (keyword) /^@(id|index)$/.test(keyword) || gap(`${keyword}: it is no property of the node`);
      else
        gap(
          scope.unsure.has(key) ? "keys whose meaning depends on the class" : "keys to which the context gives no IRI",
        );
      return [ANYTHING, ANYTHING];
    }
    const [reading, name] = [this.readingOf(key, scope), `${owner} ${key.replace(/^.*[:/#]/, "")}`];
    const least = isRequired ? counts.least(schemas, reading) : 0;
    if (isRequired && least === 0)
      gap(
        "required: the value may be one that gives no triple, such as [], null, or text with a space where an IRI is meant",
      );
    for (const node of conjunctsOf(stated).filter((it) => Number(it.data("minItems")) > Math.max(least, 1)))
      gaps.add("minItems: items that are the same node or value count once", node, "minItems");
    const isFree = this.isShared(key, scope) || stated.length === 0;
    if (isFree && stated.length > 0) gap("the values of a property that another key gives too");
    if (holdsMap(reading)) gap("the entries of a map, such as one by language or index");
    const most = isFree ? undefined : counts.most(schemas, reading);
    const values = isFree || most === 0 ? ANYTHING : this.valuesOf(stated, reading, name);
    const limit = most === undefined ? ANYTHING : draft(`at most ${amount(most)}`, ["maxCount", String(most)]);
    const count = least > 0 ? draft(`at least ${amount(least)}`, ["minCount", String(least)]) : ANYTHING;
    const counted = allOf([count, isSingle ? limit : ANYTHING]);
    if (isSingle && least > 0 && least === most) counted.words = `exactly ${amount(least)}`;
    const shape = allOf([draft("", ["path", path]), counted, values === NOTHING ? ANYTHING : values]);
    const asked = [counted.words, values.words].filter(Boolean).join(": ");
    const own =
      shape.entries.length > 1
        ? explained("property", shape, `${key} must ${counted.words ? "have" : "be"} ${asked}`, least > 0 ? key : "")
        : ANYTHING;
    const contained = isRequired || !isFree ? this.containing(member, path, reading, name) : ANYTHING;
    const ifGiven = isRequired ? contained : anyOf([this.absent(key, scope), contained]);
    return [allOf([own, ifGiven]), isSingle || isEmpty(limit) ? ANYTHING : property(path, { ...limit, words: "" })];
  }

  private valuesOf(schemas: Conjuncts, reading: Reading, name: string): Draft {
    if (reading.term?.type === "@json") return draft("JSON", ["datatype", { iri: `${RDF}JSON` }]);
    if (holdsMap(reading)) return ANYTHING;
    const shape = holdsList(reading)
      ? this.values.list(schemas, reading, name)
      : this.values.of(schemas, reading, name);
    // Beside a path, a count in the shape of a value would be about the values themselves.
    return shape.entries.some(([it]) => it === "property") ? { ...shape, entries: [["node", shape]] } : shape;
  }
}
