import { createReadStream, openSync } from "node:fs";
import type { IncomingMessage, ServerResponse } from "node:http";
import { pipeline } from "node:stream/promises";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { html } from "../emit/html.js";
import { REGISTER_JSON } from "../emit/published-layout.js";
import { packagedAsset, pageFiles, registerJsonOf, reportFiles, type SiteFiles } from "../emit/site/plan-site.js";
import { PublishedFiles } from "../emit/site/published-files.js";
import type { Site } from "../emit/site/site.js";
import { stringifyJson } from "../json/stringify.js";
import type { Register } from "../register/register.js";
import { encodePath } from "../source/paths.js";
import { describeSystemError, isFile } from "../source/read-file.js";
import type { Content } from "../source/write-files.js";
import { EVENTS_PATH, LiveReload, RELOAD_SCRIPT } from "./live-reload.js";
import { mediaTypeOf } from "./media-types.js";

const HEADERS = {
  "Access-Control-Allow-Origin": "*",
  "Access-Control-Allow-Methods": "GET, HEAD, OPTIONS",
  "Access-Control-Allow-Headers": "*",
  "Cache-Control": "no-store",
  "X-Content-Type-Options": "nosniff",
};

function send(response: ServerResponse, status: number, name: string, content: Content): void {
  response.writeHead(status, { "Content-Type": mediaTypeOf(name), "Content-Length": Buffer.byteLength(content) });
  response.end(content);
}

/** Decoded, without its first slash; undefined where it is malformed. */
function pathOf(url = ""): string | undefined {
  try {
    return url.startsWith("/") ? decodeURIComponent(url.replace(/[?#].*/s, "")).slice(1) : undefined;
  } catch {
    return undefined;
  }
}

function notice(title: string): string {
  return html`<!doctype html>
    <html lang="en"><head><meta charset="utf-8"><meta name="color-scheme" content="light dark">
    <meta name="viewport" content="width=device-width, initial-scale=1"><title>${title}</title></head>
    <body style="margin:0;font-family:system-ui,sans-serif">
    <p style="padding:20px">${title}. <a href="/">Go to the front page</a></p>
    </body></html>`.text;
}

/** Answers requests from the last good build. Pages are made when they are asked for, and other files come from disk. */
export class Preview {
  private readonly live = new LiveReload();
  private readonly reloadScript = packagedAsset("reload.js");
  private site?: Site;
  private files: SiteFiles = new Map();
  private disk?: PublishedFiles;

  /** The path of the base URL, without its first slash: "blocks/", or "" for none. */
  get basePath(): string {
    const baseUrl = this.site?.parts.registerJson.baseUrl ?? "";
    return (URL.canParse(baseUrl) && pathOf(new URL(baseUrl).pathname)) || "";
  }

  /** The register's files are served from here on, whether or not it builds. */
  open(register: Register): void {
    this.disk = new PublishedFiles(register);
  }

  show(site: Site): void {
    this.site = site;
    this.files = new Map([...site.parts.generated, ...pageFiles(site), ...reportFiles(site)]);
    this.live.announce();
  }

  showErrors(errors: readonly Diagnostic[]): void {
    this.live.announce(errors);
  }

  async handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
    const refuse = (status: number, text: string): void => send(response, status, "error.txt", `${text}\n`);
    if (request.method === "OPTIONS") return void response.writeHead(204).end();
    if (request.method !== "GET" && request.method !== "HEAD") {
      response.setHeader("Allow", HEADERS["Access-Control-Allow-Methods"]);
      return refuse(405, "Only GET and HEAD are served.");
    }
    const path = pathOf(request.url);
    if (path === undefined) return refuse(400, "The address is malformed.");
    if (path === EVENTS_PATH) return this.live.subscribe(response);
    try {
      if (path === RELOAD_SCRIPT) send(response, 200, path, this.reloadScript());
      else await this.answer(request, response, path);
    } catch (thrown) {
      if (response.headersSent) response.destroy();
      else refuse(500, `This cannot be served: ${describeSystemError(thrown)}`);
    }
  }

  /** The site stands both under the base URL's path, as it does when published, and at the top. */
  private async answer(request: IncomingMessage, response: ServerResponse, path: string): Promise<void> {
    const { version } = this.live;
    for (const mount of new Set([this.basePath, ""])) {
      if (!`${path}/`.startsWith(mount)) continue;
      const inner = path.slice(mount.length);
      if (path.length < mount.length || this.files.has(`${inner}/index.html`)) {
        const query = /\?.*/s.exec(request.url ?? "")?.[0] ?? "";
        return void response.writeHead(302, { Location: `/${encodePath(path)}/${query}` }).end();
      }
      const name = inner === "" || inner.endsWith("/") ? `${inner}index.html` : inner;
      const content = await (name === REGISTER_JSON ? this.registerJson(request, mount) : this.files.get(name)?.());
      if (content !== undefined) {
        const open = this.site?.register.store.credentials.removeFrom(content) ?? content;
        return send(response, 200, name, name.endsWith(".html") ? this.live.inject(String(open), version) : open);
      }
      const file = this.disk?.find(name);
      if (file !== undefined && isFile(file)) {
        // Opened first, so that a file which cannot be read gets an answer.
        const stream = createReadStream(file, { fd: openSync(file, "r") });
        return pipeline(stream, response.setHeader("Content-Type", mediaTypeOf(name)));
      }
    }
    const isUnbuilt = !this.site && /(^|\/|\.html)$/.test(path);
    const title = isUnbuilt ? "The site has not been built yet" : "There is nothing at this address";
    send(response, isUnbuilt ? 503 : 404, "notice.html", this.live.inject(notice(title), version));
  }

  /** Its URLs lead to this server, so that an importer gets the files being edited, not the published ones. */
  private registerJson({ headers }: IncomingMessage, mount: string): string | undefined {
    if (!this.site) return undefined;
    const host = `http://${headers.host ?? ""}`;
    const base = URL.canParse(host) ? `${new URL(host).origin}/${encodePath(mount)}` : undefined;
    return stringifyJson(registerJsonOf(this.site, base));
  }
}
