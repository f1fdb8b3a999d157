import { randomUUID } from "node:crypto";
import type { ServerResponse } from "node:http";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { formatDiagnostic } from "../diagnostics/format.js";
import { html } from "../emit/html.js";

export const EVENTS_PATH = "__bblocks/events";
export const RELOAD_SCRIPT = "__bblocks/reload.js";

const BANNER_STYLE =
  "position:sticky;top:0;z-index:2000;max-height:50vh;overflow:auto;padding:12px 20px;" +
  "background:#7f1d1d;color:#fff;font:15px/1.4 system-ui,sans-serif";
const LISTING_STYLE = "margin:8px 0 0;padding:0;border:0;background:none;color:inherit;white-space:pre-wrap";

const POLICY = /<meta http-equiv="Content-Security-Policy"[^>]*>/;

/** The report's policy admits nothing from outside its own file, which would keep the reload script out. */
function admittingSelf(policy: string): string {
  return policy.replace(/(default-src|script-src) (?!'self')('none')?/g, "$1 'self' ");
}

/** Tells open pages when they are out of date, and puts the last build's errors into them. */
export class LiveReload {
  /** Names what is being served; a page that was made under another name reloads, also after a restart. */
  version: string = randomUUID();
  errors: readonly Diagnostic[] = [];
  private readonly listeners = new Set<ServerResponse>();

  announce(errors: readonly Diagnostic[] = []): void {
    this.errors = errors;
    this.version = randomUUID();
    for (const listener of this.listeners) listener.write(`data: ${this.version}\n\n`);
  }

  subscribe(response: ServerResponse): void {
    response.writeHead(200, { "Content-Type": "text/event-stream" }).write(`retry: 1000\ndata: ${this.version}\n\n`);
    this.listeners.add(response);
    response.on("close", () => this.listeners.delete(response));
  }

  /** @param version the one that held when the page was asked for */
  inject(page: string, version: string): string {
    const listing = this.errors.map((fault) => formatDiagnostic(fault)).join("\n");
    const added = html`${
      listing !== "" &&
      html`<div id="build-error" role="alert" style="${BANNER_STYLE}">
        <b>The build failed.</b> This page reloads when a file is saved.
        <pre style="${LISTING_STYLE}">${listing}</pre></div>`
    }<script defer src="/${RELOAD_SCRIPT}" data-version="${version}" data-events="/${EVENTS_PATH}"></script>`;
    return page.replace(POLICY, admittingSelf).replace(/<body[^>]*>/, (tag) => tag + added.text);
  }
}
