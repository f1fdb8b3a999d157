import type { ParsedDocument } from "../../diagnostics/place.js";

/** All that linking needs of the outside world. Failures are thrown as `BblocksError`. */
export interface SchemaLoader {
  /** The same object for the same file, however its URL is spelt. */
  load(url: string): Promise<ParsedDocument>;
  /** "present" and "absent" are for local and mapped files; "remote" would take the network; a URN is "nowhere". */
  probe(url: string): "present" | "absent" | "remote" | "nowhere";
  /** Why an absent file is not there, and the URL that was probably meant. */
  explainAbsence(url: string): { cause: string; meant?: string };
  /** The URL of the schema of `bblocks://identifier`. */
  locateBlock(identifier: string): Promise<string>;
  /** Schemas that may be referred to by their `$id` without any path leading to them. */
  knownSchemas(): readonly string[];
}
