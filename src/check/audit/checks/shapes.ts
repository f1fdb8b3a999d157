import type { Quad } from "@rdfjs/types";
import { memoized } from "../../../cache.js";
import { Meanings } from "../../../model/meanings.js";
import { SH } from "../../../rdf/graph.js";
import type { TurtleDocument } from "../../../rdf/parse-turtle.js";
import { predicatesOf } from "../../../rdf/shacl/model/path.js";
import { withKeyword } from "../../../rdf/shacl/model/shape.js";
import { shapesGraphOf } from "../../../rdf/shacl/model/shapes-graph.js";
import { faultOfTerm } from "../../../rdf/shacl/terms.js";
import type { QuerySource } from "../../../rdf/sparql/query.js";
import { contextOf } from "../../../register/context.js";
import { ownShapesOf, readShapes, shapesOf } from "../../../register/shapes.js";
import { isUrl } from "../../../source/store.js";
import {
  type Coverage,
  coverageOf,
  type Property,
  placeOfFirst,
  prefixesInSchema,
  propertiesOf,
} from "../properties.js";
import { type AuditFinding, finding } from "../rules.js";
import type { Subject } from "../subject.js";

const MAKES_A_SHAPE = /^(NodeShape|PropertyShape|ConstraintComponent|path|property|target\w*)$/;

const localName = ({ termType, value }: Quad["object"]): string =>
  termType === "NamedNode" && value.startsWith(SH) ? value.slice(SH.length) : "";

function* unknownTerms({ quads, place }: TurtleDocument): Iterable<AuditFinding> {
  const hasNodes = new Set(quads.filter((it) => localName(it.predicate) === "nodes").map((it) => it.subject.value));
  for (const quad of quads) {
    for (const name of [quad.predicate, quad.object].map(localName)) {
      const fault = name === "" ? undefined : faultOfTerm(name, hasNodes.has(quad.subject.value));
      if (!fault) continue;
      const cause = fault.isMisplaced ? "has no meaning on a shape" : "is not a term of SHACL";
      yield finding("shapes-unknown-term", `sh:${name} ${cause}, so validators do not know what it asks`, {
        ...place(quad),
        hint: fault.hint,
      });
    }
  }
}

export async function checkShapeFiles({ register, block }: Subject): Promise<AuditFinding[]> {
  const found: AuditFinding[] = [];
  for (const file of ownShapesOf(register, block)) {
    const { turtle, diagnostics } = await readShapes(register, file);
    found.push(...diagnostics.map((it) => (it.code === "syntax" ? { ...it, code: "shapes-syntax" as const } : it)));
    if (!turtle || isUrl(file.location)) continue;
    found.push(...unknownTerms(turtle));
    if (turtle.quads.some((quad) => [quad.predicate, quad.object].some((term) => MAKES_A_SHAPE.test(localName(term)))))
      continue;
    const { sh = SH } = turtle.prefixes;
    const hint = sh === SH ? "add a shape, or remove the file" : `the prefix sh: should be <${SH}>`;
    found.push(finding("shapes-empty", "this file holds no shape", { file: turtle.file, line: 1, column: 1, hint }));
  }
  return found;
}

/** The IRIs that a SPARQL query names. */
function irisInQuery({ text: query, prefixes = {} }: QuerySource): string[] {
  const declared = new Map(
    [...query.matchAll(/PREFIX\s+([\w.-]*):\s*<([^>]*)>/gi)].map(([, name, iri]) => [name, iri]),
  );
  return [...query.matchAll(/<([^\s<>]*)>|([\w-]*):([\w-]+)/g)].map(
    ([, iri, prefix = "", local]) => iri ?? `${declared.get(prefix) ?? prefixes[prefix]}${local}`,
  );
}

/** The properties on any step of a shape's path, those that it compares with, and those in its SPARQL constraints. */
const propertiesConstrainedBy = memoized((turtle: TurtleDocument): Set<string> => {
  const file = shapesGraphOf(turtle);
  const iris = file.shapes.flatMap(({ path, constraints }) => [
    ...(path ? predicatesOf(path) : []),
    ...withKeyword(constraints, "equals", "disjoint", "lessThan", "lessThanOrEquals").map((it) => it.parameter.value),
    ...withKeyword(constraints, "sparql").flatMap((it) =>
      it.hasEffect ? irisInQuery(file.querySource(it.parameter)) : [],
    ),
  ]);
  return new Set(iris);
});

/** Nothing is said where no shapes apply, or where some cannot be read. */
export async function checkShapeCoverage(subject: Subject): Promise<{ coverage?: Coverage; found: AuditFinding[] }> {
  const { register, block, listing } = subject;
  const { shapes } = await shapesOf(register, block);
  const read = await Promise.all(shapes.map((file) => readShapes(register, file)));
  const turtles = read.flatMap(({ turtle }) => turtle ?? []);
  if (!subject.isLinked || shapes.length === 0 || turtles.length < shapes.length) return { found: [] };

  // Where the context lacks a prefix, records may declare it themselves. The schema and the shapes tell what is meant.
  const guesses = [...turtles.map(({ prefixes }) => prefixes).reverse(), listing.prefixes, prefixesInSchema(subject)];
  const top = Meanings.ofPrefixes(...guesses).with((await contextOf(register, block)).context);
  const iriOf = ({ name, above }: Property): string | undefined =>
    above.reduce((it, outer) => it.below(outer), top).iriOf(name);
  const covered = turtles.map(propertiesConstrainedBy);
  // A name that stands for no IRI never reaches the graph, so no shape could cover it. One whose prefix is declared
  // but does not expand reaches it unexpanded, and counts as not covered.
  const isUnexpanded = ({ name }: Property): boolean => !!top.context.term(/^([^:]+):/.exec(name)?.[1] ?? "")?.iri;
  const properties = propertiesOf(subject).filter((it) => iriOf(it) !== undefined || isUnexpanded(it));
  const uncovered = properties.filter((it) => !covered.some((iris) => iris.has(iriOf(it) as string)));
  const coverage = coverageOf(properties, uncovered);
  if (uncovered.length === 0) return { coverage, found: [] };
  const message = `shapes cover ${coverage.percent}% of the properties; not covered: ${coverage.uncovered.join(", ")}`;
  return { coverage, found: [finding("shapes-coverage", message, placeOfFirst(subject, uncovered))] };
}
