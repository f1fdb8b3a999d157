const patterns = new Map<string, RegExp | string>();

/** With the Unicode flag where that compiles: `\-` and `\_`, which Python allows, compile only without it. */
export function compilePattern(source: string): RegExp | string {
  let compiled = patterns.get(source);
  if (compiled) return compiled;
  // Python's way to set flags and name groups.
  const [, flags = "", rest = ""] = /^(?:\(\?([ims]+)\))?(.*)$/s.exec(source) ?? [];
  const body = rest.replace(/(?<!\\)\(\?P</g, "(?<");
  // Without the flag, `\p{L}` would be the letter p, so needless escapes are respelt first.
  const respelt = body.replace(/\\(.)/gs, (escaped, character: string) =>
    /[ !"#%&',:;<=>@_`~-]/.test(character) ? `\\x${character.charCodeAt(0).toString(16)}` : escaped,
  );
  try {
    compiled = new RegExp(respelt, `${flags}u`);
  } catch {
    try {
      compiled = new RegExp(body, flags);
    } catch (thrown) {
      compiled = (thrown as Error).message.replace(/^.*: /s, "").toLowerCase();
    }
  }
  patterns.set(source, compiled);
  return compiled;
}

/** Undefined for a text that is no regular expression. */
export function regExpOf(source: string): RegExp | undefined {
  const compiled = compilePattern(source);
  return compiled instanceof RegExp ? compiled : undefined;
}
