/** XPath's regular expressions, which `sh:pattern` holds, and what shapes written for pySHACL add to them from Python's. */
import { blockOf } from "./blocks.js";
import { NAME_PART, NAME_START } from "./lexical.js";

/** XPath leaves the underscore out of `\w`. Validators in use take it, and so authors count on it. */
const WORD = String.raw`\p{L}\p{M}\p{N}\p{S}_`;
const CLASSES: Record<string, string> = { d: "\\p{Nd}", s: " \\t\\n\\r", w: WORD, i: NAME_START, c: NAME_PART };
const EDGE = `(?<=[${WORD}])(?![${WORD}])|(?<![${WORD}])(?=[${WORD}])`;
const ANCHORS: Record<string, string> = { A: "^", Z: "$", z: "$", b: `(?:${EDGE})`, B: `(?!${EDGE})` };

const ESCAPE = /^\\(?:[pP]\{[^}]*\}|u[\da-fA-F]{4}|u\{[\da-fA-F]+\}|U[\da-fA-F]{8}|x[\da-fA-F]{2}|k<\w+>|.)/su;
const literal = (character: string): string =>
  /[\p{L}\p{N}]/u.test(character) ? character : `\\u{${character.codePointAt(0)?.toString(16)}}`;

/** What an escape stands for: the contents of a class, or of the class of all other characters. */
function setOf(written: string): { contents: string; isNegated: boolean } {
  const letter = [...written][1] ?? "";
  const isNegated = letter !== letter.toLowerCase();
  const block = /^\\p\{Is(.*)\}$/i.exec(written)?.[1];
  const contents = block === undefined ? CLASSES[letter.toLowerCase()] : blockOf(block);
  if (contents) return { contents, isNegated };
  if (block !== undefined) throw new SyntaxError(`there is no Unicode block ${block}`);
  if (letter === "U") return { contents: `\\u{${written.slice(2)}}`, isNegated: false };
  return { contents: /[a-zA-Z\d]/.test(letter) ? written : literal(letter), isNegated: false };
}

class Translator {
  constructor(
    private rest: string,
    private readonly flags: string,
  ) {}

  private take(pattern: RegExp): string | undefined {
    const [found] = pattern.exec(this.rest) ?? [];
    this.rest = this.rest.slice(found?.length ?? 0);
    return found;
  }

  /** After the opening bracket. `[a-z-[aeiou]]` subtracts. */
  private characterClass(): string {
    const isNegated = this.take(/^\^/) !== undefined;
    const complements: string[] = [];
    let contents = "";
    let subtracted = "";
    // Python reads a closing bracket as text where it comes first.
    for (let isFirst = true, canStartRange = false; isFirst || !this.take(/^\]/); isFirst = false) {
      if (!isFirst && this.take(/^-\[/)) {
        subtracted = `(?!${this.characterClass()})`;
      } else if (canStartRange && this.take(/^-(?!\]|\\[dswicp])/i)) {
        contents += `-${this.member().contents}`;
        canStartRange = false;
      } else {
        canStartRange = !/^\\[dswicp]/i.test(this.rest);
        const member = this.member();
        if (member.isNegated) complements.push(`[^${member.contents}]`);
        else contents += member.contents;
      }
    }
    const union = `(?:${[`[${contents}]`, ...complements].join("|")})`;
    let chosen = `[${isNegated ? "^" : ""}${contents}]`;
    // The lookahead keeps overlapping members from giving the matcher two ways through one character.
    if (complements.length > 0) chosen = `(?:(?${isNegated ? "!" : "="}${union})[^])`;
    return subtracted ? `(?:${subtracted}${chosen})` : chosen;
  }

  private member(): ReturnType<typeof setOf> {
    const written = this.take(ESCAPE);
    if (written) return setOf(written);
    const character = this.take(/^./su);
    if (character === undefined) throw new SyntaxError("unterminated character class");
    return { contents: literal(character), isNegated: false };
  }

  private escape(written: string): string {
    if (/^\\[\dk]/.test(written)) return written;
    const anchor = ANCHORS[written.slice(1)];
    if (anchor) return anchor;
    const { contents, isNegated } = setOf(written);
    return `[${isNegated ? "^" : ""}${contents}]`;
  }

  private next(): string {
    const has = (flag: string): boolean => this.flags.includes(flag);
    const written = this.take(ESCAPE);
    if (written) return this.escape(written);
    if (this.take(/^\[/)) return this.characterClass();
    const repeat = this.take(/^\{(?:\d+(?:,\d*)?|,\d+)\}/);
    if (repeat) return repeat.replace("{,", "{0,");
    const named = this.take(/^\(\?P(?:<|=\w+\))/);
    if (named) return named.endsWith("<") ? "(?<" : `\\k<${named.slice(4, -1)}>`;
    const character = this.take(/^./su) ?? "";
    if (has("x") && /[ \t\n\r]/.test(character)) return "";
    if (character === ".") return has("s") ? "[^]" : "[^\\n\\r]";
    if (has("m") && /[$^]/.test(character)) return character === "^" ? "(?<![^\\n])" : "(?![^\\n])";
    return /[{}\]]/.test(character) ? literal(character) : character;
  }

  translate(): string {
    let translated = "";
    while (this.rest) translated += this.next();
    return translated;
  }
}

/** A pattern with XPath's flags. A text, where it is no regular expression, says why. */
export function shapePatternOf(source: string, given = ""): RegExp | string {
  const [inline = "", ownFlags = ""] = (!given.includes("q") && /^\(\?([imsxu]+)\)/.exec(source)) || [];
  const flags = given + ownFlags;
  try {
    const body = flags.includes("q")
      ? [...source].map(literal).join("")
      : new Translator(source.slice(inline.length), flags).translate();
    return new RegExp(body, flags.includes("i") ? "iu" : "u");
  } catch (thrown) {
    return (thrown as Error).message.replace(/^.*: /s, "").replace(/^./, (letter) => letter.toLowerCase());
  }
}
