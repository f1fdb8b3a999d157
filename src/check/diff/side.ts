import { memoized } from "../../cache.js";
import type { Place } from "../../diagnostics/place.js";
import { withoutSecrets } from "../../diagnostics/secrets.js";
import type { Edit } from "../../reason/compare/edit.js";
import { type Block, hasSchema } from "../../register/block.js";
import type { Register } from "../../register/register.js";
import type { LinkResult } from "../../schema/link/linker.js";
import { parseDocument } from "../../source/parse.js";
import type { DiffChange, DiffLine } from "./result.js";

/** A block on one side, or a schema file that stands alone. */
export interface Entry {
  path: string;
  identifier?: string;
  block?: Block;
  link(): Promise<LinkResult>;
}

/** One of the two things that are compared. */
export interface Side {
  register: Register;
  entries: Entry[];
  /** The address of a published register. Its blocks are stand-ins, which go by their identifiers. */
  published?: string;
}

export type BlockOn = [side: Side, block: Block];

export function entryOf(register: Register, block: Block): Entry {
  const file = register.store.nameOf(block.dir);
  // A block without a schema accepts every record.
  const anything = () => register.linkFile(parseDocument({ url: "urn:bblocks:anything", file, text: "{}" }));
  const link = () => (hasSchema(block) || block.faults.length > 0 ? register.link(block) : anything());
  return { path: block.path, identifier: block.identifier, block, link };
}

export function sideOf(register: Register): Side {
  return { register, entries: register.select().map((block) => entryOf(register, block)) };
}

const namerOf = memoized(({ register }: Side) => register.store.withAddresses(register.sourcesDir));

/** Mapped files go by their URLs, since a side may lie in a temporary folder. */
export function withAddresses(side: Side, text: string): string {
  return namerOf(side)(text);
}

export function lineOn(side: Side, { file, line }: Place): DiffLine {
  if (side.published && file.startsWith("_sources/")) return { file: withoutSecrets(side.published) };
  return { file: withAddresses(side, file), line };
}

export function changeOf(sides: [Side, Side], { message, effect, renamed, before, after }: Edit): DiffChange {
  return {
    kind: "schema",
    message,
    effect,
    ...(renamed && { renamed }),
    old: lineOn(sides[0], before),
    new: lineOn(sides[1], after),
  };
}
