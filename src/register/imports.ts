import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { BblocksError, type Diagnostic, diagnosticsOf, error } from "../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../diagnostics/place.js";
import { isObject, type Json, type JsonObject, member, stringsOf } from "../json/value.js";
import { resolveUri } from "../schema/link/uri.js";
import { isFolder } from "../source/read-file.js";
import { type DocumentStore, isUrl } from "../source/store.js";
import { REGISTER } from "./wanted.js";

export const DEFAULT_REGISTER = "https://opengeospatial.github.io/bblocks/register.json";

/** A block of another register, as its `register.json` lists it. */
export interface ImportedBlock {
  identifier: string;
  entry: JsonObject;
  /** The absolute URLs in a field of the entry. A fetched register cannot name local files. */
  urlsOf(value: Json | undefined): string[];
}

interface ImportRead {
  /** The address that answered, after any redirect. */
  url: string;
  /** The address under which the file was found. */
  asked?: string;
  register?: JsonObject;
  failure?: Diagnostic;
}

/** The registers in `imports`, and those that they import. Each is read only when a block is not found without it. */
export class Imports {
  /** Why a register could not be read. */
  readonly failures: Diagnostic[] = [];
  private readonly blocks = new Map<string, ImportedBlock>();
  private readonly unread: string[] = [];
  /** Those that the register itself names. */
  private readonly direct: string[];
  private readonly seen = new Set<string>();
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    imports: string[],
    private readonly store: DocumentStore,
  ) {
    for (const it of imports) this.add(this.urlOf(it));
    this.direct = [...this.unread];
  }

  /** Those read so far. */
  get identifiers(): string[] {
    return [...this.blocks.keys()];
  }

  async find(identifier: string): Promise<ImportedBlock | undefined> {
    await this.readUntil(() => this.blocks.has(identifier));
    return this.blocks.get(identifier);
  }

  /** The blocks of every register that can be read; `offline` keeps to mapped and local ones. */
  async all({ offline = false } = {}): Promise<ImportedBlock[]> {
    await this.readUntil(() => offline && !this.unread.some((url) => this.isOnDisk(url)));
    return [...this.blocks.values()];
  }

  /** The blocks of the registers that are named, without those that they import. */
  async own(): Promise<ImportedBlock[]> {
    const read = await Promise.all(this.direct.map((given) => this.read(given)));
    this.failures.push(...read.flatMap(({ failure }) => failure ?? []));
    return read.flatMap(({ url, register }) => (register ? blocksOf(url, register) : []));
  }

  /** The block that publishes a file. Only an import that stands beside that URL is read for this, never all. */
  async publishing(fileUrl: string): Promise<ImportedBlock | undefined> {
    for (const given of this.direct.filter((it) => fileUrl.startsWith(homeOf(it)))) {
      const { url, register } = await this.read(given);
      if (register) return blocksOf(url, register).find((block) => publishes(block, fileUrl));
    }
    return undefined;
  }

  /** The block, of any import, whose schema a file is. What is on disk is asked first, and alone for a file on disk. */
  async withSchema({ url, path }: ParsedDocument): Promise<ImportedBlock | undefined> {
    const lists = (it: ImportedBlock): boolean => schemaUrlsOf(it).includes(url);
    const onDisk = (await this.all({ offline: true })).find(lists);
    return onDisk ?? (path === undefined ? (await this.all()).find(lists) : undefined);
  }

  /**
   * For an entry of `imports` that names a register's home: the way from there to its file, such as "register.json".
   * Undefined where the entry names the file itself, or no file is found.
   * @param known addresses that an earlier run found. They serve where the register cannot be read
   * @param asksAnew whether a server is asked even so
   */
  async fileUnder(entry: string, known: string[] = [], asksAnew = false): Promise<string | undefined> {
    const given = this.urlOf(entry);
    if (filesOf(given).length === 1) return undefined;
    const nameIn = (urls: string[]): string | undefined => FILE_NAMES.find((it) => urls.includes(asFolder(given) + it));
    if (nameIn(known) && !asksAnew && !this.isOnDisk(given)) return nameIn(known);
    const { asked } = await this.read(given);
    return nameIn(asked ? [asked] : known);
  }

  private urlOf(entry: string): string {
    if (entry === "default" || isUrl(entry)) return entry === "default" ? DEFAULT_REGISTER : entry;
    const path = resolve(this.store.root, entry);
    return pathToFileURL(isFolder(path) ? join(path, "/") : path).href;
  }

  private isOnDisk(url: string): boolean {
    return filesOf(url).some((it) => this.store.pathOf(it) !== undefined);
  }

  private add(given: string): void {
    const url = given === "default" ? DEFAULT_REGISTER : given;
    if (!this.seen.has(url)) this.unread.push(url);
    this.seen.add(url);
  }

  private readUntil(isDone: () => boolean): Promise<unknown> {
    this.turn = this.turn.then(async () => {
      while (this.unread.length > 0 && !isDone()) {
        const onDisk = this.unread.findIndex((url) => this.isOnDisk(url));
        const batch = onDisk < 0 ? this.unread.splice(0) : this.unread.splice(onDisk, 1);
        for (const { url, register, failure } of await Promise.all(batch.map((it) => this.read(it)))) {
          if (register) this.take(url, register);
          if (failure) this.failures.push(failure);
        }
      }
    });
    return this.turn;
  }

  private async read(given: string): Promise<ImportRead> {
    const failures: Diagnostic[] = [];
    for (const url of filesOf(given)) {
      try {
        const { value, url: answered, file } = await this.store.load(url, { wanted: REGISTER });
        if (Array.isArray(value)) return { url: answered, asked: url, register: { bblocks: value } };
        if (isObject(value) && Array.isArray(value.bblocks)) return { url: answered, asked: url, register: value };
        throw new BblocksError(error("invalid-metadata", 'is no register: it has no list "bblocks"', { file }));
      } catch (thrown) {
        failures.push(...diagnosticsOf(thrown));
      }
    }
    return { url: given, failure: failures[0] };
  }

  private take(url: string, register: JsonObject): void {
    for (const block of blocksOf(url, register)) {
      if (!this.blocks.has(block.identifier)) this.blocks.set(block.identifier, block);
    }
    for (const it of stringsOf(register.imports)) (it === "default" ? [it] : urlsIn(url, it)).forEach(this.add, this);
  }
}

const FILE_NAMES = ["build/register.json", "register.json"];
const asFolder = (url: string): string => url.replace(/\/?$/, "/");

/** An import may name the register's home rather than its file. */
function filesOf(given: string): string[] {
  return /\.json(\?.*)?$/.test(given) ? [given] : [...FILE_NAMES.map((it) => asFolder(given) + it), given];
}

export const homeOf = (registerUrl: string): string => asFolder(registerUrl.replace(/(build\/)?[^/]*\.json$/, ""));

function urlsIn(registerUrl: string, value: Json | undefined): string[] {
  return stringsOf(value)
    .flatMap((text) => (URL.canParse(text, registerUrl) ? new URL(text, registerUrl).href : []))
    .filter((it) => registerUrl.startsWith("file:") || !it.startsWith("file:"));
}

function blocksOf(registerUrl: string, register: JsonObject): ImportedBlock[] {
  const urlsOf = (value: Json | undefined): string[] => urlsIn(registerUrl, value);
  return (register.bblocks as Json[]).flatMap((entry) => {
    const identifier = member(entry, "itemIdentifier");
    return isObject(entry) && typeof identifier === "string" ? { identifier, entry, urlsOf } : [];
  });
}

function publishes({ entry, urlsOf }: ImportedBlock, fileUrl: string): boolean {
  const { schema, sourceSchema, sourceFiles } = entry;
  const schemas = [...(isObject(schema) ? Object.values(schema) : [schema]), sourceSchema];
  return schemas.flatMap(urlsOf).includes(fileUrl) || urlsOf(sourceFiles).includes(fileUrl.replace(/[^/]*$/, ""));
}

/** Where an imported block's schema, or else its OpenAPI document, may be. The published form comes first. */
export function schemaUrlsOf({ entry, urlsOf }: ImportedBlock): string[] {
  const { schema, sourceSchema } = entry;
  const published = isObject(schema) ? [schema["application/yaml"], schema["application/json"]] : [schema];
  const all = [...published, sourceSchema].flatMap(urlsOf);
  // The source of a composed schema is only a part of it.
  const schemas =
    entry.extends || entry.extensionPoints ? all.filter((url) => !urlsOf(sourceSchema).includes(url)) : all;
  const urls = all.length > 0 ? schemas : [entry.openAPIDocument, entry.sourceOpenAPIDocument].flatMap(urlsOf);
  return urls.flatMap((url) => resolveUri(url, url) ?? []);
}
