import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { cached } from "../cache.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../diagnostics/place.js";
import type { LinkResult } from "../schema/link/linker.js";
import { faultAsSchema } from "../schema/link/no-schema.js";
import { encodePath, relativePath } from "../source/paths.js";
import type { DocumentStore } from "../source/store.js";
import { type Block, hasSchema, isComposed } from "./block.js";
import { extend } from "./compose/extend.js";
import { baseAlone, specialise } from "./compose/extension-points.js";
import { madeUpFor } from "./compose/made-up.js";

/** The file that a block's schema is read as. One that lies elsewhere may serve other blocks too, as it is written. */
export function entryPathOf(block: Block): string | undefined {
  const { schemaPath, dir } = block;
  return schemaPath && (!isComposed(block) || (dirname(schemaPath) === dir && !block.extensionPoints))
    ? schemaPath
    : undefined;
}

/** The URL under which a block's schema is linked. Without a file of its own, it has a stand-in. */
export function entryUrlOf(block: Block): string {
  const path = entryPathOf(block);
  return path ? pathToFileURL(path).href : `${pathToFileURL(join(block.dir, "bblock.json")).href}?schema`;
}

export interface Composed {
  document: ParsedDocument;
  faults: Diagnostic[];
}

/** The schemas of the blocks that are more than one file as it is written. */
export class BlockSchemas {
  private readonly byUrl = new Map<string, Block>();
  private readonly made = new Map<Block, Promise<Composed>>();

  /**
   * @param linkerWithout links with one more block's extension points left out: those that are being worked out
   * @param unextended such blocks
   */
  constructor(
    private readonly store: DocumentStore,
    blocks: readonly Block[],
    private readonly linkerWithout: (block: Block) => (entry: ParsedDocument) => Promise<LinkResult>,
    private readonly unextended: readonly Block[],
  ) {
    for (const block of blocks) if (hasSchema(block)) this.byUrl.set(entryUrlOf(block), block);
  }

  /** Undefined for an ordinary file. */
  at(url: string): Promise<Composed> | undefined {
    const block = this.byUrl.get(url);
    if (!block || !(isComposed(block) || block.schemaUrl)) return undefined;
    return cached(this.made, block, () => this.compose(block, url));
  }

  private async compose(block: Block, url: string): Promise<Composed> {
    const { document, faults } = await this.ownSchemaOf(block, url);
    return { document: block.base ? extend(block, document, url) : (document as ParsedDocument), faults };
  }

  private async ownSchemaOf(block: Block, url: string): Promise<Partial<Composed> & Pick<Composed, "faults">> {
    if (block.extensionPoints) {
      if (this.unextended.includes(block)) return { document: baseAlone(block, url), faults: [] };
      return specialise(block, url, this.linkerWithout(block), (document) => this.byUrl.get(document.url)?.identifier);
    }
    const path = entryPathOf(block);
    if (path) {
      const document = this.store.read(path);
      return { document, faults: [faultAsSchema(document, "whole") ?? []].flat() };
    }
    const $ref = block.schemaUrl ?? (block.schemaPath && encodePath(relativePath(block.dir, block.schemaPath)));
    if (!$ref) return { faults: [] };
    return { document: madeUpFor(block.metadataDocument as ParsedDocument, "/schema", url, { $ref }), faults: [] };
  }
}
