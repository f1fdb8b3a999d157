import { basename, dirname, resolve } from "node:path";
import MarkdownIt, { type Token } from "markdown-it";
import { warning } from "../../diagnostics/diagnostic.js";
import { type Place, placeAtOffset, type TextDocument } from "../../diagnostics/place.js";
import { decodeUriPart } from "../../schema/link/uri.js";
import { isFile, isFolder } from "../../source/read-file.js";
import { Html, html, Ids, link, webUrl } from "../html.js";
import type { Links, Site } from "./site.js";

export interface MarkdownOptions {
  site: Site;
  links: Links;
  /** The folder that relative links start from. */
  dir: string;
  /** The level that the text's highest heading gets. */
  level: number;
  /** The file, for a text that is one. Its headings get ids, and its dead links a warning. */
  document?: TextDocument;
}

// With `html: false`, markup in the text is shown as text.
const parser = new MarkdownIt({ html: false, linkify: true });
parser.linkify.set({ fuzzyLink: false, fuzzyEmail: false });
parser.renderer.rules.table_open = () => '<div class="scrolls" tabindex="0"><table>';
parser.renderer.rules.table_close = () => "</table></div>";

const INLINE_IMAGE = /^data:image\/(gif|png|jpeg|webp);/i;

/** As GitHub makes it, since that is where authors try their links. */
const anchorOf = (heading: string): string =>
  `doc-${heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-")}`;

/** Turns a token into markup of our own. */
function replace(token: Token, markup: Html): void {
  Object.assign(token, { type: "html_inline", content: markup.text, children: null });
}

class Rewriter {
  private readonly anchors = new Map<string, string>();

  constructor(private readonly options: MarkdownOptions) {}

  headings(tokens: Token[]): void {
    const levelOf = ({ tag }: Token): number => Number(tag.slice(1));
    const headings = tokens.filter(({ type }) => type.startsWith("heading_"));
    const shift = this.options.level - headings.reduce((top, it) => Math.min(top, levelOf(it)), 6);
    const ids = new Ids();
    for (const [index, token] of tokens.entries()) {
      if (!token.type.startsWith("heading_")) continue;
      token.tag = `h${Math.min(6, levelOf(token) + shift)}`;
      if (token.type !== "heading_open" || !this.options.document) continue;
      const anchor = anchorOf(tokens[index + 1]?.content ?? "");
      const id = ids.next(anchor);
      if (!this.anchors.has(anchor)) this.anchors.set(anchor, id);
      token.attrSet("id", id);
    }
  }

  links(tokens: Token[]): void {
    let open: "live" | "dead" | undefined;
    for (const token of tokens) {
      if (token.type === "link_open") {
        const href = this.target(String(token.attrGet("href")));
        open = href === undefined ? "dead" : "live";
        if (href === undefined) replace(token, html``);
        else token.attrSet("href", href);
      } else if (token.type === "link_close") {
        if (open === "dead") replace(token, html``);
        open = undefined;
      } else if (token.type === "image") this.image(token, open === "live");
    }
  }

  /** An image on another host becomes a link to it. */
  private image(token: Token, isInLink: boolean): void {
    const given = String(token.attrGet("src"));
    const source = INLINE_IMAGE.test(given) ? given : this.target(given);
    if (source !== undefined && !webUrl(source)) token.attrSet("src", source);
    else replace(token, html`${link(isInLink ? undefined : source, `[${token.content || "image"}]`)}`);
  }

  /** Where a link leads on the site; undefined where it would be broken. */
  private target(href: string): string | undefined {
    const { site, links, dir } = this.options;
    if (href.startsWith("//")) return webUrl(`https:${href}`);
    if (href.startsWith("#"))
      return this.anchors.has(anchorOf(decodeUriPart(href))) ? this.anchorLink(href) : undefined;
    const name = decodeUriPart(href.replace(/[?#].*/s, ""));
    if (href.startsWith("bblocks:")) {
      const block = site.identified(name);
      return block && links.toBlock(block);
    }
    if (/^[a-z][a-z\d+.-]*:/i.test(href)) return webUrl(href);
    const path = resolve(name.startsWith("/") ? site.register.root : dir, `./${name}`);
    const block = site.register.blockAt(path);
    if (block?.dir === (basename(path) === "description.md" ? dirname(path) : path)) return links.toBlock(block);
    return site.hrefOf(links, path) ?? this.warnOfDeadLink(href, isFile(path) || isFolder(path));
  }

  private anchorLink(href: string): string {
    return `#${this.anchors.get(anchorOf(decodeUriPart(href)))}`;
  }

  private warnOfDeadLink(href: string, exists: boolean): undefined {
    const { site, document } = this.options;
    if (!document) return;
    const offset = document.text.indexOf(decodeUriPart(href));
    const place: Place = offset < 0 ? { file: document.file } : placeAtOffset(document, offset);
    const cause = exists ? "is no block or published file" : "does not exist";
    site.warnings.push(warning("dead-link", `"${href}" ${cause}, so the site shows the link as plain text`, place));
  }
}

export function renderMarkdown(text: string, options: MarkdownOptions): Html {
  const tokens = parser.parse(text, {});
  const rewriter = new Rewriter(options);
  rewriter.headings(tokens);
  for (const { children } of tokens) rewriter.links(children ?? []);
  return html`<div class="prose">${new Html(parser.renderer.render(tokens, parser.options, {}))}</div>`;
}
