import { basename } from "node:path";
import { cached, groupedBy, memoized } from "../../cache.js";
import { type Diagnostic, diagnosticsOf, warning } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument, TextDocument } from "../../diagnostics/place.js";
import type { Block, LinkedBlock } from "../../register/block.js";
import type { Register } from "../../register/register.js";
import type { LinkedSchema } from "../../schema/link/linker.js";
import type { Shape } from "../../schema/render/shapes.js";
import { encodePath } from "../../source/paths.js";
import type { Content } from "../../source/write-files.js";
import { blockPageOf, publishedPathOf } from "../published-layout.js";
import type { RegisterJson } from "../register-json/generate.js";
import { resolvedShapeOf } from "../render-block.js";
import { liesOpenIn } from "./published-files.js";
import type { Verdicts } from "./verdicts.js";

export interface SiteParts {
  register: Register;
  linked: readonly LinkedBlock[];
  /** The register's files on disk, and the generated ones that stand in their place, by published path. */
  copied: ReadonlyMap<string, string>;
  generated: ReadonlyMap<string, () => Content>;
  /** Where they are known already: the starts of the generated files that are too long for a page. */
  starts?: ReadonlyMap<string, Content>;
  /** By a block's path, the identifiers that it depends on. */
  dependencies: ReadonlyMap<string, string[]>;
  registerJson: RegisterJson;
  verdicts: Verdicts;
}

const textOf = (value: unknown): string | undefined => (typeof value === "string" && value.trim()) || undefined;

export const titleOf = (block: Block): string =>
  textOf(block.metadata.name) ?? (block.path === "." ? block.identifier : block.name);
export const abstractOf = (block: Block): string | undefined => textOf(block.metadata.abstract);
export const statusOf = (block: Block): string | undefined => textOf(block.metadata.status);

/** `group` in `bblock.json`, or else the folder that the block lies in. */
export function groupOf({ metadata, path }: Block): string {
  return textOf(metadata.group) ?? (path.split("/").slice(0, -1).join("/") || "Blocks");
}

/** The shortest end of each block's path that no other has. The block of the sources folder goes by its identifier. */
function labelsOf(blocks: readonly Block[], length = 1): [Block, string][] {
  const endOf = ({ path, identifier }: Block): string =>
    path === "." ? identifier : path.split("/").slice(-length).join("/");
  return [...groupedBy(blocks, endOf)].flatMap(([end, alike]) => {
    const isSettled = alike.length === 1 || alike.every(({ path }) => path.split("/").length <= length);
    return isSettled ? alike.map((block): [Block, string] => [block, end]) : labelsOf(alike, length + 1);
  });
}

/** Writes addresses as one page needs them. They are relative, so that the site works under any base path. */
export class Links {
  private readonly up: string;
  private readonly pages = new Map<Block, string>();

  /** @param from the page's published path */
  constructor(from: string) {
    this.up = "../".repeat(from.split("/").length - 1);
  }

  to(publishedPath: string): string {
    return this.up + encodePath(publishedPath);
  }

  /** With the file's name, so that the site can also be opened from disk. */
  toBlock(block: Block, id?: string): string {
    return cached(this.pages, block, () => this.to(blockPageOf(block))) + (id === undefined ? "" : `#${id}`);
  }
}

/** All that pages are made from. */
export class Site {
  /** What is found while pages are made. */
  readonly warnings: Diagnostic[] = [];
  readonly register: Register;
  readonly title: string;
  /** Groups that hold a profile come first: they are what most readers come for. */
  readonly groups = new Map<string, Block[]>();
  private readonly schemas: Map<Block, LinkedSchema>;
  private readonly byIdentifier: Map<string, Block>;
  /** Asked for each row of each tree. */
  readonly blockOf = memoized((document: ParsedDocument) => this.register.blockOf(document));
  private readonly labels: Map<Block, string>;
  private readonly users = new Map<string, Block[]>();

  constructor(readonly parts: SiteParts) {
    this.register = parts.register;
    const { blocks, settings } = parts.register;
    this.title = settings.name?.trim() || "Building blocks";
    this.schemas = new Map(parts.linked.map(({ block, schema }) => [block, schema]));
    this.byIdentifier = new Map(blocks.map((block) => [block.identifier, block]));
    this.labels = new Map(labelsOf(blocks));
    for (const block of [...blocks.filter((it) => it.isProfile), ...blocks]) this.groups.set(groupOf(block), []);
    for (const block of blocks) {
      this.groups.get(groupOf(block))?.push(block);
      for (const identifier of this.uses(block)) {
        this.users.set(identifier, this.users.get(identifier) ?? []);
        this.users.get(identifier)?.push(block);
      }
    }
  }

  schemaOf(block: Block): LinkedSchema | undefined {
    return this.schemas.get(block);
  }

  resolvedShapeOf(block: Block): Shape | undefined {
    const schema = this.schemaOf(block);
    return schema && resolvedShapeOf(this.register, { block, schema });
  }

  /** A short name that no other block has. */
  labelOf(block: Block): string {
    return this.labels.get(block) ?? block.name;
  }

  /** The same, where the block's group is named beside it. */
  labelInGroup(block: Block): string {
    return `${groupOf(block)}/${block.name}` === block.path ? block.name : this.labelOf(block);
  }

  identified(identifier: string): Block | undefined {
    return this.byIdentifier.get(identifier.replace(/^bblocks:\/\//, ""));
  }

  uses(block: Block): string[] {
    return this.parts.dependencies.get(block.path) ?? [];
  }

  usedBy(block: Block): Block[] {
    return this.users.get(block.identifier) ?? [];
  }

  /** A local file's published path, if the site holds it. */
  pathOf(file: string): string | undefined {
    const path = publishedPathOf(this.register, file);
    return path !== undefined && (this.parts.copied.has(path) || this.parts.generated.has(path)) ? path : undefined;
  }

  hrefOf(links: Links, file: string): string | undefined {
    const path = this.pathOf(file);
    return path === undefined ? undefined : links.to(path);
  }

  /**
   * Whether a block's file may be quoted in a page. A link in the sources folder cannot publish what lies outside;
   * a path that the author wrote out may lead anywhere in the register, but not to a dotfile.
   */
  mayQuote(block: Block, file: string): boolean {
    if (this.pathOf(file) !== undefined) return true;
    const { root, store } = this.register;
    const isWrittenOut = publishedPathOf(this.register, file) === undefined;
    if (liesOpenIn([isWrittenOut ? root : block.dir], file)) return true;
    const message = `${basename(file)} is not shown: it is missing, a dotfile, or lies outside what is published`;
    this.warnings.push(warning("not-published", message, { file: store.nameOf(file), block: block.path }));
    return false;
  }

  /** The text of a block's file. One that cannot be read gives a warning. */
  quote(block: Block, file: string): TextDocument | undefined {
    try {
      return this.mayQuote(block, file) ? this.register.store.readText(file) : undefined;
    } catch (thrown) {
      this.warnOf(thrown, block);
      return undefined;
    }
  }

  /** A fault that costs a page one of its parts, and does not stop the site. */
  warnOf(thrown: unknown, block: Block): void {
    for (const fault of diagnosticsOf(thrown)) this.warnings.push({ ...fault, severity: "warning", block: block.path });
  }
}
