import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { encodeText } from "../source/encoding.js";
import type { Bytes } from "./chunks.js";
import type { Cutter } from "./cutter.js";

/** A line without its end, or why it cannot be read. */
export type Line = { number: number; text: string; fault?: undefined } | { number: number; fault: Diagnostic };

/** The lines of a stream in UTF-8, UTF-16 or UTF-32: for each chunk, those that end in it. */
export async function* linesOf(chunks: Bytes, cutter: Cutter): AsyncGenerator<Line[]> {
  const { unit, encoding } = cutter;
  const lineFeed = unit === 1 ? 0x0a : encodeText("\n", { name: encoding, markLength: 0 });
  let number = 0;
  const finish = (lines: Line[]): Line[] => {
    const taken = cutter.take("line");
    if (typeof taken !== "string") lines.push({ number: ++number, fault: { ...taken, line: number } });
    else if (!taken.includes("\r")) lines.push({ number: ++number, text: taken });
    // A lone CR ends a line too.
    else for (const text of taken.replace(/\r$/, "").split("\r")) lines.push({ number: ++number, text });
    return lines;
  };
  for await (const chunk of chunks) {
    const bytes = cutter.align(chunk);
    const lines: Line[] = [];
    let start = 0;
    for (let at = bytes.indexOf(lineFeed); at >= 0; at = bytes.indexOf(lineFeed, at + 1)) {
      if (at % unit !== 0) continue;
      cutter.keep(bytes.subarray(start, at));
      finish(lines);
      start = at + unit;
    }
    cutter.keep(bytes.subarray(start));
    yield lines;
  }
  if (cutter.hasRest()) yield finish([]);
}
