// Puts pieces of YAML or JSON text inside each other, and moves their lines no more than the nesting needs.
import type { ParsedDocument, Span } from "../diagnostics/place.js";
import { lineStartAt, type TextEdit } from "./edit.js";
import { lineBreakOf } from "./layout.js";

/** The text of one value. Its later lines have their whole indentation. */
export interface Piece {
  text: string;
  /** `literal` is a scalar after `|` or `>`, which cannot stand in brackets either. */
  style: "flow" | "literal" | "sequence" | "mapping";
  /** Of its first character. For a literal, of the key or dash that holds it. */
  column: number;
}

export const columnAt = (text: string, offset: number): number => offset - lineStartAt(text, offset);

const isBlock = ({ style }: Piece): boolean => style === "sequence" || style === "mapping";
const spaces = (amount: number): string => " ".repeat(Math.max(amount, 0));

function movedTo(column: number, piece: Piece): string {
  const by = column - piece.column;
  return piece.text.replace(/(\r\n?|\n)( *)(?=[^\r\n ])/g, (_, end, indent) => end + spaces(indent.length + by));
}

export function inSequence(item: Piece): Piece {
  return { text: `- ${item.text}`, style: "sequence", column: item.column - (isBlock(item) ? 2 : 0) };
}

export function inMapping(key: string, value: Piece, lineBreak: string): Piece {
  const label = `${JSON.stringify(key)}:`;
  if (!isBlock(value)) return { text: `${label} ${value.text}`, style: "mapping", column: value.column };
  // A sequence may stand at the column of its key.
  const inner = Math.max(value.column, 0) + (value.style === "mapping" ? 2 : 0);
  const text = label + lineBreak + spaces(inner) + movedTo(inner, value);
  return { text, style: "mapping", column: Math.max(value.column, 0) };
}

/** The edit that puts a piece in the place of the value at a pointer. */
export function placing(piece: Piece, document: ParsedDocument, pointer: string, slot: Span): TextEdit {
  const { text } = document;
  const key = document.span(pointer, "key");
  if (!key) return { ...slot, text: isBlock(piece) ? movedTo(columnAt(text, slot.start), piece) : piece.text };
  const afterColon = text.indexOf(":", key.end) + 1;
  const gap = text.slice(afterColon, slot.start);
  const isBelow = /[\r\n]/.test(gap);
  if (!isBlock(piece) && (!isBelow || text[slot.start] === "[" || text[slot.start] === "{"))
    return { ...slot, text: piece.text };
  if (!isBlock(piece) && gap.trim() === "") return { start: afterColon, end: slot.end, text: ` ${piece.text}` };
  const column = Math.max(piece.column, columnAt(text, key.start) + (piece.style === "sequence" ? 0 : 2));
  const below = spaces(column) + (isBlock(piece) ? movedTo(column, piece) : piece.text);
  return isBelow
    ? { start: lineStartAt(text, slot.start), end: slot.end, text: below }
    : { start: afterColon, end: slot.end, text: lineBreakOf(text) + below };
}
