import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import type { Block } from "../block.js";
import type { FileReference } from "../references.js";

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
  /** How many earlier examples of the block are the same part of the same file. */
  repeat?: number;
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
  /** For checking: the snippets that hold data, the other `example*.json`, then the tests. */
  examples: Example[];
  /** The prefixes of the whole file, and behind them those of its entries. */
  prefixes: Record<string, string>;
  /** What is wrong with `examples.yaml` and `tests.yaml` themselves. */
  diagnostics: Diagnostic[];
}
