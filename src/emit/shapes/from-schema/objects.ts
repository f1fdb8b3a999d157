import { entriesOf, type JsonObject, stringsOf } from "../../../json/value.js";
import type { Meanings } from "../../../model/meanings.js";
import type { SchemaNode } from "../../../schema/node.js";
import {
  type Conjuncts,
  childrenOf,
  conjunctsOf,
  conjunctsUpTo,
  possibleSchemas,
  unionsOf,
} from "../../../schema/query/in-place.js";
import { declaredNames, isForbidden, requiredOf, schemasOfMember } from "../../../schema/query/members.js";
import { failing, withoutClassOrWithElse } from "./conditions.js";
import { ANYTHING, allOf, anyOf, type Draft, draft, explained, isEmpty, NOTHING } from "./draft.js";
import { graphSchemasOf, HOLDS } from "./holders.js";
import { idShape } from "./ids.js";
import type { Reading } from "./literals.js";
import { PropertyShapes } from "./properties.js";
import { identified, reference } from "./references.js";
import { type Scope, scopeOf } from "./scope.js";
import { ValueShapes } from "./values.js";
import type { Workshop } from "./workshop.js";

/** An object, as far as the branches taken so far describe it. */
interface Site {
  /** All the schemas that apply to it. */
  around: Conjuncts;
  scope: Scope;
  reading: Reading;
  /** Of the shape that is being made. */
  name: string;
  /** The record itself is written once. A node inside it may be written again elsewhere, with the same `@id`. */
  isRecord?: boolean;
  /** The `@nest` objects that it lies in. Its keys then count as those of the object around them. */
  nests?: Conjuncts;
}

const IS_IRI = draft("an IRI", ["nodeKind", "sh:IRI"]);
const isClosed = (node: SchemaNode): boolean =>
  node.child("additionalProperties")?.core.always === false && !node.has("patternProperties");

export class ObjectShapes {
  private readonly values: ValueShapes;
  private readonly properties: PropertyShapes;

  constructor(private readonly shop: Workshop) {
    this.values = new ValueShapes(shop, (schemas, reading, name) => this.of(schemas, reading, name));
    this.properties = new PropertyShapes(shop, this.values);
  }

  /** Where the record is a list or has a `@graph`, this is the shape of each node in that too. */
  ofRecord(root: SchemaNode, meanings: Meanings, wish: string): Draft {
    const { counts, library } = this.shop;
    const isList = possibleSchemas(root).some((it) => it.has("items")) && counts.mayBeOf([root], "array");
    const site = { around: [root], scope: scopeOf([root], meanings), reading: { meanings }, isRecord: true };
    const make = (name: string): Draft =>
      anyOf([
        counts.mayBeOf([root], "object") ? this.body([root], { ...site, name }) : NOTHING,
        isList ? this.values.items([root], { meanings }, `${name} item`, false) : NOTHING,
        ...graphSchemasOf(root, meanings).map((it) => this.values.of([it], { meanings }, `${name} item`)),
      ]);
    return library.named("record", wish, make, true);
  }

  private of(schemas: Conjuncts, reading: Reading, wish: string, scope = scopeOf(schemas, reading.meanings)): Draft {
    const { counts, library } = this.shop;
    const [only, second] = schemas;
    if (only?.isAlias && !second) return this.of([only.core], reading, library.nameOf(only.core), scope);
    const term = scope.mayBeList ? JSON.stringify(reading.term) : "";
    const key = `${schemas.map((it) => counts.reasoner.translator.lookalike(it).id)} ${scope.signature} ${term}`;
    return library.named(key, wish, (name) => this.body(schemas, { around: schemas, scope, reading, name }));
  }

  /** An object with `@value` or `@list` is no node. */
  private wrapper(all: Conjuncts, { scope, name, reading }: Site): Draft | undefined {
    const keyFor = (keyword: string): string | undefined =>
      [...declaredNames(all), ...requiredOf(all)].find((it) => scope.outer.keywordOf(it) === keyword);
    const [value, list, set] = ["@value", "@list", "@set"].map(keyFor);
    const key = value ?? set ?? list;
    if (key === undefined) return undefined;
    const isRequired = requiredOf(all).includes(key);
    if (key === list) return this.values.list(schemasOfMember(all, key), reading, name, isRequired);
    this.shop.gaps.add(`what an object with ${key} holds`, schemasOfMember(all, key)[0]);
    return key === value && isRequired ? draft("a literal", ["nodeKind", "sh:Literal"]) : ANYTHING;
  }

  private body(schemas: Conjuncts, site: Site): Draft {
    const { counts, gaps, library } = this.shop;
    const wrapper = this.wrapper(conjunctsOf(site.around), site);
    if (wrapper) return wrapper;
    // The record's shape is spelt out, since a validator names only the outermost constraint that fails.
    const targets = new Set(site.isRecord || site.nests ? [] : conjunctsOf(schemas).flatMap((it) => it.ref ?? []));
    const parts = schemas.map((it) => conjunctsUpTo(it, (base) => (targets.has(base) ? base.core : undefined)));
    const [own, named] = [parts.flatMap((it) => it.own), parts.flatMap((it) => it.named)];
    gaps.addUnsaid(
      own,
      "not",
      "oneOf",
      "minProperties",
      "maxProperties",
      "patternProperties",
      "propertyNames",
      "unevaluatedProperties",
    );
    for (const node of own.filter((it) => it.has("const") || it.has("enum")))
      gaps.add("const, enum: of a whole object", node);

    const branch = (...taken: SchemaNode[]): Draft => {
      const around = [...site.around, ...taken];
      if (taken.some((it) => site.around.includes(it))) return ANYTHING;
      return counts.mayBeOf(around, "object") ? this.body(taken, { ...site, around }) : NOTHING;
    };
    const choices = [
      ...unionsOf(own).map(({ branches }) => anyOf(branches.map((it) => branch(it)))),
      ...own.filter((it) => it.has("if")).map((it) => this.conditional(it, site, branch)),
      ...own.flatMap((it) => this.dependencies(it, site, branch)),
    ];
    const fixed = allOf([
      ...named.map((it) => this.of([it], site.reading, library.nameOf(it), site.scope)),
      this.members(own, named, site),
    ]);
    const isAlone = isEmpty(fixed) && choices.length === 1 && !site.isRecord;
    const worded = (it: Draft): Draft =>
      isAlone || it.entries[0]?.[0] !== "or" ? it : explained("node", it, `expected ${it.words}`, it.words);
    return allOf([fixed, ...choices.map(worded)]);
  }

  private conditional(node: SchemaNode, { around, scope }: Site, branch: (...taken: SchemaNode[]) => Draft): Draft {
    const shown = failing(this.shop, node.child("if") as SchemaNode, conjunctsOf(around), scope);
    const failed = isEmpty(shown) ? withoutClassOrWithElse(this.shop, node, scope) : shown;
    if (isEmpty(failed))
      this.shop.gaps.add("if: the graph does not show that this condition fails, so either outcome passes", node, "if");
    const otherwise = node.has("else") ? branch(...childrenOf([node], "else")) : ANYTHING;
    return anyOf([branch(...childrenOf([node], "if", "then")), allOf([failed, otherwise])]);
  }

  private dependencies(node: SchemaNode, { around, scope }: Site, branch: (...taken: SchemaNode[]) => Draft): Draft[] {
    const present = (key: string): Draft => {
      const schemas = schemasOfMember(conjunctsOf(around), key);
      return this.properties.of({ key, stated: [], schemas, isRequired: true, holder: node, scope }, "", false).shape;
    };
    const lists = entriesOf((node.data("dependentRequired") ?? {}) as JsonObject);
    const consequences = [
      ...lists.map(([cause, keys]) => [cause, allOf(stringsOf(keys).map(present))] as const),
      ...[...node.members("dependentSchemas")].map(([cause, it]) => [cause, branch(it)] as const),
    ];
    return consequences.map(([cause, then]) => {
      const absent = this.shop.keys.absent(cause, scope);
      if (isEmpty(absent))
        this.shop.gaps.add(`what depends on "${cause}": the graph does not show that it is missing`, node);
      return anyOf([absent, then]);
    });
  }

  /** That a node has no other properties than a schema lists. */
  private closed(node: SchemaNode, { scope: { here, unsure }, nests }: Site): Draft {
    const { gaps, keys } = this.shop;
    const names = [...node.members("properties").keys()].filter(
      (it) => !/^@(id|context)$/.test(here.keywordOf(it) ?? ""),
    );
    const iris = names.map((it) => keys.irisOf(it, here));
    const isOpen =
      nests ||
      unsure.size > 0 ||
      [...here.context.allTerms().values()].some(
        (it) => it.isReverse || it.container.some((kind) => kind === "@type" || it.index),
      );
    if (!isClosed(node) || isOpen || iris.some((it) => it.length === 0)) {
      gaps.add("additionalProperties: a shape needs the name of a property", node, "additionalProperties");
      return ANYTHING;
    }
    const shape = draft("", ["closed", "true"], ["ignoredProperties", [...iris.flat().map((iri) => ({ iri })), HOLDS]]);
    return explained("node", shape, "expected no other properties than those of the schema");
  }

  private members(own: Conjuncts, named: Conjuncts, site: Site): Draft {
    const { scope, name, isRecord = false, nests } = site;
    const all = conjunctsOf(site.around);
    const required = requiredOf(all);
    const isId = (key: string): boolean => scope.outer.keywordOf(key) === "@id";
    const { counts } = this.shop;
    const hasId = required.some((key) => isId(key) && counts.kindsOf(schemasOfMember(all, key)).join() === "string");
    const isBare = !nests && own.some((it) => isClosed(it) && [...it.members("properties").keys()].every(isId));
    // As the record, it would give no triple.
    const keywords = declaredNames(all).map((key) => scope.outer.keywordOf(key) ?? "");
    const isWrapper = keywords.includes("@graph") && keywords.every((it) => /^@(graph|id|context)$/.test(it));
    if (isRecord && (isBare || (isWrapper && unionsOf(own).length === 0))) return NOTHING;
    const id = nests || !declaredNames(own).some(isId) ? ANYTHING : idShape(this.shop, all, scope);
    if (isBare && hasId) return isEmpty(id) ? reference() : id;
    // A shape with a name is made without its surroundings, which may say more of a key that it requires.
    const inherited = named.flatMap((base) =>
      requiredOf(conjunctsOf([base])).filter((key) => schemasOfMember(conjunctsOf([base]), key).length === 0),
    );
    const isSingle =
      isRecord || (!nests && ["@id", ...declaredNames(all).filter(isId)].every((it) => isForbidden(all, it)));
    const [always, limits] = [[] as Draft[], [] as Draft[]];
    for (const key of new Set([...declaredNames(own), ...requiredOf(own), ...inherited])) {
      if (isId(key) && !isEmpty(id)) continue;
      const [stated, schemas, isRequired] = [
        schemasOfMember(own, key),
        schemasOfMember(all, key),
        required.includes(key),
      ];
      const { shape, limit = ANYTHING } =
        scope.outer.keywordOf(key) === "@nest"
          ? { shape: this.nested(key, schemas, isRequired, site), limit: undefined }
          : this.properties.of({ key, stated, schemas, isRequired, holder: own[0], scope }, name, isSingle);
      always.push(shape);
      limits.push(limit);
    }
    const closing = own.filter(
      (it) => it.has("additionalProperties") && it.child("additionalProperties")?.always !== true,
    );
    (isSingle ? always : limits).push(...closing.map((it) => this.closed(it, site)));
    const message = "a node without an IRI has more values or properties than the schema allows";
    const limited =
      hasId || isEmpty(allOf(limits)) ? ANYTHING : explained("node", anyOf([IS_IRI, allOf(limits)]), message);
    const isDescribed = required.some((key) => !isId(key));
    return allOf([
      ...always,
      limited,
      isEmpty(id) && requiredOf(own).some(isId) && hasId && !isDescribed && !isRecord ? identified() : id,
    ]);
  }

  private nested(key: string, schemas: Conjuncts, isRequired: boolean, site: Site): Draft {
    const { counts, gaps, keys } = this.shop;
    const { nests = [] } = site;
    if (schemas.length === 0 || counts.mayBeOf(schemas, "array") || schemas.some((it) => nests.includes(it))) {
      gaps.add(`"${key}", whose keys count as those of the object around it: it is not just one object`, schemas[0]);
      return ANYTHING;
    }
    const here = site.scope.here.below(key);
    const scope = { ...site.scope, outer: here, here };
    const shape = this.body(schemas, { ...site, around: schemas, scope, nests: [...nests, ...schemas] });
    if (isRequired && counts.kindsOf(schemas).join() === "object") return shape;
    const absent = declaredNames(conjunctsOf(schemas)).map((it) => keys.absent(it, scope));
    return anyOf([{ ...allOf(absent), words: `nothing under ${key}` }, shape]);
  }
}
