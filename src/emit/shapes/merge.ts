/**
 * A block's shapes files as one. They are validated one by one, so two may give one name to different shapes. In one
 * graph those would become a single shape with the targets and constraints of both. So the later gets a new name.
 */
import type { Quad, Term } from "@rdfjs/types";
import { DataFactory } from "n3";
import { cached } from "../../cache.js";
import { type Diagnostic, info, warning } from "../../diagnostics/diagnostic.js";
import { printable } from "../../diagnostics/format.js";
import { keyOf, RDFS, SH, TYPE } from "../../rdf/graph.js";
import { Names } from "../../rdf/names.js";
import { shapesGraphOf } from "../../rdf/shacl/model/shapes-graph.js";
import { writeTurtleSections } from "../../rdf/write-turtle.js";
import type { Block } from "../../register/block.js";
import type { Register } from "../../register/register.js";
import { readShapes, shapesOf } from "../../register/shapes.js";
import { Definitions } from "./definitions.js";
import { differs, risksOf } from "./merge-risks.js";

const { namedNode, quad: triple } = DataFactory;
const CLASS_KINDS = [`${RDFS}Class`, "http://www.w3.org/2002/07/owl#Class"];

class Merger {
  readonly diagnostics: Diagnostic[] = [];
  /** For each name, what each of its meanings is called in the merged file. */
  private readonly given = new Map<string, Map<string, string>>();
  private readonly taken = new Set<string>();

  constructor(private readonly parts: Definitions[]) {}

  /** A name that another file defines, or calls a class, would mean more in the merged file than in this one. */
  private isMisleading(part: Definitions, iri: string): boolean {
    const isClassIn = ({ graph }: Definitions): boolean =>
      graph.objects(iri, TYPE).some((it) => CLASS_KINDS.includes(it.value));
    if (part.graph.match(iri).size === 0) return this.parts.some(({ graph }) => graph.match(iri).size > 0);
    return !isClassIn(part) && this.parts.some(isClassIn);
  }

  private freshName(iri: string): string {
    let number = 2;
    while (this.taken.has(`${iri}-${number}`) || this.parts.some(({ graph }) => graph.uses(`${iri}-${number}`)))
      number++;
    this.taken.add(`${iri}-${number}`);
    return `${iri}-${number}`;
  }

  /** The names that change in a file, and those whose triples an earlier file has given already. */
  private settleNames(part: Definitions): { renamed: Map<string, string>; repeated: Set<string> } {
    const { file, graph } = part;
    const [renamed, repeated] = [new Map<string, string>(), new Set<string>()];
    const names = new Names(file.turtle.prefixes);
    for (const iri of part.names()) {
      const [meanings, meaning] = [cached(this.given, iri, () => new Map()), part.meaningOf(iri)];
      const isClash = this.taken.has(iri) || this.isMisleading(part, iri);
      const isFunction = graph.objects(iri, TYPE).some(({ value }) => /#(SPARQL)?Function$/.test(value));
      if (meanings.has(meaning)) repeated.add(iri);
      else if (isClash && isFunction) {
        repeated.add(iri);
        const why = `an earlier file defines the function ${names.curie(iri)} otherwise, and its definition is kept`;
        this.diagnostics.push(differs(why, file.place(namedNode(iri)), "give one of the two another name"));
      } else meanings.set(meaning, isClash ? this.freshName(iri) : iri);
      const name = meanings.get(meaning) ?? iri;
      this.taken.add(name);
      if (name !== iri) renamed.set(iri, name);
    }
    for (const [iri, name] of renamed) {
      const [use] = [...graph.match(iri), ...graph.match(null, null, iri)];
      const cause =
        graph.match(iri).size > 0
          ? "means something else in another file"
          : "is defined only in another file, so it asks nothing here";
      const message = `${names.curie(iri)} ${cause}; the merged file calls this one ${names.curie(name)}`;
      if (!repeated.has(iri)) this.diagnostics.push(info("shape-renamed", message, file.turtle.place(use as Quad)));
    }
    return { renamed, repeated };
  }

  quadsOf(part: Definitions): Quad[] {
    const { file, graph, references } = part;
    const { renamed, repeated } = this.settleNames(part);
    const inRepeated = new Set(part.quadsOf(...repeated));
    const others = graph.quads.filter((it) => !inRepeated.has(it)).map(({ subject }) => subject);
    const kept = new Set(others.flatMap((it) => (repeated.has(keyOf(it)) ? [] : keyOf(it))));
    const needed = new Set(part.quadsOf(...kept));
    const called = (term: Term): Term =>
      term.termType === "NamedNode" ? namedNode(renamed.get(term.value) ?? term.value) : term;
    return graph.quads.flatMap((quad): Quad | [] => {
      const { subject, predicate, object } = quad;
      if (!needed.has(quad)) return [];
      // A shape that is a class targets its instances, and they have the old name as their type.
      const isClass = renamed.has(subject.value) && predicate.value === TYPE && CLASS_KINDS.includes(object.value);
      if (isClass && file.classes.some((it) => it.equals(subject)))
        return triple(called(subject) as never, namedNode(`${SH}targetClass`), subject as never);
      return triple(
        called(subject) as never,
        predicate as never,
        (references.has(quad) ? called(object) : object) as never,
      );
    });
  }
}

/** The first file to declare a prefix keeps it. One that a query leaves to the data stays undeclared. */
function prefixesOf(parts: Definitions[]): Record<string, string> {
  const entries = parts.flatMap(({ file }) => Object.entries(file.turtle.prefixes));
  const usable = entries.filter(([name]) => !parts.some(({ openPrefixes }) => openPrefixes.has(name)));
  const first = new Map<string, string>([["sh", SH]]);
  for (const [name, iri] of usable) if (!first.has(name)) first.set(name, iri);
  return Object.fromEntries(first);
}

export async function mergedShapesOf(
  register: Register,
  block: Block,
): Promise<{ turtle: string; diagnostics: Diagnostic[] }> {
  const { shapes, closures, diagnostics: ofLineage } = await shapesOf(register, block);
  const parsed = await Promise.all(shapes.map((it) => readShapes(register, it)));
  const parts = parsed.flatMap(({ turtle }) => (turtle ? new Definitions(shapesGraphOf(turtle)) : []));
  const merger = new Merger(parts);
  const sections = parts.map((part) => ({
    title: `From ${printable(part.file.turtle.file)}`,
    quads: merger.quadsOf(part),
  }));
  const diagnostics = [
    ...ofLineage,
    ...parsed.flatMap((it) => it.diagnostics),
    ...parts.flatMap((part) =>
      risksOf(
        part,
        parts.filter((it) => it !== part),
      ),
    ),
    ...closures.map(({ location }) =>
      differs(
        "this closure's triples join each record, and a shapes file cannot bring them",
        { file: register.store.nameOf(location) },
        "give it to the other validator as data",
      ),
    ),
    ...merger.diagnostics,
  ];
  if (shapes.length === 0) {
    const details = { file: register.store.nameOf(block.dir), hint: "--from-schema writes some" };
    diagnostics.push(warning("no-shapes", "no shapes apply to this block", details));
  }
  const head = `# The SHACL shapes of ${printable(block.identifier)}, with those that it inherits. Made by \`bblocks shapes\`.\n\n`;
  return { turtle: head + writeTurtleSections(sections, prefixesOf(parts)), diagnostics };
}
