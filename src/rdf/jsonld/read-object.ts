import type { Term } from "@rdfjs/types";
import { isNumber } from "../../json/exact-number.js";
import { isObject, type Json, type JsonObject } from "../../json/value.js";
import type { ActiveContext, TermDefinition } from "./active-context.js";
import { jsonLiteral } from "./literals.js";
import type { Path } from "./trace.js";
import type { Triples } from "./triples.js";

/** What JSON-LD cannot read, and rdflib cannot either. */
export class DocumentFault extends Error {
  constructor(
    message: string,
    readonly path: Path,
  ) {
    super(message);
  }
}

/** Applies the contexts that are met on the way. */
export interface Scopes {
  embedded(context: ActiveContext, local: Json, path: Path): ActiveContext;
  scoped(context: ActiveContext, term: TermDefinition | undefined, use: "property" | "type"): ActiveContext;
}

/** An object with the context of its keys, and its keys that stand for keywords. */
export interface Opened {
  object: JsonObject;
  path: Path;
  context: ActiveContext;
  /** Before the contexts of its types. */
  outer: ActiveContext;
  keywords: [keyword: string, key: string][];
}

export const at = (parent: Path, key: string | number): Path => ({ parent, key });
export const keyFor = ({ keywords }: Opened, keyword: string): string | undefined =>
  keywords.find(([it]) => it === keyword)?.[1];

export function eachItem(value: Json | undefined, path: Path, visit: (item: Json, path: Path) => void): void {
  if (Array.isArray(value)) for (const [index, item] of value.entries()) eachItem(item, at(path, index), visit);
  else if (value !== null && value !== undefined) visit(value, path);
}

function keywordsIn(object: JsonObject, context: ActiveContext): Opened["keywords"] {
  const keywords: Opened["keywords"] = [];
  for (const key of Object.keys(object)) {
    const keyword = context.keywordOf(key);
    if (keyword) keywords.push([keyword, key]);
  }
  return keywords;
}

export function open(scopes: Scopes, object: JsonObject, given: ActiveContext, path: Path): Opened {
  const local = object["@context"];
  const outer = local === undefined ? given : scopes.embedded(given, local, at(path, "@context"));
  const keywords = keywordsIn(object, outer);
  const types = keywords.flatMap(([keyword, key]) => (keyword === "@type" ? object[key] : []));
  let context = outer;
  for (const type of types.filter((it) => typeof it === "string").sort())
    context = scopes.scoped(context, outer.term(type), "type");
  return { object, path, context, outer, keywords: context === outer ? keywords : keywordsIn(object, context) };
}

/** A list of one stands for its item. */
const only = (value: Json | undefined): Json | undefined =>
  (Array.isArray(value) && value.length === 1 ? value[0] : value) ?? undefined;

/** The literal of an object with a `@value`. */
export function literalOf(triples: Triples, opened: Opened, key: string): Term | undefined {
  const { object, context, path } = opened;
  const [type, language] = ["@type", "@language"].map((it) => only(object[keyFor(opened, it) ?? it]));
  const value = object[key] as Json;
  if (typeof type === "string" && context.keywordOf(type) === "@json") return jsonLiteral(value);
  const refuse = (message: string, name = key): never => {
    throw new DocumentFault(message, at(path, name));
  };
  if (Array.isArray(value) || isObject(value)) refuse('"@value" should be a string, a number or a boolean');
  if (typeof (type ?? "") !== "string") refuse('the "@type" of a value should be one string', keyFor(opened, "@type"));
  if (typeof (language ?? "") !== "string") refuse('"@language" should be a string', keyFor(opened, "@language"));
  for (const other of Object.keys(object))
    if (!context.keywordOf(other)) triples.lose("beside-value", other, at(path, other));
  if (value === null) return undefined;
  const datatype = type && !language ? triples.named(type as string, context, path)?.value : undefined;
  return triples.literal(value, datatype, language as string | undefined, at(path, key));
}

/** An object, then those under its `@nest` keys, whose keys count as its own. */
export function withNested(scopes: Scopes, triples: Triples, opened: Opened, all: Opened[] = []): Opened[] {
  const { object, context, path, keywords } = opened;
  all.push(opened);
  for (const [keyword, key] of keywords) {
    if (keyword !== "@nest") continue;
    eachItem(object[key], at(path, key), (item, place) => {
      if (!isObject(item)) triples.lose("nest", key, place);
      else
        withNested(
          scopes,
          triples,
          open(scopes, item, scopes.scoped(context, context.term(key), "property"), place),
          all,
        );
    });
  }
  return all;
}

/** Of several, the outermost counts, and there that of the term which was defined first. */
export function idOf(
  triples: Triples,
  parts: Opened[],
): { id: string; context: ActiveContext; path: Path } | undefined {
  let found: ReturnType<typeof idOf>;
  for (const { object, context, path, keywords } of parts) {
    const rankOf = (key: string): number => context.term(key)?.rank ?? Number.MAX_SAFE_INTEGER;
    const keys = keywords.flatMap(([keyword, key]) => (keyword === "@id" && object[key] !== null ? key : []));
    for (const key of keys.sort((a, b) => rankOf(a) - rankOf(b))) {
      const value = object[key];
      const id = typeof value !== "object" || isNumber(value) ? String(value) : undefined;
      if (id === undefined || (found && found.id !== id)) triples.lose(id ? "second-id" : "id", key, at(path, key));
      else found ??= { id, context, path: at(path, key) };
    }
  }
  return found;
}
