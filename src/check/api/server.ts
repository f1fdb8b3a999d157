import { type Diagnostic, diagnosticsOf, error } from "../../diagnostics/diagnostic.js";
import { describeBytes } from "../../diagnostics/limits.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { isJson } from "../../register/openapi/media-types.js";
import { parseDocument } from "../../source/parse.js";
import type { DocumentStore } from "../../source/store.js";

export interface Answer {
  url: string;
  /** Missing where the server was not reached. */
  status?: number;
  mediaType: string;
  /** The body of a success, or why there is none. */
  body: ParsedDocument | Diagnostic;
}

async function getOnce(store: DocumentStore, given: string, accept: string, maxBytes: number): Promise<Answer> {
  const answer: Omit<Answer, "body"> = { url: given, mediaType: "" };
  try {
    const { url, status, contentType = "", text } = await store.fetchLive(given, { accept, maxBytes });
    Object.assign(answer, { url, status, mediaType: contentType });
    const fail = (message: string): Answer => ({ ...answer, body: error("fetch-failed", message, { file: url }) });
    if (status >= 300)
      return fail(`the server answered ${status}${status < 400 ? ", a redirect to another origin" : ""}`);
    if (text === undefined) return fail(`the answer passes the limit of ${describeBytes(maxBytes)}`);
    if (/^\s*</.test(text)) return fail(`the server answered with ${contentType || "markup"}, not with JSON`);
    const syntax = isJson(contentType) && !accept.includes("yaml") ? "json" : undefined;
    return { ...answer, body: parseDocument({ url, file: url, text }, { syntax, onDuplicate: () => {} }) };
  } catch (thrown) {
    return { ...answer, body: diagnosticsOf(thrown)[0] as Diagnostic };
  }
}

/** One GET, and a second with `f=json` for a server that ignores `Accept`. */
export async function get(store: DocumentStore, url: string, accept: string, maxBytes: number): Promise<Answer> {
  const answer = await getOnce(store, url, accept, maxBytes);
  const again = new URL(url);
  const isOtherFormat = answer.status === 406 || (answer.status === 200 && /html|xml/i.test(answer.mediaType));
  if (!isOtherFormat || again.searchParams.has("f")) return answer;
  again.searchParams.set("f", "json");
  const second = await getOnce(store, again.href, accept, maxBytes);
  return "severity" in second.body ? answer : second;
}

/** The address of a resource under a landing page. */
export function urlUnder(landingPage: string, segments: readonly string[]): string {
  if (segments.length === 0) return landingPage;
  const url = new URL(landingPage);
  // Encoded, no identifier can lead to another path or host.
  url.pathname = [url.pathname.replace(/\/$/, ""), ...segments.map(encodeURIComponent)].join("/");
  url.search = "";
  return url.href;
}
