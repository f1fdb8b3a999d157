import { element } from "./dom.js";

/** Past this, colour would slow the page down. */
const MAX_LENGTH = 300_000;

const QUOTED = String.raw`"(?:[^"\\\n]|\\.)*"`;
const LITERAL = String.raw`(?:true|false|null|-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?)`;

/** For each language, the patterns of its token classes, the strongest first. */
const GRAMMARS: Record<string, Record<string, string>> = {
  json: { key: String.raw`${QUOTED}(?=\s*:)`, string: QUOTED, literal: LITERAL },
  yaml: {
    key: String.raw`(?<=^[ -]{0,80})(?:${QUOTED}|'[^'\n]*'|[^\s#'"{[-]\S*?)(?=:(?: |$))`,
    string: String.raw`(?<=[:,[-] |\[)(?:${QUOTED}|'[^'\n]*')`,
    comment: String.raw`(?<=^|\s)#.*`,
    literal: `(?<=: )${LITERAL}$`,
  },
  turtle: {
    string: String.raw`"""[^]*?"""|${QUOTED}|<[^\s>]*>`,
    comment: "#.*",
    key: String.raw`\b[A-Za-z][\w-]{0,40}:[\w-]*`,
    literal: String.raw`@prefix|@base|\b${LITERAL}\b`,
  },
};
const ALIASES: Record<string, string> = { jsonld: "json", yml: "yaml", ttl: "turtle" };

function coloured(text: string, rules: [className: string, pattern: string][], anyToken: RegExp): DocumentFragment {
  const parts = document.createDocumentFragment();
  let end = 0;
  for (const match of text.matchAll(anyToken)) {
    const className = rules.find((_, index) => match[index + 1] !== undefined)?.[0];
    parts.append(text.slice(end, match.index), element("span", { className, textContent: match[0] }));
    end = match.index + match[0].length;
  }
  parts.append(text.slice(end));
  return parts;
}

/** Colours a listing by its `language-` class. Its text stays the same, and so do its marked lines. */
export function highlight(code: HTMLElement): void {
  const language = /language-(\w+)/.exec(code.className)?.[1] ?? "";
  const rules = Object.entries(GRAMMARS[ALIASES[language] ?? language] ?? {});
  if (rules.length === 0 || (code.textContent ?? "").length > MAX_LENGTH || code.querySelector("span[class]")) return;
  const anyToken = new RegExp(rules.map(([, pattern]) => `(${pattern})`).join("|"), "gm");
  const texts = [...code.childNodes].flatMap((node) => (node instanceof Text ? node : [...node.childNodes]));
  for (const text of texts) text.replaceWith(coloured(text.textContent ?? "", rules, anyToken));
}
