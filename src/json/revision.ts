import { joinPointer } from "./pointer.js";
import { entriesOf, type Json, type JsonObject, member, objectFrom } from "./value.js";

/** A changed value that knows where each of its parts came from, so that a file can keep their text. */
export interface Revision {
  value: Json;
  /** The pointer of the original value that it is, or is respelt from. Missing for a value that is new. */
  source?: string;
  /** The members that are changed or new. All others are those of `source`. */
  members?: ReadonlyMap<string, Revision>;
  /** For each member whose key is changed, the key that it has at `source`. */
  formerKeys?: ReadonlyMap<string, string>;
}

export function revisionOfMember({ value, source, members }: Revision, key: string): Revision {
  const inner = source === undefined ? undefined : joinPointer(source, key);
  return members?.get(key) ?? { value: member(value, key) as Json, source: inner };
}

/** An array or object with some members replaced or added. */
export function withMembers(revision: Revision, changed: ReadonlyMap<string, Revision>): Revision {
  if (changed.size === 0) return revision;
  const entries = [...changed].map(([key, { value }]): [string, Json] => [key, value]);
  const value = Array.isArray(revision.value)
    ? Object.assign([...revision.value], Object.fromEntries(entries))
    : objectFrom([...entriesOf(revision.value as JsonObject), ...entries]);
  return { ...revision, value, members: new Map([...(revision.members ?? []), ...changed]) };
}

/** An object with other keys for some members, in the same order. The new keys must be free. */
export function withKeysRenamed(revision: Revision, names: ReadonlyMap<string, string>): Revision {
  if (names.size === 0) return revision;
  const members = new Map(revision.members);
  for (const [key, name] of names) members.set(name, revisionOfMember(revision, key)).delete(key);
  const value = objectFrom(entriesOf(revision.value as JsonObject).map(([key, it]) => [names.get(key) ?? key, it]));
  return { ...revision, value, members, formerKeys: new Map([...names].map(([key, name]) => [name, key])) };
}

/** A new object with this one member or, without a key, a new array with this one item. */
export function enclosing(inner: Revision, key?: string): Revision {
  return withMembers({ value: key === undefined ? [] : {} }, new Map([[key ?? "0", inner]]));
}
