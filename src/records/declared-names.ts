import { type Block, hasSchema } from "../register/block.js";
import type { Register } from "../register/register.js";
import { possibleSchemas } from "../schema/query/in-place.js";
import { declaredNames, requiredOf } from "../schema/query/members.js";
import { refusesArrays } from "./arrays.js";
import { type DeclaredNames, localNameOf } from "./other-spelling.js";

/** The properties that one block has for a record, or else all the profiles. */
export async function namesOf(register: Register, named?: Block): Promise<DeclaredNames> {
  const blocks = named ? [named] : register.blocks.filter((block) => block.isProfile && hasSchema(block));
  const roots = (await Promise.all(blocks.map((block) => register.link(block)))).flatMap(
    ({ schema }) => schema?.root ?? [],
  );
  const schemas = roots.flatMap(possibleSchemas);
  const names = new Set([...declaredNames(schemas), ...requiredOf(schemas)]);
  const takesArrays = named !== undefined && !roots.some(refusesArrays) && schemas.some((it) => it.has("items"));
  return { names, localNames: new Set([...names].map(localNameOf)), takesArrays };
}
