import type { Quad } from "@rdfjs/types";
import { memoized } from "../../cache.js";
import { BblocksError, diagnosticsOf, error } from "../../diagnostics/diagnostic.js";
import { type Place, placeAtOffset, type TextDocument } from "../../diagnostics/place.js";
import { parseTurtle } from "../parse-turtle.js";
import { applyRules } from "../shacl/rules.js";
import { ShapesFile } from "../shacl/shapes-file.js";
import { construct, update } from "../sparql/change-graph.js";
import type { Engine } from "../sparql/engine.js";

/** The code of an uplift step or a transform. */
export interface Program {
  type: string;
  source: TextDocument;
  /** Turns a line and column of the code into a place in the file that the author edits. */
  locate(place: Place): Place;
}

export const placeInProgram = ({ source, locate }: Program, offset = 0): Place => locate(placeAtOffset(source, offset));

export function programFailed(program: Program, cause: string, place = placeInProgram(program)): BblocksError {
  return new BblocksError(error("step-failed", `${program.type}: ${cause}`, place));
}

const rulesOf = memoized(
  async ({ source, locate }: Program) => new ShapesFile(await parseTurtle(source, { baseIri: "file:///", locate })),
);

/** A graph after SHACL rules or a SPARQL query. Throws a `BblocksError` that has a place in the program. */
export async function changeGraph(
  program: Program,
  { quads, prefixes }: { quads: Quad[]; prefixes: Record<string, string> },
  engine: Engine,
): Promise<Quad[]> {
  const query = { text: program.source.text, prefixes, place: (offset: number) => placeInProgram(program, offset) };
  try {
    if (program.type === "sparql-construct") return construct(quads, query, engine);
    if (program.type === "sparql-update") return update(quads, query, engine);
    return applyRules(await rulesOf(program), quads, engine, prefixes);
  } catch (thrown) {
    throw new BblocksError(diagnosticsOf(thrown).map((fault) => ({ ...fault, code: "step-failed" })));
  }
}
