import { BblocksError, type Diagnostic, diagnosticsOf, error, warning } from "../diagnostics/diagnostic.js";
import { LIMITS } from "../diagnostics/limits.js";
import type { TextDocument } from "../diagnostics/place.js";
import { limitConcurrency } from "./concurrency.js";
import { decodeText } from "./encoding.js";
import { type CachedResponse, defaultCacheDir, HttpCache } from "./http-cache.js";
import { FetchFailure, httpGet } from "./http-get.js";

export interface RemoteOptions {
  cacheDir?: string;
  timeout: number;
  warn(diagnostic: Diagnostic): void;
}

const MAP_HINT = "read it from a folder with --map URL=DIR";

/** Reads http(s) URLs through the cache. */
export class Remote {
  private readonly cache: HttpCache;
  private readonly inTurn = limitConcurrency(LIMITS.parallelFetches);

  constructor(private readonly options: RemoteOptions) {
    this.cache = new HttpCache(options.cacheDir ?? defaultCacheDir());
  }

  async read(url: string, offline: boolean): Promise<TextDocument> {
    const answer = await this.answerTo(url, offline);
    return { url: answer.url, file: url, text: decodeText(answer.body, url) };
  }

  /** The server's answer, or the cached one where the server cannot be asked. */
  private async answerTo(url: string, offline: boolean): Promise<CachedResponse> {
    const cached = this.cache.get(url);
    try {
      if (offline) throw new FetchFailure("it is not in the cache, and the run is offline", "unreachable");
      const answer = await this.inTurn(() => httpGet(url, cached, this.options.timeout));
      if (answer !== cached) this.store(url, answer);
      return answer;
    } catch (thrown) {
      if (!(thrown instanceof FetchFailure)) throw thrown;
      const { kind, message } = thrown;
      if (cached && kind === "unreachable") {
        if (!offline) this.options.warn(warning("stale-cache", `using the cached copy: ${message}`, { file: url }));
        return cached;
      }
      const code = kind === "too-large" ? "limit-exceeded" : "fetch-failed";
      const hint = kind === "unreachable" ? MAP_HINT : undefined;
      throw new BblocksError(error(code, `cannot be fetched: ${message}`, { file: url, hint }));
    }
  }

  private store(url: string, response: CachedResponse): void {
    try {
      this.cache.set(url, response);
    } catch (thrown) {
      const cause = diagnosticsOf(thrown)[0]?.message;
      this.options.warn(warning("write-failed", `its copy in the cache ${cause}`, { file: url }));
    }
  }
}
