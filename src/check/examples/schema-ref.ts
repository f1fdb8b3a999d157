import type { Example } from "../../register/examples/index.js";
import type { Register } from "../../register/register.js";
import { entryUrlOf, standInFor } from "../../register/schema-loader.js";
import type { LinkResult } from "../../schema/link/linker.js";

/** Links a snippet's `schema-ref`, which is relative to the block's schema. A fault in it is shown at its line. */
export function linkSchemaRef(register: Register, { block, listed, schemaRef = "" }: Example): Promise<LinkResult> {
  const { document, pointer } = listed as NonNullable<Example["listed"]>;
  const entry = entryUrlOf(block).replace(/\?.*/, "");
  const ownSchema = block.schemaUrl?.replace(/#.*/, "") ?? entry.slice(entry.lastIndexOf("/") + 1);
  const target = schemaRef.startsWith("#") ? ownSchema + schemaRef : schemaRef;
  return register.linkFile(standInFor(document, `${pointer}/schema-ref`, `${entry}?schema-ref`, target));
}
