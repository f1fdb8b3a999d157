import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { BblocksError, type Diagnostic, distinct, error, usageError } from "../diagnostics/diagnostic.js";
import { renderBlock, withSettings } from "../emit/render-block.js";
import { generateResolved } from "../emit/schemas/resolved.js";
import { stringifyJson } from "../json/stringify.js";
import { copyJson, type Json, type JsonObject } from "../json/value.js";
import { openRegister, openRegisterAround, type RegisterOptions } from "../register/open-register.js";
import type { LinkOptions, Register } from "../register/register.js";
import type { LinkedSchema } from "../schema/link/linker.js";
import type { MergeMode } from "../schema/merge/merger.js";
import { type RenderedSchema, renderSchema, type Shape } from "../schema/render/shapes.js";
import { isUrl } from "../source/store.js";
import { writeFiles } from "../source/write-files.js";
import { type WriteResult, writeForBlocks } from "./shared/write-generated.js";

export interface ResolveOptions extends RegisterOptions, LinkOptions {
  /** By default that of the settings `kit.resolved-shape` and `kit.flatten-allof`, or else "inline". */
  shape?: Shape;
  merge?: MergeMode;
  /** Bytes past which the inline and flat shapes give way to the structured one. */
  maxInlineSize?: number;
}

export interface ResolveOneOptions extends ResolveOptions {
  /** A file to write the schema to. */
  output?: string;
}

export interface Resolved {
  /** The schema as a generated file holds it. */
  text: string;
  /** The shape that it really has. */
  shape: Shape;
  /** Warnings only. */
  diagnostics: Diagnostic[];
}

type Rendered = RenderedSchema & { register: Register; schema: LinkedSchema };

function checkChoices({ shape = "inline", merge = "strict" }: ResolveOptions): void {
  if (!["inline", "flat", "structured"].includes(shape))
    throw usageError(`shape is inline, flat or structured, not "${shape}"`);
  if (!["strict", "override"].includes(merge)) throw usageError(`merge is strict or override, not "${merge}"`);
}

async function renderFile(file: string | URL, options: ResolveOptions): Promise<Rendered> {
  checkChoices(options);
  const location = String(file).startsWith("file:") ? fileURLToPath(file) : String(file);
  const path = isUrl(location) ? undefined : resolve(location);
  const register = openRegisterAround(path ?? "schema.yaml", options);
  const { schema, diagnostics } = await register.linkOneFile(
    path === undefined ? location : pathToFileURL(path).href,
    options,
  );
  const block = register.blocks.find(({ schemaPath }) => path !== undefined && schemaPath === path);
  const rendered = block
    ? renderBlock(register, { block, schema }, options)
    : renderSchema(schema, { ...withSettings(register, options), entryName: "Root" });
  return { ...rendered, register, schema, diagnostics: [...diagnostics, ...rendered.diagnostics] };
}

function deliver({ json, shape, diagnostics, register, schema }: Rendered, output: string | undefined): Resolved {
  const text = stringifyJson(json);
  if (output !== undefined) {
    const path = resolve(output);
    if (schema.documents.some((document) => document.path === path)) {
      const message = "the output would overwrite this file, which is one of its sources";
      throw new BblocksError(error("output-clash", message, { file: register.store.nameOf(path) }));
    }
    writeFiles([{ path, content: () => text, isChosen: true }], register.root);
  }
  return { text, shape, diagnostics: distinct([...register.warnings, ...diagnostics]) };
}

/**
 * A schema file as one self-contained schema. It needs no register, and uses the one around the file if there is one.
 * A number that a double would round is an `ExactNumber`; `stringifySchema` writes all its digits.
 */
export async function resolveSchema(
  file: string | URL,
  options: ResolveOptions & { onWarning?(warning: Diagnostic): void } = {},
): Promise<JsonObject> {
  const { json, register, diagnostics } = await renderFile(file, options);
  for (const warning of distinct([...register.warnings, ...diagnostics])) options.onWarning?.(warning);
  return typeof json === "boolean" ? (json ? {} : { not: {} }) : (copyJson(json) as JsonObject);
}

/** The text of a generated file: two spaces, LF, the author's key order and every digit. */
export function stringifySchema(schema: Json): string {
  return stringifyJson(schema);
}

/** `bblocks resolve --file`. */
export async function resolveFile(file: string | URL, options: ResolveOneOptions = {}): Promise<Resolved> {
  return deliver(await renderFile(file, options), options.output);
}

/** `bblocks resolve NAME`. */
export async function resolveBlock(name: string, options: ResolveOneOptions = {}): Promise<Resolved> {
  checkChoices(options);
  const register = openRegister(options);
  const linked = await register.linkOne(register.find(name), options);
  const rendered = renderBlock(register, linked, options);
  const diagnostics = [...linked.diagnostics, ...rendered.diagnostics];
  return deliver({ ...rendered, diagnostics, register, schema: linked.schema }, options.output);
}

/** `bblocks resolve --all`: writes each block's schema beside its source. */
export async function resolveAll(options: ResolveOptions = {}): Promise<WriteResult> {
  checkChoices(options);
  const register = openRegister(options);
  const { linked, diagnostics } = await register.linkAll(register.select(), options);
  const generated = generateResolved(register, linked, options);
  return writeForBlocks(register, { linked, diagnostics }, generated);
}
