import { cached } from "../../cache.js";
import { type Diagnostic, diagnosticsOf, isError } from "../../diagnostics/diagnostic.js";
import { member } from "../../json/value.js";
import type { ShaclChecker } from "../../model/shacl/shacl-checker.js";
import type { DocumentGraph, RdfInput } from "../../rdf/transform/graph-of.js";
import { type Example, readExample } from "../../register/examples/index.js";
import type { Register } from "../../register/register.js";
import { LOCAL_BASE } from "../../register/shapes.js";
import { turtleOfExample } from "./example-turtle.js";

export interface ExampleGraph {
  /** Missing where it cannot be read, or turned into RDF. */
  graph?: DocumentGraph;
  /** False for JSON that has no context at all. */
  isLinkedData: boolean;
  /** What is dropped, or why there is no graph. Not the faults of reading the example. */
  notes: Diagnostic[];
}

async function make(register: Register, example: Example, checker: ShaclChecker): Promise<ExampleGraph> {
  const { document, diagnostics } = await readExample(register, example);
  const { block, format, prefixes, baseUri: base = LOCAL_BASE } = example;
  const meaning = await checker.meaningOf(block);
  const made: ExampleGraph = {
    isLinkedData:
      format === "turtle" ||
      meaning.contexts.length + Object.keys(prefixes).length > 0 ||
      member(document?.value, "@context") !== undefined,
    notes: [],
  };
  if (diagnostics.some(isError) || (!document && format !== "turtle")) return made;
  try {
    const input: RdfInput = document
      ? { document, prefixes, base, standsAlone: format === "jsonld" }
      : { turtle: await turtleOfExample(register, example) };
    made.graph = await checker.graphOf(input, meaning, made.notes);
  } catch (thrown) {
    made.notes.push(...diagnosticsOf(thrown));
  }
  return made;
}

const known = new WeakMap<Example, Promise<ExampleGraph>>();

/** An example as RDF, made once a run. Never throws for a fault in the input. */
export function graphOfExample(register: Register, example: Example, checker: ShaclChecker): Promise<ExampleGraph> {
  return cached(known, example, () => make(register, example, checker));
}
