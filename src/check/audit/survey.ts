import { pathToFileURL } from "node:url";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { entriesOf, isObject } from "../../json/value.js";
import type { Block } from "../../register/block.js";
import { requiredUris } from "../../register/conformance.js";
import { ownContextOf } from "../../register/context.js";
import { examplesOf } from "../../register/examples/index.js";
import { RecordContextLoader } from "../../register/record-context-loader.js";
import type { Register } from "../../register/register.js";
import type { Reference } from "../../schema/link/linker.js";
import { decodeUriPart, resolveUri, splitFragment } from "../../schema/link/uri.js";
import { faultsOf } from "./faults-of.js";

/** A pointer into a file that something refers to. */
export interface Use {
  pointer: string;
  /** Where the reference stands, if that is in the same file. */
  from?: string;
}

/** What a rule has to know of the whole register to check one block. */
export class Survey {
  /** Whether its schemas describe JSON-LD: they have `@type`, `@id` or `@context`, or a context names schema.org. */
  describesJsonLd = false;
  /** Whether any block has a JSON-LD context. */
  hasContexts = false;
  /** The namespace that the first context to declare a prefix gives it. */
  readonly namespaces = new Map<string, string>();
  /** The URIs that some schema requires, and whether that schema is the register's own. */
  readonly conformanceUris = new Map<string, boolean>();
  /** The local files that are read as schemas or examples. */
  readonly sources = new Set<string>();
  private readonly uses = new Map<string, Map<string, Use>>();

  /** @param contexts reads the contexts that examples name, from the map or the cache only */
  private constructor(readonly contexts: RecordContextLoader) {}

  static async of(register: Register): Promise<Survey> {
    const survey = new Survey(new RecordContextLoader(register, false));
    // Side by side, for the sake of schemas that have to be fetched.
    await Promise.all(register.blocks.map((block) => register.link(block)));
    for (const block of register.blocks) {
      // What stops this is reported when the block itself is audited.
      await survey.addBlock(register, block).catch((thrown) => faultsOf(thrown, register, block));
    }
    return survey;
  }

  referencesTo({ url }: ParsedDocument): Use[] {
    return [...(this.uses.get(url)?.values() ?? [])];
  }

  private async addBlock(register: Register, block: Block): Promise<void> {
    const { references, schema } = await register.link(block);
    for (const reference of references) this.addReference(reference);
    this.describesJsonLd ||= /["']@(type|id|context)["']\s*:/.test(schema?.document.text ?? "");
    for (const { value } of (await ownContextOf(register, block)).contexts) this.addContext(value);
    if (block.schemaPath) this.sources.add(block.schemaPath);
    for (const { source, schemaRef } of examplesOf(register, block).examples) {
      if (source) this.sources.add(source.location);
      if (schemaRef && block.schemaPath) this.addAsWritten(schemaRef, pathToFileURL(block.schemaPath).href);
    }
    for (const { uri, node } of schema ? requiredUris(register, schema.root) : []) {
      const isLocal = node.origin.document.url.startsWith("file:");
      this.conformanceUris.set(uri, isLocal && this.conformanceUris.get(uri) !== false);
    }
  }

  private add(url: string, use: Use): void {
    const known = this.uses.get(url) ?? new Map<string, Use>();
    this.uses.set(url, known.set(`${use.pointer} ${use.from}`, use));
  }

  private addAsWritten(text: string, base: string, from?: string): void {
    const url = resolveUri(text, base);
    if (url) this.add(url, { pointer: decodeUriPart(splitFragment(text)[1]), from: url === base ? from : undefined });
  }

  private addReference({ from, to, text }: Reference): void {
    if (to?.document.path) this.sources.add(to.document.path);
    if (to && to.pointer !== "") {
      this.add(to.document.url, {
        pointer: to.pointer,
        from: from.document === to.document ? from.pointer : undefined,
      });
    }
    // A pointer may lead through a definition and on, by its `$ref`, to somewhere else.
    if (text.includes("#/") && !(to && text.endsWith(`#${to.pointer}`)))
      this.addAsWritten(text, from.document.url, from.pointer);
  }

  private addContext(context: ParsedDocument["value"]): void {
    this.hasContexts = true;
    for (const part of [context].flat()) {
      for (const [name, iri] of isObject(part) ? entriesOf(part) : [["", part] as const]) {
        if (typeof iri !== "string") continue;
        this.describesJsonLd ||= /^https?:\/\/schema\.org\/?$/.test(iri);
        if (/^https?:.*[/#]$/.test(iri) && !this.namespaces.has(name)) this.namespaces.set(name, iri);
      }
    }
  }
}
