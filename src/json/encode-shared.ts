import { measureJson, stringifyJson } from "./stringify.js";
import { entriesOf, type Json, type JsonObject } from "./value.js";

/** Below this, the runtime's own printer is quicker than looking for repeats. */
const WORTH_SHARING = 1500;

const smallTexts = new WeakMap<object, string>();

function smallText(value: Json): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const text = smallTexts.get(value) ?? stringifyJson(value).slice(0, -1);
  smallTexts.set(value, text);
  return text;
}

/**
 * `stringifyJson(value)` as UTF-8, for a value that is never changed and in which objects stand many times, as in an
 * inlined schema. An object that comes again at the same depth is copied from the bytes already written.
 */
export function encodeSharedJson(root: Json): Buffer {
  const bytes = Buffer.alloc(measureJson(root).bytes + 1);
  const written = new Map<Json, [start: number, end: number][]>();
  let length = 0;
  let pending = "";
  const flush = (): number => {
    length += bytes.write(pending, length);
    pending = "";
    return length;
  };
  const write = (value: Json, lineBreak: string): void => {
    const extent = measureJson(value);
    if (extent.lineBreaks === 0 || extent.bytes < WORTH_SHARING) {
      pending += extent.lineBreaks === 0 ? smallText(value) : smallText(value).replaceAll("\n", lineBreak);
      return;
    }
    const start = flush();
    const byDepth = written.get(value) ?? [];
    const earlier = byDepth[lineBreak.length];
    if (earlier) {
      length += bytes.copy(bytes, start, ...earlier);
      return;
    }
    const isList = Array.isArray(value);
    const inner = `${lineBreak}  `;
    let lead = isList ? "[" : "{";
    for (const [key, item] of isList ? value.entries() : entriesOf(value as JsonObject)) {
      pending += isList ? lead + inner : `${lead}${inner}${JSON.stringify(key)}: `;
      write(item, inner);
      lead = ",";
    }
    pending += lineBreak + (isList ? "]" : "}");
    byDepth[lineBreak.length] = [start, flush()];
    written.set(value, byDepth);
  };
  write(root, "\n");
  pending += "\n";
  flush();
  return bytes;
}
