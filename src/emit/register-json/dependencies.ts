import { diagnosticsOf } from "../../diagnostics/diagnostic.js";
import { isObject, type Json, member, stringsOf } from "../../json/value.js";
import type { Block } from "../../register/block.js";
import { DEFAULT_REGISTER } from "../../register/imports.js";
import type { Register } from "../../register/register.js";
import type { Reference } from "../../schema/link/linker.js";
import { identifierIn } from "../../schema/link/uri.js";

/** Whether an entry of a register at `registerUrl` publishes a file. */
function publishes(entry: Json, registerUrl: string, fileUrl: string): boolean {
  const schema = member(entry, "schema") ?? [];
  const absolute = (value: Json | undefined): string[] =>
    stringsOf(value).flatMap((url) => (URL.canParse(url, registerUrl) ? new URL(url, registerUrl).href : []));
  const schemas = [...(isObject(schema) ? Object.values(schema) : [schema]), member(entry, "sourceSchema")];
  const folders = absolute(member(entry, "sourceFiles"));
  return schemas.flatMap(absolute).includes(fileUrl) || folders.includes(fileUrl.replace(/[^/]*$/, ""));
}

/** The imported block that a URL leads into. Only a register published beside that URL is read, never all imports. */
async function importedAt({ settings, store }: Register, fileUrl: string): Promise<string[]> {
  for (const given of settings.imports.map((it) => (it === "default" ? DEFAULT_REGISTER : it))) {
    const home = given.replace(/(build\/)?[^/]*\.json$/, "").replace(/\/?$/, "/");
    if (!fileUrl.startsWith(home)) continue;
    for (const url of given.endsWith(".json") ? [given] : [`${home}build/register.json`, `${home}register.json`]) {
      const document = await store.load(url).catch((thrown) => void diagnosticsOf(thrown));
      const entries = member(document?.value, "bblocks");
      if (!Array.isArray(entries)) continue;
      return stringsOf(
        member(
          entries.find((entry) => publishes(entry, url, fileUrl)),
          "itemIdentifier",
        ),
      );
    }
  }
  return [];
}

async function targetOf(register: Register, { text, to }: Reference): Promise<string[]> {
  if (text.startsWith("bblocks:")) return [identifierIn(text)];
  if (!to) return [];
  const local = register.blockOf(to.document);
  if (local) return [local.identifier];
  return to.document.url.startsWith("file:") ? [] : importedAt(register, to.document.url);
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
