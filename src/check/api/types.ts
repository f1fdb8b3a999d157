import type { JsonType } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import { conjunctsOf } from "../../schema/query/in-place.js";
import { declarationsOf, requiredOf } from "../../schema/query/members.js";
import { possibleTypes } from "../../schema/query/values.js";

const MAX_DEPTH = 8;

const describe = (types: JsonType[]): string =>
  types.filter((type) => type !== "integer" || !types.includes("number")).join(" or ");

/** Says why no value can fit both, where the types alone show it: at the top, or of a member that is required. */
export function typeConflict(offered: SchemaNode, demanded: SchemaNode, depth = 0): string | undefined {
  const [own, wanted] = [possibleTypes([offered]), possibleTypes([demanded])];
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
