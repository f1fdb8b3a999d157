/** A piece of a pattern as Python spells it. A `set` matches one character: a literal, an escape, a dot or a class. */
export interface PatternToken {
  kind: "set" | "assertion" | "backreference" | "repeat" | "open" | "close" | "or" | "flags" | "comment";
  text: string;
}

/** An escape that stands for characters, inside a class or outside. */
export const ESCAPE =
  /\\(?:[pPuNx]\{[^}]*\}|u[dD][89abAB]\w\w\\u[dD][c-fC-F]\w\w|u\w{4}|U\w{8}|x\w\w|c[A-Za-z]|[0-7]{1,3}|.)/su;

const RULES: [PatternToken["kind"], RegExp][] = [
  ["comment", /\(\?#[^)]*\)/],
  ["flags", /\(\?[a-zA-Z]+\)/],
  ["backreference", /\\(?![0-7]{3})[1-9]\d?|\\k<[^>]*>|\(\?P=[^)]*\)/],
  ["open", /\((?:\?(?:<?[=!]|P?<[^>]*>|[a-zA-Z]*(?:-[a-zA-Z]+)?:|.))?/],
  ["close", /\)/],
  ["or", /\|/],
  ["repeat", /(?:[*+?]|\{(?:\d+|\d*,\d*)\})\??/],
  ["assertion", /[$^]|\\[AZzbB]/],
  // A "]" that comes first in a class is a member of it.
  ["set", /\[\^?\]?(?:\\.|[^\\\]])*\]/],
  ["set", ESCAPE],
  ["set", /./],
];
const GRAMMAR = RULES.map(([kind, rule]) => [kind, new RegExp(rule.source, "suy")] as const);

export function tokenAt(source: string, offset: number): PatternToken | undefined {
  for (const [kind, rule] of GRAMMAR) {
    rule.lastIndex = offset;
    const [text] = rule.exec(source) ?? [];
    if (text !== undefined) return { kind, text };
  }
  return undefined;
}
