import { describeBytes, LIMITS } from "../diagnostics/limits.js";
import type { CachedResponse } from "./http-cache.js";

export class FetchFailure extends Error {
  /** @param kind "unreachable" when the server said nothing about the file, so that a cached copy may stand in */
  constructor(
    message: string,
    readonly kind: "unreachable" | "refused" | "too-large",
  ) {
    super(message);
  }
}

async function readBody(response: Response): Promise<Buffer> {
  const tooLarge = new FetchFailure(
    `the response passes the limit of ${describeBytes(LIMITS.responseBytes)}`,
    "too-large",
  );
  if (Number(response.headers.get("content-length")) > LIMITS.responseBytes) throw tooLarge;
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    size += chunk.length;
    if (size > LIMITS.responseBytes) throw tooLarge;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

async function follow(start: string, cached: CachedResponse | undefined, signal: AbortSignal): Promise<CachedResponse> {
  let url = start;
  for (let hops = 0; hops <= LIMITS.redirects; hops++) {
    const headers = new Headers({
      accept:
        "application/schema+json, application/ld+json, application/json, application/yaml, text/turtle, */*;q=0.5",
    });
    // Validators belong to the address that gave them, not to wherever a redirect leads today.
    const known = cached?.url === url ? cached : undefined;
    if (known?.etag) headers.set("if-none-match", known.etag);
    if (known?.lastModified) headers.set("if-modified-since", known.lastModified);
    const response = await fetch(url, { headers, signal, redirect: "manual" });
    const header = (name: string): string | undefined => response.headers.get(name) ?? undefined;
    if (response.ok) {
      return { url, etag: header("etag"), lastModified: header("last-modified"), body: await readBody(response) };
    }
    await response.body?.cancel();
    const { status, statusText } = response;
    if (status === 304 && known) return known;
    const location = header("location");
    if (status >= 400 || location === undefined) {
      const passing = status >= 500 || status === 429;
      throw new FetchFailure(`the server answered ${status} ${statusText}`.trim(), passing ? "unreachable" : "refused");
    }
    url = new URL(location, url).href.replace(/#.*/, "");
    if (!/^https?:/.test(url)) throw new FetchFailure("it redirects to an address that is not http(s)", "refused");
  }
  throw new FetchFailure(`it redirects more than ${LIMITS.redirects} times`, "refused");
}

/** A conditional GET: gives `cached` itself back when the server says that it is current. */
export async function httpGet(
  url: string,
  cached: CachedResponse | undefined,
  seconds: number,
): Promise<CachedResponse> {
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(), seconds * 1000);
  try {
    return await follow(url, cached, abort.signal);
  } catch (thrown) {
    if (thrown instanceof FetchFailure) throw thrown;
    if (abort.signal.aborted) throw new FetchFailure(`timed out after ${seconds} s`, "unreachable");
    const { message, cause } = thrown as Error & { cause?: NodeJS.ErrnoException };
    throw new FetchFailure(`the server cannot be reached (${cause?.code ?? cause?.message ?? message})`, "unreachable");
  } finally {
    clearTimeout(timer);
    abort.abort();
  }
}
