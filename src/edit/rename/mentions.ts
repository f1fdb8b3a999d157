// Patterns for the places that a rename lists, once it has changed all that it is sure of.
import { escapeRegExp } from "../../source/escape.js";

/** A text as it is, or as a pattern or JSON would escape it. */
export const maybeEscaped = (text: string): string =>
  [...text].map((it) => (/[\p{L}\p{N}_]/u.test(it) ? it : String.raw`\\{0,2}${escapeRegExp(it)}`)).join("");

/** A name that is no part of a longer one, no variable, and no local part behind a prefix. */
export const wordPattern = (name: string): string =>
  String.raw`(?<![\p{L}\p{N}_?$@-]|[\p{L}\p{N}]:)${maybeEscaped(name)}(?![\p{L}\p{N}_-])`;

export const anyOf = (patterns: string[]): RegExp => new RegExp(patterns.join("|"), "gu");
