import { elementText, html, type Markup } from "../../html.js";

/** Past this, a page holds the start of a file that the site has anyway. */
const MAX_QUOTED = 40_000;
const EXCERPT = 6000;

export interface CodePanel {
  title: Markup;
  /** The name that a download gets. */
  name: string;
  /** Missing for a file that is only linked to. */
  text?: string;
  language: string;
  /** Where the whole text is, as a file. */
  href?: string;
  open?: boolean;
  /** Between the title and the text. */
  notes?: Markup;
  actions?: Markup;
}

/** A text to read, copy and download. The page's script adds colour and the buttons that need it. */
export function codePanel({ title, name, text, language, href, open, notes, actions }: CodePanel): Markup {
  const isCut = text !== undefined && href !== undefined && text.length > MAX_QUOTED;
  const shown = (isCut ? text.slice(0, EXCERPT).replace(/\n.*$/, "") : text)?.replace(/\r\n?/g, "\n").trimEnd();
  const download = href !== undefined && html`<a class="button" href="${href}" download="${name}">Download</a>`;
  const listing = shown !== undefined && [
    html`<div class="tools"><code>${name}</code>${actions}<button type="button" data-copy hidden>Copy</button>${download}</div>`,
    html`<pre tabindex="0"><code class="language-${language}">${elementText(shown)}</code></pre>`,
    isCut && html`<p class="rest">This is only the start. <a href="${href}" data-rest>Show the whole file</a></p>`,
  ];
  return html`<details class="panel"${open && " open"}><summary>${title}</summary>${notes}${listing}</details>`;
}
