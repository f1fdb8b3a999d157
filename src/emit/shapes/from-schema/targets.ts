/**
 * Which node of a graph is the record. Its class does not tell: a node inside the record may have that class too, and
 * need not fit the record's schema.
 */
import type { Meanings } from "../../../model/meanings.js";
import { Slot } from "../../../model/refusals/slot.js";
import { TYPE } from "../../../rdf/graph.js";
import { isWritable } from "../../../rdf/sparql/prefixes.js";
import type { SchemaNode } from "../../../schema/node.js";
import { reachable } from "../../../schema/walk.js";
import { asValue, type Draft, draft, type Entry, quoted } from "./draft.js";

/** For SHACL Core: where a graph has nodes of the record's class, one of them has to fit. */
export function someOfClass(record: Draft, type: string): Draft {
  const alike = [{ iri: TYPE }, draft("", ["inversePath", { iri: TYPE }])];
  const another = draft("", ["path", alike], ["qualifiedValueShape", asValue(record)], ["qualifiedMinCount", "1"]);
  const message = quoted(`the record is one of the nodes of its class, and none of them is ${record.words}`);
  return draft("", ["targetClass", { iri: type }], ["or", [asValue(record), another]], ["message", message]);
}

/** A query for each node that nothing points at. Undefined where other nodes than the record may be such. */
export function outermost(root: SchemaNode, meanings: Meanings, classes: string[] | undefined): Entry | undefined {
  const declared = [...reachable([root])].flatMap((it) => [...it.members("properties").keys()]);
  if (declared.some((key) => /^@(graph|included|reverse)$/.test(meanings.keywordOf(key) ?? ""))) return undefined;
  const scoped = JSON.stringify([...meanings.context.allTerms().values()].map((it) => it.scoped ?? null));
  const terms = [...meanings.context.allTerms().values()];
  if (/"@(reverse|graph|included)"/.test(scoped) || terms.some((it) => it.container.includes("@graph")))
    return undefined;
  const written = (iris: (string | null | undefined)[]): string[] =>
    [...new Set(iris)].flatMap((it) => (it && isWritable(it) ? `<${it}>` : []));
  const keysOf = (slot: Slot, depth: number): (string | undefined)[] =>
    slot
      .names()
      .flatMap((key) =>
        depth < 3 && slot.outer.keywordOf(key) === "@nest"
          ? keysOf(slot.member(key), depth + 1)
          : slot.meanings().iriOf(key),
      );
  const properties = written(keysOf(new Slot([root], meanings), 0));
  const described =
    properties.length > 0
      ? `VALUES ?property { ${properties.join(" ")} } ?this ?property ?value .`
      : "?this ?property ?value .";
  const lines = [
    classes?.length
      ? `{ VALUES ?class { ${written(classes).join(" ")} } ?this a ?class . }\n  UNION { ${described} FILTER NOT EXISTS { ?this a ?any } }`
      : "?this ?property ?value .",
    "FILTER NOT EXISTS { ?holder ?link ?this }",
    // What a reverse property leads to points at its holder, and nothing at it.
    ...written(terms.map((it) => (it.isReverse ? it.iri : undefined))).map(
      (it) => `FILTER NOT EXISTS { ?this ${it} ?held }`,
    ),
  ];
  const query = `"""\nSELECT DISTINCT ?this WHERE {\n  ${lines.join("\n  ")}\n}"""`;
  return ["target", draft("", ["a", "sh:SPARQLTarget"], ["select", query])];
}
