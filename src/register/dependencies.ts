import type { Reference } from "../schema/link/linker.js";
import { identifierIn } from "../schema/link/uri.js";
import { type Block, blockIdentified } from "./block.js";
import { declaredIn } from "./declared.js";
import { usedByOpenApi } from "./open-api-block.js";
import type { Register } from "./register.js";

async function targetOf(register: Register, { text, to }: Reference): Promise<string[]> {
  if (text.startsWith("bblocks:")) return [identifierIn(text)];
  if (!to) return [];
  const local = register.blockOf(to.document);
  if (local) return [local.identifier];
  if (to.document.url.startsWith("file:")) return [];
  const { imports } = register;
  const imported = (await imports.publishing(to.document.url)) ?? (await imports.withSchema(to.document));
  return imported ? [imported.identifier] : [];
}

/** The identifiers of the blocks, here or imported, that a block declares or that its own files refer to. Sorted. */
export async function dependenciesOf(register: Register, block: Block): Promise<string[]> {
  const { references } = await register.link(block);
  const found = [
    ...declaredIn(block.metadata).map(({ identifier }) => identifier),
    ...(await usedByOpenApi(register, block)),
  ];
  for (const reference of references) {
    const { document } = reference.from;
    if (reference.to?.document === document || !document.url.startsWith("file:")) continue;
    if ((register.blockOf(document) ?? block) !== block) continue;
    found.push(...(await targetOf(register, reference)));
  }
  const identifiers = new Set(found.map((it) => blockIdentified(register.blocks, it)?.identifier ?? it));
  identifiers.delete(block.identifier);
  return [...identifiers].sort();
}
