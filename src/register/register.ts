import { dirname } from "node:path";
import { cached } from "../cache.js";
import { BblocksError, type Diagnostic, distinct, error, isError, throwOnErrors } from "../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../diagnostics/place.js";
import {
  type LinkedSchema,
  Linker,
  type LinkResult,
  type ReadOptions,
  tolerateUnresolved,
} from "../schema/link/linker.js";
import type { DocumentStore } from "../source/store.js";
import { type Block, hasSchema, type LinkedBlock } from "./block.js";
import type { Discovery } from "./discover-blocks.js";
import { filterBlocks, findBlock } from "./find-block.js";
import { Imports } from "./imports.js";
import { OwnAddresses } from "./own-addresses.js";
import { entryUrlOf, RegisterLoader } from "./schema-loader.js";
import type { Settings } from "./settings.js";

export interface RegisterParts {
  sourcesDir: string;
  store: DocumentStore;
  config: ParsedDocument | undefined;
  settings: Settings;
  discovery: Discovery;
  warnings: Diagnostic[];
  /** Where this run publishes the register, if it is told. */
  baseUrl?: string;
}

export interface LinkOptions {
  /** Go on with a warning where a reference cannot be followed, and leave that `$ref` in place. */
  allowUnresolved?: boolean;
}

/** A watch opens the register anew for each run, with the same store. */
const lastLinkers = new WeakMap<DocumentStore, Linker>();

/** A register as it was when it was opened: its settings, its blocks, and their one reference graph. */
export class Register {
  /** Absolute, as is `sourcesDir`. */
  readonly root: string;
  readonly sourcesDir: string;
  readonly store: DocumentStore;
  readonly config: ParsedDocument | undefined;
  readonly settings: Settings;
  /** In the order of their paths. */
  readonly blocks: readonly Block[];
  readonly imports: Imports;
  readonly ownAddresses: OwnAddresses;
  private readonly loader: RegisterLoader;
  private readonly linker: Linker;
  private readonly linked = new Map<Block, Promise<LinkResult>>();
  /** The blocks by their folders, and then by each path that has been asked for. */
  private readonly byPath: Map<string, Block | undefined>;

  constructor(private readonly parts: RegisterParts) {
    this.root = parts.store.root;
    this.sourcesDir = parts.sourcesDir;
    this.store = parts.store;
    this.config = parts.config;
    this.settings = parts.settings;
    this.blocks = parts.discovery.blocks;
    this.imports = new Imports(this.settings.imports, this.store);
    this.ownAddresses = new OwnAddresses(this, parts.baseUrl);
    this.loader = new RegisterLoader(this);
    this.linker = new Linker(this.loader, lastLinkers.get(this.store));
    lastLinkers.set(this.store, this.linker);
    this.byPath = new Map(this.blocks.map((block) => [block.dir, block]));
  }

  /** What concerns no one block, such as an unknown setting or a stale cached copy. Read it last. */
  get warnings(): Diagnostic[] {
    return [...this.parts.warnings, ...this.store.warnings, ...this.attributed(this.store.flaws)];
  }

  /** The same object for the runs of a watch that share schema nodes. */
  get cacheKey(): object {
    return this.linker.cacheKey;
  }

  /** Every folder under the sources folder, and that folder itself. */
  get folders(): readonly string[] {
    return this.parts.discovery.folders;
  }

  /** The block that `NAME` means. Throws where there is none, or several. */
  find(name: string): Block {
    return findBlock(this.blocks, name, [process.cwd(), this.root, this.sourcesDir]);
  }

  /** The blocks that `--filter` keeps, or all. Throws where it keeps none, or a folder cannot be listed. */
  select(filter?: string): Block[] {
    if (filter) return filterBlocks(this.blocks, filter);
    throwOnErrors(this.parts.discovery.faults);
    return [...this.blocks];
  }

  /** The innermost block in whose folder a path lies. */
  blockAt(path: string): Block | undefined {
    return cached(this.byPath, path, () => (dirname(path) === path ? undefined : this.blockAt(dirname(path))));
  }

  /** The block of this register that a linked file belongs to. */
  blockOf({ path }: ParsedDocument): Block | undefined {
    const block = path === undefined ? undefined : this.blockAt(path);
    // A block at the sources' root does not own the loose files that all blocks share.
    return block?.path === "." && dirname(path as string) !== block.dir && path !== block.schemaPath
      ? undefined
      : block;
  }

  /** The URL that `bblocks://identifier` means: the block's schema, or else its OpenAPI document. Throws where none. */
  urlOfBlock(identifier: string): Promise<string> {
    return this.loader.locateBlock(identifier);
  }

  /** A block's schema with the faults of all that it reaches, and of its `bblock.json`. Never throws for those. */
  link(block: Block): Promise<LinkResult> {
    return cached(this.linked, block, () => this.linkAnew(block));
  }

  /** Like `link`, for any schema file or made-up document. */
  async linkFile(entry: string | ParsedDocument, { nullable }: ReadOptions = {}): Promise<LinkResult> {
    const result = await this.linker.link(entry, { nullable: nullable ?? this.settings.nullable });
    return { ...result, diagnostics: this.attributed(result.diagnostics) };
  }

  /** Like `linkOne`, for any schema file or made-up document. */
  async linkOneFile(
    entry: string | ParsedDocument,
    { allowUnresolved }: LinkOptions = {},
  ): Promise<{ schema: LinkedSchema; diagnostics: Diagnostic[] }> {
    const { schema, diagnostics: found } = await this.linkFile(entry);
    const diagnostics = allowUnresolved && schema ? tolerateUnresolved(found) : found;
    throwOnErrors(diagnostics);
    return { schema: schema as LinkedSchema, diagnostics };
  }

  private async linkAnew(block: Block): Promise<LinkResult> {
    const result = hasSchema(block)
      ? await this.linker.link(entryUrlOf(block), this.settings)
      : { references: [], diagnostics: [] };
    return {
      ...result,
      diagnostics: this.attributed([...block.faults, ...block.warnings, ...result.diagnostics], block),
    };
  }

  /** Gives each diagnostic the block in whose folder its file lies, or else `fallback`. */
  attributed(diagnostics: Diagnostic[], fallback?: Block): Diagnostic[] {
    return diagnostics.map((diagnostic) => {
      const home = diagnostic.file === undefined ? undefined : this.blockAt(this.store.pathNamed(diagnostic.file));
      return { ...diagnostic, block: diagnostic.block ?? (home ?? fallback)?.path };
    });
  }

  /** Links the blocks that have a schema. Throws one error with every fault of them all; else gives the warnings. */
  async linkAll(
    blocks: readonly Block[],
    { allowUnresolved }: LinkOptions = {},
  ): Promise<{ linked: LinkedBlock[]; diagnostics: Diagnostic[] }> {
    const results = await Promise.all(blocks.map((block) => this.link(block)));
    const found = distinct(results.flatMap(({ diagnostics }) => diagnostics));
    const diagnostics = allowUnresolved ? tolerateUnresolved(found) : found;
    if (diagnostics.some(isError)) throw new BblocksError([...this.warnings, ...diagnostics]);
    const linked = results.flatMap(({ schema }, index) => (schema ? { block: blocks[index] as Block, schema } : []));
    return { linked, diagnostics };
  }

  /** Like `linkAll`, for one block that has to have a schema. */
  async linkOne(block: Block, options: LinkOptions = {}): Promise<LinkedBlock & { diagnostics: Diagnostic[] }> {
    const { linked, diagnostics } = await this.linkAll([block], options);
    if (linked[0]) return { ...linked[0], diagnostics };
    const details = { file: this.store.nameOf(block.dir), block: block.path };
    throw new BblocksError(error("file-missing", "this block has no schema.yaml or schema.json", details));
  }

  /** The other blocks of this register that a block's own files refer to. */
  async uses(block: Block): Promise<Block[]> {
    const { references } = await this.link(block);
    const own = references.filter(({ from }) => (this.blockOf(from.document) ?? block) === block);
    return this.others(
      block,
      own.flatMap(({ to }) => to?.document ?? []),
    );
  }

  /** The other blocks of this register that a block's schema reaches, through any number of references. */
  async reaches(block: Block): Promise<Block[]> {
    const { references } = await this.link(block);
    return this.others(
      block,
      references.flatMap(({ to }) => to?.document ?? []),
    );
  }

  private others(block: Block, documents: ParsedDocument[]): Block[] {
    const blocks = [...new Set(documents)].flatMap((document) => this.blockOf(document) ?? []);
    return [...new Set(blocks)].filter((other) => other !== block);
  }
}
