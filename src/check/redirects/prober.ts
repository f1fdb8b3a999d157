import { LIMITS } from "../../diagnostics/limits.js";
import { withoutSecrets } from "../../diagnostics/secrets.js";
import { limitConcurrency } from "../../source/concurrency.js";
import { basicAuthorizationOf } from "../../source/credentials.js";
import { Deadline, HttpClient, type HttpResponse, headerOf } from "../../source/http/client.js";
import { FetchFailure } from "../../source/http/failure.js";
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
  private readonly http = new HttpClient();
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
    void this.http.close();
  }

  private async get(url: URL, { accept, userAgent }: Client): Promise<Reply> {
    const headers = { accept, "user-agent": userAgent, authorization: basicAuthorizationOf(url) };
    const deadline = new Deadline(this.seconds);
    const read = async (response: HttpResponse): Promise<Reply> => {
      // Reading a small body keeps the connection for the next request.
      if (Number(headerOf(response, "content-length")) <= SMALL_BODY) response.body.resume();
      else response.body.destroy();
      const location = headerOf(response, "location");
      return { status: response.statusCode, location: location && withoutSecrets(location) };
    };
    try {
      return await this.http.get(url.href, headers, deadline, read);
    } catch (thrown) {
      if (!(thrown instanceof FetchFailure)) throw thrown;
      if (deadline.signal.aborted) return { failure: `gave no answer in ${this.seconds} s` };
      return {
        failure: thrown.message.replace(/^(the server (?=cannot))?/, (it) => (it ? "" : "cannot be reached: ")),
      };
    }
  }
}
