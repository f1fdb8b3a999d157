import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { BblocksError, error } from "../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../diagnostics/place.js";
import { didYouMean, nearest } from "../diagnostics/suggest.js";
import type { SchemaLoader } from "../schema/link/loader.js";
import { encodePath, relativePath } from "../source/paths.js";
import { isFile, isFolder, nearestPath } from "../source/read-file.js";
import type { DocumentStore } from "../source/store.js";
import { type Block, generatedPathsOf, hasSchema } from "./block.js";
import { type Imports, schemaUrlsOf } from "./imports.js";

/** The URL under which a block's schema is linked. One that lies elsewhere has a stand-in that refers to it. */
export function entryUrlOf(block: Block): string {
  return pathToFileURL(block.schemaPath ?? join(block.dir, "bblock.json")).href + (block.schemaPath ? "" : "?schema");
}

/** A schema that only refers to another, for a reference that stands at `pointer` in a file that is no schema. */
export function standInFor(document: ParsedDocument, pointer: string, url: string, $ref: string): ParsedDocument {
  const place: ParsedDocument["place"] = (_, part) => document.place(pointer, part);
  return { ...document, url, value: { $ref }, place, span: () => undefined };
}

/** Gives the linker the files of a register, of its mapped URLs and of its imports. */
export class RegisterLoader implements SchemaLoader {
  private readonly standIns = new Map<string, ParsedDocument>();
  private readonly sourceOfCopy = new Map<string, string>();
  private readonly byIdentifier = new Map<string, Block>();
  private readonly presence = new Map<string, ReturnType<SchemaLoader["probe"]>>();
  private readonly loaded = new Map<string, Promise<ParsedDocument>>();

  constructor(
    private readonly store: DocumentStore,
    private readonly blocks: readonly Block[],
    private readonly imports: Imports,
  ) {
    for (const block of blocks) {
      this.byIdentifier.set(block.identifier, block);
      if (block.schemaUrl) {
        const url = entryUrlOf(block);
        this.standIns.set(url, standInFor(block.metadataDocument as ParsedDocument, "/schema", url, block.schemaUrl));
      }
      if (block.schemaPath) this.sourceOfCopy.set(generatedPathsOf(block).json, block.schemaPath);
    }
  }

  /** A generated `<name>Schema.json` may be stale or missing, so a reference to it means its source. */
  private pathOf(url: string): string | undefined {
    const path = this.store.pathOf(url);
    return path !== undefined && url.startsWith("file:") ? (this.sourceOfCopy.get(path) ?? path) : path;
  }

  load(url: string): Promise<ParsedDocument> {
    let document = this.loaded.get(url);
    if (!document) {
      const standIn = this.standIns.get(url);
      document = standIn
        ? Promise.resolve(standIn)
        : this.store.load(url.startsWith("file:") ? (this.pathOf(url) ?? url) : url);
      this.loaded.set(url, document);
    }
    return document;
  }

  probe(url: string): ReturnType<SchemaLoader["probe"]> {
    let presence = this.presence.get(url);
    if (!presence) {
      const path = this.pathOf(url);
      if (path !== undefined) presence = isFile(path) ? "present" : "absent";
      else presence = /^https?:/.test(url) ? "remote" : "nowhere";
      this.presence.set(url, presence);
    }
    return presence;
  }

  explainAbsence(url: string): { cause: string; meant?: string } {
    const path = this.pathOf(url) as string;
    const name = this.store.nameOf(path);
    const urlOf = (other: string): string =>
      url.startsWith("file:")
        ? pathToFileURL(other).href
        : new URL(encodePath(relativePath(join(path, ".."), other)), url).href;
    if (isFolder(path)) {
      const inside = join(path, "schema.yaml");
      return { cause: `${name} is a folder, not a file`, meant: isFile(inside) ? urlOf(inside) : undefined };
    }
    const near = nearestPath(path);
    if (near !== undefined && isFile(near)) {
      let cause = `${name} does not exist`;
      if (near.toLowerCase() === path.toLowerCase())
        cause += `; its letter case differs from ${this.store.nameOf(near)}`;
      return { cause, meant: urlOf(near) };
    }
    // A wrong number of "../", or a block that has moved.
    const ending = name.split("/").slice(-2).join("/");
    const [moved, another] = this.blocks.filter(
      (it) => it.schemaPath && this.store.nameOf(it.schemaPath).endsWith(`/${ending}`),
    );
    const meant = moved?.schemaPath && !another && url.startsWith("file:") ? urlOf(moved.schemaPath) : undefined;
    return { cause: `${name} does not exist`, meant };
  }

  async locateBlock(identifier: string): Promise<string> {
    const refuse = (cause: string, hint?: string): never => {
      throw new BblocksError(error("ref-unresolved", cause, { hint }));
    };
    const local = this.byIdentifier.get(identifier);
    if (local) return hasSchema(local) ? entryUrlOf(local) : refuse(`the block ${local.path} has no schema`);
    const imported = await this.imports.find(identifier);
    if (imported) {
      const urls = schemaUrlsOf(imported);
      return urls.find((url) => this.probe(url) === "present") ?? urls[0] ?? refuse("that block has no schema");
    }
    const { failures, identifiers } = this.imports;
    const unread = failures.map(({ file, message }) => `; ${file} ${message}`).join("");
    const meant = nearest(identifier, [...this.byIdentifier.keys(), ...identifiers]);
    const hint = didYouMean(meant && `bblocks://${meant}`) ?? failures[0]?.hint;
    return refuse(`no block of this register or its imports has that identifier${unread}`, hint);
  }

  knownSchemas(): readonly string[] {
    return this.blocks.filter(({ schemaPath }) => schemaPath).map(entryUrlOf);
  }
}
