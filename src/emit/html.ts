import { cached } from "../cache.js";
import { escapeMarkup } from "../source/escape.js";

/** Markup that is ready for a page. Anything else that goes into `html` is escaped, so a register's text stays text. */
export class Html {
  constructor(readonly text: string) {}
}

export type Markup = Html | string | number | false | null | undefined | readonly Markup[];

function render(markup: Markup): string {
  if (markup instanceof Html) return markup.text;
  if (markup === false || markup === null || markup === undefined) return "";
  if (typeof markup !== "object") return escapeMarkup(String(markup));
  let text = "";
  for (const item of markup) text += render(item);
  return text;
}

const withoutIndent = new WeakMap<TemplateStringsArray, string[]>();

/** Attributes have to stand in double quotes. The template's own indentation is left out. */
export function html(template: TemplateStringsArray, ...values: Markup[]): Html {
  const parts = cached(withoutIndent, template, () => template.map((part) => part.replace(/\n\s+/g, "\n")));
  return new Html(parts.reduce((text, part, index) => text + render(values[index - 1]) + part));
}

/** The content of an element, never of an attribute. Leaving quotes as they are halves the size of a JSON listing. */
export function elementText(text: string): Html {
  return new Html(escapeMarkup(text, /[&<>]/g));
}

export function joined(items: readonly Markup[], separator: Markup): Markup {
  return items.flatMap((item, index) => (index === 0 ? [item] : [separator, item]));
}

/** An address from a register, if following it can run no code. */
export function webUrl(text: unknown): string | undefined {
  const isSafe = typeof text === "string" && /^(https?:\/\/|mailto:)/i.test(text) && URL.canParse(text);
  return isSafe ? text : undefined;
}

/** A link, or just its text where there is nowhere to go. */
export function link(href: string | undefined, content: Markup): Markup {
  return href === undefined ? content : html`<a href="${href}">${content}</a>`;
}

/** Makes the ids of one page: readable, free of characters that a URL would encode, and each given once. */
export class Ids {
  private readonly counts = new Map<string, number>();

  next(text: string): string {
    const id = slugOf(text);
    const count = (this.counts.get(id) ?? 0) + 1;
    this.counts.set(id, count);
    return count === 1 ? id : `${id}~${count}`;
  }
}

export function slugOf(text: string): string {
  return text.replace(/[^\w.:@-]+/g, "-").slice(0, 160);
}
