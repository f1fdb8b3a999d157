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

/** Colours a listing by its `language-` class. Its text stays the same. */
export function highlight(code: HTMLElement): void {
  const language = /language-(\w+)/.exec(code.className)?.[1] ?? "";
  const rules = Object.entries(GRAMMARS[ALIASES[language] ?? language] ?? {});
  const text = code.textContent ?? "";
  if (rules.length === 0 || text.length > MAX_LENGTH || code.childElementCount > 0) return;
  const coloured = document.createDocumentFragment();
  let end = 0;
  for (const match of text.matchAll(new RegExp(rules.map(([, pattern]) => `(${pattern})`).join("|"), "gm"))) {
    const className = rules.find((_, index) => match[index + 1] !== undefined)?.[0];
    coloured.append(text.slice(end, match.index), element("span", { className, textContent: match[0] }));
    end = match.index + match[0].length;
  }
  code.replaceChildren(coloured, text.slice(end));
}
