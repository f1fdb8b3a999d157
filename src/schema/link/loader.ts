import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";

/** A schema that is composed around a file. */
export interface ComposedDocument extends ParsedDocument {
  /** That file, and the pointer at which its root now stands. */
  readonly around: { document: ParsedDocument; pointer: string };
}

export function aroundOf(document: ParsedDocument): ComposedDocument["around"] | undefined {
  return (document as Partial<ComposedDocument>).around;
}

/** The file as its author wrote it. */
export function writtenFileOf(document: ParsedDocument): ParsedDocument {
  return aroundOf(document)?.document ?? document;
}

/** All that linking needs of the outside world. Failures are thrown as `BblocksError`. */
export interface SchemaLoader {
  /** The same object for the same file, however its URL is spelt. */
  load(url: string): Promise<ParsedDocument>;
  /** What is wrong with a document that could be read all the same. It counts for every entry that reaches it. */
  faultsOf(document: ParsedDocument): Diagnostic[];
  /** Whether a document is somebody else's, so that the user cannot mend it. */
  isForeign(document: ParsedDocument): boolean;
  /** "present" and "absent" are for local and mapped files; "remote" would take the network; a URN is "nowhere". */
  probe(url: string): "present" | "absent" | "remote" | "nowhere";
  /** Why an absent file is not there, and the URL that was probably meant. */
  explainAbsence(url: string): { cause: string; meant?: string };
  /** For a file that its server does not have: where it has gone, if that can be told. */
  findMoved(url: string): Promise<string | undefined>;
  /** The URL of the schema of `bblocks://identifier`. */
  locateBlock(identifier: string): Promise<string>;
  /** Schemas that may be referred to by their `$id` without any path leading to them, with the files beside `near`. */
  knownSchemas(near?: ParsedDocument): readonly string[];
}
