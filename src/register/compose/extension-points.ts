import { type Diagnostic, isError, warning } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { joinPointer } from "../../json/pointer.js";
import { type JsonObject, objectFrom } from "../../json/value.js";
import { keywordOf } from "../../schema/keywords.js";
import { OUTPUT_DIALECT } from "../../schema/link/dialect.js";
import type { LinkResult } from "../../schema/link/linker.js";
import { encodePointer, identifierIn, isRelative, relativeUri } from "../../schema/link/uri.js";
import type { SchemaNode } from "../../schema/node.js";
import type { Block } from "../block.js";
import { EXTENDED_BASE, EXTENSIONS } from "../declared.js";
import { madeUpFor } from "./made-up.js";
import { Overlay } from "./overlay.js";

/** A register publishes each schema as YAML and as JSON. */
const addressOf = ({ origin: { document, pointer } }: SchemaNode): string =>
  `${document.path ?? document.url}#${pointer}`.replace(/\/schema\.json#/, "/schema.yaml#");

/** A node, and those for which it is only another name. */
function aliasesOf(node: SchemaNode | undefined): SchemaNode[] {
  if (!node) return [];
  const rules = [...node.keywords.keys()].filter((name) => !keywordOf(name).annotation);
  const [only, another] = node.list("allOf");
  return [node, ...aliasesOf(rules.length !== 1 || another ? undefined : (node.ref ?? only))];
}

/** The schema of a block with `extensionPoints`, without the rules that they add. */
export function baseAlone(block: Block, url: string): ParsedDocument {
  const value = { allOf: [{ $ref: `bblocks://${block.extensionPoints?.base}` }] };
  return madeUpFor(block.metadataDocument as ParsedDocument, EXTENDED_BASE, url, value);
}

/**
 * The schema of a block with `extensionPoints`: its base, in which each reference to one block also means another.
 * @param identifierOf the block whose schema a document is
 */
export async function specialise(
  block: Block,
  url: string,
  link: (entry: ParsedDocument) => Promise<LinkResult>,
  identifierOf: (document: ParsedDocument) => string | undefined,
): Promise<{ document: ParsedDocument; faults: Diagnostic[] }> {
  const { base, extensions } = block.extensionPoints as NonNullable<Block["extensionPoints"]>;
  const metadata = block.metadataDocument as ParsedDocument;
  const plain = baseAlone(block, url);
  const root = (await link(plain)).schema?.root.list("allOf")[0];
  // Whoever links the result meets the base's faults.
  if (!root?.ref) return { document: plain, faults: [] };

  const faults: Diagnostic[] = [];
  if (block.schemaPath ?? block.schemaUrl) {
    const message = "extensionPoints replaces the block's own schema, which is not read";
    const hint = "put those rules into a block of their own, and let it extend this one";
    faults.push(warning("keyword-ignored", message, { ...metadata.place("/extensionPoints"), hint }));
  }
  const sources = new Map<string, string>();
  for (const from of extensions.keys()) {
    const $ref = `bblocks://${identifierIn(from)}`;
    const { schema, diagnostics } = await link(madeUpFor(metadata, joinPointer(EXTENSIONS, from), url, { $ref }));
    faults.push(...diagnostics.filter(isError));
    // A block that is named itself comes before one that is only another name for it.
    for (const [index, node] of aliasesOf(schema?.root.ref).entries()) {
      if (index === 0 || !sources.has(addressOf(node))) sources.set(addressOf(node), from);
    }
  }

  const unmet = new Set(sources.values());
  const overlay = new Overlay(root, {
    extensionOf(target) {
      const from = sources.get(addressOf(target));
      if (from === undefined) return undefined;
      unmet.delete(from);
      const to = extensions.get(from) as string;
      return {
        $ref: `bblocks://${to}`,
        "x-bblocks-extension-source": identifierIn(from),
        "x-bblocks-extension-target": to,
      };
    },
    refTo({ origin: { document, pointer } }) {
      const identifier = identifierOf(document);
      const path = document.url.startsWith("file:") ? relativeUri(url, document.url) : undefined;
      const address = identifier
        ? `bblocks://${identifier}`
        : path && !isRelative(path)
          ? `./${path}`
          : (path ?? document.url);
      return pointer === "" ? address : `${address}#${encodePointer(pointer)}`;
    },
  });
  for (const from of unmet) {
    const message = `the schema of ${base} never refers to ${from}, so this extension has no effect`;
    faults.push(warning("keyword-ignored", message, metadata.place(joinPointer(EXTENSIONS, from))));
  }
  const value: JsonObject = {
    $schema: OUTPUT_DIALECT,
    "x-bblocks-extends": base,
    "x-bblocks-extensions": objectFrom(extensions),
    allOf: [{ $ref: `bblocks://${base}` }, ...(overlay.schema === undefined ? [] : [overlay.schema])],
  };
  if (Object.keys(overlay.definitions).length > 0) value.$defs = overlay.definitions;
  return { document: madeUpFor(metadata, "/extensionPoints", url, value), faults };
}
