import type { Term } from "@rdfjs/types";
import { DataFactory } from "n3";
import { isObject, type Json, type JsonObject } from "../../json/value.js";
import { RDF } from "../graph.js";
import type { ActiveContext, TermDefinition } from "./active-context.js";
import { jsonLiteral } from "./literals.js";
import {
  at,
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

/** Turns JSON-LD 1.1 into triples in one walk, with no expanded document in between. */
export class DocumentReader {
  constructor(
    private readonly scopes: Scopes,
    private readonly triples: Triples,
  ) {}

  /** Nodes that are the value of no property: a whole document, or a graph. */
  read(value: Json | undefined, context: ActiveContext, path: Path): void {
    eachItem(value, path, (item, place) => isObject(item) && this.values(item, undefined, context, place, []));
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
        ? this.object(item, term, context, place, found, id)
        : this.triples.scalar(item, term, this.scopes.scoped(context, term, "property"), place);
      if (made) found.push({ term: made, path: place });
    });
    return found;
  }

  private object(
    object: JsonObject,
    term: TermDefinition | undefined,
    context: ActiveContext,
    path: Path,
    found: Value[],
    id?: string,
  ): Term | undefined {
    const isNoNode = (key: string, _: number, keys: string[]): boolean =>
      context.keywordOf(key) === "@value" || (keys.length === 1 && context.keywordOf(key) === "@id");
    const around = context.previous && !Object.keys(object).some(isNoNode) ? context.previous : context;
    const opened = open(this.scopes, object, this.scopes.scoped(around, term, "property"), path);
    const [value, list, set] = [keyFor(opened, "@value"), keyFor(opened, "@list"), keyFor(opened, "@set")];
    if (value !== undefined) return literalOf(this.triples, opened, value);
    if (list !== undefined) return this.list(object[list], term, opened.context, at(path, list));
    if (set !== undefined) return void this.values(object[set], term, opened.context, at(path, set), found);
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

  private node(opened: Opened, givenId?: string): Term | undefined {
    const { triples } = this;
    const parts = withNested(this.scopes, triples, opened);
    const { id, context, path } = idOf(triples, parts) ?? { ...opened, id: givenId };
    const subject = id === undefined ? triples.blank() : triples.resource(context.expandId(id), id, path);
    if (!subject) return undefined;
    triples.nodes.push({ term: subject, path: opened.path, size: Object.keys(opened.object).length });
    for (const part of parts) {
      for (const key of Object.keys(part.object)) {
        const keyword = part.context.keywordOf(key);
        if (keyword) this.keyword(subject, keyword, key, part, id !== undefined);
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
    if (keyword === "@type") {
      const scope = this.scopes.scoped(context, context.term(key), "property");
      eachItem(value, path, (item, place) => {
        if (isObject(item)) throw new DocumentFault('"@type" should be a string or a list of strings', place);
        const type =
          typeof item === "string" ? triples.named(item, scope, place) : triples.scalar(item, undefined, scope, place);
        if (type) triples.add(subject, TYPE, type, path, place);
      });
    } else if (keyword === "@graph")
      this.inGraph(hasId ? subject : triples.graph, () => this.read(value, context, path));
    else if (keyword === "@included") this.read(value, context, path);
    else if (keyword === "@reverse" && isObject(value)) {
      for (const [name, inner] of Object.entries(value))
        this.property(subject, name, inner, context, at(path, name), true);
    } else if (!/^@(id|context|nest|index)$/.test(keyword)) triples.lose("key", key, path);
  }

  private inGraph(name: Term | undefined, read: () => void): void {
    const { graph } = this.triples;
    this.triples.graph = name;
    read();
    this.triples.graph = graph;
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
    const iri = term ? term.iri : context.expandName(key);
    if (iri === null || (value === null && term?.type !== "@json")) return;
    const predicate =
      iri === undefined || iri.startsWith("_:") ? triples.lose("key", key, path) : triples.resource(iri, key, path);
    if (!predicate) return;
    for (const { term: object, path: place } of this.objectsOf(value, term, context, path)) {
      if (isReverse === (term?.isReverse ?? false)) triples.add(subject, predicate, object, path, place);
      else if (object.termType === "Literal") triples.lose("reverse", key, place);
      else triples.add(object, predicate, subject, path, place);
    }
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
    eachItem(value, path, (item, place) => {
      const name = id === undefined ? this.triples.blank() : this.triples.resource(context.expandId(id), id, place);
      this.inGraph(name, () => name && this.values(item, term, context, place, []));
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
    if (map === "@language")
      return this.values(value, { ...term, scoped: undefined, language: key ?? null }, context, path, []);
    if (map === "@id" || key === undefined) return this.entry(value, term, context, path, key);
    const isTyped = map === "@type";
    const inner = isTyped ? this.scopes.scoped(context.previous ?? context, context.term(key), "property") : context;
    const found = this.entry(value, term, inner, path);
    for (const { term: node } of found.filter((it) => it.term.termType !== "Literal")) {
      const type = isTyped && this.triples.named(key, context, path);
      if (type) this.triples.add(node, TYPE, type, path, path);
      else if (term.index !== undefined) this.property(node, term.index, key, context, path, false);
    }
    return found;
  }
}
