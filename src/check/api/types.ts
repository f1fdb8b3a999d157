import type { JsonType } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import { branchesOf, conjunctsOf } from "../../schema/query/in-place.js";
import { declarationsOf, requiredOf, schemasOfItem } from "../../schema/query/members.js";
import { possibleTypes } from "../../schema/query/values.js";

const MAX_DEPTH = 8;

const describe = (types: JsonType[]): string =>
  types.filter((type) => type !== "integer" || !types.includes("number")).join(" or ");

/** The schemas of a list's first item, one for each way to write the list. None where a way leaves its items open. */
function itemSchemasOf(list: SchemaNode, depth = 0): SchemaNode[] {
  const conjuncts = conjunctsOf([list]);
  const [own] = schemasOfItem(conjuncts, 0);
  if (own || depth >= MAX_DEPTH) return own ? [own] : [];
  const branches = conjuncts.flatMap(branchesOf).filter((branch) => possibleTypes([branch]).includes("array"));
  const items = branches.map((branch) => itemSchemasOf(branch, depth + 1));
  return items.every((it) => it.length > 0) ? items.flat() : [];
}

/** An empty list would fit both, but is not what either means. */
function itemConflict(offered: SchemaNode, demanded: SchemaNode, depth: number): string | undefined {
  const wanted = itemSchemasOf(demanded);
  const conflicts = itemSchemasOf(offered).flatMap((own) => wanted.map((it) => typeConflict(own, it, depth)));
  return conflicts.length > 0 && conflicts.every(Boolean) ? `has an item that ${conflicts[0]}` : undefined;
}

/** Says why no value can fit both, where the types alone show it: at the top, of a member that is required, or of a list's items. */
export function typeConflict(offered: SchemaNode, demanded: SchemaNode, depth = 0): string | undefined {
  const [own, wanted] = [possibleTypes([offered]), possibleTypes([demanded])];
  const shared = own.filter((type) => wanted.includes(type));
  if (shared.length === 0 && own.length > 0) return `has the type ${describe(own)}, not ${describe(wanted)}`;
  if (depth >= MAX_DEPTH) return undefined;
  if (shared.join() === "array") return itemConflict(offered, demanded, depth + 1);
  if (shared.join() !== "object") return undefined;
  for (const name of requiredOf(conjunctsOf([demanded]))) {
    const [mine, theirs] = [offered, demanded].map((it) => declarationsOf(conjunctsOf([it]), name)[0]);
    const conflict = mine && theirs && typeConflict(mine, theirs, depth + 1);
    if (conflict) return `has a member "${name}" that ${conflict}`;
  }
  return undefined;
}
