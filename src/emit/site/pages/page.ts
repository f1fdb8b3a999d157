import { html, type Markup } from "../../html.js";
import { REGISTER_JSON, REPORT_HTML } from "../../published-layout.js";
import type { Links } from "../site.js";

export interface Page {
  siteTitle: string;
  links: Links;
  /** Missing for the front page. */
  title?: string;
  summary?: string;
  /** Beside the content on a wide screen, above it on a narrow one. */
  aside?: Markup;
  content: Markup;
  scripts?: string[];
}

/** A second guard, behind escaping: nothing inline runs, and nothing comes from another host. Ajv needs `eval`. */
const POLICY = [
  "default-src 'self'",
  "script-src 'self' 'unsafe-eval'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "object-src 'none'",
  "base-uri 'none'",
].join("; ");

/** The frame that every page has. */
export function renderPage({ siteTitle, links, title, summary, aside, content, scripts = [] }: Page): string {
  return html`<!doctype html>
    <html lang="en">
    <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${POLICY}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta name="color-scheme" content="light dark">
    <title>${title === undefined ? siteTitle : `${title} · ${siteTitle}`}</title>
    ${summary && html`<meta name="description" content="${summary.replace(/\s+/g, " ").slice(0, 300)}">`}
    <link rel="icon" href="${links.to("assets/icon.svg")}">
    <link rel="stylesheet" href="${links.to("assets/site.css")}">
    ${["assets/site.js", ...scripts].map((path) => html`<script defer src="${links.to(path)}"></script>`)}
    </head>
    <body>
    <a class="skip" href="#content">Skip to the content</a>
    <header class="top"><div>
    <a class="home" href="${links.to("index.html")}"><img src="${links.to("assets/icon.svg")}" alt="" width="22" height="22"><span>${siteTitle}</span></a>
    <nav aria-label="Site">
    <a href="${links.to("index.html")}#blocks">Blocks</a>
    <a href="${links.to(REPORT_HTML)}">Validation</a>
    <a class="wide-only" href="${links.to(REGISTER_JSON)}">register.json</a>
    </nav>
    </div></header>
    <div class="frame${aside ? " with-aside" : ""}">
    ${aside && html`<aside>${aside}</aside>`}
    <main id="content">${content}</main>
    </div>
    </body>
    </html>
  `.text;
}
