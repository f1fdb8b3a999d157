import type { Term } from "@rdfjs/types";
import { joinPointer, valueAt } from "../../json/pointer.js";
import { entriesOf, isObject, type Json, type JsonObject, keysOf, member, objectFrom } from "../../json/value.js";
import { keyOf } from "../graph.js";

const MARK = "bblocks-mark:";

/** The objects of an expanded document: its nodes, values and lists. */
export function* objectsOf(expanded: Json): Generator<JsonObject> {
  if (Array.isArray(expanded)) for (const item of expanded) yield* objectsOf(item);
  if (!isObject(expanded)) return;
  yield expanded;
  for (const [key, value] of Object.entries(expanded)) {
    if (key !== "@value") yield* objectsOf(key === "@reverse" ? Object.values(value as JsonObject) : value);
  }
}

/** A copy in which each object tells its pointer in `@index`, which expansion keeps and which means nothing in RDF. */
export function withMarks(value: Json, pointer = ""): Json {
  if (Array.isArray(value)) return value.map((item, index) => withMarks(item, joinPointer(pointer, index)));
  if (!isObject(value)) return value;
  const entries = entriesOf(value).map(([key, item]): [string, Json] => [
    key,
    key === "@context" || key === "@value" ? item : withMarks(item, joinPointer(pointer, key)),
  ]);
  const isWrapper =
    pointer.endsWith("/@reverse") || keysOf(value).every((key) => key === "@context" || key === "@graph");
  return objectFrom(isWrapper && entries.length > 0 ? entries : [...entries, ["@index", MARK + pointer]]);
}

/** Walks a document's expansion beside that of its marked copy. Of a node written twice, the fuller object counts. */
export function pointersOfNodes(expanded: Json, marked: Json, keyOfId: (id: string) => string): Map<string, string> {
  const pointers = new Map<string, string>();
  const sizes = new Map<string, number>();
  // In a language map or an index map, a mark has become a value.
  const isStray = (item: Json): boolean => ["@value", "@id"].some((key) => String(member(item, key)).startsWith(MARK));
  const walk = (plain: Json, twin: Json | undefined): void => {
    if (Array.isArray(plain) && Array.isArray(twin)) {
      const twins = twin.filter((item) => !isStray(item));
      if (twins.length === plain.length) for (const [index, item] of plain.entries()) walk(item, twins[index]);
    }
    if (!isObject(plain) || !isObject(twin) || "@value" in plain) return;
    const [id, mark, size] = [plain["@id"], twin["@index"], Object.keys(plain).length];
    if (typeof id === "string" && typeof mark === "string" && mark.startsWith(MARK) && size > (sizes.get(id) ?? 0)) {
      sizes.set(id, size);
      pointers.set(keyOfId(id), mark.slice(MARK.length));
    }
    for (const [key, value] of Object.entries(plain)) walk(value, member(twin, key));
  };
  walk(expanded, marked);
  return pointers;
}

/** The first member outside the contexts that passes a test. */
export function findPointer(
  value: Json,
  isIt: (key: string, value: Json) => boolean,
  pointer = "",
): string | undefined {
  if (!isObject(value) && !Array.isArray(value)) return undefined;
  for (const [key, item] of Object.entries(value)) {
    if (key === "@context") continue;
    const found = isIt(key, item) ? joinPointer(pointer, key) : findPointer(item, isIt, joinPointer(pointer, key));
    if (found !== undefined) return found;
  }
  return undefined;
}

/** The terms of contexts with what they stand for, the later winning. Scoped contexts are left out. */
export function termsOf(contexts: Json[]): Map<string, string> {
  const definitions = contexts.flatMap((context) => (isObject(context) ? entriesOf(context) : []));
  return new Map(
    definitions.flatMap(([term, definition]): [string, string][] => {
      const iri = member(definition, "@id") ?? definition;
      return typeof iri === "string" ? [[term, iri]] : [];
    }),
  );
}

/** Finds the place in a JSON document that a SHACL result is about. */
export class Tracer {
  constructor(
    private readonly document: Json,
    private readonly nodes: Map<string, string>,
    private readonly terms: Map<string, string>,
  ) {}

  private expand(name: string): string {
    const defined = this.terms.get(name) ?? name;
    const [, prefix = "", local] = /^([^:]*):(.*)$/s.exec(defined) ?? [];
    if (local === undefined) return (this.terms.get("@vocab") ?? "") + defined;
    return this.terms.has(prefix) ? this.terms.get(prefix) + local : defined;
  }

  private spells(item: Json, value: Term): boolean {
    const written = member(item, "@value") ?? member(item, "@id") ?? item;
    if (typeof written === "string") return written === value.value || this.expand(written) === value.value;
    return String(written) === value.value || (typeof written === "number" && written === Number(value.value));
  }

  /** The offending value, or else the property, or else the focus node; undefined where not even that is written. */
  pointerOf(focus: Term, path: Term | undefined, value: Term | undefined): string | undefined {
    const ofValue = value && this.nodes.get(keyOf(value));
    const start = this.nodes.get(keyOf(focus));
    if (start === undefined) return ofValue ?? findPointer(this.document, (_, item) => this.spells(item, focus));
    const object = valueAt(this.document, start);
    if (!path || !isObject(object)) return start;
    const isType = path.value.endsWith("rdf-syntax-ns#type");
    const keys = keysOf(object).filter((key) => key !== "@context");
    const local = path.value.replace(/^.*[/#]/, "");
    const key =
      keys.find((it) => this.expand(it) === path.value || (isType && (this.terms.get(it) ?? it) === "@type")) ??
      // A scoped context may have defined it.
      keys.find((it) => it === local && !this.terms.has(it) && value !== undefined);
    if (key === undefined)
      return ofValue ?? (value && findPointer(object, (_, item) => this.spells(item, value), start)) ?? start;
    const property = joinPointer(start, key);
    if (ofValue?.startsWith(`${property}/`)) return ofValue;
    const items = object[key];
    const index = value && Array.isArray(items) ? items.findIndex((item) => this.spells(item, value)) : -1;
    return index < 0 ? property : joinPointer(property, index);
  }
}
