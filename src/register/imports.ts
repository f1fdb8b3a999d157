import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { BblocksError, type Diagnostic, diagnosticsOf, error } from "../diagnostics/diagnostic.js";
import { isObject, type Json, type JsonObject, member, stringsOf } from "../json/value.js";
import { resolveUri } from "../schema/link/uri.js";
import { isFolder } from "../source/read-file.js";
import { type DocumentStore, isUrl } from "../source/store.js";

export const DEFAULT_REGISTER = "https://opengeospatial.github.io/bblocks/register.json";

/** A block of another register, as its `register.json` lists it. */
export interface ImportedBlock {
  identifier: string;
  entry: JsonObject;
  /** The absolute URLs in a field of the entry. A fetched register cannot name local files. */
  urlsOf(value: Json | undefined): string[];
}

/** The registers in `imports`, and those that they import. Each is read only when a block is not found without it. */
export class Imports {
  /** Why a register could not be read. */
  readonly failures: Diagnostic[] = [];
  private readonly blocks = new Map<string, ImportedBlock>();
  private readonly unread: string[] = [];
  private readonly seen = new Set<string>();
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    imports: string[],
    private readonly store: DocumentStore,
  ) {
    for (const it of imports) {
      const path = resolve(store.root, it);
      this.add(it === "default" || isUrl(it) ? it : pathToFileURL(isFolder(path) ? join(path, "/") : path).href);
    }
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

  private isOnDisk(url: string): boolean {
    return this.store.pathOf(url) !== undefined;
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
        for (const register of await Promise.all(batch.map((url) => this.read(url))))
          if (register) this.take(...register);
      }
    });
    return this.turn;
  }

  /** An import may name the register's home rather than its file. */
  private async read(given: string): Promise<[url: string, register: JsonObject] | undefined> {
    const home = given.replace(/\/?$/, "/");
    const urls = /\.json(\?.*)?$/.test(given) ? [given] : [`${home}build/register.json`, `${home}register.json`, given];
    const failures: Diagnostic[] = [];
    for (const url of urls) {
      try {
        const { value, url: answered, file } = await this.store.load(url);
        if (Array.isArray(value)) return [answered, { bblocks: value }];
        if (isObject(value) && Array.isArray(value.bblocks)) return [answered, value];
        throw new BblocksError(error("invalid-metadata", 'is no register: it has no list "bblocks"', { file }));
      } catch (thrown) {
        failures.push(...diagnosticsOf(thrown));
      }
    }
    this.failures.push(...failures.slice(0, 1));
    return undefined;
  }

  private take(url: string, register: JsonObject): void {
    const urlsOf = (value: Json | undefined): string[] =>
      stringsOf(value)
        .flatMap((text) => (URL.canParse(text, url) ? new URL(text, url).href : []))
        .filter((it) => url.startsWith("file:") || !it.startsWith("file:"));
    for (const entry of register.bblocks as Json[]) {
      const identifier = member(entry, "itemIdentifier");
      if (!isObject(entry) || typeof identifier !== "string" || this.blocks.has(identifier)) continue;
      this.blocks.set(identifier, { identifier, entry, urlsOf });
    }
    for (const it of stringsOf(register.imports)) (it === "default" ? [it] : urlsOf(it)).forEach(this.add, this);
  }
}

/** Where an imported block's schema may be, the published form first. */
export function schemaUrlsOf({ entry, urlsOf }: ImportedBlock): string[] {
  const { schema, sourceSchema } = entry;
  const published = isObject(schema) ? [schema["application/yaml"], schema["application/json"]] : [schema];
  return [...published, sourceSchema].flatMap(urlsOf).flatMap((url) => resolveUri(url, url) ?? []);
}
