import { entriesOf, isObject, type Json, type JsonObject, keysOf, member, objectFrom } from "../../json/value.js";

/** The prefix of a name such as `schema:name`. */
const prefixOf = (text: string): string[] => /^([^\s:/]+):(?!\/\/)\S*$/.exec(text)?.slice(1) ?? [];

/** The prefixes of keys and texts, but for those that a `@context` above them has. */
function undeclaredIn(value: Json | undefined, declared: readonly string[] = []): string[] {
  if (typeof value === "string") return prefixOf(value).filter((it) => !declared.includes(it));
  if (Array.isArray(value)) return value.flatMap((item) => undeclaredIn(item, declared));
  if (!isObject(value)) return [];
  const inForce = [...declared, ...[value["@context"]].flat().filter(isObject).flatMap(keysOf)];
  return entriesOf(value).flatMap((entry) => undeclaredIn(entry, inForce));
}

/** Ours come first, so that a context which the record names by its address still has the last word. */
function extended(context: Json | undefined, prefixes: JsonObject): Json {
  if (context === undefined) return prefixes;
  if (isObject(context)) return objectFrom([...entriesOf(context), ...entriesOf(prefixes)]);
  const [first, ...rest] = Array.isArray(context) ? context : [context];
  return isObject(first) ? [extended(first, prefixes), ...rest] : [prefixes, context].flat();
}

/**
 * A record whose `@context` declares each prefix that it uses. We read a record with its block's context behind it;
 * other programs have only the record.
 * @param known the namespaces, by prefix
 * @param allows whether the schema lets the record have this `@context`
 */
export function withPrefixes(record: Json, known: Record<string, string>, allows: (context: Json) => boolean): Json {
  if (!isObject(record)) return record;
  const lacking = [...new Set(undeclaredIn(record))].filter((it) => Object.hasOwn(known, it));
  if (lacking.length === 0) return record;
  const before = member(record, "@context");
  const context = extended(before, objectFrom(lacking.map((prefix) => [prefix, known[prefix] as string])));
  if (!allows(context)) return record;
  const entries = entriesOf(record).map(([key, value]) => [key, key === "@context" ? context : value] as const);
  // A namespace may itself be written with a prefix.
  return withPrefixes(objectFrom(before === undefined ? [["@context", context], ...entries] : entries), known, allows);
}
