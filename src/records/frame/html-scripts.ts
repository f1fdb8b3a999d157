import { Parser } from "htmlparser2";

export interface Page {
  /** The JSON-LD scripts, each with its offset in the page. */
  scripts: { text: string; start: number }[];
  /** What `<base>` names. */
  base?: string;
}

/** Old pages wrap a script in a comment or in CDATA. Spaces take their place, so that the offsets stay. */
const WRAPPING = /^\s*(\/\/\s*|\/\*\s*)?(<!--|<!\[CDATA\[)(\s*\*\/)?|(\/\/ ?|\/\* ?)?(-->|\]\]>)( ?\*\/)?(?=\s*$)/g;

export function readPage(html: string): Page {
  const page: Page = { scripts: [] };
  let start: number | undefined;
  const parser: Parser = new Parser({
    onopentag(name, { type = "", href }) {
      if (name === "base") page.base ??= href;
      if (name === "script" && /^\s*application\/ld\+json\s*(;|$)/i.test(type)) start = parser.endIndex + 1;
    },
    onclosetag(name, isImplied) {
      if (name !== "script" || start === undefined) return;
      const text = html
        .slice(start, isImplied ? undefined : parser.startIndex)
        .replace(WRAPPING, (it) => it.replace(/\S/g, " "));
      if (text.trim() !== "") page.scripts.push({ text, start });
      start = undefined;
    },
  });
  parser.end(html);
  return page;
}
