import { Agent as HttpAgent, get as httpGet } from "node:http";
import { Agent as HttpsAgent, get as httpsGet } from "node:https";
import { LIMITS } from "../../diagnostics/limits.js";
import { limitConcurrency } from "../../source/concurrency.js";
import { isRedirect } from "./predict.js";
import type { Client } from "./variables.js";

/** A status with its `Location`, or why there is none. */
export interface Reply {
  status?: number;
  location?: string;
  failure?: string;
}

const SMALL_BODY = 16 * 1024;

/** Asks servers for status lines, a few at a time. Unlike `fetch`, it adds no header that a rule might test. */
export class Prober {
  private readonly inTurn = limitConcurrency(LIMITS.parallelFetches);
  private readonly agents = { http: new HttpAgent({ keepAlive: true }), https: new HttpsAgent({ keepAlive: true }) };
  /** By origin: the failures since its last answer. */
  private readonly failures = new Map<string, Reply[]>();

  constructor(private readonly seconds: number) {}

  /** One GET, whose redirect is not followed. */
  ask(address: string, client: Client): Promise<Reply> {
    const url = /^https?:\/\/[^/]/i.test(address) && URL.canParse(address) ? new URL(address) : undefined;
    if (!url) return Promise.resolve({ failure: "is no http(s) address" });
    return this.inTurn(async () => {
      // A server that is down would otherwise cost one time-out for each of its URLs.
      const known = this.failures.get(url.origin)?.[LIMITS.parallelFetches - 1];
      if (known) return { failure: `was not asked, since its server ${known.failure}` };
      const reply = await this.get(url, client);
      this.failures.set(url.origin, reply.failure ? [...(this.failures.get(url.origin) ?? []), reply] : []);
      return reply;
    });
  }

  /** The reply at the end of a chain of redirects. */
  async follow(address: string, client: Client): Promise<Reply> {
    let url = address;
    for (let hops = 0; hops <= LIMITS.redirects; hops++) {
      const reply = await this.ask(url, client);
      if (!isRedirect(reply.status) || reply.location === undefined) return reply;
      url = URL.canParse(reply.location, url) ? new URL(reply.location, url).href : reply.location;
    }
    return { failure: `redirects more than ${LIMITS.redirects} times` };
  }

  close(): void {
    for (const agent of Object.values(this.agents)) agent.destroy();
  }

  private get(url: URL, { accept, userAgent }: Client, mayRetry = true): Promise<Reply> {
    const [get, agent] = url.protocol === "https:" ? [httpsGet, this.agents.https] : [httpGet, this.agents.http];
    const signal = AbortSignal.timeout(Math.ceil(this.seconds * 1000));
    return new Promise((resolve) => {
      const request = get(url, { agent, signal, headers: { accept, "user-agent": userAgent } }, (response) => {
        resolve({ status: response.statusCode, location: response.headers.location });
        // Reading a small body keeps the connection for the next request.
        if (Number(response.headers["content-length"]) <= SMALL_BODY) response.resume();
        else response.destroy();
      });
      request.on("error", ({ code, message }: NodeJS.ErrnoException) => {
        if (signal.aborted) resolve({ failure: `gave no answer in ${this.seconds} s` });
        // The server closed a kept connection just as it was used again.
        else if (mayRetry && request.reusedSocket) resolve(this.get(url, { accept, userAgent }, false));
        else resolve({ failure: `cannot be reached (${code ?? message})` });
      });
    });
  }
}
