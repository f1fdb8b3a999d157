import { type Diagnostic, warning } from "../../diagnostics/diagnostic.js";
import type { Place } from "../../diagnostics/place.js";
import { SH } from "../../rdf/graph.js";
import { QUERY_KEYWORDS } from "../../rdf/shacl/model/shapes-graph.js";
import type { Definitions } from "./definitions.js";

export const differs = (why: string, place: Partial<Place>, hint?: string): Diagnostic =>
  warning("shapes-merge-differs", `the merged file may give other verdicts: ${why}`, { ...place, hint });

/** What reaches beyond its own file once the files are one, whatever it is called. */
export function risksOf(own: Definitions, others: Definitions[]): Diagnostic[] {
  const { file } = own;
  if (others.length === 0) return [];
  const found: Diagnostic[] = [];
  const [rule] = file.graph.match(null, `${SH}rule`);
  if (rule)
    found.push(
      differs("what this sh:rule infers is now seen by the shapes of the other files too", file.turtle.place(rule)),
    );
  for (const quad of QUERY_KEYWORDS.flatMap((it) => file.graph.match(null, SH + it))) {
    if (/[?$]shapesGraph\b/.test(quad.object.value))
      found.push(
        differs("this query reads $shapesGraph, which now holds the other files too", file.turtle.place(quad)),
      );
  }
  for (const component of file.components) {
    const main = file.parametersOf(component).find(({ isOptional }) => !isOptional);
    for (const other of others) {
      const [use] = main ? other.graph.match(null, main.predicate) : [];
      if (!use || other.meaningOf(component.value) === own.meaningOf(component.value)) continue;
      const why = `the constraint component <${component.value}> of ${file.turtle.file} now applies to this shape too`;
      found.push(
        differs(
          why,
          other.file.turtle.place(use),
          "give both files the same definition, or the parameters other names",
        ),
      );
    }
  }
  return found;
}
