import type { LinkResult } from "../../schema/link/linker.js";
import type { Register } from "../register.js";
import { standInFor } from "../schema-loader.js";
import type { Part } from "./part.js";

/**
 * Links the schema that a reference at `part` names. The root of the result only refers to it.
 * @param version that of the API, which also holds for its files that declare none
 */
export function linkReference(
  register: Register,
  part: Part,
  reference: string,
  version?: string,
): Promise<LinkResult> {
  const { document, pointer } = part;
  const url = `${document.url}${document.url.includes("?") ? "&" : "?"}schema`;
  const $ref = reference.startsWith("#") ? document.url + reference : reference;
  return register.linkFile(standInFor(document, pointer, url, $ref), { nullable: version === "3.0" });
}
