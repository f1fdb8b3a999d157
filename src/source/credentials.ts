import type { ParsedDocument } from "../diagnostics/place.js";
import { maskSecrets, secretsIn, withoutSecrets } from "../diagnostics/secrets.js";
import type { Json } from "../json/value.js";
import { decodePercent, longestPrefixFirst, restAfter } from "./url-map.js";
import type { Content } from "./write-files.js";

/** The keys under which schemas, contexts, settings and a block's files name other files. */
const NAMES_A_FILE =
  /^(\$ref|\$dynamicRef|@context|@import|imports|ref|schema|schema-ref|ldContext|shacl(Shapes|Rules|Closures))$/;

export function basicAuthorizationOf({ username, password }: URL): string | undefined {
  if (!username && !password) return undefined;
  return `Basic ${Buffer.from([username, password].map(decodePercent).join(":")).toString("base64")}`;
}

/** The secrets of a run. URLs go through the program without them, and get them back only in a request. */
export class Credentials {
  private variables: [prefix: string, name: string][] = [];
  /** The Basic credentials that were written in URLs, by the URL's folder and by its origin. */
  private readonly written: Record<string, string> = {};
  private readonly queries = new Map<string, string>();
  private readonly standIns = new Map<string, string>();

  /** @param variables by URL prefix, the environment variable that holds its token */
  useTokens(variables: Record<string, string> = {}): void {
    this.variables = longestPrefixFirst(variables);
  }

  /** Keeps the secrets of a URL, and gives it back without them. */
  takeFrom(address: string): string {
    const open = withoutSecrets(address);
    if (open === address) return address;
    for (const [secret, standIn] of secretsIn(address)) this.standIns.set(secret, standIn);
    const { search, origin } = new URL(address);
    if (search) this.queries.set(open.replace(/#.*/, ""), search);
    const header = basicAuthorizationOf(new URL(address));
    if (header) {
      this.written[new URL(".", open).href] = header;
      this.written[`${origin}/`] ??= header;
    }
    return open;
  }

  /** Likewise for the addresses in a document's value, so that nothing that is made from it can hold a secret. */
  takeFromDocument(document: ParsedDocument): ParsedDocument {
    const visit = (holder: Record<string, Json>, inherited: boolean): void => {
      for (const [key, value] of Object.entries(holder)) {
        const isAddress = Array.isArray(holder) ? inherited : NAMES_A_FILE.test(key);
        if (typeof value === "string" && isAddress) holder[key] = this.takeFrom(value);
        else if (typeof value === "object" && value) visit(value as Record<string, Json>, isAddress);
      }
    };
    if (maskSecrets(document.text) !== document.text) visit({ "": document.value }, false);
    return document;
  }

  get hasSecrets(): boolean {
    return this.standIns.size > 0;
  }

  /** A file that is published, without the secrets that were taken. It may be, or quote, the source that has them. */
  removeFrom(content: Content): Content {
    if (!this.hasSecrets) return content;
    // One character a byte, so that a file which is no text comes back whole.
    const raw = (it: Content): string => Buffer.from(it).toString("latin1");
    const text = [...this.standIns].reduce(
      (all, [secret, standIn]) => all.replaceAll(raw(secret), standIn),
      raw(content),
    );
    const bytes = Buffer.from(text, "latin1");
    return typeof content === "string" ? bytes.toString() : bytes;
  }

  /** The URL to send, with the query that it was written with. */
  completed(url: string): string {
    const search = this.queries.get(url);
    return search === undefined ? url : url.replace(/\?.*/, "") + search;
  }

  authorizationFor(url: string): string | undefined {
    const token = process.env[this.variableFor(url) ?? ""]?.trim();
    return token ? `Bearer ${token}` : valueFor(longestPrefixFirst(this.written), url);
  }

  /** What to try when a server turns a request down. Some answer 404 to hide a private file. */
  hintFor(url: string, status: number): string | undefined {
    const name = this.variableFor(url);
    if (![401, 403, 404].includes(status)) return undefined;
    if (name !== undefined) {
      const isSet = Boolean(process.env[name]?.trim());
      return isSet ? `check that the token in ${name} may read it` : `${name}, which should hold its token, is not set`;
    }
    return status === 404
      ? undefined
      : "if it is private, give it a token under url-tokens in bblocks-config-local.yml";
  }

  private variableFor(url: string): string | undefined {
    return valueFor(this.variables, url);
  }
}

function valueFor(byPrefix: [string, string][], url: string): string | undefined {
  return byPrefix.find(([prefix]) => restAfter(prefix, url) !== undefined)?.[1];
}
