import { regExpOf } from "../../../schema/pattern.js";
import { ESCAPE, tokenAt } from "../../../schema/pattern-tokens.js";

/** XPath, Python and JavaScript each count other characters as a digit, a letter or a space. So they are written out. */
const SPACES = " \\t\\n\\r\v\f\u00a0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000\ufeff";
const CLASSES: Record<string, string> = { d: "0-9", w: "A-Za-z0-9_", s: SPACES };
const MEMBER = new RegExp(`${ESCAPE.source}|.`, "gsu");

function character(text: string, isInClass: boolean): string | undefined {
  if (text[0] !== "\\") return isInClass && text === "[" ? "\\[" : text;
  const body = text.slice(1);
  const members = CLASSES[body.toLowerCase()];
  if (members && CLASSES[body]) return isInClass ? members : `[${members}]`;
  if (members) return isInClass ? undefined : `[^${members}]`;
  if (/^[-nrt$()*+.?[\\\]^{|}]$/.test(body)) return body === "-" && !isInClass ? "-" : text;
  const code = /^[ux]\{?([\da-f]{2,4})\}?$/i.exec(body)?.[1];
  const plain = code ? String.fromCharCode(Number.parseInt(code, 16)) : body;
  if (!code && /[a-z\d]/i.test(body)) return undefined;
  return /[\p{Cs}\0]/u.test(plain)
    ? undefined
    : plain.replace(/[$()*+.?[\\\]^{|}]/, "\\$&").replace("-", isInClass ? "\\-" : "-");
}

function set(text: string): string | undefined {
  if (text === "[\\s\\S]") return text;
  if (text[0] !== "[" || text.length === 1) return character(text, false);
  const members = (text.slice(1, -1).match(MEMBER) ?? []).map((it) => character(it, true));
  return members.includes(undefined) || /^\[\^?\]/.test(text) ? undefined : `[${members.join("")}]`;
}

/** A schema's pattern as one that every SHACL validator reads alike. Undefined where it has no such spelling. */
export function portablePattern(written: string): string | undefined {
  const pattern = regExpOf(written);
  if (!pattern || pattern.ignoreCase) return undefined;
  let portable = "";
  for (let at = 0, token = tokenAt(pattern.source, 0); token; token = tokenAt(pattern.source, at)) {
    const { kind, text } = token;
    let part: string | undefined = text;
    if (kind === "set") part = set(text);
    else if (kind === "open") part = /^\((\?:|\?<\w+>)?$/.test(text) ? "(" : undefined;
    else if (kind === "backreference" || (kind === "assertion" && text.length > 1)) part = undefined;
    if (part === undefined) return undefined;
    portable += part;
    at += text.length;
  }
  return portable;
}
