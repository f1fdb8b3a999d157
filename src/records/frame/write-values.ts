// The values of one key: single or in an array, a list or a map; as texts or as objects.
import type { Literal } from "@rdfjs/types";
import { cached, memoized } from "../../cache.js";
import { type Json, type JsonObject, objectFrom } from "../../json/value.js";
import { TYPE } from "../../rdf/graph.js";
import type { Attempts } from "./attempts.js";
import { type Expectation, MAX_NAMES_KEPT } from "./expectation.js";
import { classesKey, type Edge, isLink, type List, type Resource } from "./graph.js";
import { type Key, Layout } from "./layout.js";
import { isNativeType, jsonValue, plainSpellings, STRING } from "./literals.js";
import type { Scope } from "./scope.js";

/** The place of one value. `implied` is what the key of a map says already: an edge of the node, or its `@id`. */
export interface Slot {
  key: Key;
  expected: Expectation;
  implied?: Edge | "@id";
}

/** What the values need of the record that they are in. */
export interface ValueHost {
  readonly attempts: Attempts;
  /** A node: embedded, or a reference. */
  mention(edge: Edge<Resource>, slot: Slot): Json;
  idOf(node: Resource, scope: Scope, reading: "id" | "name", expected: Expectation): string;
  /** A plain value for a place that takes no exact spelling, if there is one. */
  coerce(edge: Edge, slot: Slot): Json | undefined;
  /** Notes which edges the items of an array, or the members of a map, were written from. */
  trace(written: object, edges: readonly Edge[]): void;
}

/** The nodes of a harvest have few combinations of classes. */
const writtenClasses = memoized((_: Key) => new Map<string, Json>());

const MAPS = ["@language", "@id", "@type", "@index"];

/** Whether a key's definition lets it say exactly these values. */
export function canHold({ iri, term }: Key, edges: readonly Edge[]): boolean {
  if (iri === "@type") return edges.every(isLink);
  if (!term) return true;
  const { object } = edges[0] as Edge;
  if (term.type === "@json")
    return edges.length === 1 && object.termType === "Literal" && jsonValue(object) !== undefined;
  if (term.container.includes("@list")) return edges.length === 1 && object.termType === "List";
  return !term.container.includes("@graph");
}

/** The object with a keyword's key for each of these values. */
function keywordObject(
  expected: Expectation,
  scope: Scope,
  attempts: Attempts,
  write: (layout: Layout) => JsonObject,
): Json {
  const cases = expected.cases(({ types }) => types.has("object"));
  return attempts.first(expected, cases.length > 0 ? cases : [expected], (it) => write(Layout.of(it, scope)));
}

export class ValueWriter {
  constructor(private readonly host: ValueHost) {}

  /** All the values of a key, which has to be able to hold them. */
  values(edges: readonly Edge[], key: Key): Json {
    const { text } = edges[0] as Edge;
    const { expected } = key;
    this.host.attempts.steps -= edges.length;
    if (
      text !== undefined &&
      edges.length === 1 &&
      key.takesText &&
      (expected.types.size === 1 || expected.accepts(text))
    )
      return text;
    const classes = key.iri === "@type" && !this.host.attempts.isHurried ? classesKey(edges) : "_:";
    if (classes.includes("_:")) return this.inSomeForm(edges, key);
    const known = writtenClasses(key);
    if (known.size > MAX_NAMES_KEPT) known.clear();
    const written = known.get(classes) ?? cached(known, classes, () => this.inSomeForm(edges, key));
    return Array.isArray(written) ? written.slice() : written;
  }

  private inSomeForm(edges: readonly Edge[], key: Key): Json {
    const { expected, term } = key;
    const first = edges[0] as Edge;
    if (term?.type === "@json") return jsonValue(first.object as Literal) as Json;
    if (term?.container.includes("@list")) return this.array((first.object as List).items, key, expected, true);
    const map = term?.container.length ? MAPS.find((it) => term.container.includes(it)) : undefined;
    const isBare =
      map === "@language" &&
      expected.types.has("string") &&
      edges.length === 1 &&
      (first.object as Literal).language === "";
    const forms = map && !isBare && expected.types.has("object") && edges.every((it) => fitsMap(map, it)) ? [map] : [];
    const { speaksOfArrays, prefersArray } = expected;
    // An object under a key with a map would be read as the map.
    const isSingle = edges.length === 1 && !prefersArray && !(map && first.object.termType !== "Literal");
    const isSet =
      term?.container.includes("@set") && expected.types.has("array") && (speaksOfArrays || expected.isAnything);
    if (isSingle && !map && !speaksOfArrays && !isSet) return this.value(first, { key, expected });
    forms.push(
      ...(!isSingle ? ["array"] : isSet ? ["array", "single"] : speaksOfArrays ? ["single", "array"] : ["single"]),
    );
    const write = (form: string): Json => {
      if (form === "single") return this.value(first, { key, expected });
      return form === "array" ? this.array(this.inOrder(edges, key), key, expected) : this.map(form, edges, key);
    };
    return this.host.attempts.first(expected, forms, write, first.object.termType === "Literal");
  }

  /** A graph gives values no order, so each place of a tuple takes the first that fits it. */
  private inOrder(edges: readonly Edge[], key: Key): readonly Edge[] {
    const { attempts } = this.host;
    const [tuple] = key.expected.arrays;
    if (!tuple?.tupleLength || edges.length < 2) return edges;
    const [placed, rest, start] = [[] as Edge[], [...edges], attempts.effects.length];
    while (placed.length < tuple.tupleLength && rest.length > 1) {
      const expected = tuple.item(placed.length);
      const index = rest.findIndex((edge) => {
        const fits = attempts.isHurried || expected.accepts(this.value(edge, { key, expected }));
        attempts.undo(start);
        return fits;
      });
      placed.push(...rest.splice(Math.max(0, index), 1));
    }
    return [...placed, ...rest];
  }

  /** @param isList whether an array among the items is read as a list */
  private array(edges: readonly Edge[], key: Key, expected: Expectation, isList = false): Json {
    const { attempts } = this.host;
    const write = (edge: Edge, at: Expectation): Json =>
      isList && edge.object.termType === "List"
        ? this.array(edge.object.items, key, at, true)
        : this.value(edge, { key, expected: at });
    // Where no array is allowed, each value is still spelt as a single one would be.
    const cases = expected.arrays.length > 0 ? expected.arrays : [undefined];
    return attempts.first(expected, cases, (array) => {
      const start = attempts.effects.length;
      const places = edges.map((_, index) => array?.item(index) ?? expected);
      let items = edges.map((edge, index) => write(edge, places[index] as Expectation));
      for (const rule of attempts.isHurried ? [] : (array?.contained ?? [])) {
        const narrowed = places.map((it) => it.and(rule));
        if (items.some((item, index) => narrowed[index]?.accepts(item))) continue;
        // Another spelling of one item may meet `contains`.
        const effects = attempts.undo(start);
        const index = edges.findIndex((edge, at) => {
          const fits = !attempts.isHurried && narrowed[at]?.accepts(write(edge, narrowed[at]));
          attempts.undo(start);
          return fits;
        });
        if (index < 0) for (const effect of effects) attempts.add(effect);
        else {
          places[index] = narrowed[index] as Expectation;
          items = edges.map((edge, at) => write(edge, places[at] as Expectation));
        }
      }
      this.host.trace(items, edges);
      return items;
    });
  }

  private map(kind: string, edges: readonly Edge[], key: Key): Json {
    const { term, scope } = key;
    const [expected = key.expected] = key.expected.cases(({ types }) => types.has("object"));
    const index = term?.index === undefined ? undefined : scope.context.expandName(term.index);
    const entryOf = ({ object }: Edge, at: number): [string, Slot["implied"]?] => {
      if (object.termType === "Literal" && kind === "@language") return [object.language || "@none"];
      if (object.termType !== "Resource") return [term?.index === undefined ? String(at + 1) : "@none"];
      if (kind === "@id") return [this.host.idOf(object, scope, "id", expected.member("")), "@id"];
      const [edge] = object.edges(kind === "@type" ? TYPE : (index ?? ""));
      // The keys of a plain index are no part of the graph, so they are numbers.
      if (!edge) return [kind === "@index" && !index ? String(at + 1) : "@none"];
      if (isLink(edge) && kind === "@type") {
        const name = this.host.idOf(edge.object, scope, "name", expected.member(""));
        return scope.context.term(name)?.scoped === undefined ? [name, edge] : ["@none"];
      }
      const [text] =
        edge.object.termType === "Literal"
          ? plainSpellings(edge.object, scope.context.term(term?.index ?? ""), scope)
          : [];
      return typeof text === "string" && text[0] !== "@" ? [text, edge] : ["@none"];
    };
    const groups = new Map<string, [Edge, Slot["implied"]][]>();
    for (const [at, edge] of edges.entries()) {
      const [name, implied] = entryOf(edge, at);
      cached(groups, name, () => []).push([edge, implied]);
    }
    const map = objectFrom(
      [...groups].map(([name, group]) => {
        const place = expected.member(name);
        const isArray = group.length > 1 || place.prefersArray || (place.types.size === 1 && place.types.has("array"));
        const values = group.map(([edge, implied], at) =>
          kind === "@language"
            ? (edge.object as Literal).value
            : this.value(edge, { key, implied, expected: isArray ? (place.arrays[0] ?? place).item(at) : place }),
        );
        return [name, isArray ? values : (values[0] as Json)];
      }),
    );
    const firsts = new Map([...groups].map(([name, [first]]) => [name, first?.[0] as Edge]));
    this.host.trace(
      map,
      Object.keys(map).map((name) => firsts.get(name) as Edge),
    );
    return map;
  }

  private value(edge: Edge, slot: Slot): Json {
    const { object } = edge;
    const { key, expected } = slot;
    if (object.termType === "Literal") return this.literal(edge as Edge<Literal>, slot);
    if (object.termType === "Resource") {
      if (key.iri !== "@type") return this.host.mention(edge as Edge<Resource>, slot);
      return this.host.idOf(object, key.scope.under(key.term), "name", expected);
    }
    const scope = key.scope.inside(key.term);
    return keywordObject(expected, scope, this.host.attempts, (layout) => {
      const list = layout.keywordKey("@list");
      return { [list.name]: this.array(object.items, key, list.expected) };
    });
  }

  private literal(edge: Edge<Literal>, slot: Slot): Json {
    const { key, expected } = slot;
    if (edge.text !== undefined && !key.term && !key.scope.context.language && expected.accepts(edge.text))
      return edge.text;
    const { value, language, datatype } = edge.object;
    const scope = key.scope.under(key.term);
    const plain = plainSpellings(edge.object, key.term, scope);
    if (plain.length === 1 && !expected.types.has("object") && datatype.value === STRING) return plain[0] as Json;
    const fitting = plain.find((it) => expected.accepts(it));
    if (fitting !== undefined) return fitting;
    const json = jsonValue(edge.object);
    const object = keywordObject(expected, scope, this.host.attempts, (layout) => {
      const [valueKey, typeKey] = [
        layout.keywordKey("@value"),
        layout.declaredFor(TYPE).find(({ iri }) => iri === "@type"),
      ];
      if (language) return { [valueKey.name]: value, [layout.keywordKey("@language").name]: language };
      if (datatype.value === STRING && !typeKey?.isRequired) return { [valueKey.name]: value };
      if (json !== undefined) return { [valueKey.name]: json, [typeKey?.name ?? "@type"]: "@json" };
      const place = (typeKey ?? layout.keywordKey("@type")).expected;
      const [array] = place.types.has("string") ? [] : place.arrays;
      const item = array?.contained.reduce((it, rule) => it.and(rule), array.item(0));
      const type = item ? [scope.spell(datatype.value, "name", item)] : scope.spell(datatype.value, "name", place);
      return { [typeKey?.name ?? "@type"]: type, [valueKey.name]: value };
    });
    // A schema that names no `@value` means a node where it allows an object, and would pass a value object unseen.
    const isMeant = plain.length === 0 ? expected.isAnything || !expected.describesNodes : false;
    const layout = Layout.of(expected, scope);
    // A number would pass for a text inside a value object whose type the schema does not look at.
    const namesValue =
      layout.declaredFor("@value").length > 0 && (!isNativeType(datatype.value) || layout.declaredFor(TYPE).length > 0);
    if ((isMeant || namesValue) && expected.accepts(object)) return object;
    return this.host.coerce(edge, slot) ?? plain[0] ?? object;
  }
}

function fitsMap(kind: string, { object }: Edge): boolean {
  if (kind === "@language")
    return object.termType === "Literal" && (object.language !== "" || object.datatype.value === STRING);
  return kind === "@index" || object.termType === "Resource";
}
