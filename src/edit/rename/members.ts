// Adds a member to a map beside a given one, and takes it out again so that the text is as it was.
import type { ParsedDocument, Span } from "../../diagnostics/place.js";
import { joinPointer, valueAt } from "../../json/pointer.js";
import { type JsonObject, keysOf } from "../../json/value.js";
import { lineEndAt, lineStartAt } from "../edit.js";
import { layoutOf, lineBreakOf } from "../layout.js";
import type { Passage } from "./passage.js";

/** In YAML's block style, where two members cannot share a line. */
const MARK = " # for a renamed term";

/** A map in a passage that has been parsed. */
export class WrittenMap {
  readonly value: JsonObject;
  private readonly document: ParsedDocument;

  constructor(
    readonly passage: Passage,
    readonly pointer: string,
  ) {
    this.document = passage.parsed as ParsedDocument;
    this.value = valueAt(this.document.value, pointer) as JsonObject;
  }

  private get opening(): number | undefined {
    const start = this.document.span(this.pointer)?.start;
    return start !== undefined && this.passage.text[start] === "{" ? start : undefined;
  }

  /** From the key to the end of the value. */
  private spanOf(key: string | undefined): Span | undefined {
    if (key === undefined) return undefined;
    const [name, value] = (["key", "value"] as const).map((part) =>
      this.document.span(joinPointer(this.pointer, key), part),
    );
    return name && value && { start: name.start, end: value.end };
  }

  neighbourOf(key: string, step: 1 | -1): string | undefined {
    const keys = keysOf(this.value);
    return keys[keys.indexOf(key) + step];
  }

  keyAt(key: string): Passage {
    return this.passage.stringAt(joinPointer(this.pointer, key), "key");
  }

  /**
   * @param after by default the last member
   * @param isMarked sets it apart from the author's own members: on the line of the one before, or by a comment
   */
  add(key: string, json: string, after = keysOf(this.value).at(-1), isMarked = false): void {
    const { passage, opening } = this;
    const { text } = passage;
    const [member, before] = [`${JSON.stringify(key)}: ${json}`, this.spanOf(after)];
    const insert = (offset: number, added: string): void => passage.replace(added, offset, offset);
    if (opening === undefined) {
      if (!before) return;
      const margin = lineBreakOf(text) + " ".repeat(before.start - lineStartAt(text, before.start));
      insert(lineEndAt(text, before.end), margin + member + (isMarked ? MARK : ""));
    } else if (!before) insert(opening + 1, member);
    else insert(before.end, `,${isMarked ? " " : layoutOf(text, opening, before, false).before}${member}`);
  }

  isMarked(key: string): boolean {
    const [before, own] = [this.spanOf(this.neighbourOf(key, -1)), this.spanOf(key)];
    const { text } = this.passage;
    if (!before || !own) return false;
    return this.opening === undefined ? text.startsWith(MARK, own.end) : text.slice(before.end, own.start) === ", ";
  }

  remove(key: string): void {
    const { passage } = this;
    const [before, own, next] = [this.neighbourOf(key, -1), key, this.neighbourOf(key, 1)].map((it) => this.spanOf(it));
    if (!own) return;
    const { text } = passage;
    if (!before) passage.remove(own.start, next?.start ?? own.end);
    else if (this.opening !== undefined) passage.remove(before.end, own.end);
    else passage.remove(lineStartAt(text, own.start) - lineBreakOf(text).length, lineEndAt(text, own.end));
  }
}
