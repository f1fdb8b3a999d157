/** One element of a regular expression. `source` is its spelling in JavaScript. */
export type Part = { source: string } & (
  | { kind: "text"; text: string }
  | { kind: "set" }
  | { kind: "assertion" }
  | { kind: "group"; options: Part[][] }
  | { kind: "repeat"; part: Part; min: number; max: number }
);

/** A PCRE pattern of Apache's, with the JavaScript expression that matches the same bytes. */
export interface Pattern {
  regex: RegExp;
  root: Part;
}

export class PatternFault extends Error {
  /** @param kind "invalid" where Apache refuses the pattern too */
  constructor(
    message: string,
    readonly kind: "invalid" | "unmodelled",
  ) {
    super(message);
  }
}

const POSIX_CLASSES: Record<string, string> = {
  alnum: "A-Za-z0-9",
  alpha: "A-Za-z",
  digit: "0-9",
  lower: "a-z",
  punct: "!-/:-@\\[-`{-~",
  space: "\\t-\\r ",
  upper: "A-Z",
  word: "\\w",
  xdigit: "0-9A-Fa-f",
};
const ASSERTIONS: Record<string, string> = { A: "^", z: "$", Z: "$", b: "\\b", B: "\\B" };
const MAX_GROUP_DEPTH = 100;

const literal = (text: string): Part => ({ kind: "text", text, source: text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&") });
const unmodelled = (construct: string): PatternFault =>
  new PatternFault(`"${construct}" in a regular expression`, "unmodelled");

class PatternReader {
  private depth = 0;

  constructor(public rest: string) {}

  private take(token: RegExp): RegExpExecArray | null {
    const match = token.exec(this.rest);
    if (match) this.rest = this.rest.slice(match[0].length);
    return match;
  }

  options(opening = "", closing = ""): Part {
    const options: Part[][] = [];
    do {
      const parts: Part[] = [];
      while (/^[^|)]/.test(this.rest)) parts.push(this.repeated(this.atom()));
      options.push(parts);
    } while (this.take(/^\|/));
    const inner = options.map((parts) => parts.map(({ source }) => source).join("")).join("|");
    return { kind: "group", options, source: opening + inner + closing };
  }

  private repeated(part: Part): Part {
    const [quantifier, low, comma, high, manner] = this.take(/^(?:[*+?]|\{(\d+)(,)?(\d+)?\})([?+])?/) ?? [];
    if (quantifier === undefined) return part;
    if (manner === "+") throw unmodelled(quantifier);
    const min = Number(low ?? quantifier.startsWith("+"));
    const open = low === undefined ? !quantifier.startsWith("?") : comma !== undefined && high === undefined;
    const max = open ? Number.POSITIVE_INFINITY : Number(high ?? low ?? 1);
    return { kind: "repeat", part, min, max, source: part.source + quantifier };
  }

  private atom(): Part {
    const [first = ""] = this.take(/^./s) ?? [];
    if (first === "(") return this.group();
    if (first === "[") return this.set();
    if (first === "\\") return this.escape();
    if (first === "^" || first === "$") return { kind: "assertion", source: first };
    if (first === ".") return { kind: "set", source: first };
    if ("*+?".includes(first)) throw new PatternFault(`"${first}" has nothing to repeat`, "invalid");
    return literal(first);
  }

  private group(): Part {
    const [, lookaround] = this.take(/^(\?<?[=!])/) ?? [];
    const plain = !lookaround && this.take(/^\?:/);
    // A named group is numbered like any other, and rules refer to groups by number only.
    if (!lookaround && !plain) this.take(/^\?P?<\w+>/);
    if (/^[?*]/.test(this.rest)) throw unmodelled(`(${this.rest.slice(0, 2)}`);
    if (++this.depth > MAX_GROUP_DEPTH) throw new PatternFault("its groups are nested too deeply", "unmodelled");
    const group = this.options(`(${lookaround ?? (plain ? "?:" : "")}`, ")");
    this.depth--;
    if (!this.take(/^\)/)) throw new PatternFault('a "(" is never closed', "invalid");
    return lookaround ? { kind: "assertion", source: group.source } : group;
  }

  private set(): Part {
    const [, negation, members] = this.take(/^(\^?)((?:\[:\w+:\]|\\.|.)(?:\[:\w+:\]|\\.|[^\]\\])*)\]/s) ?? [];
    if (members === undefined) throw new PatternFault('a "[" is never closed', "invalid");
    const translated = members.replace(/\[:(\w+):\]|\\.|\]/gs, (token, name?: string) => {
      const known = name === undefined ? /^(\]|\\[^A-Za-z]|\\[dDwWsStnrx])$/.test(token) : name in POSIX_CLASSES;
      if (!known) throw unmodelled(token);
      return name === undefined ? token.replace(/^\]/, "\\]") : (POSIX_CLASSES[name] as string);
    });
    return { kind: "set", source: `[${negation}${translated}]` };
  }

  private escape(): Part {
    const [, hex] = this.take(/^x([\dA-Fa-f]{2})/) ?? [];
    if (hex) return literal(String.fromCharCode(Number.parseInt(hex, 16)));
    const [letter] = this.take(/^./s) ?? [];
    if (letter === undefined) throw new PatternFault('it ends with "\\"', "invalid");
    if (!/[A-Za-z\d]/.test(letter)) return literal(letter);
    if (/[dDwWsStnr]/.test(letter)) return { kind: "set", source: `\\${letter}` };
    const assertion = /[1-9]/.test(letter) ? `\\${letter}` : ASSERTIONS[letter];
    if (assertion === undefined) throw unmodelled(`\\${letter}`);
    return { kind: "assertion", source: assertion };
  }
}

/** Throws a `PatternFault`. */
export function readPattern(text: string, ignoreCase: boolean): Pattern {
  const withoutSwitch = text.replace(/^(\^?)\(\?i\)/, "$1");
  const reader = new PatternReader(withoutSwitch);
  const root = reader.options();
  if (reader.rest !== "") throw new PatternFault('a ")" closes nothing', "invalid");
  try {
    return { root, regex: new RegExp(root.source, ignoreCase || withoutSwitch !== text ? "is" : "s") };
  } catch (thrown) {
    throw new PatternFault((thrown as Error).message.replace(/^.*: /s, "").toLowerCase(), "invalid");
  }
}
