import { ExactNumber } from "../../json/exact-number.js";
import { entriesOf, isObject, type Json } from "../../json/value.js";

/** A type as text. Its parts are kept apart until it is known whether they need brackets. */
export interface TypeText {
  operator?: "|" | "&";
  parts: string[];
}

export const atom = (text: string): TypeText => ({ parts: [text] });
export const UNKNOWN = atom("unknown");
export const NEVER = atom("never");

export function print({ operator, parts }: TypeText): string {
  return parts.join(` ${operator} `);
}

export function bracketed(type: TypeText): string {
  return type.operator ? `(${print(type)})` : print(type);
}

function combine(types: readonly TypeText[], operator: "|" | "&", neutral: TypeText, absorbing: TypeText): TypeText {
  const kept = [...new Map(types.map((type) => [print(type), type])).values()].filter((type) => type !== neutral);
  if (kept.includes(absorbing)) return absorbing;
  if (kept.length <= 1) return kept[0] ?? neutral;
  const parts = [...new Set(kept.flatMap((type) => (type.operator === operator ? type.parts : bracketed(type))))];
  return { operator, parts };
}

export const unionOf = (types: readonly TypeText[]): TypeText => combine(types, "|", NEVER, UNKNOWN);
export const intersectionOf = (types: readonly TypeText[]): TypeText => combine(types, "&", UNKNOWN, NEVER);

/** TypeScript takes U+2028 for the end of a line. */
export function quoted(text: string): string {
  return JSON.stringify(text).replace(/[\u2028\u2029]/g, (character) => `\\u${character.charCodeAt(0).toString(16)}`);
}

export function keyText(name: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : quoted(name);
}

export const EMPTY_OBJECT = "{ [key: string]: never }";

export function literalText(value: Json): string {
  if (value instanceof ExactNumber) return "number";
  if (Array.isArray(value)) return `[${value.map(literalText).join(", ")}]`;
  if (!isObject(value)) return typeof value === "string" ? quoted(value) : String(value);
  const members = entriesOf(value).map(([name, member]) => `${keyText(name)}: ${literalText(member)}`);
  return members.length > 0 ? `{ ${members.join("; ")} }` : EMPTY_OBJECT;
}

export function objectText(members: readonly string[]): string {
  return `{\n${members.join("\n").replace(/^(?=.)/gm, "  ")}\n}`;
}

/** "cdif-core" becomes "CdifCore". */
export function identifierOf(name: string): string {
  const words = name.normalize().split(/[^\p{L}\p{Mn}\p{Mc}\p{Nd}_]+/u);
  const joined = words.map((word) => word.replace(/^./u, (first) => first.toUpperCase())).join("");
  return /^\p{L}/u.test(joined) ? joined : `Type${joined}`;
}
