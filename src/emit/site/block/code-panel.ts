import type { Severity } from "../../../diagnostics/diagnostic.js";
import type { Content } from "../../../source/write-files.js";
import { elementText, html, joined, type Markup } from "../../html.js";

/** Past this, a page holds the start of a file that the site has anyway. */
const MAX_QUOTED = 20_000;
const EXCERPT = 2000;
/** A text with lines that links lead to is held whole, up to here. */
const MAX_WITH_MARKS = 400_000;

export const takesMarks = (text: string): boolean => text.length <= MAX_WITH_MARKS;

/** Undefined for a text that a page holds whole. A copy, so that the whole can be let go. */
export const startOf = (text: Content): Content | undefined =>
  text.length > MAX_QUOTED
    ? Buffer.from(typeof text === "string" ? text.slice(0, EXCERPT) : text.subarray(0, EXCERPT))
    : undefined;

export interface LineMark {
  id: string;
  /** Without one, the line stands out only when a link has led to it. */
  severity?: Severity;
}

export interface CodePanel {
  id?: string;
  title: Markup;
  /** The name that a download gets. */
  name: string;
  /** Missing for a file that is only linked to. */
  text?: Content;
  /** In place of `text`, what `startOf` gave. */
  start?: Content;
  language: string;
  /** The number of the text's first line, for a listing with numbers. */
  firstLine?: number;
  /** By those numbers, for a text that `takesMarks`. */
  marks?: ReadonlyMap<number, LineMark>;
  /** Where the whole text is, as a file. */
  href?: string;
  open?: boolean;
  /** Between the title and the text. */
  notes?: Markup;
  actions?: Markup;
}

function marked(line: string, mark: LineMark | undefined): Markup {
  if (!mark) return elementText(line);
  if (!mark.severity) return html`<span id="${mark.id}">${elementText(line)}</span>`;
  return html`<mark id="${mark.id}" class="${mark.severity}">${elementText(line)}</mark>`;
}

/** The numbers are drawn by the style sheet, so that they are no part of what a reader selects. */
function listingOf(text: string, { language, firstLine, marks }: CodePanel): Markup {
  const code = (content: Markup): Markup => html`<code class="language-${language}">${content}</code>`;
  if (firstLine === undefined) return html`<pre tabindex="0">${code(elementText(text))}</pre>`;
  const lines = text.split("\n");
  const numbers = lines.map((_, index) => firstLine + index).join("\n");
  const content = marks?.size
    ? joined(
        lines.map((it, index) => marked(it, marks.get(firstLine + index))),
        "\n",
      )
    : elementText(text);
  return html`<pre tabindex="0" data-lines="${numbers}">${code(content)}</pre>`;
}

/** A text to read, copy and download. The page's script adds colour and the buttons that need it. */
export function codePanel(panel: CodePanel): Markup {
  const { id, title, name, text, marks, href, open, notes, actions } = panel;
  const start = panel.start ?? (text !== undefined && href !== undefined && !marks?.size ? startOf(text) : undefined);
  const [isCut, part] = [start !== undefined, start ?? text];
  const decoded = typeof part === "object" ? Buffer.from(part).toString() : part;
  const shown = (isCut ? decoded?.replace(/\n.*$/, "") : decoded)?.replace(/\r\n?/g, "\n").trimEnd();
  const download = href !== undefined && html`<a class="button" href="${href}" download="${name}">Download</a>`;
  const listing = shown !== undefined && [
    html`<div class="tools"><code>${name}</code>${actions}<button type="button" data-copy hidden>Copy</button>${download}</div>`,
    listingOf(shown, panel),
    isCut && html`<p class="rest">This is only the start. <a href="${href}" data-rest>Show the whole file</a></p>`,
  ];
  return html`<details class="panel"${id && html` id="${id}"`}${open && " open"}><summary>${title}</summary>${notes}${listing}</details>`;
}
