import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { cached } from "../cache.js";
import { BblocksError, type Diagnostic, error } from "../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../diagnostics/place.js";
import { didYouMean, nearest } from "../diagnostics/suggest.js";
import { Linker, type ReadOptions } from "../schema/link/linker.js";
import { type SchemaLoader, writtenFileOf } from "../schema/link/loader.js";
import { asWarning, takeFlaws } from "../source/parse.js";
import { encodePath, isInside, relativePath } from "../source/paths.js";
import { isFile, isFolder, listFolder, nearestPath } from "../source/read-file.js";
import { type DocumentStore, isUrl } from "../source/store.js";
import { NoSuchFile } from "../source/wanted.js";
import { type Block, blockIdentified, hasSchema, isComposed } from "./block.js";
import { BlockSchemas, entryPathOf, entryUrlOf } from "./block-schemas.js";
import { madeUpFor } from "./compose/made-up.js";
import { type Imports, schemaUrlsOf } from "./imports.js";
import { findRoot } from "./locate.js";
import { closestOf, MovedBlocks } from "./moved-blocks.js";
import type { OwnAddresses } from "./own-addresses.js";
import { SCHEMA } from "./wanted.js";

export { entryUrlOf };

/** A schema that only refers to another, for a reference that stands at `pointer` in a file that is no schema. */
export function standInFor(document: ParsedDocument, pointer: string, url: string, $ref: string): ParsedDocument {
  return madeUpFor(document, pointer, url, { $ref });
}

interface RegisterFiles {
  store: DocumentStore;
  sourcesDir: string;
  blocks: readonly Block[];
  imports: Imports;
  ownAddresses: OwnAddresses;
  settings: ReadOptions;
}

/** Gives the linker the files of a register, of its mapped URLs and of its imports. */
export class RegisterLoader implements SchemaLoader {
  private readonly store: DocumentStore;
  private readonly blocks: readonly Block[];
  private readonly schemas: BlockSchemas;
  private readonly moved: MovedBlocks;
  private readonly sourceOfCopy = new Map<string, string>();
  private readonly presence = new Map<string, ReturnType<SchemaLoader["probe"]>>();
  private readonly loaded = new Map<string, Promise<ParsedDocument>>();
  private readonly composingFaults = new Map<ParsedDocument, Diagnostic[]>();

  /** @param unextended blocks whose extension points are left out, since their base may lead back to them */
  constructor(
    private readonly register: RegisterFiles,
    unextended: readonly Block[] = [],
  ) {
    this.store = register.store;
    this.blocks = register.blocks;
    this.moved = new MovedBlocks(this.store, (path) => isFile(path) || this.sourceOfCopy.has(path));
    const linkerWithout = (block: Block) => {
      const linker = new Linker(new RegisterLoader(register, [...unextended, block]));
      return (entry: ParsedDocument) => linker.link(entry, register.settings);
    };
    this.schemas = new BlockSchemas(this.store, this.blocks, linkerWithout, unextended);
    for (const block of this.blocks) {
      if (!block.schemaPath && !isComposed(block)) continue;
      // Only by its usual name: a file that differs in letter case and is referred to may be somebody's own schema.
      this.sourceOfCopy.set(join(block.dir, `${block.name}Schema.json`), entryUrlOf(block));
      if (block.extensionPoints && dirname(block.schemaPath ?? "") === block.dir) {
        this.sourceOfCopy.set(block.schemaPath as string, entryUrlOf(block));
      }
    }
  }

  /** One URL for each local file. A generated `<name>Schema.json` may be stale or missing, so it means its source. */
  private sourceOf(given: string): string {
    const url = this.register.ownAddresses.sourceOf(given) ?? given;
    const path = url.startsWith("file:") && !url.endsWith("?schema") ? this.store.pathOf(url) : undefined;
    return path === undefined ? url : (this.sourceOfCopy.get(path) ?? pathToFileURL(path).href);
  }

  private pathOf(url: string): string | undefined {
    return this.store.pathOf(this.sourceOf(url));
  }

  load(url: string): Promise<ParsedDocument> {
    return cached(this.loaded, url, () => this.loadAnew(this.sourceOf(url)));
  }

  private async loadAnew(url: string): Promise<ParsedDocument> {
    // The register's own address may be mapped to its folder.
    const mapped = url.startsWith("file:") ? undefined : this.store.pathOf(url);
    const composing = this.schemas.at(mapped ? pathToFileURL(mapped).href : url);
    if (!composing) return this.store.load(url, { wanted: SCHEMA });
    const { document, faults } = await composing;
    this.composingFaults.set(document, faults);
    return document;
  }

  /** In the register's own schemas, a duplicate key that loses a constraint stays an error. */
  faultsOf(document: ParsedDocument): Diagnostic[] {
    const flaws = takeFlaws(writtenFileOf(document));
    const reported = flaws.length > 0 && !this.isOwn(document) ? flaws.map(asWarning) : flaws;
    return [...reported, ...(this.composingFaults.get(document) ?? [])];
  }

  isForeign(document: ParsedDocument): boolean {
    return (document.path !== undefined || /^https?:/.test(document.url)) && !this.isOwn(document);
  }

  private isOwn({ url, path }: ParsedDocument): boolean {
    if (path === undefined) return false;
    if (isInside(this.register.sourcesDir, path)) return true;
    return url.startsWith("file:") && (findRoot(dirname(path)) ?? this.store.root) === this.store.root;
  }

  probe(url: string): ReturnType<SchemaLoader["probe"]> {
    return cached(this.presence, url, () => {
      const path = this.pathOf(url);
      if (path === undefined) return /^https?:/.test(url) ? "remote" : "nowhere";
      this.store.sought.add(path);
      return isFile(path) ? "present" : "absent";
    });
  }

  explainAbsence(url: string): { cause: string; meant?: string } {
    const path = this.pathOf(url) as string;
    const name = this.store.nameAs(url, path);
    const urlOf = (other: string): string =>
      url.startsWith("file:")
        ? pathToFileURL(other).href
        : new URL(encodePath(relativePath(join(path, ".."), other)), url).href;
    if (isFolder(path)) {
      const inside = join(path, "schema.yaml");
      return { cause: `${name} is a folder, not a file`, meant: isFile(inside) ? urlOf(inside) : undefined };
    }
    const near = nearestPath(path);
    const slip = near !== undefined && isFile(near) ? near : undefined;
    if (slip?.toLowerCase() === path.toLowerCase())
      return {
        cause: `${name} does not exist; its letter case differs from ${this.store.nameAs(urlOf(slip), slip)}`,
        meant: urlOf(slip),
      };
    // A wrong number of "../", or a block that has moved. In a folder that exists, a slip of the pen is likelier.
    const meant =
      (isFolder(dirname(path)) ? slip : undefined) ?? this.moved.onDisk(path) ?? this.ownNamesake(url, name) ?? slip;
    return { cause: `${name} does not exist`, meant: meant && urlOf(meant) };
  }

  /** The schema of the one block of this register whose path ends like that of a local file. */
  private ownNamesake(url: string, name: string): string | undefined {
    const ending = `/${name.split("/").slice(-2).join("/")}`;
    const [first, another] = this.blocks.filter(
      (it) => it.schemaPath && this.store.nameOf(it.schemaPath).endsWith(ending),
    );
    return another || !url.startsWith("file:") ? undefined : first?.schemaPath;
  }

  async findMoved(url: string): Promise<string | undefined> {
    const isAbsent = await this.load(url).then(
      () => false,
      (thrown) => thrown instanceof NoSuchFile,
    );
    return isAbsent ? this.moved.onServer(url) : undefined;
  }

  async locateBlock(identifier: string): Promise<string> {
    const refuse = (cause: string, hint?: string): never => {
      throw new BblocksError(error("ref-unresolved", cause, { hint }));
    };
    const { imports } = this.register;
    const local = blockIdentified(this.blocks, identifier);
    if (local && hasSchema(local)) return entryUrlOf(local);
    if (local?.openApi) return isUrl(local.openApi) ? local.openApi : pathToFileURL(local.openApi).href;
    if (local) return refuse(`the block ${local.path} has no schema`);
    const imported = await imports.find(identifier);
    if (imported) {
      const urls = schemaUrlsOf(imported);
      return urls.find((url) => this.probe(url) === "present") ?? urls[0] ?? refuse("that block has no schema");
    }
    const { failures, identifiers } = imports;
    const unread = failures.map(({ file, message }) => `; ${file} ${message}`).join("");
    const known = [...this.blocks.map((it) => it.identifier), ...identifiers];
    const namesakes = known.filter((it) => it.split(".").at(-1) === identifier.split(".").at(-1));
    const meant = closestOf(identifier, namesakes, ".") ?? nearest(identifier, known);
    const hint = didYouMean(meant && `bblocks://${meant}`) ?? failures[0]?.hint;
    return refuse(`no block of this register or its imports has that identifier${unread}`, hint);
  }

  knownSchemas(near?: ParsedDocument): readonly string[] {
    const names = near?.path === undefined ? [] : listFolder(dirname(near.path));
    // A generated file has the `$id` of its source.
    const beside = names.filter((name) => /(?<!Schema)\.json$|\.ya?ml$/.test(name));
    return [
      ...this.blocks.filter(entryPathOf).map(entryUrlOf),
      ...beside.map((name) => new URL(encodePath(name), near?.url).href),
    ];
  }
}
