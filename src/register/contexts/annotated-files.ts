import { cached, memoized } from "../../cache.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import type { Json } from "../../json/value.js";
import type { ContextSource } from "../../rdf/jsonld/contexts.js";
import type { Origin } from "../../schema/node.js";
import { type Block, hasSchema, isComposed } from "../block.js";
import { ContextLoader } from "../context-loader.js";
import { foreignContextOf, ownFilesOf } from "../lineage.js";
import type { Register } from "../register.js";
import { entryUrlOf } from "../schema-loader.js";
import { annotateSchema, type LostTerms } from "./annotate.js";
import { type InlinedContext, inlineContexts } from "./inline.js";
import { readContexts, type WrittenContexts } from "./written.js";

export interface AnnotatedFile {
  /** Where the schema is written: behind the stand-in, for one that `bblock.json` gives by its address. */
  source?: Origin;
  /** The source's whole file, with `context` written into it. It may be shared, so change only a copy. */
  value: Json;
  written: WrittenContexts;
  context?: InlinedContext;
  lost?: LostTerms[];
  diagnostics: Diagnostic[];
}

/** Annotates each schema file once, with the context of the block whose schema it is. Never throws for bad input. */
export class AnnotatedFiles {
  private readonly loader: ContextSource;
  private readonly known = new Map<Block | ParsedDocument, Promise<AnnotatedFile>>();
  private readonly owners = new Map<string | undefined, Block>();

  constructor(private readonly register: Register) {
    this.loader = new ContextLoader(register, true);
    for (const block of register.blocks.filter(hasSchema).reverse()) {
      this.owners.set(entryUrlOf(block), block);
      if (block.schemaPath !== undefined) this.owners.set(block.schemaPath, block);
      if (block.schemaUrl !== undefined && !isComposed(block)) this.owners.set(block.schemaUrl, block);
    }
  }

  /** The block of this register whose schema a file is: by its path, a URL mapped to that, or the URL in `bblock.json`. */
  ownerOf({ url, path }: ParsedDocument): Block | undefined {
    return this.owners.get(url) ?? (url.startsWith("file:") ? undefined : this.owners.get(path));
  }

  /** A block without a schema has the empty one annotated. */
  ofBlock(block: Block): Promise<AnnotatedFile> {
    return cached(this.known, block, async () => {
      const { register } = this;
      const { schema, references } = await register.link(block);
      const isStandIn = block.schemaUrl !== undefined && !isComposed(block);
      const behind = isStandIn && references.find(({ from }) => from.document === schema?.document)?.to;
      const source = behind || (schema && { document: schema.document, pointer: "" });
      return this.annotate(
        source,
        await readContexts(register, ownFilesOf(register, block).context, source?.document, block),
      );
    });
  }

  ofDocument(document: ParsedDocument): Promise<AnnotatedFile> {
    const owner = this.ownerOf(document);
    if (owner && entryUrlOf(owner) === document.url) return this.ofBlock(owner);
    return cached(this.known, document, async () => {
      const { register } = this;
      const source = { document, pointer: "" };
      if (owner) return this.annotate(source, (await this.ofBlock(owner)).written);
      // As in the pipeline, a block's other files have only what is written in them.
      if (register.blockOf(document)) return this.annotate(source, { contexts: [], diagnostics: [] });
      return this.annotate(source, await readContexts(register, await foreignContextOf(register, document), document));
    });
  }

  private async annotate(source: Origin | undefined, written: WrittenContexts): Promise<AnnotatedFile> {
    const file = { source, value: source?.document.value ?? {}, written, diagnostics: [...written.diagnostics] };
    if (written.contexts.length === 0) return file;
    const context = await inlineContexts(written.contexts, this.loader, file.diagnostics);
    return { ...file, context, ...annotateSchema(file.value, context, source?.pointer) };
  }
}

export const annotatedFilesOf = memoized((register: Register): AnnotatedFiles => new AnnotatedFiles(register));
