import { regExpOf } from "../../schema/pattern.js";

/**
 * A pattern as JSON Forms can compile it, which is with the Unicode flag and no other; anything else stops the whole
 * form. Undefined where it has no such spelling.
 */
export function unicodePattern(pattern: string): string | undefined {
  const read = regExpOf(pattern);
  if (read?.flags !== "u") return undefined;
  // `source` escapes each slash, so a pattern that needs no respelling stays as it was written.
  try {
    new RegExp(pattern, "u");
    return pattern;
  } catch {
    return read.source;
  }
}
