import { isError } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { type Example, examplesOf, labelOf, readExample } from "../../register/examples/index.js";
import type { Entry, Side } from "./side.js";

export interface OldExample {
  example: Example;
  label: string;
  /** Missing for Turtle. */
  document?: ParsedDocument;
  text: string;
}

/** The examples and tests of a block that can be read, and are meant to pass. */
export async function readOldExamples({ register }: Side, { block }: Entry): Promise<OldExample[]> {
  const found: OldExample[] = [];
  for (const example of block ? examplesOf(register, block).examples : []) {
    if (example.requireFail || !example.format) continue;
    const { document, text = "", diagnostics } = await readExample(register, example);
    if (!diagnostics.some(isError)) found.push({ example, label: labelOf(example), document, text });
  }
  return found;
}
