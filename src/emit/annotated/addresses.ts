import { posix } from "node:path";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { withoutSecrets } from "../../diagnostics/secrets.js";
import { valueAt } from "../../json/pointer.js";
import { isObject, type Json, member } from "../../json/value.js";
import { type Block, blockIdentified, hasSchema } from "../../register/block.js";
import { annotatedFilesOf } from "../../register/contexts/annotated-files.js";
import { type ImportedBlock, schemaUrlsOf } from "../../register/imports.js";
import type { OpenApiReference } from "../../register/open-api-block.js";
import type { Register } from "../../register/register.js";
import { BLOCK_REF } from "../../schema/link/dialect.js";
import type { Reference } from "../../schema/link/linker.js";
import { encodePointer, identifierIn, isRelative, splitFragment } from "../../schema/link/uri.js";
import { isOpenIn } from "../../source/open-paths.js";
import { encodePath, isInside, relativePath } from "../../source/paths.js";
import { isUrl } from "../../source/store.js";
import { ANNOTATED, pipelinePathOf, publishedPathOf, urlAt } from "../published-layout.js";

export type Syntax = "yaml" | "json";

/** A published path of this register, or the address of a file elsewhere. Both may differ by the referrer's syntax. */
export type Target = (syntax: Syntax) => { path: string } | { url: string };

/** How one published file names another: in full under the base URL, and relatively where there is none. */
export function addressOf(path: string, from: string, base: string | undefined): string {
  return base === undefined ? encodePath(posix.relative(`/${posix.dirname(from)}`, `/${path}`)) : urlAt(base, path);
}

export const schemaTarget =
  (register: Register, block: Block): Target =>
  (syntax) => ({
    path: pipelinePathOf(register, block, ANNOTATED, `schema.${syntax}`),
  });

export const openApiPathOf = (register: Register, block: Block): string =>
  pipelinePathOf(register, block, ANNOTATED, "openapi.yaml");

/** Where the copy of a schema file that is no block's schema is published. Undefined for one that may not be. */
export function copyPathOf({ root, sourcesDir }: Register, path: string): string | undefined {
  if (!isOpenIn([root, sourcesDir], path)) return undefined;
  return `${ANNOTATED}/_files/${relativePath(isInside(root, path) ? root : sourcesDir, path)}`;
}

function importedTarget(imported: ImportedBlock, otherwise: string): Target {
  const [json] = imported.urlsOf(member(imported.entry.schema, "application/json"));
  return (syntax) => ({ url: (syntax === "json" ? json : undefined) ?? schemaUrlsOf(imported)[0] ?? otherwise });
}

/** What stands for a schema file among those that are published. Undefined for a local one that may not be published. */
export async function targetOf(
  register: Register,
  document: ParsedDocument,
  text: string,
): Promise<Target | undefined> {
  const { url, path } = document;
  const owner = annotatedFilesOf(register).ownerOf(document);
  if (owner) return schemaTarget(register, owner);
  const api = path === undefined ? undefined : register.blocks.find(({ openApi }) => openApi === path);
  if (api) return () => ({ path: openApiPathOf(register, api) });
  if (url.startsWith("file:")) {
    const copy = path && copyPathOf(register, path);
    return copy ? () => ({ path: copy }) : undefined;
  }
  const { imports } = register;
  const imported = await (text.startsWith("bblocks:") ? imports.find(identifierIn(text)) : imports.publishing(url));
  if (imported && schemaUrlsOf(imported).includes(url)) return importedTarget(imported, url);
  // An `$id` may have led to the file, or an address that is redirected.
  return () => ({ url: /^https?:/.test(text) ? splitFragment(text)[0] : url });
}

/** Whether a reference means the same in a copy of its file, wherever that stands. */
export function staysAsWritten({ from, to, text }: Reference): boolean {
  const [address] = splitFragment(text);
  if (!to || address === "") return true;
  return to.document === from.document && !isRelative(address) && !address.startsWith("bblocks:");
}

/** The text of a reference in a published file. */
export function referenceTo(
  target: ReturnType<Target>,
  { text, to }: Pick<Reference, "text" | "to">,
  from: string,
  base: string | undefined,
): string {
  const [, written] = splitFragment(text);
  const isAnchor = written !== "" && !written.startsWith("/");
  const isUnchanged = "url" in target && target.url !== "" && text.startsWith(target.url);
  const fragment = isAnchor || !to || isUnchanged ? written : encodePointer(to.pointer);
  return (
    ("url" in target ? withoutSecrets(target.url) : addressOf(target.path, from, base)) + (fragment && `#${fragment}`)
  );
}

function targetInApi(
  register: Register,
  { url, identifier }: OpenApiReference,
  syntax: Syntax,
): ReturnType<Target> | undefined {
  const block = identifier === undefined ? undefined : blockIdentified(register.blocks, identifier);
  const file = url?.startsWith("file:") ? register.store.pathOf(url) : undefined;
  if (block && hasSchema(block) && (file === undefined || file !== block.openApi))
    return schemaTarget(register, block)(syntax);
  if (block?.openApi !== undefined)
    return isUrl(block.openApi) ? { url: block.openApi } : { path: openApiPathOf(register, block) };
  if (file === undefined) return url === undefined ? undefined : { url };
  return { path: publishedPathOf(register, file) ?? register.store.nameOf(file) };
}

/** Changes the references of an OpenAPI document, or the stray ones of a schema, to lead to published files. */
export function withPublished(
  register: Register,
  copy: Json,
  references: OpenApiReference[],
  { path, base, syntax = "yaml" }: { path: string; base: string | undefined; syntax?: Syntax },
): Json {
  for (const reference of references) {
    const target = targetInApi(register, reference, syntax);
    const holder = valueAt(copy, reference.pointer.slice(0, reference.pointer.lastIndexOf("/")));
    if (!target || !isObject(holder)) continue;
    delete holder[BLOCK_REF];
    holder.$ref = referenceTo(target, reference, path, base);
  }
  return copy;
}
