// Turns a revised value into edits of the text that it was read from.
import { diagnosticsOf } from "../diagnostics/diagnostic.js";
import type { ParsedDocument, Span } from "../diagnostics/place.js";
import { isNumber } from "../json/exact-number.js";
import { joinPointer, valueAt } from "../json/pointer.js";
import { type Revision, withKeysRenamed } from "../json/revision.js";
import { isObject, type Json, jsonEqual, member } from "../json/value.js";
import { parseDocument, type Syntax } from "../source/parse.js";
import { applyEdits, type TextEdit } from "./edit.js";
import { appending, withValue } from "./edit-values.js";
import { blockYaml, flowJson, lineBreakOf } from "./layout.js";
import { columnAt, inMapping, inSequence, type Piece, placing } from "./yaml-pieces.js";

/** Each change is proved alone only where they fail together, and each proof reads the whole text. */
const MAX_PROVED_ALONE = 200;

/** For a value behind a YAML alias. It is right if the anchor's value is changed in the same way, as the proof tells. */
const FOLLOWS_ANCHOR: TextEdit = { start: 0, end: 0, text: "" };
const ANCHOR_OF_SCALAR = /^&\S+\s+/;
const ANCHOR_OF_CONTAINER = /&[^\s,[\]{}]+[ \t]*(?:(?=[[{])|(?=[#\r\n])(?:\s+|#.*)+)/y;

/** What becomes of one value of the document. Without `edit`, it cannot be written. */
interface Change {
  pointer: string;
  value: Json;
  edit?: TextEdit;
  /** What to name if it cannot be written, where that is not `pointer`. */
  cause?: string;
}

function editsOf(changes: Change[]): TextEdit[] | undefined {
  const edits = changes.map(({ edit }) => edit).filter((edit) => edit !== FOLLOWS_ANCHOR);
  return edits.every((edit) => edit !== undefined) ? edits : undefined;
}

const isContainer = (value: Json | undefined): boolean => Array.isArray(value) || isObject(value);
const additionOf = (container: Json, added: [string, Revision][]): Json[] | Record<string, Json> =>
  Array.isArray(container)
    ? added.map(([, { value }]) => value)
    : Object.fromEntries(added.map(([key, { value }]) => [key, value]));

/** The same document, where a list or map starts after its anchor. The anchor then stays as it is. */
function pastAnchors(document: ParsedDocument): ParsedDocument {
  const span: ParsedDocument["span"] = (pointer, part) => {
    const whole = document.span(pointer, part);
    if (!whole || part === "key" || !isContainer(valueAt(document.value, pointer))) return whole;
    ANCHOR_OF_CONTAINER.lastIndex = whole.start;
    return ANCHOR_OF_CONTAINER.test(document.text) ? { ...whole, start: ANCHOR_OF_CONTAINER.lastIndex } : whole;
  };
  return { ...document, span };
}

class Reviser {
  /** @param root the pointer in the document that the revision's own pointers start from */
  constructor(
    private readonly document: ParsedDocument,
    private readonly syntax: Syntax,
    private readonly root: string,
  ) {}

  /** The changes that make the value at a pointer into the revision, each as far in as it can be. */
  changes(revision: Revision, pointer: string): Change[] {
    const { document } = this;
    const present = valueAt(document.value, pointer) as Json;
    const isInPlace = revision.source !== undefined && this.root + revision.source === pointer;
    if (!isInPlace || !isContainer(present))
      return [{ pointer, value: revision.value, edit: this.replacing(revision, pointer) }];
    const members = [...(revision.members ?? [])];
    const formerKey = (key: string): string => revision.formerKeys?.get(key) ?? key;
    const isNew = ([key]: [string, Revision]): boolean => member(present, formerKey(key)) === undefined;
    const added = members.filter(isNew);
    const inner = members
      .filter((it) => !isNew(it))
      .flatMap(([key, it]) => this.memberChanges(it, pointer, formerKey(key), key));
    if (added.length === 0) return inner;
    const addition = additionOf(present, added);
    const value = Array.isArray(present) ? present.concat(addition) : { ...(present as object), ...addition };
    const edit = this.isAliased(pointer) ? FOLLOWS_ANCHOR : appending(document, pointer, addition);
    return [...inner, { pointer, value: value as Json, edit }];
  }

  private memberChanges(revision: Revision, holder: string, key: string, name: string): Change[] {
    const { document } = this;
    const pointer = joinPointer(holder, key);
    if (name === key) return this.changes(revision, pointer);
    const { value } = withKeysRenamed({ value: valueAt(document.value, holder) as Json }, new Map([[key, name]]));
    const span = document.span(pointer, "key");
    const edit = span
      ? { ...span, text: this.respelt(document.text.slice(span.start, span.end), key, name) }
      : FOLLOWS_ANCHOR;
    const isChanged = revision.value !== valueAt(document.value, pointer);
    return [{ pointer: holder, value, edit, cause: pointer }, ...(isChanged ? this.changes(revision, pointer) : [])];
  }

  private isAliased(pointer: string): boolean {
    const span = this.document.span(pointer);
    return !span || this.document.text[span.start] === "*";
  }

  private replacing(revision: Revision, pointer: string): TextEdit | undefined {
    const slot = this.document.span(pointer);
    if (!slot) return FOLLOWS_ANCHOR;
    const piece = this.pieceOf(revision, slot, pointer);
    if (!piece) return this.isAliased(pointer) ? FOLLOWS_ANCHOR : undefined;
    return this.syntax === "json" ? { ...slot, text: piece.text } : placing(piece, this.document, pointer, slot);
  }

  private pieceOf(revision: Revision, slot: Span, pointer: string): Piece | undefined {
    if (revision.source !== undefined) return this.keptPiece(revision, this.root + revision.source, slot, pointer);
    const [first, ...others] = revision.members ?? [];
    if (!first) return { text: flowJson(revision.value), style: "flow", column: 0 };
    const inner = this.pieceOf(first[1], slot, pointer);
    if (!inner) return undefined;
    const key = Array.isArray(revision.value) ? undefined : first[0];
    const addition = additionOf(revision.value, others);
    const lineBreak = inner.style === "flow" ? "" : lineBreakOf(this.document.text);
    if (lineBreak) {
      const piece = key === undefined ? inSequence(inner) : inMapping(key, inner, lineBreak);
      const margin = lineBreak + " ".repeat(Math.max(piece.column, 0));
      return { ...piece, text: [piece.text, ...blockYaml(addition)].join(margin) };
    }
    // In brackets, these characters would end a scalar that has no quotes.
    const [anchor = ""] = ANCHOR_OF_SCALAR.exec(inner.text) ?? [];
    const needsQuotes = /^[^"'[{].*[,[\]{}]/s.test(inner.text.slice(anchor.length));
    const text = needsQuotes ? anchor + JSON.stringify(first[1].value) : inner.text;
    const rest = others.length > 0 ? `, ${flowJson(addition).slice(1, -1)}` : "";
    return { ...inner, text: key === undefined ? `[${text}${rest}]` : `{${JSON.stringify(key)}: ${text}${rest}}` };
  }

  /** A value of the document, as it is written but for its own changes. */
  private keptPiece(revision: Revision, source: string, slot: Span, pointer: string): Piece | undefined {
    const { document, syntax } = this;
    const { text } = document;
    const span = document.span(source);
    // What stands around it is dropped, and a comment or an anchor must not be.
    if (!span || /[#&]/.test(text.slice(slot.start, span.start) + text.slice(span.end, slot.end))) return undefined;
    const [present, written] = [valueAt(document.value, source) as Json, text.slice(span.start, span.end)];
    const [anchor = ""] = ANCHOR_OF_SCALAR.exec(written) ?? [];
    const bare = written.slice(anchor.length);
    if (!isContainer(present) && present !== revision.value)
      return { text: anchor + this.respelt(bare, present, revision.value), style: "flow", column: 0 };
    const edits = isContainer(present) ? editsOf(this.changes(revision, source)) : [];
    if (!edits) return undefined;
    // An addition to a block goes after the comment that ends its last line, and here that lies outside the piece.
    const within = edits.map((edit) => (edit.start > span.end ? { ...edit, start: span.end, end: span.end } : edit));
    const piece = { text: applyEdits(text, within, span.start, span.end), style: "flow", column: 0 } as const;
    if (syntax === "json" || /^[[{*]/.test(bare)) return piece;
    if (isContainer(present))
      return { ...piece, style: Array.isArray(present) ? "sequence" : "mapping", column: columnAt(text, span.start) };
    if (!/^[|>]/.test(bare)) return piece;
    // An item's dash stands where its list starts.
    const holder = document.span(pointer, "key") ?? document.span(pointer.slice(0, pointer.lastIndexOf("/"))) ?? slot;
    return { ...piece, style: "literal", column: columnAt(text, holder.start) };
  }

  /** Keeps the digits of a number, and the quotes of a text or its lack of them. */
  private respelt(written: string, present: Json, value: Json): string {
    if (isNumber(value)) return String(present);
    const [quote = ""] = /^["']/.exec(written) ?? [];
    const staysText =
      quote !== "" || /^[A-Za-z].*[:/]/.test(String(value)) || /^[A-Za-z]{6}[\w.-]*$/.test(String(value));
    const isPlain = this.syntax === "yaml" && typeof present === "string" && /^[\w:/.#-]*[\w/#]$/.test(String(value));
    return isPlain && staysText ? quote + value + quote : JSON.stringify(value);
  }
}

/** Edits that touch become one, so that their order is settled. */
function joined(edits: TextEdit[]): TextEdit[] {
  const all: TextEdit[] = [];
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    const last = all.at(-1);
    if (last?.end === edit.start) Object.assign(last, { end: edit.end, text: last.text + edit.text });
    else all.push({ ...edit });
  }
  return all;
}

/**
 * The edits after which the value at `root` reads as the revision, and all else as before. They are proved by reading
 * the edited text. Where they cannot be made, as behind a YAML alias, it gives the pointers in the way, from `root`.
 */
export function editsOfRevision(
  document: ParsedDocument,
  syntax: Syntax,
  revision: Revision,
  root = "",
): { edits: TextEdit[] } | { refused: string[] } {
  const reviser = new Reviser(syntax === "yaml" ? pastAnchors(document) : document, syntax, root);
  const changes = reviser.changes(revision, root);
  const proves = (made: Change[], pointer: string, value: Json): boolean => {
    const edits = editsOf(made);
    if (!edits) return false;
    try {
      const edited = parseDocument({ ...document, text: applyEdits(document.text, edits) }, { syntax });
      return jsonEqual(edited.value, withValue(document.value, pointer, value));
    } catch (thrown) {
      diagnosticsOf(thrown);
      return false;
    }
  };
  if (proves(changes, root, revision.value)) return { edits: joined(editsOf(changes) as TextEdit[]) };
  // An anchor and its aliases fail alone and may pass together, so they are blamed last.
  const unwritten = changes.filter(({ edit }) => !edit);
  const failing =
    unwritten.length > 0
      ? unwritten
      : changes.filter((it, index) => index >= MAX_PROVED_ALONE || !proves([it], it.pointer, it.value));
  return { refused: (failing.length > 0 ? failing : changes).map((it) => (it.cause ?? it.pointer).slice(root.length)) };
}
