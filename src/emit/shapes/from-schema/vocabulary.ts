/** What a block's records say beyond its context: prefixes of their own, and the properties that hold their nodes. */
import { entriesOf, type Json, objectFrom } from "../../../json/value.js";
import { Meanings } from "../../../model/meanings.js";
import { RecordSpace, type Trial } from "../../../model/refusals/record-space.js";
import { ShaclChecker } from "../../../model/shacl/shacl-checker.js";
import { Graph, TYPE } from "../../../rdf/graph.js";
import type { Reasoner } from "../../../reason/reasoner.js";
import type { Block } from "../../../register/block.js";
import type { Register } from "../../../register/register.js";
import { readShapes, shapesOf } from "../../../register/shapes.js";
import type { SchemaNode } from "../../../schema/node.js";
import { conjunctsOf } from "../../../schema/query/in-place.js";
import { declarationsOf, requiredOf } from "../../../schema/query/members.js";
import { constantsOf } from "../../../schema/query/values.js";
import { isWritable, Keys } from "./keys.js";

/** The terms that the schema makes each record bring in its own `@context`. */
function fixedTerms(root: SchemaNode): Json {
  const all = conjunctsOf([root]);
  const schemas = requiredOf(all).includes("@context") ? conjunctsOf(declarationsOf(all, "@context")) : [];
  const fixed = requiredOf(schemas).flatMap((name): [string, Json][] => {
    const constants = constantsOf(conjunctsOf(declarationsOf(schemas, name)));
    return constants?.length === 1 ? [[name, constants[0] as Json]] : [];
  });
  return objectFrom(fixed);
}

/** The properties of the triples that point at an example's outermost object. */
function backLinksIn({ graph: { statements = [] } }: Trial): string[] {
  const top = statements.find(({ property }) => property && !property.parent)?.quad.subject;
  return statements.flatMap(({ quad }) =>
    top?.equals(quad.object) && !top.equals(quad.subject) ? quad.predicate.value : [],
  );
}

export async function vocabularyOf(register: Register, block: Block, root: SchemaNode, reasoner: Reasoner) {
  const checker = new ShaclChecker(register, false);
  const rules = { ...(await checker.meaningOf(block)), files: [], closure: [] };
  const { terms, examples } = await RecordSpace.open({ register, block, root, rules, checker, reasoner });
  const meanings = (await Meanings.of(register, block)).with(fixedTerms(root));
  const namespaces = (entries: [string, unknown][]): [string, string][] =>
    entries.filter((it): it is [string, string] => typeof it[1] === "string" && /[/#]$/.test(it[1]));
  const parsed = await Promise.all((await shapesOf(register, block)).shapes.map((it) => readShapes(register, it)));
  // Where neither the context nor an example declares a prefix, the block's shapes tell what is meant.
  const ofShapes = parsed.flatMap(({ turtle }) => Object.entries(turtle?.prefixes ?? {})).reverse();
  const ofRecords = namespaces([
    ...ofShapes.filter(([name]) => !meanings.context.term(name)),
    ...entriesOf(terms),
  ]).filter(([name, iri]) => meanings.context.term(name)?.iri !== iri);
  const keys = new Keys(new Map(ofRecords));
  const definitions = [...meanings.context.allTerms()];
  const ofContext = definitions.flatMap(([, { iri, isPrefix, type = "@" }]) =>
    iri && !isPrefix && type[0] === "@" ? iri : [],
  );
  const ofExamples = examples.flatMap(({ graph: { quads } }) => {
    const graph = new Graph(quads);
    return quads.flatMap(({ predicate, object }) => (graph.match(object).size > 0 ? predicate.value : []));
  });
  for (const iri of [...ofContext, ...ofExamples]) if (iri !== TYPE && isWritable(iri)) keys.links.add(iri);
  const backLinks = [...new Set(examples.flatMap(backLinksIn))].filter(isWritable).sort();
  const prefixes = Object.fromEntries([...namespaces(definitions.map(([name, { iri }]) => [name, iri])), ...ofRecords]);
  return {
    meanings,
    keys,
    backLinks,
    prefixes,
    hasSteps: (rules.steps ?? []).length > 0,
    diagnostics: rules.diagnostics,
  };
}
