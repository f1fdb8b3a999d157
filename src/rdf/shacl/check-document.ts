import type { Quad } from "@rdfjs/types";
import { type Diagnostic, diagnosticsOf } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import type { Json } from "../../json/value.js";
import type { ContextSource } from "../jsonld/contexts.js";
import { uplift } from "../jsonld/uplift.js";
import type { TurtleDocument } from "../parse-turtle.js";
import type { Engine } from "../sparql/engine.js";
import { checkGraph, type ShaclOutcome } from "./check-graph.js";
import type { ShapesFile } from "./shapes-file.js";
import { type Subject, subjectOfJson, subjectOfTurtle } from "./subject.js";

export type { ShaclCounts, ShaclOutcome, ShaclReport } from "./check-graph.js";

/** What Node and a browser each provide in their own way. */
export interface RdfHost extends Engine {
  loader: ContextSource;
}

/** A block's shapes and contexts, ready for use. */
export interface BlockRules {
  files: ShapesFile[];
  closure: Quad[];
  contexts: Json[];
  /** With an error among them, some shapes or contexts are missing. */
  diagnostics: Diagnostic[];
}

export type RdfInput =
  | { document: ParsedDocument; prefixes?: Record<string, string>; base: string; isRecord?: boolean }
  | { turtle: TurtleDocument };

/** JSON-LD to RDF, then SHACL. Never throws for a fault in the input. */
export async function checkDocument(
  input: RdfInput,
  rules: BlockRules,
  { loader, ...engine }: RdfHost,
): Promise<ShaclOutcome> {
  const notes: Diagnostic[] = [];
  let subject: Subject;
  try {
    if ("turtle" in input) subject = subjectOfTurtle(input.turtle);
    else {
      const { document, prefixes, base, isRecord } = input;
      const options = { contexts: prefixes ? [prefixes, ...rules.contexts] : rules.contexts, base, isRecord, loader };
      subject = subjectOfJson(document, await uplift(document, options, notes));
    }
  } catch (thrown) {
    return { counts: null, reports: [], notes: [...notes, ...diagnosticsOf(thrown)] };
  }
  const outcome = await checkGraph(subject, rules, engine);
  return { ...outcome, notes: [...notes, ...outcome.notes] };
}
