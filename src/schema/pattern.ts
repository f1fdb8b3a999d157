import { respellPattern } from "./pattern-respell.js";

const patterns = new Map<string, RegExp | string>();

function read(written: string): RegExp {
  try {
    return new RegExp(written, "u");
  } catch {
    const { source, flags } = respellPattern(written);
    return new RegExp(source, flags);
  }
}

/**
 * The one reading of a `pattern`: JavaScript's with the Unicode flag, and where that refuses it, Python's. The result
 * always has that flag. A text says why it is no regular expression.
 */
export function compilePattern(source: string): RegExp | string {
  let compiled = patterns.get(source);
  if (compiled) return compiled;
  try {
    compiled = read(source);
  } catch (thrown) {
    compiled = (thrown as Error).message.replace(/^Invalid regular expression.*: (.*)/s, (_, cause) =>
      cause.toLowerCase(),
    );
  }
  patterns.set(source, compiled);
  return compiled;
}

/** Undefined for a text that is no regular expression. */
export function regExpOf(source: string): RegExp | undefined {
  const compiled = compilePattern(source);
  return compiled instanceof RegExp ? compiled : undefined;
}
