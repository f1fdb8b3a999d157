import { cached } from "../cache.js";
import { BblocksError, error } from "../diagnostics/diagnostic.js";
import { placeAtOffset, type Span, type TextDocument } from "../diagnostics/place.js";
import { decodeText, detectEncoding, encodeText } from "../source/encoding.js";
import { byCodePoint, isReallyInside } from "../source/paths.js";
import { readBytes } from "../source/read-file.js";
import { writeAtomically } from "../source/write-files.js";

/** Puts `text` in the place of a span. */
export interface TextEdit extends Span {
  text: string;
}

export interface Edit extends TextEdit {
  document: TextDocument;
}

/** A file is edited, moved, or both. Without `from` it is made, and without `to` it is removed. Paths are absolute. */
export interface FileChange {
  from?: string;
  to?: string;
  /** Missing where the bytes stay. */
  content?: Uint8Array;
}

/** What an edit does to a file, in whole lines. */
export interface LineChange {
  file: string;
  /** Of the first line, before any change. */
  line: number;
  removed: string[];
  added: string[];
}

const inTextOrder = (a: Span, b: Span): number => a.start - b.start || a.end - b.end;

/** The edits of each file in the order of the text. One that is given twice counts once; any other overlap is refused. */
function byFile(edits: readonly Edit[]): Edit[][] {
  const files = new Map<string, Edit[]>();
  for (const edit of edits.toSorted((a, b) => byCodePoint(a.document.file, b.document.file) || inTextOrder(a, b))) {
    const kept = cached(files, edit.document.file, () => []);
    const last = kept.at(-1);
    const isSameSpan = last !== undefined && inTextOrder(last, edit) === 0;
    if (isSameSpan && last.text === edit.text) continue;
    if (last && (isSameSpan || edit.start < last.end)) {
      const message = `two changes overlap here, ${JSON.stringify(last.text)} and ${JSON.stringify(edit.text)}`;
      throw new BblocksError(error("edit-refused", message, placeAtOffset(edit.document, edit.start)));
    }
    kept.push(edit);
  }
  return [...files.values()];
}

/** The text between two offsets, after edits that do not overlap. Insertions at one place keep their order. */
export function applyEdits(text: string, edits: readonly TextEdit[], from = 0, to = text.length): string {
  let edited = "";
  let done = from;
  for (const edit of edits.toSorted(inTextOrder)) {
    if (edit.start < done) throw new RangeError(`edits overlap at offset ${edit.start}`);
    edited += text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return edited + text.slice(done, to);
}

export function lineStartAt(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && text[start - 1] !== "\n" && text[start - 1] !== "\r") start--;
  return start;
}

export function lineEndAt(text: string, offset: number): number {
  const lineBreak = /[\r\n]/g;
  lineBreak.lastIndex = offset;
  return lineBreak.exec(text)?.index ?? text.length;
}

function changeOf(edits: Edit[], { start, end }: Span): LineChange {
  const { document } = edits[0] as Edit;
  const removed = document.text.slice(start, end).split(/\r\n?|\n/);
  const added = applyEdits(document.text, edits, start, end).split(/\r\n?|\n/);
  let line = placeAtOffset(document, start).line as number;
  for (; removed.length > 0 && removed[0] === added[0]; line++) {
    removed.shift();
    added.shift();
  }
  return { file: document.file, line, removed, added };
}

/** The lines that edits change; edits that share a line make one change. */
export function describeEdits(edits: readonly Edit[]): LineChange[] {
  return byFile(edits).flatMap((ofFile) => {
    const groups: { edits: Edit[]; lines: Span }[] = [];
    for (const edit of ofFile) {
      const { text } = edit.document;
      const lines = { start: lineStartAt(text, edit.start), end: lineEndAt(text, edit.end) };
      const last = groups.at(-1);
      if (last && lines.start <= last.lines.end) {
        last.edits.push(edit);
        last.lines.end = lines.end;
      } else groups.push({ edits: [edit], lines });
    }
    return groups.map((group) => changeOf(group.edits, group.lines));
  });
}

/** A mapped or imported file is somebody else's, even where it lies on this disk. */
export function isEditable({ url, path }: TextDocument, root: string): boolean {
  return url.startsWith("file:") && path !== undefined && isReallyInside(root, path);
}

/** The new bytes of each edited file, in its own encoding. Throws for a file that has changed since it was read. */
export function changesOf(edits: readonly Edit[]): Required<FileChange>[] {
  return byFile(edits).map((ofFile) => {
    const { file, path = "", text } = (ofFile[0] as Edit).document;
    const bytes = readBytes(path, file);
    if (decodeText(bytes, file) === text)
      return { from: path, to: path, content: encodeText(applyEdits(text, ofFile), detectEncoding(bytes)) };
    const message = "the file has changed since it was read; run the command again";
    throw new BblocksError(error("edit-refused", message, { file }));
  });
}

/** Writes edits, and gives the files' names. Nothing is written if one has to be refused. */
export function writeEdits(edits: readonly Edit[], root: string): string[] {
  const foreign = edits.find(({ document }) => !isEditable(document, root))?.document;
  if (foreign)
    throw new BblocksError(error("edit-refused", "the file lies outside the register", { file: foreign.file }));
  for (const { to, content } of changesOf(edits)) writeAtomically(to, content, root);
  return [...new Set(edits.map(({ document }) => document.file))].sort(byCodePoint);
}
