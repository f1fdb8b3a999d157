import { cached } from "../cache.js";
import { BblocksError, type Diagnostic, error, warning } from "../diagnostics/diagnostic.js";
import type { Credentials } from "./credentials.js";
import type { CachedResponse } from "./http/cache.js";
import type { LiveRequest } from "./http/get.js";
import type { LiveAnswer, Remote } from "./http/remote.js";
import { UrlMap } from "./url-map.js";
import type { VendoredFiles } from "./vendor-lock.js";
import { ANY_FILE, NoSuchFile, type Wanted } from "./wanted.js";

export interface RemoteFileOptions {
  /** URL prefixes to read from folders, like `--map`. */
  urlMap?: Record<string, string>;
  /** Read URLs from the map, the vendored files and the cache only. */
  offline?: boolean;
  /** Where fetched files are kept. */
  cacheDir?: string;
  /** Seconds that one fetch may take. */
  timeout?: number;
}

export interface UrlOptions extends RemoteFileOptions {
  /** By URL prefix, the environment variable that holds its token. */
  tokens?: Record<string, string>;
  vendored?: VendoredFiles;
  /** The folder of the files that the user edits. They go by their paths, also where a URL is mapped to them. */
  ownFolder?: string;
  /** For `vendor`: "add" keeps to the vendored files even where one is mapped; "renew" takes no copy at all. */
  vendoring?: "add" | "renew";
}

/** A mapped or vendored file, and the address that it stands for. */
export interface FileOnDisk {
  path: string;
  url: string;
}

export interface UrlRead {
  url: string;
  wanted: Wanted;
  outcome: FileOnDisk | Promise<CachedResponse>;
}

const DEFAULT_TIMEOUT = 20;

/** Where the file of a URL comes from: a mapped folder, else the vendor folder, else the network and its cache. */
export class UrlReader {
  readonly map: UrlMap;
  /** What has been asked for so far. */
  readonly reads = new Map<string, UrlRead>();
  private readonly fetched = new Map<string, Promise<CachedResponse>>();
  private remote?: Promise<Remote>;

  constructor(
    readonly options: UrlOptions,
    private readonly credentials: Credentials,
    private readonly warn: (diagnostic: Diagnostic) => void,
  ) {
    this.map = new UrlMap(options.urlMap);
    credentials.useTokens(options.tokens);
  }

  find(url: string, wanted: Wanted = ANY_FILE): FileOnDisk | undefined {
    const [path, copy] = [this.map.pathOf(url), this.options.vendored?.find(url, wanted)];
    return path === undefined || (copy && this.options.vendoring) ? copy : { path, url };
  }

  /** Like `find`, for a file that is about to be read. */
  take(url: string, wanted: Wanted): FileOnDisk | undefined {
    const outcome = this.find(url, wanted);
    if (outcome) this.reads.set(`${wanted.name} ${url}`, { url, wanted, outcome });
    return outcome;
  }

  /** `offline` keeps this one read to the cache. */
  fetch(url: string, wanted: Wanted, offline: boolean): Promise<CachedResponse> {
    const key = `${offline} ${wanted.name} ${url}`;
    const outcome = cached(this.fetched, key, () => this.fetchAnew(url, wanted, offline));
    if (!offline) this.reads.set(`${wanted.name} ${url}`, { url, wanted, outcome });
    return outcome;
  }

  async live(url: string, request: LiveRequest): Promise<LiveAnswer> {
    requireHttp(url);
    if (!this.options.offline) return (await this.openRemote()).live(url, request);
    throw new BblocksError(error("fetch-failed", "cannot be fetched: the run is offline", { file: url }));
  }

  forgetFailures(): void {
    for (const [key, answer] of this.fetched) answer.catch(() => this.fetched.delete(key));
  }

  private async fetchAnew(url: string, wanted: Wanted, offline: boolean): Promise<CachedResponse> {
    requireHttp(url);
    const { vendored, vendoring } = this.options;
    const hint = "run `bblocks vendor` to copy it";
    if (vendored?.lock.absent.includes(url)) {
      const message = "cannot be fetched: the server had no such file when the register's files were vendored";
      throw new NoSuchFile(error("fetch-failed", message, { file: url, hint: "`bblocks vendor --update` asks again" }));
    }
    if (vendored && !vendoring && !offline) {
      this.warn(warning("not-vendored", "is not vendored, so it can change or be out of reach", { file: url, hint }));
    }
    return (await this.openRemote()).read(url, wanted, offline || this.options.offline === true);
  }

  // The HTTP stack loads only for registers that use URLs.
  private openRemote(): Promise<Remote> {
    const { cacheDir, timeout = DEFAULT_TIMEOUT, vendoring } = this.options;
    const { credentials, warn } = this;
    const options = { cacheDir, timeout, credentials, warn, trustsCache: vendoring !== "renew" };
    this.remote ??= import("./http/remote.js").then(({ Remote }) => new Remote(options));
    return this.remote;
  }
}

function requireHttp(url: string): void {
  if (/^https?:/i.test(url) && URL.canParse(url)) return;
  throw new BblocksError(error("fetch-failed", "cannot be fetched: only http(s) addresses can", { file: url }));
}
