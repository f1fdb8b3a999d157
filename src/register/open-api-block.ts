import { cached } from "../cache.js";
import { type Diagnostic, diagnosticsOf, warning } from "../diagnostics/diagnostic.js";
import type { ParsedDocument, Place } from "../diagnostics/place.js";
import { joinPointer } from "../json/pointer.js";
import { isObject, type Json, type JsonObject, keysOf, member } from "../json/value.js";
import { BLOCK_REF } from "../schema/link/dialect.js";
import type { LinkedSchema } from "../schema/link/linker.js";
import { identifierIn, resolveUri, splitFragment } from "../schema/link/uri.js";
import { isUrl } from "../source/store.js";
import { type Block, blockIdentified } from "./block.js";
import { faultsOfReading, requireInRegister } from "./references.js";
import type { Register } from "./register.js";
import { OPENAPI } from "./wanted.js";

export interface OpenApiReference {
  /** Of the `$ref` key, or the `x-bblocks-ref` that replaces it. */
  pointer: string;
  text: string;
  /** Of the file that it leads to, without the fragment. Missing where it names a block that is not found. */
  url?: string;
  /** Of the block that it names, or whose schema or OpenAPI document of this register it leads to. */
  identifier?: string;
}

export interface OpenApiBlock {
  /** Missing where the block has none, or it cannot be read. */
  document?: ParsedDocument;
  /** Those that lead to other files. */
  references: OpenApiReference[];
  diagnostics: Diagnostic[];
}

const HOLDS_DATA = new Set(["example", "value", "default", "enum", "const"]);
const HOLDS_NAMES = /^(properties|\$defs|responses|schemas|parameters|headers|examples|requestBodies|links)$/;

function referencesIn(root: Json): { pointer: string; text: string }[] {
  const found: { pointer: string; text: string }[] = [];
  const path: (string | number)[] = [];
  const visit = (value: Json, hasNames: boolean): void => {
    const isList = Array.isArray(value);
    if (!isList && !isObject(value)) return;
    const refKey = typeof member(value, BLOCK_REF) === "string" ? BLOCK_REF : "$ref";
    for (const key of isList ? value.keys() : keysOf(value)) {
      const item = (value as JsonObject)[key] as Json;
      if (key === refKey && typeof item === "string")
        found.push({ pointer: joinPointer("", ...path, key), text: item });
      else if (typeof item === "object" && (hasNames || !HOLDS_DATA.has(String(key)))) {
        path.push(key);
        visit(item, !hasNames && HOLDS_NAMES.test(String(key)));
        path.pop();
      }
    }
  };
  visit(root, false);
  return found;
}

async function follow(register: Register, document: ParsedDocument, text: string): Promise<Partial<OpenApiReference>> {
  if (text.startsWith("bblocks:")) {
    const named = identifierIn(text);
    const url = await register.urlOfBlock(named);
    return { url, identifier: blockIdentified(register.blocks, named)?.identifier ?? named };
  }
  const url = resolveUri(text, document.url);
  const path = url && register.store.pathOf(register.ownAddresses.sourceOf(url) ?? url);
  const target = path ? register.blocks.find((it) => it.schemaPath === path || it.openApi === path) : undefined;
  return { url, identifier: target?.identifier };
}

async function followAll(register: Register, document: ParsedDocument, except?: Set<string>): Promise<OpenApiBlock> {
  const found: OpenApiBlock = { references: [], diagnostics: [] };
  for (const { pointer, text } of referencesIn(document.value)) {
    if (splitFragment(text)[0] === "" || except?.has(pointer)) continue;
    try {
      found.references.push({ pointer, text, ...(await follow(register, document, text)) });
    } catch (thrown) {
      const [{ message, hint }] = diagnosticsOf(thrown) as [Diagnostic];
      const details = { ...document.place(pointer, "value"), hint };
      found.diagnostics.push(warning("ref-unresolved", `cannot resolve $ref "${text}": ${message}`, details));
      found.references.push({ pointer, text, identifier: identifierIn(text) });
    }
  }
  return found;
}

async function read(register: Register, block: Block): Promise<OpenApiBlock> {
  const found: OpenApiBlock = { references: [], diagnostics: [] };
  const { openApi: location, metadata, metadataDocument } = block;
  if (location === undefined) return found;
  const namedAt = (): Place => (metadataDocument as ParsedDocument).place("/openAPIDocument", "value");
  const file = { location, namedAt: metadata.openAPIDocument ? namedAt : undefined };
  try {
    requireInRegister(register, block, file);
    found.document = await register.ownAddresses.load(location, { wanted: OPENAPI });
  } catch (thrown) {
    return { references: [], diagnostics: register.attributed(faultsOfReading(thrown, file), block) };
  }
  const { references, diagnostics } = await followAll(register, found.document);
  return { ...found, references, diagnostics: register.attributed(diagnostics, block) };
}

/**
 * The references of a schema file that stand outside every subschema, as in an OpenAPI response that is kept as a
 * block's schema. They constrain nothing, but the pipeline publishes them and counts them as dependencies.
 */
export function strayReferencesOf(register: Register, { document, references }: LinkedSchema): Promise<OpenApiBlock> {
  const linked = references.flatMap(({ from }) => (from.document === document ? from.pointer : []));
  return followAll(register, document, new Set(linked));
}

const known = new WeakMap<Block, Promise<OpenApiBlock>>();

/** A block's OpenAPI document, and where its references lead. Never throws for a fault in the input. */
export function openApiOf(register: Register, block: Block): Promise<OpenApiBlock> {
  return cached(known, block, () => read(register, block));
}

/** The blocks that a block's OpenAPI file, or a stray reference in its schema, names. Fetches no OpenAPI file. */
export async function usedByOpenApi(register: Register, block: Block): Promise<string[]> {
  const { schema } = await register.link(block);
  const isLocal = block.openApi !== undefined && !isUrl(block.openApi);
  const found = [isLocal && (await openApiOf(register, block)), schema && (await strayReferencesOf(register, schema))];
  return found.flatMap((it) => (it ? it.references : [])).flatMap(({ identifier }) => identifier ?? []);
}
