import type { ParsedDocument } from "../../diagnostics/place.js";
import { joinPointer, splitPointer } from "../../json/pointer.js";
import { entriesOf, isObject, type Json, objectFrom } from "../../json/value.js";
import { keywordOf } from "../../schema/keywords.js";
import { BLOCK_REF } from "../../schema/link/dialect.js";
import type { ComposedDocument } from "../../schema/link/loader.js";
import type { Block } from "../block.js";
import { pointerOfBase } from "../declared.js";
import { madeUpFor } from "./made-up.js";

/** What says how the file is read, or is found from its root. */
const STAYS_AT_ROOT = /^(\$schema|\$id|id|\$defs|definitions|\$recursiveAnchor|x-jsonld-(context|prefixes))$/;

/** The schema of a block with `extends`: `allOf` its base and its own schema, which lies under the path. */
export function extend(block: Block, own: ParsedDocument | undefined, url: string): ParsedDocument {
  const { identifier, path } = block.base as NonNullable<Block["base"]>;
  const base = { $ref: `bblocks://${identifier}` };
  const declared = madeUpFor(block.metadataDocument as ParsedDocument, pointerOfBase(block.metadata), url, {
    allOf: [base],
  });
  if (!own) return declared;

  // Without a path, the file's title and the like are those of the whole.
  const stays = (key: string): boolean =>
    STAYS_AT_ROOT.test(key) || (path.length === 0 && key !== BLOCK_REF && keywordOf(key).annotation === true);
  const entries = isObject(own.value) ? entriesOf(own.value) : [];
  const rules = isObject(own.value) ? objectFrom(entries.filter(([key]) => !stays(key))) : own.value;
  const placed = path.reduceRight<Json>(
    (inner, { name, isList }) => ({
      properties: objectFrom([[name, isList ? { type: "array", items: inner } : inner]]),
    }),
    rules,
  );
  const steps = path.flatMap(({ name, isList }) => ["properties", name, ...(isList ? ["items"] : [])]);
  const moved = joinPointer("/allOf/1", ...steps);
  const writtenAt = (pointer: string): string | undefined => {
    if (pointer === moved || pointer.startsWith(`${moved}/`)) return pointer.slice(moved.length);
    return splitPointer(pointer)[0] === "allOf" ? undefined : pointer;
  };
  const composed: ComposedDocument = {
    ...own,
    value: objectFrom([...entries.filter(([key]) => stays(key)), ["allOf", [base, placed]]]),
    around: { document: own, pointer: moved },
    span(pointer, part) {
      const written = writtenAt(pointer);
      return written === undefined ? undefined : own.span(written, part);
    },
    place(pointer, part) {
      const written = writtenAt(pointer);
      return written === undefined ? declared.place("", part) : own.place(written, part);
    },
  };
  return composed;
}
