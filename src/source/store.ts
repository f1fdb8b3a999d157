import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { cached } from "../cache.js";
import { BblocksError, type Diagnostic, diagnosticsOf } from "../diagnostics/diagnostic.js";
import type { ParsedDocument, TextDocument } from "../diagnostics/place.js";
import { Credentials } from "./credentials.js";
import { decodeText } from "./encoding.js";
import type { LiveRequest } from "./http/get.js";
import type { LiveAnswer } from "./http/remote.js";
import { flawsLeftIn, parseDocument } from "./parse.js";
import { isInside, relativePath } from "./paths.js";
import { isFile, isFolder, readBytes } from "./read-file.js";
import { type FileOnDisk, type UrlOptions, type UrlRead, UrlReader } from "./url-reader.js";
import { ANY_FILE, type Wanted, WrongAnswer } from "./wanted.js";

export type { RemoteFileOptions } from "./url-reader.js";

export interface LoadOptions {
  /** What a server is asked for, and has to answer with. */
  wanted?: Wanted;
  /** Keeps this one read to what is on disk. */
  offline?: boolean;
}

/**
 * Every file that a run reads, parsed once. A location is an absolute path or a URL.
 * Methods throw a `BblocksError` that names the file and the cause.
 */
export class DocumentStore {
  /** What went wrong without stopping a read, such as a stale cached copy. */
  readonly warnings: Diagnostic[] = [];
  /** The local files that were read or looked for, also missing ones: what a watch has to notice. */
  readonly sought = new Set<string>();
  readonly credentials = new Credentials();
  private urls = this.readerFor({});
  private readonly parsed = new Map<string, ParsedDocument | BblocksError>();
  private readonly kept = new Map<string, ParsedDocument>();

  /** @param root what file names are shown relative to */
  constructor(readonly root: string) {}

  /** Says how URLs are read, once the settings that decide it have been read themselves. */
  configure(options: UrlOptions): void {
    if (JSON.stringify(options) === JSON.stringify(this.urls.options)) return;
    this.urls = this.readerFor(options);
    for (const key of this.parsed.keys()) if (!key.startsWith("file:")) this.parsed.delete(key);
  }

  /** The local, mapped and vendored files that have been parsed, or tried. */
  get paths(): string[] {
    const taken = this.urlReads.flatMap(({ outcome }) => ("path" in outcome ? outcome.path : []));
    return [...[...this.parsed.keys()].flatMap((key) => (key.startsWith("file:") && this.pathOf(key)) || []), ...taken];
  }

  /** Each mapped URL prefix, with its absolute path. */
  get mappings(): [url: string, path: string][] {
    return this.urls.map.entries;
  }

  /** The URLs that have been read, or tried. */
  get urlReads(): UrlRead[] {
    return [...this.urls.reads.values()];
  }

  /** Warnings for the duplicate keys and trailing commas that were read past, and that no reader has reported. */
  get flaws(): Diagnostic[] {
    return [...this.parsed.values()].flatMap((it) => (it instanceof BblocksError ? [] : flawsLeftIn(it)));
  }

  /** The name of a path in messages and outputs. */
  nameOf(path: string): string {
    return relativePath(this.root, path);
  }

  /** The name of the file that is read for a URL: a mapped one goes by that URL, which says more than its path. */
  nameAs(url: string, path: string): string {
    const { map, options } = this.urls;
    const isMapped = !url.startsWith("file:") && map.pathOf(url) !== undefined;
    return isMapped && !(options.ownFolder && isInside(options.ownFolder, path)) ? url : this.nameOf(path);
  }

  /**
   * A message may name a mapped file by its path on this machine. A text that is published names it by its URL.
   * @param own a folder whose files keep their names, even where a URL is mapped to it
   */
  withAddresses(own: string): (text: string) => string {
    const urls = new Map<string, string>();
    for (const [url, path] of this.urls.map.entries) {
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

  /** Where a `file:`, mapped or vendored URL lies on disk. */
  pathOf(url: string): string | undefined {
    if (!url.startsWith("file:")) return this.urls.find(url)?.path;
    try {
      return fileURLToPath(url);
    } catch {
      return undefined;
    }
  }

  /** A local file's text. Not kept: it suits files that are read once. */
  readText(path: string, url: string = pathToFileURL(path).href): TextDocument {
    const file = this.nameAs(url, path);
    this.sought.add(path);
    return { url, file, path, text: decodeText(readBytes(path, file), file) };
  }

  /** A local YAML or JSON file. */
  read(path: string, url: string = pathToFileURL(path).href): ParsedDocument {
    return this.parseOnce(url.startsWith("file:") ? url : `${url} ${path}`, () => this.readText(path, url));
  }

  /** The text at a path or a URL. */
  async loadText(location: string, { wanted = ANY_FILE, offline = false }: LoadOptions = {}): Promise<TextDocument> {
    const url = this.urlOf(location);
    const local = this.onDisk(url, wanted);
    if (local) return this.readText(local.path, local.url);
    const answer = await this.urls.fetch(url, wanted, offline);
    return { url: answer.url, file: url, text: decodeText(answer.body, url) };
  }

  /** The YAML or JSON at a path or a URL. */
  async load(location: string, { wanted = ANY_FILE, offline }: LoadOptions = {}): Promise<ParsedDocument> {
    const local = this.onDisk(this.urlOf(location), wanted);
    if (local) return this.read(local.path, local.url);
    const kept = this.kept.get(location);
    if (kept) return kept;
    const text = await this.loadText(location, { wanted, offline });
    return this.parseOnce(`${text.url} ${wanted.name}`, () => text);
  }

  /** Lets a fetched document answer each later `load` of its URL, whatever that wants: an API holds schemas too. */
  keep(document: ParsedDocument): void {
    this.kept.set(document.url, document);
  }

  /** Whether there is a file at a URL that is only a guess. A wrong answer counts, so that reading it says why. */
  async has(url: string, wanted: Wanted): Promise<boolean> {
    const path = this.urls.find(url, wanted)?.path;
    if (path !== undefined) return isFile(path);
    if (this.urls.options.vendored?.hasNeighbourOf(url)) return false;
    return this.loadText(url, { wanted }).then(
      () => true,
      (thrown) => diagnosticsOf(thrown) && thrown instanceof WrongAnswer,
    );
  }

  /** What a server answers now, with any status. No copy is read or kept, and no redirect leaves the origin. */
  fetchLive(url: string, request: LiveRequest): Promise<LiveAnswer> {
    return this.urls.live(this.urlOf(url), request);
  }

  /** Drops each local file that has changed since it was parsed, and every failure, for the next run of a watch. */
  refresh(): void {
    this.warnings.length = 0;
    for (const [url, document] of this.parsed) {
      if (document instanceof BblocksError || (document.path && !this.isCurrent(document))) this.parsed.delete(url);
    }
    this.urls.forgetFailures();
  }

  private isCurrent({ path = "", text }: TextDocument): boolean {
    try {
      return this.readText(path).text === text;
    } catch {
      return false;
    }
  }

  private parseOnce(key: string, read: () => TextDocument): ParsedDocument {
    const result = cached(this.parsed, key, () => {
      try {
        return this.credentials.takeFromDocument(parseDocument(read(), { lenient: true }));
      } catch (thrown) {
        if (!(thrown instanceof BblocksError)) throw thrown;
        return thrown;
      }
    });
    if (result instanceof BblocksError) throw result;
    return result;
  }

  private urlOf(location: string): string {
    return isUrl(location) ? this.credentials.takeFrom(location).replace(/#.*/, "") : pathToFileURL(location).href;
  }

  private onDisk(url: string, wanted: Wanted): FileOnDisk | undefined {
    if (!url.startsWith("file:")) return this.urls.take(url, wanted);
    const path = this.pathOf(url);
    return path === undefined ? undefined : { path, url };
  }

  private readerFor(options: UrlOptions): UrlReader {
    return new UrlReader(options, this.credentials, (diagnostic) => this.warnings.push(diagnostic));
  }
}

export function isUrl(location: string): boolean {
  // One letter before the colon is a Windows drive.
  return /^[a-z][a-z\d+.-]+:/i.test(location);
}
