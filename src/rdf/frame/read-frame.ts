import { isObject, type Json, type JsonObject, stringsOf } from "../../json/value.js";
import {
  type ActiveContext,
  ContextFault,
  type RemoteContexts,
  type TermDefinition,
} from "../jsonld/active-context.js";
import { isReserved } from "../jsonld/keywords.js";
import type { Item } from "./nodes.js";

/** The values that match. `{}` is written for any, and `[]` for none. */
export type Pattern = Json[] | "any";

export interface Flags {
  embed: "@once" | "@always" | "@never";
  explicit: boolean;
  requireAll: boolean;
}

export interface Frame extends Flags {
  omitDefault?: boolean;
  ids?: Pattern;
  types?: Pattern;
  defaultType?: string;
  /** Of a value pattern. */
  values?: Pattern;
  languages?: Pattern;
  list?: Frame;
  /** For the nodes of the graph that a node names. */
  graph?: Frame;
  included?: Frame;
  default?: Item[];
  /** Null where the property has to be absent. */
  properties: Map<string, Frame | null>;
  reverse: Map<string, Frame>;
}

const EMBEDS = new Map<Json, Flags["embed"]>([
  [true, "@once"],
  [false, "@never"],
  ["@once", "@once"],
  ["@first", "@once"],
  ["@always", "@always"],
  ["@never", "@never"],
]);

export const frameWith = (flags: Partial<Flags> = {}): Frame => ({
  embed: flags.embed ?? "@once",
  explicit: flags.explicit ?? false,
  requireAll: flags.requireAll ?? false,
  properties: new Map(),
  reverse: new Map(),
});

function patternOf(value: Json, expand: (text: string) => Json | undefined): Pattern {
  const all = [value].flat();
  return all.some(isObject) ? "any" : all.map((it) => (typeof it === "string" ? (expand(it) ?? it) : it));
}

/** The W3C's own frames also write a flag as a string. */
const isOn = (flag: Json): boolean => flag === true || flag === "true";

/** Reads a frame with its context. Throws a `ContextFault` for what no frame may say. */
export class FrameReader {
  constructor(private readonly remote: RemoteContexts) {}

  /** A whole frame. One with nothing but a `@graph` is for the nodes of the default graph, as that `@graph` says. */
  readTop(object: JsonObject, context: ActiveContext): { frame: Frame; mergesGraphs: boolean } {
    const frame = this.read(object, context);
    const isWrapped = Object.keys(object).every((key) => (context.expandName(key) ?? "@graph") === "@graph");
    return { frame: (isWrapped && frame.graph) || frame, mergesGraphs: !frame.graph };
  }

  read(object: JsonObject, outer: ActiveContext): Frame {
    const local = object["@context"];
    const untyped = local === undefined ? outer : outer.derive(local, local, "embedded", this.remote);
    let context = untyped;
    const types = Object.keys(object).flatMap((key) => (untyped.keywordOf(key) === "@type" ? object[key] : []));
    for (const type of types.filter((it) => typeof it === "string").sort())
      context = this.scoped(context, untyped.term(type), "type");
    const frame = frameWith();
    this.addKeys(frame, object, context, untyped);
    return frame;
  }

  private scoped(context: ActiveContext, term: TermDefinition | undefined, use: "property" | "type"): ActiveContext {
    return term?.scoped === undefined ? context : context.derive(term, term.scoped, use, this.remote);
  }

  private addKeys(frame: Frame, object: JsonObject, context: ActiveContext, untyped = context): void {
    for (const [key, value] of Object.entries(object)) {
      const [keyword, iri] = [context.keywordOf(key), context.expandName(key)];
      if (keyword) this.addKeyword(frame, keyword, value, keyword === "@type" ? untyped : context);
      else if (iri && value !== null) {
        const inner = this.under(value, context.term(key), context);
        if (!context.term(key)?.isReverse) frame.properties.set(iri, inner);
        else if (inner) frame.reverse.set(iri, inner);
      }
    }
  }

  private addKeyword(frame: Frame, keyword: string, value: Json, context: ActiveContext): void {
    const [first = null] = [value].flat();
    const asClass = (name: string): string | undefined => context.expandName(name) ?? context.expandId(name);
    if (/^@(id|type)$/.test(keyword) && stringsOf(value).some((it) => it.startsWith("_:")))
      throw new ContextFault(`"${keyword}" cannot match a blank node, whose label may change`);
    if (keyword === "@id") frame.ids = patternOf(value, (id) => context.expandId(id));
    else if (keyword === "@type" && isObject(first) && typeof first["@default"] === "string")
      frame.defaultType = asClass(first["@default"]);
    else if (keyword === "@type") frame.types = patternOf(value, asClass);
    else if (keyword === "@value") frame.values = patternOf(value, (text) => text);
    else if (keyword === "@language") frame.languages = patternOf(value, (tag) => tag.toLowerCase());
    else if (keyword === "@list") frame.list = this.under(value, undefined, context) ?? frameWith();
    else if (keyword === "@graph") frame.graph = this.under(value, undefined, context) ?? frameWith();
    else if (keyword === "@included") frame.included = this.under(value, undefined, context) ?? undefined;
    else if (keyword === "@explicit") frame.explicit = isOn(first);
    else if (keyword === "@requireAll") frame.requireAll = isOn(first);
    else if (keyword === "@omitDefault") frame.omitDefault = isOn(first);
    else if (keyword === "@embed") {
      if (!EMBEDS.has(first)) throw new ContextFault('"@embed" should be "@once", "@always" or "@never"');
      frame.embed = EMBEDS.get(first) as Flags["embed"];
    } else if (keyword === "@reverse" && isObject(value)) {
      for (const [iri, inner] of this.read(value, context).properties) if (inner) frame.reverse.set(iri, inner);
    } else if (keyword === "@nest" && isObject(first)) this.addKeys(frame, first, context);
    else if (!["@context", "@default", "@index"].includes(keyword))
      throw new ContextFault(`"${keyword}" is not supported in a frame`);
  }

  private itemOf(value: Json, term: TermDefinition | undefined, context: ActiveContext): Item {
    if (isObject(value)) {
      const { ids, types, values, languages } = this.read(value, context);
      const [id, type, text, language] = [ids, types, values, languages].map((it) => (it === "any" ? [] : it)?.[0]);
      if (text === undefined) return { id: id as string | undefined };
      return { value: text, type: type as string | undefined, language: language as string | undefined };
    }
    const type = term?.type;
    if (typeof value !== "string") return { value, type: type !== undefined && isReserved(type) ? undefined : type };
    if (type === "@id" || type === "@vocab")
      return { id: (type === "@vocab" && context.expandName(value)) || (context.expandId(value) ?? value) };
    const language = term?.language === undefined ? context.language : term.language;
    return type ? { value, type } : { value, language: language?.toLowerCase() };
  }

  /** The frame of a property's values. */
  private under(written: Json, term: TermDefinition | undefined, around: ActiveContext): Frame | null {
    const context = this.scoped(around.previous ?? around, term, "property");
    const all = [written].flat();
    const [first] = all;
    if (first === undefined) return null;
    let frame: Frame;
    if (isObject(first)) {
      frame = this.read(first, context);
      const given = [first["@default"] ?? []].flat().filter((it) => it !== "@null");
      if ("@default" in first) frame.default = given.map((it) => this.itemOf(it, term, context));
    } else {
      const item = this.itemOf(first, term, context);
      const { id, value, type, language } = item as Record<string, Json | undefined>;
      const only = (it: Json | undefined): Json[] => (it === undefined ? [] : [it]);
      const pattern = id ? { ids: [id] } : { values: only(value), types: only(type), languages: only(language) };
      frame = { ...frameWith(), ...pattern };
    }
    const { omitDefault, default: otherwise } = frame;
    if (term?.container.includes("@graph") && !frame.graph)
      return { ...frameWith(), omitDefault, default: otherwise, graph: frame };
    const isOfMembers = term?.container.includes("@list") && !frame.list;
    return isOfMembers ? { ...frameWith(), omitDefault, default: otherwise, list: frame } : frame;
  }
}
