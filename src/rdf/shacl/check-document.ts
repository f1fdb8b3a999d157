import type { Quad } from "@rdfjs/types";
import { type Diagnostic, diagnosticsOf } from "../../diagnostics/diagnostic.js";
import { graphOf, type Meaning, type RdfHost, type RdfInput } from "../transform/graph-of.js";
import { checkGraph, type ShaclOutcome, type Wording } from "./check-graph.js";
import type { ShapesFile } from "./shapes-file.js";
import type { Subject } from "./subject.js";

export type { ShaclCounts, ShaclOutcome, ShaclReport } from "./check-graph.js";
export type { RdfHost, RdfInput };

/** A block's shapes and contexts, ready for use. */
export interface BlockRules extends Meaning {
  files: ShapesFile[];
  closure: Quad[];
  /** With an error among them, some shapes, contexts or steps are missing. */
  diagnostics: Diagnostic[];
}

/** JSON-LD to RDF, then SHACL. Never throws for a fault in the input. */
export async function checkDocument(
  input: RdfInput,
  rules: BlockRules,
  host: RdfHost,
  wording?: Wording,
): Promise<ShaclOutcome> {
  const notes: Diagnostic[] = [];
  let subject: Subject;
  try {
    subject = await graphOf({ ...input, needsEveryNode: true }, rules, host, notes);
  } catch (thrown) {
    return { counts: null, reports: [], notes: [...notes, ...diagnosticsOf(thrown)] };
  }
  const outcome = await checkGraph(subject, rules, host, wording);
  return { ...outcome, notes: [...notes, ...outcome.notes] };
}
