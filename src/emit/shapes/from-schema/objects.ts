import { entriesOf, type JsonObject, stringsOf } from "../../../json/value.js";
import { Slot } from "../../../model/refusals/slot.js";
import { TYPE } from "../../../rdf/graph.js";
import type { SchemaNode } from "../../../schema/node.js";
import { type Conjuncts, childrenOf, conjunctsOf, conjunctsUpTo, unionsOf } from "../../../schema/query/in-place.js";
import { declaredNames, isForbidden, requiredOf, schemasOfMember } from "../../../schema/query/members.js";
import { ANYTHING, allOf, anyOf, type Draft, draft, explained, isEmpty, NOTHING } from "./draft.js";
import type { Reading } from "./literals.js";
import { PropertyShapes } from "./properties.js";
import { type Scope, scopeOf } from "./scope.js";
import { ValueShapes, type Workshop } from "./values.js";

/** An object, as far as the branches taken so far describe it. */
interface Site {
  /** All the schemas that apply to it. */
  around: Conjuncts;
  scope: Scope;
  /** Of the shape that is being made. */
  name: string;
  /** The record itself is written once. A node inside it may be written again elsewhere, with the same `@id`. */
  isRecord: boolean;
}

const IS_IRI = draft("an IRI", ["nodeKind", "sh:IRI"]);

export class ObjectShapes {
  readonly values: ValueShapes;
  private readonly properties: PropertyShapes;

  constructor(private readonly shop: Workshop) {
    this.values = new ValueShapes(shop, (...given) => this.of(...given));
    this.properties = new PropertyShapes(shop, this.values);
  }

  private idsOf(schemas: Conjuncts): string {
    return schemas.map((it) => this.shop.counts.reasoner.translator.lookalike(it).id).join();
  }

  /** The shape of what an object becomes. */
  of(schemas: Conjuncts, reading: Reading, name: string, isRecord = false): Draft {
    const { library } = this.shop;
    const scope = scopeOf(schemas, reading.meanings);
    const [only, second] = schemas;
    if (only?.isAlias && !second && !isRecord) return this.referred(only.core, scope, reading);
    const key = `${isRecord} ${this.idsOf(schemas)} ${scope.signature} ${reading.term?.type}`;
    return library.named(
      key,
      name,
      (given) => this.body(schemas, { around: schemas, scope, name: given, isRecord }, reading),
      isRecord,
    );
  }

  private referred(target: SchemaNode, scope: Scope, reading: Reading): Draft {
    const { library } = this.shop;
    const key = `false ${this.idsOf([target])} ${scope.signature} ${reading.term?.type}`;
    return library.named(key, library.nameOf(target), (name) =>
      this.body([target], { around: [target], scope, name, isRecord: false }, reading),
    );
  }

  /** An object with `@value` or `@list` is no node. */
  private wrapper(all: Conjuncts, { scope, name }: Site, reading: Reading): Draft | undefined {
    const keyFor = (keyword: string): string | undefined =>
      [...declaredNames(all), ...requiredOf(all)].find((it) => scope.outer.keywordOf(it) === keyword);
    const [value, list, set] = ["@value", "@list", "@set"].map(keyFor);
    const key = value ?? list ?? set;
    if (key === undefined) return undefined;
    if (key === set || !requiredOf(all).includes(key)) {
      this.shop.gaps.add(
        `an object that may or may not have "${key}": it can become any term`,
        all.find((it) => it.has("properties")),
        "properties",
      );
      return ANYTHING;
    }
    return key === list
      ? this.values.list(schemasOfMember(all, key), reading, name)
      : draft("a literal", ["nodeKind", "sh:Literal"]);
  }

  private body(schemas: Conjuncts, site: Site, reading: Reading): Draft {
    const { counts, gaps } = this.shop;
    const all = conjunctsOf(site.around);
    const wrapper = this.wrapper(all, site, reading);
    if (wrapper) return wrapper;
    const targets = new Set(conjunctsOf(schemas).flatMap((it) => it.ref ?? []));
    const parts = schemas.map((it) => conjunctsUpTo(it, (base) => (targets.has(base) ? base.core : undefined)));
    const [own, named] = [parts.flatMap((it) => it.own), parts.flatMap((it) => it.named)];
    gaps.addUnsaid(own, "not", "oneOf", "minProperties", "maxProperties", "patternProperties", "propertyNames");
    for (const node of own.filter((it) => it.has("const") || it.has("enum")))
      gaps.add("const, enum: of a whole object", node);
    for (const node of own.filter((it) => it.has("unevaluatedProperties")))
      gaps.add("unevaluatedProperties: a shape needs the name of a property", node, "unevaluatedProperties");

    const branch = (...taken: SchemaNode[]): Draft => {
      const around = [...site.around, ...taken];
      if (taken.some((it) => site.around.includes(it))) return ANYTHING;
      return counts.mayBeOf(around, "object") ? this.body(taken, { ...site, around }, reading) : NOTHING;
    };
    const choices = [
      ...unionsOf(own).map(({ branches }) => anyOf(branches.map((it) => branch(it)))),
      ...own.filter((it) => it.has("if")).map((it) => this.conditional(it, site, branch)),
      ...own.flatMap((it) => this.dependencies(it, site, branch)),
    ];
    return allOf([
      ...named.map((it) => this.referred(it, site.scope, reading)),
      this.members(own, named, site, reading),
      ...choices.map((it) =>
        it.entries[0]?.[0] === "or" && it.entries.length === 1 && own.some((node) => node.has("properties"))
          ? explained("node", it, `expected ${it.words}`, it.words)
          : it,
      ),
    ]);
  }

  private conditional(node: SchemaNode, site: Site, branch: (...taken: SchemaNode[]) => Draft): Draft {
    const failed = this.properties.failing(node.child("if") as SchemaNode, conjunctsOf(site.around), site.scope);
    if (isEmpty(failed))
      this.shop.gaps.add("if: the graph does not show that this condition fails, so either outcome passes", node, "if");
    const otherwise = node.has("else") ? branch(...childrenOf([node], "else")) : ANYTHING;
    return anyOf([branch(...childrenOf([node], "if", "then")), allOf([failed, otherwise])]);
  }

  private dependencies(node: SchemaNode, { around, scope }: Site, branch: (...taken: SchemaNode[]) => Draft): Draft[] {
    const all = conjunctsOf(around);
    const given = (key: string): Draft => this.properties.present(key, schemasOfMember(all, key), scope);
    const consequences: [string, Draft][] = [
      ...entriesOf((node.data("dependentRequired") ?? {}) as JsonObject).map(([cause, keys]): [string, Draft] => [
        cause,
        allOf(stringsOf(keys).map(given)),
      ]),
      ...[...node.members("dependentSchemas")].map(([cause, it]): [string, Draft] => [cause, branch(it)]),
    ];
    return consequences.map(([cause, then]) => {
      const absent = this.properties.absent(cause, scope);
      if (isEmpty(absent))
        this.shop.gaps.add(`what depends on "${cause}": the graph does not show that it is missing`, node);
      return anyOf([absent, then]);
    });
  }

  /** That a node has no other properties than a schema lists. */
  private closed(node: SchemaNode, { here }: Scope): Draft {
    const names = [...node.members("properties").keys()];
    const isPlain = (key: string): boolean =>
      /^@(id|type|context)$/.test(here.keywordOf(key) ?? "") || here.iriOf(key) !== undefined;
    const isSayable =
      names.every(isPlain) &&
      !node.has("patternProperties") &&
      ![...here.context.allTerms().values()].some((it) => it.isReverse);
    if (node.child("additionalProperties")?.core.always !== false || !isSayable) {
      this.shop.gaps.add("additionalProperties: a shape needs the name of a property", node, "additionalProperties");
      return ANYTHING;
    }
    const iris = names.flatMap((key) => (here.keywordOf(key) === "@type" ? TYPE : (here.iriOf(key) ?? [])));
    const shape = draft("", ["closed", "true"], ["ignoredProperties", iris.map((iri) => ({ iri }))]);
    return explained("node", shape, "expected no other properties than those of the schema");
  }

  private members(own: Conjuncts, named: Conjuncts, site: Site, reading: Reading): Draft {
    const { scope, name, isRecord } = site;
    const all = conjunctsOf(site.around);
    const required = requiredOf(all);
    // A shape with a name is made without its surroundings, which may say more of a key that it requires.
    const inherited = named.flatMap((base) =>
      requiredOf(conjunctsOf([base])).filter((key) => schemasOfMember(conjunctsOf([base]), key).length === 0),
    );
    const [always, once] = [[] as Draft[], [] as Draft[]];
    const isIdentified = required.some((key) => scope.outer.keywordOf(key) === "@id");
    for (const key of new Set([...declaredNames(own), ...requiredOf(own), ...inherited])) {
      const member = {
        key,
        stated: schemasOfMember(own, key),
        schemas: schemasOfMember(all, key),
        isRequired: required.includes(key),
      };
      const keyword = scope.outer.keywordOf(key);
      if (keyword === "@nest") always.push(this.nested(member.schemas, key, member.isRequired, site, reading));
      else if (keyword === "@id" && requiredOf(own).includes(key))
        always.push(this.properties.identified(member.schemas));
      else {
        const isSingle = isRecord || new Slot(all, scope.outer).keysOf("@id").every((it) => isForbidden(all, it));
        const [shape, most] = this.properties.of(member, scope, name, isSingle, own[0]);
        always.push(shape);
        once.push(most);
      }
    }
    for (const node of isIdentified && !isRecord
      ? []
      : own.filter((it) => it.has("additionalProperties") && it.child("additionalProperties")?.always !== true))
      (isRecord ? always : once).push(this.closed(node, scope));
    const limits = allOf(once);
    const message = "a node without an IRI has more values or properties than the schema allows";
    const shape = allOf([
      ...always,
      isEmpty(limits) || isIdentified ? ANYTHING : explained("node", anyOf([IS_IRI, limits]), message),
    ]);
    const givesNothing = own.some(
      (it) =>
        it.child("additionalProperties")?.core.always === false &&
        !it.has("patternProperties") &&
        [...it.members("properties").keys()].every((key) => /^@(id|context)$/.test(scope.outer.keywordOf(key) ?? "")),
    );
    return givesNothing ? { ...shape, classes: [] } : shape;
  }

  /** The keys under a `@nest` key are those of the object around it. */
  private nested(schemas: Conjuncts, key: string, isRequired: boolean, site: Site, reading: Reading): Draft {
    const { counts, gaps } = this.shop;
    const here = site.scope.here.below(key);
    if (schemas.length === 0 || counts.mayBeOf(schemas, "array") || this.nests.has(this.idsOf(schemas))) {
      gaps.add(`"${key}", whose keys count as those of the object around it: it is not just one object`, schemas[0]);
      return ANYTHING;
    }
    this.nests.add(this.idsOf(schemas));
    const scope = { ...site.scope, outer: here, here, signature: `${site.scope.signature} ${key}` };
    const shape = this.body(schemas, { ...site, around: schemas, scope }, reading);
    this.nests.delete(this.idsOf(schemas));
    if (isRequired && counts.kindsOf(schemas).join() === "object") return shape;
    const absent = new Slot(schemas, here).names().map((it) => this.properties.absent(it, scope));
    return anyOf([{ ...allOf(absent), words: `nothing under ${key}` }, shape]);
  }

  private readonly nests = new Set<string>();
}
