import { ESCAPE, type PatternToken, tokenAt } from "./pattern-tokens.js";

const CLASS_MEMBER = new RegExp(`${ESCAPE.source}|.`, "gsu");
const ANCHORS: Record<string, string> = { "\\A": "^", "\\Z": "$", "\\z": "$" };
const LINE_ANCHORS: Record<string, string> = { "^": "(?<![^\\n])", $: "(?![^\\n])" };
const LAST_CASED_LETTER = 0x1e943;

function literal(point: number, isInClass: boolean): string {
  const character = String.fromCodePoint(point);
  if (point < 0x20) return `\\x${point.toString(16).padStart(2, "0")}`;
  return (isInClass ? /[-[\\\]^]/ : /[$()*+.?[\\\]^{|}]/).test(character) ? `\\${character}` : character;
}

/** One character or escape. An escape of a letter that means nothing is refused, never read as that letter. */
function respellCharacter(text: string, isInClass: boolean): string {
  if (text[0] !== "\\") return literal(text.codePointAt(0) as number, isInClass);
  const body = text.slice(1);
  if (/^[0-7]/.test(body)) return literal(Number.parseInt(body, 8), isInClass);
  if (body === "a") return literal(7, isInClass);
  if (/^(U[\da-fA-F]{8}|x\{[\da-fA-F]+\})$/.test(body)) return `\\u{${body.replace(/[Ux{}]/g, "")}}`;
  if (/^([bdDfnrsStvwW]$|[cpPux].)/.test(body)) return text;
  if (/^[A-Za-z\d]|^$/.test(body)) throw new SyntaxError(`the escape ${text} is not supported`);
  return literal(body.codePointAt(0) as number, isInClass);
}

function respellClass(text: string): string {
  const [posix] = /\[:[a-z]+:\]$/.exec(text.slice(1)) ?? [];
  if (posix) throw new SyntaxError(`the POSIX class ${posix} is not supported`);
  const lead = text[1] === "^" ? "[^" : "[";
  const members = text.slice(lead.length, -1).match(CLASS_MEMBER) ?? [];
  const isSingle = (member?: string): boolean => member !== undefined && !/^\\[dDsSwWpP]/.test(member);
  let respelt = lead;
  while (members.length > 0) {
    const isRange = members[1] === "-" && isSingle(members[0]) && isSingle(members[2]);
    const [from = "", , to] = members.splice(0, isRange ? 3 : 1);
    respelt += respellCharacter(from, true) + (to === undefined ? "" : `-${respellCharacter(to, true)}`);
  }
  return `${respelt}]`;
}

let casedLetters: string[] | undefined;

/** The set with both cases of each letter written out, since a schema's `pattern` has no place for a flag. */
function inEitherCase(set: string): string {
  casedLetters ??= Array.from({ length: LAST_CASED_LETTER + 1 }, (_, point) => String.fromCodePoint(point)).filter(
    (character) => /\p{Changes_When_Casemapped}/u.test(character),
  );
  const [exact, blind] = [new RegExp(set, "u"), new RegExp(set, "iu")];
  const others = casedLetters.filter((letter) => exact.test(letter) !== blind.test(letter)).join("");
  if (others === "") return set;
  return set[0] === "[" ? `${set.slice(0, -1)}${others}]` : `[${set}${others}]`;
}

function respellSet(text: string, flags: string): string {
  if (text === ".") return flags.includes("s") ? "[\\s\\S]" : text;
  if (text === "[") throw new SyntaxError("unterminated character class");
  const set = text[0] === "[" ? respellClass(text) : respellCharacter(text, false);
  return flags.includes("i") && !/^\\[dDsSwW]/.test(set) ? inEitherCase(set) : set;
}

/** The flags in force after `(?i)` or `(?i-s:`. */
function switched(flags: string, text: string): string {
  const [on = "", off = ""] = text.slice(2, -1).split("-");
  const [unknown] = /[^aimsux]/.exec(on + off) ?? [];
  if (unknown) throw new SyntaxError(`the flag ${unknown} is not supported`);
  return [...flags, ...on].filter((flag) => !off.includes(flag)).join("");
}

/**
 * A pattern of Python's, or of JavaScript's without the Unicode flag, as JavaScript spells it with that flag. The flag
 * `i` stays only beside a backreference, which cannot do without. Throws a `SyntaxError` for what has no such spelling.
 */
export function respellPattern(written: string): { source: string; flags: string } {
  const scopes = [""];
  const blindness = new Set<boolean>();
  let needsFlag = false;
  const respell = ({ kind, text }: PatternToken, flags: string): string => {
    if (kind === "set" || kind === "backreference") blindness.add(flags.includes("i"));
    switch (kind) {
      case "set":
        return respellSet(text, flags);
      case "backreference":
        needsFlag ||= flags.includes("i");
        return text.replace(/^\(\?P=(.*)\)$/, "\\k<$1>");
      case "assertion":
        return ANCHORS[text] ?? (flags.includes("m") ? LINE_ANCHORS[text] : undefined) ?? text;
      case "repeat":
        return text.replace("{,", "{0,");
      case "flags":
        scopes[scopes.length - 1] = switched(flags, text);
        return "";
      case "open":
        scopes.push(text.endsWith(":") ? switched(flags, text) : flags);
        return text.endsWith(":") ? "(?:" : text.replace("?P<", "?<");
      case "close":
        scopes.pop();
        return text;
      default:
        return kind === "or" ? text : "";
    }
  };
  let source = "";
  for (let offset = 0; offset < written.length; ) {
    const flags = scopes.at(-1) ?? "";
    const [blank] = (flags.includes("x") && /^(?:[ \t-\r]+|#.*)/.exec(written.slice(offset))) || [];
    const token = blank ? { kind: "comment" as const, text: blank } : (tokenAt(written, offset) as PatternToken);
    offset += token.text.length;
    source += respell(token, flags);
  }
  if (needsFlag && blindness.size > 1) throw new SyntaxError("a backreference can ignore case only if all else does");
  return { source, flags: needsFlag ? "iu" : "u" };
}
