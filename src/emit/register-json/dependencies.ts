import { stringsOf } from "../../json/value.js";
import type { Block } from "../../register/block.js";
import type { Register } from "../../register/register.js";
import type { Reference } from "../../schema/link/linker.js";
import { identifierIn } from "../../schema/link/uri.js";

async function targetOf(register: Register, { text, to }: Reference): Promise<string[]> {
  if (text.startsWith("bblocks:")) return [identifierIn(text)];
  if (!to) return [];
  const local = register.blockOf(to.document);
  if (local) return [local.identifier];
  const imported = to.document.url.startsWith("file:") ? undefined : await register.imports.publishing(to.document.url);
  return imported ? [imported.identifier] : [];
}

/** The identifiers of the blocks, here or imported, that a block declares or that its own files refer to. Sorted. */
export async function dependenciesOf(register: Register, block: Block): Promise<string[]> {
  const { references } = await register.link(block);
  const { dependsOn, isProfileOf, shaclShapes, shaclRules } = block.metadata;
  const borrowed = [shaclShapes, shaclRules].flatMap(stringsOf).filter((name) => name.startsWith("bblocks:"));
  // `isProfileOf` may also name a specification by its web address.
  const declared = [dependsOn, isProfileOf].flatMap(stringsOf).filter((name) => !/^https?:/.test(name));
  const found = new Set([...declared, ...borrowed].map(identifierIn));
  for (const reference of references) {
    const { document } = reference.from;
    if (reference.to?.document === document || !document.url.startsWith("file:")) continue;
    if ((register.blockOf(document) ?? block) !== block) continue;
    for (const identifier of await targetOf(register, reference)) found.add(identifier);
  }
  found.delete(block.identifier);
  return [...found].sort();
}
