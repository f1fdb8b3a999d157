import { type Diagnostic, diagnosticsOf, distinct } from "../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../diagnostics/place.js";
import { valueAt } from "../json/pointer.js";
import type { Json, JsonObject } from "../json/value.js";
import type { ContextSource } from "../rdf/jsonld/contexts.js";
import type { Origin } from "../schema/node.js";
import type { Block } from "./block.js";
import { ContextLoader } from "./context-loader.js";
import { annotateSchema } from "./contexts/annotate.js";
import { type Annotated, assembleTerms } from "./contexts/assemble.js";
import { inlineContexts } from "./contexts/inline.js";
import { tidyContext } from "./contexts/tidy.js";
import { readContexts, type WrittenContexts } from "./contexts/written.js";
import { foreignContextOf, ownFilesOf } from "./lineage.js";
import type { Register } from "./register.js";

/** A schema file with its block's context written into it. */
export interface AnnotatedFile extends Origin {
  /** In place of `document.value`. `pointer` is that of the block's schema in it. */
  value: Json;
  diagnostics: Diagnostic[];
}

export interface BlockContext {
  /** What `@context` holds. It names no other file. Missing where the block has no terms. */
  context?: JsonObject;
  /** With an error among them, some terms are missing. */
  diagnostics: Diagnostic[];
}

function once<K, V>(known: Map<K, V>, key: K, make: () => V): V {
  if (!known.has(key)) known.set(key, make());
  return known.get(key) as V;
}

class Contexts {
  private readonly loader: ContextSource;
  private readonly files = new Map<ParsedDocument, Promise<AnnotatedFile>>();
  private readonly written = new Map<Block, Promise<WrittenContexts>>();
  private readonly assembled = new Map<Block, Promise<BlockContext>>();

  constructor(private readonly register: Register) {
    this.loader = new ContextLoader(register, true);
  }

  /** Where a block's schema is written: behind the stand-in, for one that `bblock.json` gives by its address. */
  private async sourceOf(block: Block): Promise<Origin | undefined> {
    const { schema, references } = await this.register.link(block);
    if (!schema) return undefined;
    const { document } = schema;
    const isStandIn = block.schemaUrl !== undefined && Object.keys(document.value ?? {}).join() === "$ref";
    return (isStandIn && references.find(({ from }) => from.document === document)?.to) || { document, pointer: "" };
  }

  writtenOf(block: Block): Promise<WrittenContexts> {
    return once(this.written, block, async () => {
      const { context } = ownFilesOf(this.register, block);
      return readContexts(this.register, context, (await this.sourceOf(block))?.document, block);
    });
  }

  fileOf(document: ParsedDocument): Promise<AnnotatedFile> {
    return once(this.files, document, async () => {
      const { register } = this;
      const block = register.blockOf(document);
      let source: Origin = { document, pointer: "" };
      let written: WrittenContexts | undefined;
      if (!block) written = await readContexts(register, await foreignContextOf(register, document), document);
      else if ((await register.link(block)).schema?.document.url === document.url) {
        if (block.schemaUrl !== undefined) source = (await this.sourceOf(block)) as Origin;
        written = await this.writtenOf(block);
      }
      const diagnostics = [...(written?.diagnostics ?? [])];
      if (!written?.contexts.length) return { ...source, value: source.document.value, diagnostics };
      const context = await inlineContexts(written.contexts, this.loader, diagnostics);
      return { ...source, value: annotateSchema(source.document.value, context, source.pointer), diagnostics };
    });
  }

  contextOf(block: Block): Promise<BlockContext> {
    return once(this.assembled, block, async () => {
      const diagnostics: Diagnostic[] = [];
      try {
        const { terms, prefixes } = await this.termsOf(block, diagnostics);
        return { context: tidyContext(terms, prefixes), diagnostics: distinct(diagnostics) };
      } catch (thrown) {
        const file = this.register.store.nameOf(block.schemaPath ?? block.dir);
        return { diagnostics: [...diagnostics, ...diagnosticsOf(thrown).map((fault) => ({ file, ...fault }))] };
      }
    });
  }

  private async termsOf(block: Block, diagnostics: Diagnostic[]): Promise<ReturnType<typeof assembleTerms>> {
    const { schema } = await this.register.link(block);
    if (!schema) {
      const written = await this.writtenOf(block);
      diagnostics.push(...written.diagnostics);
      const file = annotateSchema({}, await inlineContexts(written.contexts, this.loader, diagnostics));
      return assembleTerms({ schema: file, file }, () => undefined);
    }
    const files = new Map<ParsedDocument, AnnotatedFile>();
    for (const document of schema.documents) files.set(document, await this.fileOf(document));
    // A file that a block gives by its address has that block's context, however it is reached.
    for (const [key, file] of [...files].reverse()) if (key !== file.document) files.set(file.document, file);
    for (const file of files.values()) diagnostics.push(...file.diagnostics);
    const at = ({ document, pointer }: Origin): Annotated => {
      const { value = document.value, pointer: start = "", document: source } = files.get(document) ?? {};
      return { schema: valueAt(value, source === document ? pointer : start + pointer), file: value };
    };
    const targets = new Map<Json | undefined, Origin>();
    for (const { from, to } of schema.references) {
      if (!to || (files.get(from.document)?.document ?? from.document) !== from.document) continue;
      targets.set(at({ ...from, pointer: from.pointer.slice(0, from.pointer.lastIndexOf("/")) }).schema, to);
    }
    return assembleTerms(at({ document: schema.document, pointer: "" }), (holder) => {
      const target = targets.get(holder);
      return target && at(target);
    });
  }
}

const known = new WeakMap<Register, Contexts>();

function contextsIn(register: Register): Contexts {
  const contexts = known.get(register) ?? new Contexts(register);
  known.set(register, contexts);
  return contexts;
}

/** A block's `context.jsonld` or `ldContext`, then the file that its schema's `x-jsonld-context` names. */
export function ownContextOf(register: Register, block: Block): Promise<WrittenContexts> {
  return contextsIn(register).writtenOf(block);
}

/** The schema of a linked block, annotated with the block's own context. Its value may be shared: change a copy. */
export function annotatedFileOf(register: Register, schema: ParsedDocument): Promise<AnnotatedFile> {
  return contextsIn(register).fileOf(schema);
}

/**
 * The one context of a block's documents, assembled as the OGC pipeline does it from the annotations of its schema
 * and of all that it refers to. A block without a schema has its own context. Never throws for a fault in the input.
 */
export function contextOf(register: Register, block: Block): Promise<BlockContext> {
  return contextsIn(register).contextOf(block);
}
