import { joinPointer, valueAt } from "../json/pointer.js";
import { entriesOf, isObject, type JsonObject, stringsOf } from "../json/value.js";
import { identifierIn } from "../schema/link/uri.js";

export const PROFILE_KEYS = ["isProfileOf", "profileOf"];
export const EXTENSIONS = "/extensionPoints/extensions";
export const EXTENDED_BASE = "/extensionPoints/baseBuildingBlock";

export const isBlockUri = (name: string): boolean => name.startsWith("bblocks://");

/** Where `extends` names its base, in either of its forms. */
export const pointerOfBase = (metadata: JsonObject): string =>
  isObject(metadata.extends) ? "/extends/itemIdentifier" : "/extends";

/** The blocks that a `bblock.json`, or an entry of a `register.json`, says that it builds on, and where it says so. */
export function declaredIn(metadata: JsonObject): { identifier: string; pointer: string }[] {
  const namesAt = (pointer: string): [string, string][] =>
    stringsOf(valueAt(metadata, pointer)).map((name) => [name, pointer]);
  const extensions = valueAt(metadata, EXTENSIONS);
  const names = [
    ...["dependsOn", ...PROFILE_KEYS].flatMap((key) => namesAt(`/${key}`)),
    ...["/shaclShapes", "/shaclRules"].flatMap(namesAt).filter(([name]) => isBlockUri(name)),
    ...[pointerOfBase(metadata), EXTENDED_BASE].flatMap(namesAt),
    ...(isObject(extensions) ? entriesOf(extensions) : []).flatMap(([from]) => {
      const pointer = joinPointer(EXTENSIONS, from);
      return [[from, pointer] as const, ...namesAt(pointer)];
    }),
  ];
  // `isProfileOf` may also name a specification by its web address.
  return names
    .filter(([name]) => !/^https?:/.test(name))
    .map(([name, pointer]) => ({ identifier: identifierIn(name), pointer }));
}
