import { setTimeout as sleep } from "node:timers/promises";
import { Agent, type Dispatcher, Pool, ProxyAgent } from "undici";
import { cached } from "../../cache.js";
import { basicAuthorizationOf } from "../credentials.js";
import { FetchFailure } from "./failure.js";
import { type ProxyChoice, proxyFor } from "./proxies.js";

export type HttpResponse = Dispatcher.ResponseData;

const PASSING_STATUSES = [429, 502, 503, 504];
const RESETS = ["ECONNRESET", "EPIPE", "UND_ERR_SOCKET", "UND_ERR_RES_CONTENT_LENGTH_MISMATCH", "EAI_AGAIN"];
const RETRIES = 3;
const FIRST_PAUSE_MS = 200;

/** The time that one fetch has, with its redirects and retries. */
export class Deadline {
  readonly signal: AbortSignal;
  private readonly end: number;

  constructor(readonly seconds: number) {
    this.signal = AbortSignal.timeout(Math.ceil(seconds * 1000));
    this.end = Date.now() + seconds * 1000;
  }

  allows(pauseMs: number): boolean {
    return Date.now() + pauseMs < this.end;
  }
}

export function headerOf({ headers }: HttpResponse, name: string): string | undefined {
  const value = headers[name];
  return Array.isArray(value) ? value.join(", ") : value;
}

/** The pause that `Retry-After` asks for, in seconds or as a date. */
export function askedPauseMs(asked = ""): number {
  return (/^\d+$/.test(asked) ? Number(asked) * 1000 : Date.parse(asked) - Date.now()) || 0;
}

function failureOf(thrown: unknown, proxy: ProxyChoice | undefined): FetchFailure {
  const { code = "", message } = thrown as NodeJS.ErrnoException;
  const refusal = /^Proxy .*\((\d+)\)/.exec(message)?.[1];
  if (proxy && refusal) {
    const hint = refusal === "407" ? `check the user's name and password in ${proxy.variable}` : undefined;
    return new FetchFailure(`the proxy in ${proxy.variable} answered ${refusal}`, "unreachable", hint);
  }
  if (code === "UND_ERR_INVALID_ARG" && message.includes("authorization")) {
    return new FetchFailure("its token holds a character that cannot be sent, such as a line break", "refused");
  }
  const hint = /CERT|SIGNATURE/.test(code)
    ? "if your network has its own certificate authority, name its PEM file in NODE_EXTRA_CA_CERTS"
    : undefined;
  const way = proxy ? ` through the proxy in ${proxy.variable}` : "";
  return new FetchFailure(`the server cannot be reached${way} (${code || message})`, "unreachable", hint);
}

/** Every request of the product goes through one of these. It adds no header of its own but `Host`. */
export class HttpClient {
  private readonly dispatchers = new Map<string, Dispatcher>();

  /**
   * One GET, whose redirect is not followed. It is sent again after a passing fault, while there is time.
   * @param read takes the last response, and has to use up its body. A reset in the middle of that counts too
   */
  async get<T>(
    address: string,
    headers: Record<string, string | undefined>,
    deadline: Deadline,
    read: (response: HttpResponse) => Promise<T>,
  ): Promise<T> {
    const url = new URL(address);
    const proxy = proxyFor(url);
    const { signal, seconds } = deadline;
    for (let retries = 0; ; retries++) {
      let pause = FIRST_PAUSE_MS * 2 ** retries;
      const mayRetry = (): boolean => retries < RETRIES && deadline.allows(pause);
      try {
        const request = { method: "GET", origin: url.origin, path: url.pathname + url.search, signal } as const;
        const sent = this.dispatcherFor(proxy, seconds).request({ ...request, headers: { ...headers } });
        const response = await untilAborted(sent, signal);
        // A body that is given up ends with an error, which nobody awaits.
        response.body.on("error", () => undefined);
        pause = Math.max(pause, askedPauseMs(headerOf(response, "retry-after")));
        if (!PASSING_STATUSES.includes(response.statusCode) || !mayRetry()) return await read(response);
        response.body.destroy();
      } catch (thrown) {
        if (thrown instanceof FetchFailure) throw thrown;
        if (signal.aborted) throw new FetchFailure(`timed out after ${seconds} s`, "unreachable");
        const { code = "", message } = thrown as NodeJS.ErrnoException;
        const isPassing = RESETS.includes(code) || PASSING_STATUSES.some((it) => message.includes(`response (${it})`));
        if (!isPassing || !mayRetry()) throw failureOf(thrown, proxy);
      }
      await sleep(pause);
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.dispatchers.values()].map((it) => it.destroy()));
  }

  private dispatcherFor(proxy: ProxyChoice | undefined, seconds: number): Dispatcher {
    const key = proxy?.url.href ?? "";
    return cached(this.dispatchers, key, () => createDispatcher(proxy?.url, Math.ceil(seconds * 1000)));
  }
}

/** The time-outs end connections that the deadline has given up, which would keep the process alive. */
function createDispatcher(proxy: URL | undefined, timeout: number): Dispatcher {
  // The deadline leaves TCP's keep-alive probes nothing to find, and under wine a socket with them cannot connect.
  const late = { timeout: timeout + 100, keepAlive: false };
  const unlimited = { headersTimeout: 0, bodyTimeout: 0 };
  if (!proxy) return new Agent({ ...unlimited, connect: late });
  return new ProxyAgent({
    ...unlimited,
    uri: proxy.origin,
    token: basicAuthorizationOf(proxy),
    // Proxies usually allow CONNECT to port 443 only, so plain http is not tunnelled.
    proxyTunnel: false,
    proxyTls: late,
    requestTls: late,
    clientFactory: (origin, options) => new Pool(origin, { ...options, headersTimeout: late.timeout }),
  });
}

/** undici heeds a signal only once it has a connection. */
function untilAborted<T>(pending: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    if (signal.aborted) reject(signal.reason);
    signal.addEventListener("abort", reject);
    pending.then(resolve, reject).finally(() => signal.removeEventListener("abort", reject));
  });
}
