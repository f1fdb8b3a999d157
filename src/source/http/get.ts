import { STATUS_CODES } from "node:http";
import { brotliDecompressSync, unzipSync } from "node:zlib";
import { describeBytes, LIMITS } from "../../diagnostics/limits.js";
import type { Credentials } from "../credentials.js";
import type { Wanted } from "../wanted.js";
import type { CachedResponse } from "./cache.js";
import { askedPauseMs, Deadline, HttpClient, type HttpResponse, headerOf } from "./client.js";
import { FetchFailure } from "./failure.js";

export interface LiveRequest {
  accept: string;
  /** A longer body is not read. */
  maxBytes?: number;
}

/** The last response of a chain of redirects. */
export interface Reply {
  url: string;
  status: number;
  header(name: string): string | undefined;
  /** Missing where it is too long. */
  body?: Uint8Array;
}

interface Route extends LiveRequest {
  cached?: CachedResponse;
  /** Where to go on from a response, if anywhere. */
  next(response: HttpResponse, url: string): string | undefined;
}

async function readBody(response: HttpResponse, maxBytes: number): Promise<Buffer | undefined> {
  const chunks: Buffer[] = [];
  let size = 0;
  if (Number(headerOf(response, "content-length")) > maxBytes) return void response.body.destroy();
  for await (const chunk of response.body) {
    size += chunk.length;
    if (size > maxBytes) return undefined;
    chunks.push(chunk);
  }
  const coding = headerOf(response, "content-encoding")?.toLowerCase() ?? "";
  if (size === 0 || !/^((x-)?gzip|deflate|br)$/.test(coding)) return Buffer.concat(chunks);
  try {
    return (coding === "br" ? brotliDecompressSync : unzipSync)(Buffer.concat(chunks), { maxOutputLength: maxBytes });
  } catch (thrown) {
    if (thrown instanceof RangeError) return undefined;
    throw new FetchFailure(`the answer is not the ${coding} data that it claims to be`, "unreachable");
  }
}

function redirectOf(response: HttpResponse): string | undefined {
  return [301, 302, 303, 307, 308].includes(response.statusCode) ? headerOf(response, "location") : undefined;
}

/** The target of `Link: <…>; rel="alternate"; type="…"`, which JSON-LD follows from an answer that is no JSON. */
function alternateOf(response: HttpResponse, type: string | undefined): string | undefined {
  if (!type || response.statusCode !== 200 || /[/+]json\b/i.test(headerOf(response, "content-type") ?? "")) return;
  const links = headerOf(response, "link")?.matchAll(/<([^<>]*)>((?:[^<"]|"[^"]*")*)/g) ?? [];
  return [...links].find(([, , parameters = ""]) => {
    const words = (name: string): string[] =>
      new RegExp(`;\\s*${name}\\s*=\\s*("[^"]*"|[^;,\\s]*)`).exec(parameters.toLowerCase())?.[1]?.split(/["\s;]/) ?? [];
    return words("rel").includes("alternate") && words("type").includes(type);
  })?.[1];
}

/** GETs that follow redirects, with the credentials that each address on the way may have. */
export class Getter {
  private readonly client = new HttpClient();

  constructor(
    private readonly credentials: Credentials,
    private readonly seconds: number,
  ) {}

  /** Any status is an answer, and so is a redirect to another origin. */
  live(url: string, request: LiveRequest): Promise<Reply> {
    const next = (response: HttpResponse, from: string): string | undefined => {
      const to = redirectOf(response);
      return to && URL.canParse(to, from) && new URL(to, from).origin === new URL(url).origin ? to : undefined;
    };
    return this.follow(url, { ...request, next });
  }

  /** A conditional GET: gives `cached` itself back when the server says that it is current. */
  async file(url: string, { accept, alternate }: Wanted, cached?: CachedResponse): Promise<CachedResponse> {
    const next = (response: HttpResponse): string | undefined =>
      redirectOf(response) ?? alternateOf(response, alternate);
    const { url: last, status, header, body } = await this.follow(url, { accept, cached, next });
    if (status === 304 && cached?.url === last) return cached;
    if (status >= 300) {
      const kind =
        status >= 500 || status === 429 ? "unreachable" : [403, 404, 410].includes(status) ? "absent" : "refused";
      const pause = Math.ceil(askedPauseMs(header("retry-after")) / 1000);
      const message = `the server answered ${status} ${STATUS_CODES[status] ?? ""}`.trim();
      const hint = this.credentials.hintFor(last, status);
      throw new FetchFailure(pause > 0 ? `${message}, and asks to wait ${pause} s` : message, kind, hint);
    }
    if (body) return { url: last, etag: header("etag"), lastModified: header("last-modified"), body };
    throw new FetchFailure(`the response passes the limit of ${describeBytes(LIMITS.responseBytes)}`, "too-large");
  }

  private async follow(
    start: string,
    { accept, maxBytes = LIMITS.responseBytes, cached, next }: Route,
  ): Promise<Reply> {
    const deadline = new Deadline(this.seconds);
    let url = start;
    let authorization: string | undefined;
    for (let hops = 0; hops <= LIMITS.redirects; hops++) {
      authorization = this.credentials.authorizationFor(url) ?? authorization;
      // Validators belong to the address that gave them, not to wherever a redirect leads today.
      const known = cached?.url === url ? cached : undefined;
      const headers = {
        accept,
        authorization,
        "accept-encoding": "gzip, br",
        "user-agent": "bblocks-kit",
        "if-none-match": known?.etag,
        "if-modified-since": known?.lastModified,
      };
      const step = await this.client.get(this.credentials.completed(url), headers, deadline, async (response) => {
        const onward = next(response, url);
        if (onward !== undefined) response.body.destroy();
        const header = (name: string): string | undefined => headerOf(response, name);
        return onward ?? { url, status: response.statusCode, header, body: await readBody(response, maxBytes) };
      });
      if (typeof step !== "string") return step;
      const target = URL.canParse(step, url) ? new URL(step, url) : undefined;
      if (!target || !/^https?:$/.test(target.protocol)) {
        throw new FetchFailure("it redirects to an address that is not http(s)", "refused");
      }
      if (target.origin !== new URL(url).origin) authorization = undefined;
      url = this.credentials.takeFrom(target.href.replace(/#.*/, ""));
    }
    throw new FetchFailure(`it redirects more than ${LIMITS.redirects} times`, "refused");
  }
}
