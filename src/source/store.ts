import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { BblocksError, type Diagnostic, error } from "../diagnostics/diagnostic.js";
import type { ParsedDocument, TextDocument } from "../diagnostics/place.js";
import { decodeText } from "./encoding.js";
import { parseDocument } from "./parse.js";
import { isInside, relativePath } from "./paths.js";
import { isFolder, readBytes } from "./read-file.js";
import type { Remote } from "./remote.js";
import { UrlMap } from "./url-map.js";

export interface RemoteFileOptions {
  /** URL prefixes to read from folders, like `--map`. */
  urlMap?: Record<string, string>;
  /** Read URLs from the map and the cache only. */
  offline?: boolean;
  /** Where fetched files are kept. */
  cacheDir?: string;
  /** Seconds that one fetch may take. */
  timeout?: number;
}

const DEFAULT_TIMEOUT = 20;

/**
 * Every file that a run reads, parsed once. A location is an absolute path or a URL.
 * Methods throw a `BblocksError` that names the file and the cause.
 */
export class DocumentStore {
  /** What went wrong without stopping a read, such as a stale cached copy. */
  readonly warnings: Diagnostic[] = [];
  private urlMap = new UrlMap();
  private options: RemoteFileOptions = {};
  private readonly fetched = new Map<string, Promise<TextDocument>>();
  private readonly parsed = new Map<string, ParsedDocument | BblocksError>();
  private remote?: Promise<Remote>;

  /** @param root what file names are shown relative to */
  constructor(readonly root: string) {}

  /** Says how URLs are read, once the settings that decide it have been read themselves. */
  configure(options: RemoteFileOptions): void {
    if (JSON.stringify(options) === JSON.stringify(this.options)) return;
    this.options = options;
    this.urlMap = new UrlMap(options.urlMap);
    this.remote = undefined;
    for (const url of this.parsed.keys()) if (!url.startsWith("file:")) this.parsed.delete(url);
  }

  /** The local and mapped files that have been parsed, or tried. */
  get paths(): string[] {
    return [...this.parsed.keys()].flatMap((url) => this.pathOf(url) ?? []);
  }

  /** The name of a path in messages and outputs. */
  nameOf(path: string): string {
    return relativePath(this.root, path);
  }

  /**
   * Diagnostics name a mapped file by its path on this machine. A text that is published names it by its URL.
   * @param own a folder whose files keep their names, even where a URL is mapped to it
   */
  withAddresses(own: string): (text: string) => string {
    const urls = new Map<string, string>();
    for (const [url, path] of this.urlMap.entries) {
      if (isInside(own, path) || isInside(path, own)) continue;
      if (isFolder(path)) urls.set(`${this.nameOf(path)}/`, url.replace(/\/?$/, "/"));
      else urls.set(this.nameOf(path), url);
    }
    if (urls.size === 0) return (text) => text;
    const names = [...urls.keys()].sort((a, b) => b.length - a.length).map((name) => name.replace(/[^\w/-]/g, "\\$&"));
    const anyName = new RegExp(`(?<![\\w./-])(${names.join("|")})`, "g");
    return (text) => text.replace(anyName, (name) => urls.get(name) as string);
  }

  /** The inverse of `nameOf`. */
  pathNamed(file: string): string {
    return resolve(this.root, file);
  }

  /** Where a `file:` or mapped URL lies on disk. */
  pathOf(url: string): string | undefined {
    if (!url.startsWith("file:")) return this.urlMap.pathOf(url);
    try {
      return fileURLToPath(url);
    } catch {
      return undefined;
    }
  }

  /** A local file's text. Not kept: it suits files that are read once. */
  readText(path: string, url: string = pathToFileURL(path).href): TextDocument {
    const file = this.nameOf(path);
    return { url, file, path, text: decodeText(readBytes(path, file), file) };
  }

  /** A local YAML or JSON file. */
  read(path: string, url: string = pathToFileURL(path).href): ParsedDocument {
    return this.parseOnce(url, () => this.readText(path, url));
  }

  /** The text at a path or a URL. `offline` keeps this one read to the map and the cache. */
  async loadText(location: string, { offline = false } = {}): Promise<TextDocument> {
    const url = toUrl(location);
    const path = this.pathOf(url);
    if (path !== undefined) return this.readText(path, url);
    if (!/^https?:/.test(url)) {
      throw new BblocksError(error("fetch-failed", "cannot be fetched: only http(s) addresses can", { file: url }));
    }
    const cacheOnly = offline || this.options.offline === true;
    const key = `${cacheOnly} ${url}`;
    const text = this.fetched.get(key) ?? this.openRemote().then((remote) => remote.read(url, cacheOnly));
    this.fetched.set(key, text);
    return text;
  }

  /** The YAML or JSON at a path or a URL. */
  async load(location: string, options: { offline?: boolean } = {}): Promise<ParsedDocument> {
    const url = toUrl(location);
    const path = this.pathOf(url);
    if (path !== undefined) return this.read(path, url);
    const text = await this.loadText(url, options);
    return this.parseOnce(text.url, () => text);
  }

  /** Drops each local file that has changed since it was parsed, and every failure, for the next run of a watch. */
  refresh(): void {
    this.warnings.length = 0;
    for (const [url, document] of this.parsed) {
      if (document instanceof BblocksError || (document.path && !this.isCurrent(document))) this.parsed.delete(url);
    }
    for (const [key, text] of this.fetched) text.catch(() => this.fetched.delete(key));
  }

  private isCurrent({ path = "", text }: TextDocument): boolean {
    try {
      return this.readText(path).text === text;
    } catch {
      return false;
    }
  }

  private parseOnce(url: string, read: () => TextDocument): ParsedDocument {
    let result = this.parsed.get(url);
    if (!result) {
      try {
        result = parseDocument(read());
      } catch (thrown) {
        if (!(thrown instanceof BblocksError)) throw thrown;
        result = thrown;
      }
      this.parsed.set(url, result);
    }
    if (result instanceof BblocksError) throw result;
    return result;
  }

  // The HTTP stack loads only for registers that use URLs.
  private openRemote(): Promise<Remote> {
    const { cacheDir, timeout = DEFAULT_TIMEOUT } = this.options;
    const warn = (diagnostic: Diagnostic): void => void this.warnings.push(diagnostic);
    this.remote ??= import("./remote.js").then(({ Remote }) => new Remote({ cacheDir, timeout, warn }));
    return this.remote;
  }
}

export function isUrl(location: string): boolean {
  // One letter before the colon is a Windows drive.
  return /^[a-z][a-z\d+.-]+:/i.test(location);
}

function toUrl(location: string): string {
  return isUrl(location) ? location.replace(/#.*/, "") : pathToFileURL(location).href;
}
