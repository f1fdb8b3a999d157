import { type Diagnostic, info } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import type { Revision } from "../../json/revision.js";

/** The closed list of repairs. */
export type RepairKind =
  | "wrap"
  | "unwrap"
  | "to-reference"
  | "from-reference"
  | "to-list"
  | "from-list"
  | "to-text"
  | "to-number"
  | "letter-case"
  | "prefix"
  | "namespace"
  | "constant";

export interface Repair {
  kind: RepairKind;
  /** Of the value in the record as it was. For an addition, of the object or array that gets it. */
  pointer: string;
  /** What was done, such as "put the value in an array". */
  message: string;
}

/** Where a revised value stood in the record. A new array or object stands where its content did. */
export function pointerOf({ source, members }: Revision): string {
  const [first] = members?.values() ?? [];
  return source ?? (first ? pointerOf(first) : "");
}

export const repairOf = (kind: RepairKind, at: Revision, message: string): Repair => ({
  kind,
  pointer: pointerOf(at),
  message,
});

/** Repairs as notes with the code `mended`, in the order of the document's lines. */
export function describeRepairs(repairs: readonly Repair[], document: Pick<ParsedDocument, "place">): Diagnostic[] {
  const notes = repairs.map(({ pointer, message }) => {
    const { file, line, column } = document.place(pointer);
    return info("mended", pointer ? `${pointer}: ${message}` : message, { file, line, column, pointer });
  });
  return notes.sort((a, b) => (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0));
}
