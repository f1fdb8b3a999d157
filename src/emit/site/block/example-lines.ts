import { once } from "../../../cache.js";
import type { Diagnostic } from "../../../diagnostics/diagnostic.js";
import type { Example, ExampleContent } from "../../../register/examples/index.js";
import { parseDocument } from "../../../source/parse.js";

/** How an example's listing is numbered, and which of its lines a fault is on. */
export interface ExampleLines {
  firstLine: number;
  lineOf(fault: Diagnostic): number | undefined;
}

const isWritten = (line: string): boolean => line.trim() !== "";

/** Where the listing is a run of lines of the file that the author edits: the number that the first has there. */
function firstLineInFile(
  { source, jsonPath }: Example,
  lines: string[],
  { locate }: ExampleContent,
): number | undefined {
  if (source) return jsonPath === undefined ? 1 : undefined;
  const offsets = [lines.findIndex(isWritten), lines.findLastIndex(isWritten)].map((index) => {
    const text = lines[index] ?? "";
    const { file, line, excerpt } = locate({ file: "", line: index + 1, excerpt: text });
    return file && line !== undefined && excerpt?.endsWith(text) ? line - index : undefined;
  });
  return offsets[0] === offsets[1] ? offsets[0] : undefined;
}

/** @param file the name that diagnostics give the file which holds the example */
export function exampleLinesOf(example: Example, content: ExampleContent, file: string): ExampleLines {
  const { text = "", document } = content;
  const lines = text.trimEnd().split(/\r\n?|\n/);
  const firstLine = firstLineInFile(example, lines, content);
  if (firstLine !== undefined) {
    const isListed = (line: number): boolean => line >= firstLine && line < firstLine + lines.length;
    return { firstLine, lineOf: (it) => (it.file === file && it.line && isListed(it.line) ? it.line : undefined) };
  }
  // A part of a file, or data that is written as YAML, is printed anew. There a fault is found by its pointer.
  const printed = once(() =>
    parseDocument({ url: "", file, text }, { syntax: example.format === "yaml" ? "yaml" : "json", onDuplicate() {} }),
  );
  return {
    firstLine: 1,
    lineOf: ({ pointer }) => (document && pointer !== undefined ? printed().place(pointer).line : undefined),
  };
}
