/** What holds a node: the subjects of the triples that lead to it. SHACL Core has no path for "any property". */
import type { Meanings } from "../../../model/meanings.js";
import { RDF } from "../../../rdf/graph.js";
import type { SchemaNode } from "../../../schema/node.js";
import { possibleSchemas } from "../../../schema/query/in-place.js";
import { reachable } from "../../../schema/walk.js";
import { draft, inverse, type Named, query, type Value } from "./draft.js";

/** A rule adds it from each node to those that it holds. */
export const HOLDS = "shape:holds";
export const HOLDERS = "_:holders";
export const PARENTS = "_:parents";
export const LINKS = "shape:Links";

/** What the schema says of the `@graph` at the top of a record. Each node in it counts as a record. */
export function graphSchemasOf(root: SchemaNode, { context }: Meanings): SchemaNode[] {
  const members = possibleSchemas(root).flatMap((it) => [...it.members("properties")]);
  return members.flatMap(([key, it]) => (context.keywordOf(key) === "@graph" ? it : []));
}

/** Whether a record can describe another node that nothing holds. */
export function hasLooseNodes(root: SchemaNode, meanings: Meanings): boolean {
  const { context } = meanings;
  const atTop = graphSchemasOf(root, meanings);
  const members = [...reachable([root])].flatMap((it) => [...it.members("properties")]);
  const declared = members.flatMap(([key, it]) => (atTop.includes(it) ? [] : key));
  const terms = [...context.allTerms().values()];
  return (
    declared.some((key) => /^@(graph|included|reverse)$/.test(context.keywordOf(key) ?? "")) ||
    terms.some(
      ({ container, scoped }) =>
        container.includes("@graph") || /"@(reverse|graph|included)"/.test(JSON.stringify(scoped ?? null)),
    )
  );
}

/** The properties that point from a node that is held to its holder. */
export const reverseLinksOf = ({ context }: Meanings): string[] =>
  [...context.allTerms().values()].flatMap(({ iri, isReverse }) => (isReverse && iri ? iri : []));

/** The steps from a node to one that holds it. */
export function holderSteps(links: Iterable<string>, meanings: Meanings): Value[] {
  const forward = [...new Set([...links, `${RDF}first`, `${RDF}rest`])].sort();
  return [...forward.map((iri) => inverse({ iri })), ...reverseLinksOf(meanings).map((iri) => ({ iri }))];
}

/** @param backLinks the properties by which a node inside a record points back at it */
export function holderPaths(links: Iterable<string>, backLinks: string[], meanings: Meanings): Named[] {
  const forward = [
    inverse(HOLDS),
    ...holderSteps(
      [...links].filter((it) => !backLinks.includes(it)),
      meanings,
    ),
  ];
  const path = (name: string, steps: Value[], comment: string): Named => ({
    name,
    shape: draft("", ["alternativePath", steps]),
    comment,
  });
  const comment =
    "The path from a node to those that hold it, by the properties of the schema, the context and the examples.";
  if (backLinks.length === 0) return [path(HOLDERS, forward, comment)];
  return [
    path(HOLDERS, [PARENTS, ...backLinks.map((iri) => inverse({ iri }))], comment),
    path(PARENTS, forward, "The same, without the properties that point back at the record."),
  ];
}

export const inQuery = (iris: string[], joint = " "): string => iris.map((it) => `<${it}>`).join(joint);
export const notAmong = (variable: string, iris: string[]): string =>
  iris.length > 0 ? ` FILTER (${variable} NOT IN (${inQuery(iris, ", ")}))` : "";

/**
 * A node that one holder names under two properties gets itself as a second holder.
 * @param marked a node that tells, by being held, that the rule has run
 */
export function holdsRule(namespace: string, backLinks: string[], marked?: string): Named {
  const construct = query(`PREFIX shape: <${namespace}>`, `CONSTRUCT { ?holder ${HOLDS} ?node } WHERE {`, [
    `{ ?holder ?link ?node FILTER (!isLiteral(?node))${notAmong("?link", backLinks)} }`,
    `UNION { ?other ?one ?node ; ?two ?node FILTER (?one != ?two && !isLiteral(?node))${notAmong("?one", backLinks)} BIND (?node AS ?holder) }`,
    ...(marked ? [`UNION { BIND (${LINKS} AS ?holder) BIND (<${marked}> AS ?node) FILTER EXISTS { ?s ?p ?o } }`] : []),
  ]);
  const rule = draft("", ["a", "sh:SPARQLRule"], ["construct", construct]);
  const comment = "Where the validator runs rules, this links each node to those that it holds, by whatever property.";
  return { name: LINKS, shape: draft("", ["targetNode", LINKS], ["rule", rule]), comment };
}
