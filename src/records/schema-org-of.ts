import { type Block, hasSchema } from "../register/block.js";
import { contextOf } from "../register/context.js";
import type { Register } from "../register/register.js";
import { schemaOrgFor } from "./mend/namespace.js";

/** The namespace that some blocks, or else all profiles, have for schema.org. Undefined for both or neither. */
export async function schemaOrgOfBlocks(register: Register, given: Block[]): Promise<string | undefined> {
  const blocks = given.length > 0 ? given : register.blocks.filter((block) => block.isProfile && hasSchema(block));
  const links = await Promise.all(blocks.map((block) => register.link(block)));
  const schemas = links.flatMap(({ schema }) => schema?.root ?? []);
  // To assemble the contexts takes longer than to check a record.
  const demanded = schemaOrgFor(schemas);
  if (demanded) return demanded;
  const contexts = await Promise.all(blocks.map(async (block) => (await contextOf(register, block)).context ?? {}));
  return schemaOrgFor(schemas, contexts);
}
