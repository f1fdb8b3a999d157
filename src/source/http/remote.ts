import { BblocksError, type Diagnostic, diagnosticsOf, error, warning } from "../../diagnostics/diagnostic.js";
import { LIMITS } from "../../diagnostics/limits.js";
import { limitConcurrency } from "../concurrency.js";
import type { Credentials } from "../credentials.js";
import { decodeText } from "../encoding.js";
import { ANY_FILE, isWebPage, NoSuchFile, type Wanted, WrongAnswer } from "../wanted.js";
import { type CachedResponse, defaultCacheDir, HttpCache } from "./cache.js";
import { FetchFailure } from "./failure.js";
import type { Getter, LiveRequest } from "./get.js";

export interface RemoteOptions {
  cacheDir?: string;
  timeout: number;
  credentials: Credentials;
  /** Whether a cached copy may stand in for a server that is not asked, or cannot be reached. */
  trustsCache: boolean;
  warn(diagnostic: Diagnostic): void;
}

export interface LiveAnswer {
  /** The address that answered. */
  url: string;
  status: number;
  contentType?: string;
  /** Missing where the body is longer than was allowed. */
  text?: string;
}

const MAP_HINT = "read it from a folder with --map URL=DIR";

function errorOf(thrown: unknown, url: string, fallbackHint?: string): unknown {
  if (!(thrown instanceof FetchFailure)) return thrown;
  const { kind, message, hint = kind === "unreachable" ? fallbackHint : undefined } = thrown;
  const code = kind === "too-large" ? "limit-exceeded" : "fetch-failed";
  const fault = error(code, `cannot be fetched: ${message}`, { file: url, hint });
  return kind === "absent" ? new NoSuchFile(fault) : new BblocksError(fault);
}

/** Why an answer is not what was asked for. Its text is not quoted: a server may echo what it was sent. */
async function faultsOf({ url: last, body }: CachedResponse, url: string, wanted: Wanted): Promise<Diagnostic[]> {
  const refused = (what: string, hint: string): Diagnostic[] => {
    const server = last === url ? "the server" : `it leads to ${last.replace(/\?.*/, "")}, which`;
    return [error("fetch-failed", `cannot be fetched: ${server} answered with ${what}`, { file: url, hint })];
  };
  const mayBePage = wanted === ANY_FILE && /\.x?html?$/i.test(new URL(url).pathname);
  if (!mayBePage && isWebPage(body.subarray(0, 4096).toString())) {
    return refused(
      `a web page, not with the ${wanted.name}`,
      "sign in to the network, use the address of the raw file, or give it a token under url-tokens",
    );
  }
  try {
    if (await wanted.fits({ url: last, file: url, text: decodeText(body, url) })) return [];
    return refused(`something that is no ${wanted.name}`, "open the address to see what it says");
  } catch (thrown) {
    return diagnosticsOf(thrown);
  }
}

/** Reads http(s) URLs through the cache. */
export class Remote {
  private readonly cache: HttpCache;
  private readonly inTurn = limitConcurrency(LIMITS.parallelFetches);
  private getter?: Promise<Getter>;

  constructor(private readonly options: RemoteOptions) {
    this.cache = new HttpCache(options.cacheDir ?? defaultCacheDir());
  }

  /** The server's answer, or the cached one where the server cannot be asked. */
  async read(url: string, wanted: Wanted, offline: boolean): Promise<CachedResponse> {
    // One address may have a schema and a context. Entries under the bare URL count where they fit.
    const key = wanted === ANY_FILE ? url : `${wanted.name} ${url}`;
    const entry = this.cache.get(key) ?? this.cache.get(this.options.credentials.completed(url));
    const cached = entry && (await faultsOf(entry, url, wanted)).length === 0 ? entry : undefined;
    try {
      if (offline)
        throw new FetchFailure(`${cached ? "" : "it is not in the cache, and "}the run is offline`, "unreachable");
      const answer = await this.ask((getter) => getter.file(url, wanted, cached));
      if (answer === cached) return answer;
      const faults = await faultsOf(answer, url, wanted);
      const hint = "the cache still has the good copy, which --offline reads";
      if (faults.length > 0) throw new WrongAnswer(cached ? faults.map((it) => ({ ...it, hint })) : faults);
      this.store(key, url, answer);
      return answer;
    } catch (thrown) {
      const isUnreachable = thrown instanceof FetchFailure && thrown.kind === "unreachable";
      if (!cached || !isUnreachable || !this.options.trustsCache) throw errorOf(thrown, url, MAP_HINT);
      if (!offline)
        this.options.warn(warning("stale-cache", `using the cached copy: ${thrown.message}`, { file: url }));
      return cached;
    }
  }

  async live(url: string, request: LiveRequest): Promise<LiveAnswer> {
    try {
      const { header, body, ...reply } = await this.ask((getter) => getter.live(url, request));
      return { ...reply, contentType: header("content-type"), text: body && new TextDecoder().decode(body) };
    } catch (thrown) {
      throw errorOf(thrown, url);
    }
  }

  // A run that only reads the cache never loads the HTTP library.
  private async ask<T>(request: (getter: Getter) => Promise<T>): Promise<T> {
    this.getter ??= import("./get.js").then(({ Getter }) => new Getter(this.options.credentials, this.options.timeout));
    const getter = await this.getter;
    return this.inTurn(() => request(getter));
  }

  private store(key: string, url: string, response: CachedResponse): void {
    try {
      this.cache.set(key, response);
    } catch (thrown) {
      const cause = diagnosticsOf(thrown)[0]?.message;
      this.options.warn(warning("write-failed", `its copy in the cache ${cause}`, { file: url }));
    }
  }
}
