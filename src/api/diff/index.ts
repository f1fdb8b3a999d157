import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type DiffChoices, diffSides } from "../../check/diff/diff-registers.js";
import type { BlockDiff, DiffResult, SchemaDiff } from "../../check/diff/result.js";
import { throwOnErrors } from "../../diagnostics/diagnostic.js";
import type { RegisterOptions } from "../../register/open-register.js";
import type { SchemaSource } from "../shared/link-schema.js";
import { alignSides, openSide, schemaSide } from "./open-side.js";

export interface DiffOptions extends RegisterOptions, DiffChoices {}

/**
 * `bblocks diff`. Each side is a git revision, a register's folder, a published register's URL, or a schema file.
 * @param after the working tree by default
 */
export async function diff(before: string, after?: string, options: DiffOptions = {}): Promise<DiffResult> {
  const scratch = mkdtempSync(join(tmpdir(), "bblocks-diff-"));
  try {
    const old = await openSide(before, mkdtempSync(join(scratch, "old-")), options);
    const now = await openSide(after, mkdtempSync(join(scratch, "new-")), options);
    const aligned = alignSides([old, now], options.filter);
    return await (aligned ? diffSides(...aligned, { ...options, filter: undefined }) : diffSides(old, now, options));
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** Compares two schemas. Like `resolveSchema`, it rejects where one cannot be read or resolved. */
export async function diffSchemas(
  before: SchemaSource,
  after: SchemaSource,
  options: RegisterOptions = {},
): Promise<SchemaDiff> {
  const [old, now] = [schemaSide(before, "schema", options), schemaSide(after, "schema", options)];
  const linked = await Promise.all([...old.entries, ...now.entries].map((entry) => entry.link()));
  throwOnErrors(linked.flatMap(({ diagnostics }) => diagnostics));
  const { block, isProfile, failingExamples, aspects, passed, ...result } = (await diffSides(old, now, {}, true))
    .blocks[0] as BlockDiff;
  return result as SchemaDiff;
}
