import type { TextDocument } from "../diagnostics/place.js";
import type { Edit } from "./edit.js";

// A URI is whole where nothing that could belong to it follows. Punctuation before a space ends a sentence.
const STARTS = String.raw`(?<![\w/.:#%?=&+~@-])`;
const ENDS = String.raw`(?![\p{L}\p{N}_/#%=&+~@$-]|\\/|[.:?!;][^\s"'\\)\]}])`;

const escaped = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

/**
 * Replaces a URI wherever it stands whole in a text: in values, messages and descriptions alike.
 * A longer URI that only starts with it stays.
 * @param prefixes those of a Turtle text, in which the URI may also be a prefixed name
 */
export function renameUri(
  document: TextDocument,
  from: string,
  to: string,
  prefixes: Record<string, string> = {},
): Edit[] {
  const edits = (pattern: string, replace: (written: string) => string): Edit[] =>
    [...document.text.matchAll(new RegExp(pattern, "gu"))].map(({ 0: written, index }) => ({
      document,
      start: index,
      end: index + written.length,
      text: replace(written),
    }));
  // JSON may escape a slash.
  const spelt = edits(STARTS + escaped(from).replaceAll("/", String.raw`\\?/`) + ENDS, (written) =>
    written.includes("\\/") ? to.replaceAll("/", "\\/") : to,
  );
  const prefixed = Object.entries(prefixes)
    .filter(([, namespace]) => from.startsWith(namespace) && from !== namespace)
    .flatMap(([prefix, namespace]) => {
      const local = [...from.slice(namespace.length)]
        .map((it) => (/\w/.test(it) ? it : String.raw`\\?${escaped(it)}`))
        .join("");
      return edits(String.raw`(?<=[\s(,])${escaped(prefix)}:${local}(?=\.?(\s|$)|[;,)\]])`, () => `<${to}>`);
    });
  return [...spelt, ...prefixed];
}
