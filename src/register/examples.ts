import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { ParsedDocument, Place } from "../diagnostics/place.js";
import { isFile } from "../source/read-file.js";
import { isUrl } from "../source/store.js";
import type { Block } from "./block.js";
import { Collector } from "./examples-collector.js";
import type { FileReference } from "./references.js";
import type { Register } from "./register.js";

export { type ExampleContent, readExample } from "./examples-content.js";

/** The languages that are checked. A snippet in another one is only shown. */
export type DataFormat = "json" | "jsonld" | "yaml" | "turtle";

/** An example or a test resource. Nothing of it has been read yet: `readExample` does that. */
export interface Example {
  block: Block;
  kind: "example" | "test";
  /** Relative to the block's folder, or a URL. For inline code, the name of `examples.yaml`. */
  file: string;
  /** As written, or else by the file's extension. */
  language: string;
  format: DataFormat | undefined;
  requireFail: boolean;
  prefixes: Record<string, string>;
  /** Missing for inline code. */
  source?: FileReference;
  /** The snippet in `examples.yaml` or the item in `tests.yaml`; missing for a file that neither lists. */
  listed?: { document: ParsedDocument; pointer: string };
  title?: string;
  /** Of the entry in `examples.yaml` and of the snippet in it, from 1. */
  position?: { example: number; snippet: number };
  jsonPath?: string;
  schemaRef?: string;
  baseUri?: string;
  closures: FileReference[];
}

/** One item of `examples.yaml`. */
export interface ExampleEntry {
  title: string | undefined;
  /** Markdown. */
  content: string | undefined;
  snippets: Example[];
}

export interface BlockExamples {
  /** `examples.yaml`, where there is one that can be read. */
  document?: ParsedDocument;
  /** For showing: every item of `examples.yaml`, with its snippets in any language. */
  entries: ExampleEntry[];
  /** For checking: the snippets that hold data, the other `example*.json`, then the tests. Each file once. */
  examples: Example[];
  /** The prefixes of the whole file, and behind them those of its entries. */
  prefixes: Record<string, string>;
  /** What is wrong with `examples.yaml` and `tests.yaml` themselves. */
  diagnostics: Diagnostic[];
}

const known = new WeakMap<Block, BlockExamples>();

/** Lists a block's examples and test resources. Never throws for a fault in the input. */
export function examplesOf(register: Register, block: Block): BlockExamples {
  const found = known.get(block) ?? new Collector(register, block).found;
  known.set(block, found);
  return found;
}

/** Where an example is: its file, or its snippet in `examples.yaml`. */
export function placeOfExample(register: Register, { source, listed }: Example): Place {
  if (source && !isUrl(source.location) && (!listed || isFile(source.location))) {
    return { file: register.store.nameOf(source.location) };
  }
  return listed ? listed.document.place(listed.pointer) : { file: source?.location ?? "" };
}

/** An example's file, and what tells it from the other snippets of that file. */
export function labelOf({ file, source, position, jsonPath, schemaRef }: Example): string {
  if (source) return [file, jsonPath, schemaRef && `(${schemaRef})`].filter(Boolean).join(" ");
  return `${file} (example ${position?.example}, snippet ${position?.snippet})`;
}
