import type { JsonObject } from "../../json/value.js";
import type { Block } from "../../register/block.js";
import type { Register } from "../../register/register.js";

/** The `info` of a document about one block, or else about the register. */
export function infoOf({ settings }: Register, block: Block | undefined): JsonObject {
  const { name, abstract, version } = block ? block.metadata : { ...settings, version: undefined };
  return {
    title: typeof name === "string" ? name : (block?.name ?? "Building blocks"),
    ...(typeof abstract === "string" && { description: abstract.trim() }),
    // OpenAPI demands a version, and a register has none.
    version: typeof version === "string" || typeof version === "number" ? String(version) : "0.0.0",
  };
}
