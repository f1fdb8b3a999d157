import { stringifyJson } from "../json/stringify.js";
import type { Json } from "../json/value.js";

/** JSON on one line, with every digit. No string of JSON holds a line break. */
export const stringifyLine = (value: Json): string => `${stringifyJson(value, "").replaceAll("\n", "")}\n`;

/** One record is indented, and several stand one on a line. Which it is shows only with the second. */
export class RecordPrinter {
  private first?: Json;
  private count = 0;

  /** The text that is due. */
  add(record: Json): string {
    if (++this.count === 1) this.first = record;
    const due = this.count === 1 ? [] : this.count === 2 ? [this.first as Json, record] : [record];
    return due.map(stringifyLine).join("");
  }

  end(): string {
    return this.count === 1 ? stringifyJson(this.first as Json) : "";
  }
}
