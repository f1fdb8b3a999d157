import { pathToFileURL } from "node:url";
import { stringifyJson } from "../../json/stringify.js";
import type { Json } from "../../json/value.js";
import { generatedPathsOf, type LinkedBlock } from "../../register/block.js";
import type { Register } from "../../register/register.js";
import { entryUrlOf } from "../../register/schema-loader.js";
import { copyWithReferences } from "../../schema/link/copy-schema.js";
import type { Reference } from "../../schema/link/linker.js";
import { isRelative, relativeUri, resolveUri, splitFragment } from "../../schema/link/uri.js";
import type { Generated } from "../generator.js";

/** The text that a reference has in the JSON copy, which lies in the block's folder. */
function rewritten(register: Register, { block, schema }: LinkedBlock, { text, to, base }: Reference): string {
  const [address, fragment] = splitFragment(text);
  const viaRegister = address.startsWith("bblocks:");
  if (!to || address === "" || !(viaRegister || isRelative(address))) return text;
  const suffix = text.includes("#") ? `#${fragment}` : "";
  const { url } = to.document;
  if (!url.startsWith("file:")) return viaRegister ? url + suffix : text;

  const target = register.blockOf(to.document);
  const isBlockSchema = target !== undefined && entryUrlOf(target) === url;
  const copy = isBlockSchema ? pathToFileURL(generatedPathsOf(target).json).href : url;
  const named = resolveUri(address, base) ?? "";
  const namesFile = [url, copy].some((it) => register.store.pathOf(it) === register.store.pathOf(named));
  // Anything else names an `$id`, which the copies have too.
  if (!viaRegister && !namesFile) return text;
  const from = base === schema.document.url ? pathToFileURL(generatedPathsOf(block).json).href : base;
  const relative = relativeUri(from, copy);
  return (isRelative(relative) ? relative : `./${relative}`) + suffix;
}

/** A block's schema as JSON, with each reference to a block's schema leading to that block's JSON copy. */
export function schemaJsonOf(register: Register, linked: LinkedBlock): Json {
  return copyWithReferences(linked.schema, (reference) => rewritten(register, linked, reference));
}

export function generateSchemaJson(register: Register, blocks: readonly LinkedBlock[]): Generated {
  const files = blocks.map((linked) => ({
    path: generatedPathsOf(linked.block).json,
    block: linked.block,
    content: () => stringifyJson(schemaJsonOf(register, linked), register.settings.indent["schema-json"]),
  }));
  return { files, diagnostics: [] };
}
