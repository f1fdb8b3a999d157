// A register's text goes into AsciiDoc through these, so that it stays text: no attribute, macro, list or delimiter.

const MARKUP =
  /\$(?=\$)|[{}[\]*#^~+`\\<|]|(?<![\p{L}\d])_|_(?![\p{L}\d])|&(?=#?\w+;)|(?<=:):|(?<=;);|\((?=\(|(?:C|R|TM)\))/gu;

/** What AsciiDoc would turn into a dash, an arrow, an ellipsis or a curled apostrophe. */
const TYPOGRAPHY = /-(?=[->])|(?<=-)-|=(?=>)|\.(?=\.\.)|(?<=[\p{L}\d])'(?=\p{L})/gu;

const entityOf = (character: string): string => `&#${character.codePointAt(0)};`;
const oneLine = (text: string): string => text.replace(/[\s\p{Cc}]+/gu, " ");

export function plain(text: string): string {
  // The semicolon that ends an entity must not pair with the next, which would make a list item.
  return oneLine(text).replace(MARKUP, entityOf).replace(TYPOGRAPHY, entityOf).replaceAll(";;", ";&#59;");
}

export function code(text: string): string {
  const line = oneLine(text);
  if (/^[\w@/]([\w@/.-]|:(?![:/]))*$/.test(line) && !/(^|\W)_|_(\W|$)|--|\.\.\.|\w@/.test(line)) return `\`${line}\``;
  // No passthrough hides a list's delimiter, or keeps a space or a backslash at its edge.
  if (/^\s|[\s\\]$|^$|::|;;/.test(line)) return `\`\`${plain(line).replace(/^$|^ | $/g, "&#8203;$&&#8203;")}\`\``;
  return /[+`\\]|\$\$|:\S*\[/.test(line) ? `\`pass:c[${line.replaceAll("]", "\\]")}]\`` : `\`+${line}+\``;
}

/** Running text, in which only `code spans` are markup, as they are in Markdown and AsciiDoc alike. */
export function prose(text: string): string {
  const pieces = oneLine(text)
    .trim()
    .split(/(?<![\w`])`([^`]+)`(?![\w`])/);
  return pieces.map((piece, index) => (index % 2 === 1 ? code(piece) : plain(piece))).join("");
}

/** Keeps a line from starting a list, a title, an admonition or a delimited block. */
export function paragraph(line: string): string {
  return /^(?!\w+[.):] )[\p{L}`&]/u.test(line) ? line : `{empty}${line}`;
}

/** Whether a text can stand as an identifier, which Metanorma compares letter by letter, so that it cannot be escaped. */
export const isIdentifier = (text: string): boolean => /^[\p{L}\d_./:#~%@?=&()-]+$/u.test(text) && !text.includes("::");

/** "a", "a and b", "a, b and c". */
export function series(items: readonly string[], conjunction: "and" | "or"): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1)}`;
}

/** Lower-case letters, digits and inner hyphens, as ModSpec's names have. */
export function slugOf(text: string): string {
  const words = text
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/([a-z\d])([A-Z])|([A-Z])([A-Z][a-z])/g, "$1$3-$2$4");
  return (
    words
      .toLowerCase()
      .match(/[a-z\d]+/g)
      ?.join("-") ?? ""
  );
}

/** A name that is not among `taken`, to which it is added. */
export function claim(name: string, taken: Set<string>): string {
  let free = name;
  for (let count = 2; taken.has(free); count++) free = `${name}-${count}`;
  taken.add(free);
  return free;
}
