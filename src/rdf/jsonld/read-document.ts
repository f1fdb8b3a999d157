import type { Term } from "@rdfjs/types";
import { DataFactory } from "n3";
import { memoized } from "../../cache.js";
import { isObject, type Json, type JsonObject } from "../../json/value.js";
import { RDF } from "../graph.js";
import type { ActiveContext, TermDefinition } from "./active-context.js";
import { jsonLiteral } from "./literals.js";
import {
  at,
  checkItems,
  checkKeywords,
  checkOnly,
  DocumentFault,
  eachItem,
  idOf,
  keyFor,
  literalOf,
  type Opened,
  open,
  type Scopes,
  withNested,
} from "./read-object.js";
import type { Path } from "./trace.js";
import type { Triples, Value } from "./triples.js";

const TYPE = DataFactory.namedNode(`${RDF}type`);
const MAPS = ["@language", "@index", "@id", "@type"];
const OF_LIST = ["@list", "@index", "@context"];
const OF_SET = ["@set", "@index", "@context"];
const OF_GRAPH = ["@graph", "@id", "@index", "@context"];

/** The records of a harvest use the same few keys and classes. */
const predicatesIn = memoized((_: ActiveContext) => new Map<string, Term>());
const classesIn = memoized((_: ActiveContext) => new Map<string, Term>());

/** Whether an object has a keyword, and no key that counts but for these. */
function hasOnly(object: JsonObject, context: ActiveContext, keywords: string[]): boolean {
  const names = Object.keys(object).flatMap((key) => (object[key] !== null && context.expandName(key)) || []);
  return names.includes(keywords[0] as string) && names.every((name) => keywords.includes(name));
}

/** Turns JSON-LD 1.1 into triples in one walk, with no expanded document in between. */
export class DocumentReader {
  constructor(
    private readonly scopes: Scopes,
    private readonly triples: Triples,
  ) {}

  /** Nodes that are the value of no property: a whole document, or a graph. */
  read(value: Json | undefined, context: ActiveContext, path: Path, loss: "floating" | "included" = "floating"): void {
    eachItem(value, path, (item, place) => {
      const opened = isObject(item) ? this.open(item, undefined, context, place) : undefined;
      const set = opened && keyFor(opened, "@set");
      if (!opened || keyFor(opened, "@list") !== undefined) this.triples.flaw(loss, "", place);
      else if (set !== undefined) {
        checkOnly(this.triples, opened, OF_SET);
        this.read(opened.object[set], opened.context, at(place, set), loss);
      } else if (this.object(opened, undefined, [])?.termType === "Literal") this.triples.flaw(loss, "", place);
    });
  }

  /**
   * Adds what a key's value gives to `found`.
   * @param id the key of an id map
   */
  private values(
    value: Json | undefined,
    term: TermDefinition | undefined,
    context: ActiveContext,
    path: Path,
    found: Value[],
    id?: string,
  ): Value[] {
    eachItem(value, path, (item, place) => {
      const made = isObject(item)
        ? this.object(this.open(item, term, context, place), term, found, id)
        : this.triples.scalar(item, term, this.scopes.scoped(context, term, "property"), place);
      if (made) found.push({ term: made, path: place });
    });
    return found;
  }

  private open(object: JsonObject, term: TermDefinition | undefined, context: ActiveContext, path: Path): Opened {
    const isNoNode = (key: string, _: number, keys: string[]): boolean =>
      context.keywordOf(key) === "@value" || (keys.length === 1 && context.keywordOf(key) === "@id");
    const around = context.previous && !Object.keys(object).some(isNoNode) ? context.previous : context;
    return open(this.scopes, object, this.scopes.scoped(around, term, "property"), path);
  }

  private object(opened: Opened, term: TermDefinition | undefined, found: Value[], id?: string): Term | undefined {
    const { object, context, path } = opened;
    const [value, list, set] = [keyFor(opened, "@value"), keyFor(opened, "@list"), keyFor(opened, "@set")];
    if (value !== undefined) return literalOf(this.triples, opened, value);
    if (list !== undefined || set !== undefined) checkOnly(this.triples, opened, list === undefined ? OF_SET : OF_LIST);
    if (list !== undefined) return this.list(object[list], term, context, at(path, list));
    if (set !== undefined) return void this.values(object[set], term, context, at(path, set), found);
    const language = keyFor(opened, "@language");
    if (language !== undefined && hasOnly(object, context, ["@language", "@context"]))
      return this.triples.flaw("keyword", language, at(path, language));
    return this.node(opened, id);
  }

  private list(value: Json | undefined, term: TermDefinition | undefined, context: ActiveContext, path: Path): Term {
    const members: Value[] = [];
    if (!Array.isArray(value)) this.values(value, term, context, path, members);
    for (const [index, item] of Array.isArray(value) ? value.entries() : []) {
      const place = at(path, index);
      if (Array.isArray(item)) members.push({ term: this.list(item, term, context, place), path: place });
      else this.values(item, term, context, place, members);
    }
    return this.triples.list(members, path);
  }

  /** @param isNamed whether its `@graph` stands apart even without an `@id`, as one under a `@graph` container does */
  private node(opened: Opened, givenId?: string, isNamed = false): Term | undefined {
    const { triples } = this;
    const parts = withNested(this.scopes, triples, opened);
    checkKeywords(triples, parts);
    const { id, context, path } = idOf(triples, parts) ?? { ...opened, id: givenId };
    const subject = id === undefined ? triples.blank() : triples.resource(context.expandId(id), id, path, "node");
    if (!subject) return undefined;
    triples.nodes.push({ term: subject, path: opened.path, size: Object.keys(opened.object).length });
    for (const part of parts) {
      for (const key of Object.keys(part.object)) {
        const keyword = part.context.keywordOf(key);
        if (keyword) this.keyword(subject, keyword, key, part, isNamed || id !== undefined);
        else this.property(subject, key, part.object[key] as Json, part.context, at(part.path, key), false);
      }
    }
    return subject;
  }

  private keyword(subject: Term, keyword: string, key: string, part: Opened, hasId: boolean): void {
    const { triples } = this;
    const [value, path] = [part.object[key], at(part.path, key)];
    const context =
      keyword === "@type" ? part.outer : this.scopes.scoped(part.context, part.context.term(key), "property");
    if (keyword === "@type" || keyword === "@included" || (keyword === "@graph" && value === null))
      checkItems(triples, key, value, path);
    if (keyword === "@type") {
      const scope = this.scopes.scoped(context, context.term(key), "property");
      eachItem(value, path, (item, place) => {
        if (isObject(item)) throw new DocumentFault('"@type" should be a string or a list of strings', place);
        if (typeof item !== "string") triples.flaw("type", key, place);
        const type =
          typeof item === "string"
            ? (classesIn(scope).get(item) ??
              this.remembered(classesIn, item, scope, () => triples.named(item, scope, place)))
            : triples.scalar(item, undefined, scope, place);
        if (type) triples.add(subject, TYPE, type, path, place);
      });
    } else if (keyword === "@graph") {
      // A document with nothing but a `@graph` lists the nodes of the default graph.
      if (!part.path && hasOnly(part.object, part.context, ["@graph", "@context"])) this.read(value, context, path);
      else {
        const isUnnamed = !hasId && (!triples.graph || triples.isInUnnamedGraph);
        this.inGraph(subject, isUnnamed, () => this.read(value, context, path));
      }
    } else if (keyword === "@included") this.read(value, context, path, "included");
    else if (keyword === "@reverse") {
      if (!isObject(value)) triples.flaw("reverse-map", key, path);
      for (const [name, inner] of isObject(value) ? Object.entries(value) : []) {
        if (context.keywordOf(name)) triples.flaw("reverse-map", name, at(path, name));
        else this.property(subject, name, inner, context, at(path, name), true);
      }
    } else if (!/^@(id|context|nest|index)$/.test(keyword))
      triples.flaw(keyword === "@value" ? "nest" : "keyword", key, path);
  }

  private inGraph(name: Term | undefined, isUnnamed: boolean, read: () => void): void {
    const { graph, isInUnnamedGraph } = this.triples;
    Object.assign(this.triples, { graph: name, isInUnnamedGraph: isUnnamed });
    read();
    Object.assign(this.triples, { graph, isInUnnamedGraph });
  }

  private property(
    subject: Term,
    key: string,
    value: Json,
    context: ActiveContext,
    path: Path,
    isReverse: boolean,
  ): void {
    const { triples } = this;
    const term = context.term(key);
    if (term?.iri === null || (value === null && term?.type !== "@json")) return;
    const predicate = predicatesIn(context).get(key) ?? this.predicate(key, context, path);
    if (!predicate) return;
    for (const { term: object, path: place } of this.objectsOf(value, term, context, path)) {
      if (isReverse === (term?.isReverse ?? false)) triples.add(subject, predicate, object, path, place);
      else if (object.termType === "Literal") triples.flaw("reverse", key, place);
      else {
        if (triples.lists.has(object)) triples.flaw("reverse-list", key, place);
        triples.add(object, predicate, subject, path, place);
      }
    }
  }

  private predicate(key: string, context: ActiveContext, path: Path): Term | undefined {
    const [{ triples }, iri] = [this, context.expandName(key)];
    if (iri === undefined || iri?.startsWith("_:")) return triples.flaw("key", key, path);
    return this.remembered(predicatesIn, key, context, () => triples.resource(iri, key, path, "predicate"));
  }

  /** Keeps a name's IRI for later documents, if there was nothing to say of it. */
  private remembered(
    termsIn: typeof predicatesIn,
    name: string,
    context: ActiveContext,
    make: () => Term | undefined,
  ): Term | undefined {
    const [{ flaws }, { family }] = [this.triples, context];
    const before = flaws.length;
    const term = make();
    if (term?.termType === "NamedNode" && flaws.length === before && family.prefixFlaws.size === 0) {
      termsIn(context).set(name, term);
      family.size += 1 + name.length / 100;
    }
    return term;
  }

  private objectsOf(value: Json, term: TermDefinition | undefined, context: ActiveContext, path: Path): Value[] {
    if (term?.type === "@json") return [{ term: jsonLiteral(value), path }];
    if (!term?.container.length) return this.values(value, term, context, path, []);
    const isList = isObject(value) && Object.keys(value).some((key) => context.keywordOf(key) === "@list");
    if (term.container.includes("@list") && !isList) return [{ term: this.list(value, term, context, path), path }];
    const map = isObject(value) ? MAPS.find((it) => term.container.includes(it)) : undefined;
    if (map === undefined) return this.entry(value, term, context, path);
    return Object.entries(value as JsonObject).flatMap(([key, item]) =>
      this.mapEntry(map, context.keywordOf(key) === "@none" ? undefined : key, item, term, context, at(path, key)),
    );
  }

  /** Like `values`, but under a `@graph` container each is a graph of its own. */
  private entry(value: Json, term: TermDefinition, context: ActiveContext, path: Path, id?: string): Value[] {
    const found: Value[] = [];
    if (!term.container.includes("@graph")) return this.values(value, term, context, path, found, id);
    const isMap = term.container.includes("@id") || term.container.includes("@index");
    eachItem(value, path, (item, place) => {
      const opened = isMap && isObject(item) ? this.open(item, term, context, place) : undefined;
      if (opened && hasOnly(opened.object, opened.context, OF_GRAPH)) {
        const graph = this.node(opened, id, true);
        if (graph) found.push({ term: graph, path: place });
        return;
      }
      const name =
        id === undefined ? this.triples.blank() : this.triples.resource(context.expandId(id), id, place, "node");
      this.inGraph(name, false, () => name && this.values(item, term, context, place, []));
      if (name) found.push({ term: name, path: place });
    });
    return found;
  }

  private mapEntry(
    map: string,
    key: string | undefined,
    value: Json,
    term: TermDefinition,
    context: ActiveContext,
    path: Path,
  ): Value[] {
    if (map === "@language") {
      if (Array.isArray(value) && value.some(Array.isArray)) this.triples.flaw("inner-list", key ?? "@none", path);
      eachItem(
        value,
        path,
        (item, place) => typeof item === "string" || this.triples.flaw("language-map", key ?? "@none", place),
      );
      return this.values(value, { ...term, scoped: undefined, language: key ?? null }, context, path, []);
    }
    if (key === undefined) return this.entry(value, term, context, path);
    const isTyped = map === "@type";
    const inner = isTyped ? this.scopes.scoped(context.previous ?? context, context.term(key), "property") : context;
    const found = this.entry(value, term, inner, path, map === "@id" ? key : undefined);
    if (map === "@index" && term.index === undefined) return found;
    for (const { term: node } of found) {
      if (node.termType === "Literal") {
        this.triples.flaw("map-key", key, path);
        continue;
      }
      const type = isTyped && this.triples.named(key, context, path);
      if (type) this.triples.add(node, TYPE, type, path, path);
      else if (map === "@index" && term.index !== undefined) this.property(node, term.index, key, context, path, false);
    }
    return found;
  }
}
