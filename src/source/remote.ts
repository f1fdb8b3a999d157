import { $RefParser } from "@apidevtools/json-schema-ref-parser";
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

  /** ref-parser tries the resolver plug-ins in order, and hands the first answer to the parser plug-in. */
  async read(url: string, offline: boolean): Promise<TextDocument> {
    const cached = this.cache.get(url);
    let failure = new FetchFailure("it is not in the cache, and the run is offline", "unreachable");
    let answer: CachedResponse | undefined;
    const network = {
      order: 1,
      canRead: !offline,
      read: async (): Promise<Buffer> => {
        try {
          answer = await this.inTurn(() => httpGet(url, cached, this.options.timeout));
        } catch (thrown) {
          failure = thrown as FetchFailure;
          throw thrown;
        }
        if (answer !== cached) this.store(url, answer);
        return answer.body;
      },
    };
    const cache = {
      order: 2,
      canRead: cached !== undefined,
      read: (): Buffer => {
        if (!cached || failure.kind !== "unreachable") throw failure;
        if (!offline)
          this.options.warn(warning("stale-cache", `using the cached copy: ${failure.message}`, { file: url }));
        answer = cached;
        return cached.body;
      },
    };
    // Its own parsers would lose lines, digits and duplicate keys, so this one only hands the bytes on.
    const bytes = { order: 1, canParse: true, allowEmpty: true, parse: ({ data }: { data: unknown }) => ({ data }) };
    try {
      const { data } = (await new $RefParser().parse(url, {
        resolve: { file: false, http: false, network, cache },
        parse: { json: false, yaml: false, text: false, binary: false, bytes },
      })) as { data: Buffer };
      return { url: answer?.url ?? url, file: url, text: decodeText(data, url) };
    } catch (thrown) {
      if (answer) throw thrown;
      const code = failure.kind === "too-large" ? "limit-exceeded" : "fetch-failed";
      const hint = failure.kind === "unreachable" ? MAP_HINT : undefined;
      throw new BblocksError(error(code, `cannot be fetched: ${failure.message}`, { file: url, hint }));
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
