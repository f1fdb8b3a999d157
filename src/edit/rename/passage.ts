import { cached, once } from "../../cache.js";
import { type Diagnostic, diagnosticsOf, info } from "../../diagnostics/diagnostic.js";
import {
  type ParsedDocument,
  type Place,
  placeAtOffset,
  type Span,
  type TextDocument,
} from "../../diagnostics/place.js";
import { splitPointer, valueAt } from "../../json/pointer.js";
import { parseDocument } from "../../source/parse.js";
import type { Edit } from "../edit.js";
import { lineBreakOf } from "../layout.js";
import { type Quoting, WrittenString } from "./written-string.js";

/** How a text is read. In `prose`, exact names are changed. In a `program`, they are only listed. */
export type Language = "json" | "yaml" | "json-lines" | "turtle" | "prose" | "program";

/** A JSON string, with the colon that makes it a key, or a bracket. */
const TOKEN = /("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?|[{}[\]]/g;

/** What a rename has found in one file. */
export interface Findings {
  document: TextDocument;
  edits: Edit[];
  /** Spans that are understood, and stay: a mention in them is no news. */
  settled: Span[];
  /** What stays as it is, though it may need a change. */
  left: Diagnostic[];
}

/**
 * A text to be edited: a file, or a string inside another passage, such as a query in a shape in an inline snippet.
 * Offsets count in its own, decoded text; it carries each edit out through the quoting to the file.
 */
export class Passage {
  /** Set by `parse`. */
  parsed?: ParsedDocument;
  private readonly strings = new Map<string, Passage>();
  /** What takes the same edits. */
  private twins?: () => Passage[];

  private constructor(
    readonly text: string,
    readonly findings: Findings,
    private readonly host?: { passage: Passage; written(): WrittenString | undefined },
  ) {}

  static ofFile(document: TextDocument): Passage {
    return new Passage(document.text, { document, edits: [], settled: [], left: [] });
  }

  /** Undefined for a language other than YAML and JSON, and for a text with a syntax fault. */
  parse(language: Language): ParsedDocument | undefined {
    if (!/json|yaml/.test(language)) return undefined;
    const syntax = language === "yaml" ? "yaml" : "json";
    try {
      this.parsed ??= parseDocument({ ...this.findings.document, text: this.text }, { syntax, lenient: true });
    } catch (thrown) {
      diagnosticsOf(thrown);
    }
    return this.parsed;
  }

  /** The string that is written at a span. The span is worked out only if something is found in the string. */
  inner(text: string, quoting: Quoting, span: () => Span | undefined): Passage {
    const written = once(() => WrittenString.at(this.text, span(), text, quoting));
    return new Passage(text, this.findings, { passage: this, written });
  }

  /** The lines that are not blank. */
  lines(): Passage[] {
    return [...this.text.matchAll(/\S[^\r\n]*/g)].map(({ 0: text, index: start }) =>
      cached(this.strings, `line ${start}`, () =>
        this.inner(text, "none", () => ({ start, end: start + text.length })),
      ),
    );
  }

  /** A string or a key of the parsed text. Behind a YAML alias it takes no edit: its anchor does. */
  stringAt(pointer: string, part: "key" | "value" = "value"): Passage {
    return cached(this.strings, part + pointer, () => {
      const document = this.parsed as ParsedDocument;
      const text = part === "key" ? splitPointer(pointer).at(-1) : valueAt(document.value, pointer);
      const passage = this.inner(String(text), "yaml", () => document.span(pointer, part));
      if (part === "key") passage.twins = () => this.shadowedBy(pointer, passage.text);
      return passage;
    });
  }

  /** The earlier members of a JSON object that have the same key. Left alone, they would come to count. */
  private shadowedBy(pointer: string, key: string): Passage[] {
    const holder = this.parsed?.span(pointer.slice(0, pointer.lastIndexOf("/")));
    const own = this.parsed?.span(pointer, "key");
    if (!holder || !own || this.text[holder.start] !== "{") return [];
    const [before, spelling] = [this.text.slice(holder.start, own.start), this.text.slice(own.start, own.end)];
    const shadowed: Passage[] = [];
    let depth = 0;
    for (const { 0: token, 1: string, 2: colon, index } of before.includes(spelling) ? before.matchAll(TOKEN) : []) {
      const start = holder.start + index;
      if (!string) depth += "{[".includes(token) ? 1 : -1;
      else if (colon && depth === 1 && string === spelling)
        shadowed.push(this.inner(key, "yaml", () => ({ start, end: start + string.length })));
    }
    return shadowed;
  }

  private inFile(start: number, end: number, text: string): Edit | undefined {
    if (!this.host) return { document: this.findings.document, start, end, text };
    const edit = this.host.written()?.carry({ start, end, text }, lineBreakOf(this.host.passage.text));
    return edit && this.host.passage.inFile(edit.start, edit.end, edit.text);
  }

  replace(text: string, start = 0, end = this.text.length): void {
    const edit = text === this.text.slice(start, end) ? undefined : this.inFile(start, end, text);
    if (!edit) return;
    this.findings.edits.push(edit);
    for (const twin of this.twins?.() ?? []) twin.replace(text, start, end);
  }

  /** Takes a span out, together with the edits that were made in it. */
  remove(start: number, end: number): void {
    const edit = this.inFile(start, end, "");
    if (!edit) return;
    const isInside = (it: Span): boolean => it.start >= edit.start && it.start < edit.end && it.end <= edit.end;
    this.findings.edits = [...this.findings.edits.filter((it) => !isInside(it)), edit];
  }

  settle(start = 0, end = this.text.length): void {
    const span = this.inFile(start, end, "");
    if (span) this.findings.settled.push(span);
  }

  place(offset = 0): Place {
    const span = this.inFile(offset, Math.min(offset + 1, this.text.length), "");
    return span ? placeAtOffset(this.findings.document, span.start) : { file: this.findings.document.file };
  }

  /** Lists a span that stays as it is. */
  leave(reason: string, start = 0, end = this.text.length): void {
    this.findings.left.push(info("not-renamed", reason, this.place(start)));
    this.settle(start, end);
  }
}
