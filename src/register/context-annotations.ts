import { entriesOf, isObject, type Json, type JsonObject, member, objectFrom } from "../json/value.js";
import { keywordOf } from "../schema/keywords.js";

const ANNOTATION = "x-jsonld-";
const OF_THE_CONTEXT = ["vocab", "base"];

/** `x-jsonld-id: x` is `"@id": x`, and so on. */
function definitionOf(schema: JsonObject): JsonObject {
  const entries = entriesOf(schema).filter(([key]) => /^x-jsonld-(id|type|container|reverse|language)$/.test(key));
  const definition = objectFrom(entries.map(([key, value]) => [`@${key.slice(ANNOTATION.length)}`, value]));
  const scoped = settingsOf(schema);
  return scoped.length > 0 ? { ...definition, "@context": objectFrom(scoped) } : definition;
}

function settingsOf(schema: Json): [string, Json][] {
  return OF_THE_CONTEXT.flatMap((name): [string, Json][] => {
    const value = member(schema, ANNOTATION + name);
    return value === undefined ? [] : [[`@${name}`, value]];
  });
}

function collect(schema: Json, terms: [string, Json][], seen: Set<Json>): void {
  if (!isObject(schema) || seen.has(schema)) return;
  seen.add(schema);
  for (const [keyword, value] of entriesOf(schema)) {
    const { holds } = keyword === "$defs" || keyword === "definitions" ? { holds: "map" } : keywordOf(keyword);
    if ((keyword === "x-jsonld-prefixes" || keyword === "x-jsonld-extra-terms") && isObject(value)) {
      for (const [name, term] of entriesOf(value)) {
        const isAnnotated = isObject(term) && Object.keys(term).some((key) => key.startsWith(ANNOTATION));
        terms.push([name, isAnnotated ? definitionOf(term) : term]);
      }
    } else if (holds === "map" && isObject(value)) {
      for (const [name, inner] of entriesOf(value)) {
        collect(inner, terms, seen);
        const isTerm = keyword === "properties" && !name.startsWith("@") && member(inner, "x-jsonld-id") !== undefined;
        if (isTerm) terms.push([name, definitionOf(inner as JsonObject)]);
      }
    } else if (holds !== "data") for (const inner of [value].flat()) collect(inner, terms, seen);
  }
}

/** The context that the `x-jsonld-*` keywords of one schema file spell out, if it has any. A name has one meaning in it. */
export function annotatedContextOf(schema: Json): JsonObject | undefined {
  const terms = settingsOf(schema);
  collect(schema, terms, new Set());
  return terms.length > 0 ? objectFrom(terms) : undefined;
}
