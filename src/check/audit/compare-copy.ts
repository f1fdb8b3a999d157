import type { ParsedDocument } from "../../diagnostics/place.js";
import { schemaJsonOf } from "../../emit/schemas/schema-json.js";
import { valueAt } from "../../json/pointer.js";
import type { Json } from "../../json/value.js";
import { generatedPathsOf, type LinkedBlock } from "../../register/block.js";
import type { Register } from "../../register/register.js";
import { copyWithReferences } from "../../schema/link/copy-schema.js";
import { BLOCK_REF } from "../../schema/link/dialect.js";
import { resolveUri, splitFragment } from "../../schema/link/uri.js";
import { type Difference, differences } from "./json-difference.js";

/** What a reference leads to, without the extension and the generated name, which a copy may change. */
function targetOf(reference: Json | undefined, { url }: ParsedDocument): Json | undefined {
  if (typeof reference !== "string") return reference;
  const [address, fragment] = splitFragment(reference);
  const stem = (resolveUri(address, url) ?? address).replace(/\.(ya?ml|json)$/, "");
  return `${stem.replace(/\/([^/]+)\/\1Schema$/, "/$1/schema")}#${fragment}`;
}

/** How `<name>Schema.json` differs from the block's schema. Throws where the copy cannot be read. */
export function compareCopy(
  register: Register,
  linked: LinkedBlock,
): { copy: ParsedDocument; differences: Difference[] } {
  const copy = register.store.read(generatedPathsOf(linked.block).json);
  const { document, references } = linked.schema;
  const refPointers = new Set(
    references
      .filter(({ from }) => from.document === document)
      .map(({ from }) => from.pointer.replace(BLOCK_REF, () => "$ref")),
  );
  const expected = schemaJsonOf(register, linked);
  const isSameTarget = ({ pointer, source, generated }: Difference): boolean => {
    const targets = [targetOf(source, document), targetOf(valueAt(expected, pointer), copy)];
    return refPointers.has(pointer) && targets.includes(targetOf(generated, copy));
  };
  const source = copyWithReferences(linked.schema, ({ text }) => text);
  return { copy, differences: [...differences(source, copy.value)].filter((it) => !isSameTarget(it)) };
}
