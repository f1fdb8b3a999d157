import { type JsonType, stringsOf, typeOf } from "../../json/value.js";
import { JSON_TYPES } from "../../schema/keywords.js";
import type { SchemaNode } from "../../schema/node.js";
import { conjunctsOf, unionsOf } from "../../schema/query/in-place.js";
import { declarationsOf, requiredOf } from "../../schema/query/members.js";
import { constantsOf } from "../../schema/query/values.js";

const MAX_DEPTH = 8;

/** The types that a schema may accept: never too few. */
export function typesOf(node: SchemaNode, depth = 0): JsonType[] {
  const limits = conjunctsOf([node]).flatMap((part): string[][] => {
    const named = stringsOf(part.data("type"));
    const constants = constantsOf([part]);
    const unions = depth < MAX_DEPTH ? unionsOf([part]) : [];
    return [
      ...(named.length > 0 ? [named.includes("number") ? [...named, "integer"] : named] : []),
      ...(constants ? [constants.map(typeOf)] : []),
      ...unions.map(({ branches }) => branches.flatMap((branch) => typesOf(branch, depth + 1))),
    ];
  });
  return JSON_TYPES.filter((type) => limits.every((types) => types.includes(type)));
}

const describe = (types: JsonType[]): string =>
  types.filter((type) => type !== "integer" || !types.includes("number")).join(" or ");

/** Says why no value can fit both, where the types alone show it: at the top, or of a member that is required. */
export function typeConflict(offered: SchemaNode, demanded: SchemaNode, depth = 0): string | undefined {
  const [own, wanted] = [typesOf(offered), typesOf(demanded)];
  const shared = own.filter((type) => wanted.includes(type));
  if (shared.length === 0 && own.length > 0) return `has the type ${describe(own)}, not ${describe(wanted)}`;
  if (shared.join() !== "object" || depth >= MAX_DEPTH) return undefined;
  for (const name of requiredOf(conjunctsOf([demanded]))) {
    const [mine, theirs] = [offered, demanded].map((it) => declarationsOf(conjunctsOf([it]), name)[0]);
    const conflict = mine && theirs && typeConflict(mine, theirs, depth + 1);
    if (conflict) return `has a member "${name}" that ${conflict}`;
  }
  return undefined;
}
