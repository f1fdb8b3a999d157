import { cached } from "../../cache.js";
import { type Json, type JsonObject, objectFrom } from "../../json/value.js";
import type { ActiveContext, RemoteContexts, TermDefinition } from "../jsonld/active-context.js";
import { CompactNames, containerOf } from "./compact-names.js";
import { addTo, type Item, isBare, isList, isScalar, type Node, type Scalar } from "./nodes.js";

type Entry = [key: string, value: Json];

const MAPS = ["@language", "@id", "@type", "@index", "@graph@id", "@graph@index"];

const oneOrAll = (values: Json[], isSet: boolean | undefined): Json =>
  values.length === 1 && !isSet ? (values[0] as Json) : values;

/** Writes nodes in the terms of a context, by JSON-LD 1.1's compaction. */
export class Compactor {
  private readonly names = new Map<ActiveContext, CompactNames>();

  constructor(private readonly remote: RemoteContexts) {}

  namesOf(context: ActiveContext): CompactNames {
    return cached(this.names, context, () => new CompactNames(context));
  }

  /** @param isValue whether it is the value of a property */
  node(node: Node, outer: ActiveContext, isValue = false): JsonObject {
    const { id, types = [], properties, reverse, graph, included } = node;
    const classes = types.map((type) => this.namesOf(outer).name(type));
    const context = classes.toSorted().reduce((inner, it) => this.scoped(inner, outer.term(it), "type"), outer);
    const names = this.namesOf(context);
    const entries: Entry[] = id === undefined ? [] : [[names.keyword("@id"), names.id(id)]];
    const typeKey = names.keyword("@type");
    if (classes.length > 0)
      entries.push([typeKey, oneOrAll(classes, context.term(typeKey)?.container.includes("@set"))]);
    for (const [keyword, nodes] of [
      ["@graph", graph],
      ["@included", included],
    ] as const) {
      if (!nodes?.length) continue;
      const key = names.keyword(keyword);
      const isSet = context.term(key)?.container.includes("@set") || (nodes === graph && !(isValue && isBare(node)));
      entries.push([
        key,
        oneOrAll(
          nodes.map((it) => this.node(it, context.previous ?? context)),
          isSet,
        ),
      ]);
    }
    const [forward, backward] = [new Map<string, Item[]>(), new Map<string, Item[]>()];
    for (const [iri, items] of properties ?? []) {
      if (items.length === 0) forward.set(names.key(iri, undefined), []);
      for (const item of items) addTo(forward, names.key(iri, item), item);
    }
    for (const [iri, items] of reverse ?? []) {
      const key = names.reverseKey(iri);
      for (const item of items) addTo(key ? forward : backward, key ?? names.key(iri, item), item);
    }
    const nests = new Map<string, Entry[]>();
    for (const [key, items] of forward) {
      const [entry, nest] = [[key, this.values(items, key, context)] as Entry, context.term(key)?.nest];
      if (nest === undefined) entries.push(entry);
      else addTo(nests, nest, entry);
    }
    for (const [key, items] of backward)
      addTo(nests, names.keyword("@reverse"), [key, this.values(items, key, context)]);
    return objectFrom([...entries, ...[...nests].map(([key, inner]): Entry => [key, objectFrom(inner)])]);
  }

  private scoped(context: ActiveContext, term: TermDefinition | undefined, use: "property" | "type"): ActiveContext {
    return term?.scoped === undefined ? context : context.derive(term, term.scoped, use, this.remote);
  }

  private values(items: Item[], key: string, context: ActiveContext): Json {
    const term = context.term(key);
    const [container, isSet] = [containerOf(term), term?.container.includes("@set")];
    if (items.length === 0) return isSet ? [] : null;
    if (container === "@list" && items.length > 1) {
      // One array holds one list only.
      return items.map((item) => this.item(item, term && { ...term, container: [] }, context));
    }
    if (!MAPS.includes(container))
      return oneOrAll(
        items.map((item) => this.item(item, term, context)),
        isSet,
      );
    const map = new Map<string, Json[]>();
    for (const item of items) {
      if (container.startsWith("@graph")) {
        const [{ id, graph = [] }, names] = [item as Node, this.namesOf(context)];
        const name = container === "@graph@id" && id !== undefined ? names.id(id) : names.keyword("@none");
        for (const node of graph) addTo(map, name, this.item(node, term, context));
        continue;
      }
      const [name = this.namesOf(context).keyword("@none"), value] = this.mapEntry(container, item, term, context);
      addTo(map, name, value);
    }
    return objectFrom([...map].map(([name, values]) => [name, oneOrAll(values, isSet)]));
  }

  private mapEntry(
    container: string,
    item: Item,
    term: TermDefinition | undefined,
    context: ActiveContext,
  ): [string | undefined, Json] {
    if (container === "@language") return [(item as Scalar).language, (item as Scalar).value];
    const [{ id, types: [type, ...types] = [] }, names] = [item as Node, this.namesOf(context)];
    if (container === "@id") return [id && names.id(id), this.item({ ...item, id: undefined }, term, context)];
    if (container === "@type") return [type && names.name(type), this.item({ ...item, types }, term, context)];
    return [undefined, this.item(item, term, context)];
  }

  private item(item: Item, term: TermDefinition | undefined, around: ActiveContext): Json {
    if (isList(item)) {
      const members = item.list.map((member) => this.item(member, term, around));
      return containerOf(term) === "@list" ? members : { [this.namesOf(around).keyword("@list")]: members };
    }
    if (isScalar(item)) return this.scalar(item, term, this.scoped(around, term, "property"));
    const { id, graph } = item;
    if (graph && id === undefined && isBare(item) && containerOf(term) === "@graph") {
      const nodes = graph.map((node) => this.item(node, term, around));
      return nodes.length === 1 ? (nodes[0] as Json) : { [this.namesOf(around).keyword("@included")]: nodes };
    }
    const isReference = id !== undefined && !graph?.length && isBare(item);
    const context = this.scoped(isReference ? around : (around.previous ?? around), term, "property");
    if (isReference && term?.type === "@id") return this.namesOf(context).id(id);
    return isReference && term?.type === "@vocab" ? this.namesOf(context).name(id) : this.node(item, context, true);
  }

  private scalar({ value, type, language }: Scalar, term: TermDefinition | undefined, context: ActiveContext): Json {
    const implied = (term?.language === undefined ? context.language : term.language)?.toLowerCase();
    const isImplied = type ? type === term?.type : typeof value !== "string" || language === implied;
    if (isImplied && term?.type !== "@none") return value;
    const names = this.namesOf(context);
    const entries: Entry[] = [[names.keyword("@value"), value]];
    if (type) entries.push([names.keyword("@type"), type === "@json" ? names.keyword(type) : names.name(type)]);
    if (language) entries.push([names.keyword("@language"), language]);
    return objectFrom(entries);
  }
}
