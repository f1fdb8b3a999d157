import { groupedBy } from "../../../cache.js";
import { diagnosticsOf, isError } from "../../../diagnostics/diagnostic.js";
import { contextOf } from "../../../register/context.js";
import { upliftStepsOf } from "../../../register/programs.js";
import { readShapes, shapesOf } from "../../../register/shapes.js";
import { isUrl } from "../../../source/store.js";
import { turtleOfExample } from "../../examples/example-turtle.js";
import { faultsOf } from "../faults-of.js";
import { ownShapeTexts } from "../shape-texts.js";
import type { Subject } from "../subject.js";
import { bindingsOf } from "./bindings.js";
import { readSample } from "./in-examples.js";
import { readSchema } from "./in-schemas.js";
import { readShapesFile, readTriples } from "./in-shapes.js";
import { type Binding, Vocabulary } from "./vocabulary.js";

/** The bindings of one prefix by namespace, the usual one first: that of the most files, or else of a context. */
export function byUsage(bindings: Binding[]): [Binding, ...Binding[]][] {
  const weightOf = (same: Binding[]): number =>
    new Set(same.map(({ file }) => file)).size + (same.some(({ side }) => side === "context") ? 0.5 : 0);
  return [...groupedBy(bindings, ({ iri }) => iri).values()].sort((a, b) => weightOf(b) - weightOf(a));
}

/** What stops the work on a block is reported when that block is audited. */
async function forEach(subjects: Subject[], vocabulary: Vocabulary, read: (it: Subject) => Promise<unknown>) {
  for (const subject of subjects) {
    await read(subject).catch((thrown) => {
      faultsOf(thrown, subject.register, subject.block);
      vocabulary.isComplete = false;
    });
  }
}

/** Reads the schemas, contexts, examples and shapes of all blocks. */
export async function readVocabulary(subjects: Subject[]): Promise<Vocabulary> {
  const vocabulary = new Vocabulary();
  await forEach(subjects, vocabulary, async (it) => {
    for (const binding of await bindingsOf(it)) vocabulary.bindings.push(binding);
  });
  for (const [prefix, bindings] of groupedBy(vocabulary.bindings, (it) => it.prefix))
    vocabulary.namespaces.set(prefix, byUsage(bindings)[0]?.[0].iri as string);
  const shapeFiles = new Set<string>();
  await forEach(subjects, vocabulary, async (subject) => {
    const { register, block, link, samples } = subject;
    const faults = [...link.diagnostics, ...(await contextOf(register, block)).diagnostics];
    if (faults.some(isError) || samples.some(({ meanings }) => !meanings)) vocabulary.isComplete = false;
    await readSchema(subject, vocabulary);
    for (const sample of samples) readSample(subject, sample, vocabulary);
    for (const { turtle } of await ownShapeTexts(register, block)) {
      if (turtle && shapeFiles.size < shapeFiles.add(turtle.file).size) readShapesFile(turtle, block, vocabulary);
    }
  });
  return vocabulary;
}

/**
 * Adds the RDF that comes with the blocks, which can be large and is only needed for a name that nothing else gives.
 * Returns the code of the uplift steps: what they make is known only by running them.
 */
export async function readData(subjects: Subject[], vocabulary: Vocabulary): Promise<string> {
  const code: string[] = [];
  const seen = new Set<string>();
  await forEach(subjects, vocabulary, async ({ register, block, listing }) => {
    const owner = { id: block.identifier, block };
    const named = [block.ontology, ...block.resources.map((it) => (it.role === "data" ? it.ref : undefined))];
    const files = [
      // The pipeline only links to a remote one.
      ...named.flatMap((location) => (location && !isUrl(location) ? { location } : [])),
      ...(await shapesOf(register, block)).closures,
      ...listing.examples.flatMap(({ closures }) => closures),
    ];
    for (const file of files.filter(({ location }) => seen.size < seen.add(location).size)) {
      const { turtle, text } = await readShapes(register, { ...file, owner });
      if (turtle) readTriples(turtle, block, vocabulary);
      else if (text) code.push(text);
      else vocabulary.isComplete = false;
    }
    for (const example of listing.examples.filter(({ format }) => format === "turtle")) {
      const turtle = await turtleOfExample(register, example).catch((thrown) => void diagnosticsOf(thrown));
      if (turtle) readTriples(turtle, block, vocabulary);
    }
    for (const { program } of (await upliftStepsOf(register, block)).listed) code.push(program?.source.text ?? "");
  });
  return code.join("\n");
}
