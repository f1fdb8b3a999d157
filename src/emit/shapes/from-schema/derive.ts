import { type Diagnostic, warning } from "../../../diagnostics/diagnostic.js";
import { printable } from "../../../diagnostics/format.js";
import { type Json, objectFrom } from "../../../json/value.js";
import { Meanings } from "../../../model/meanings.js";
import { lookalikesIn } from "../../../reason/logic/lookalikes.js";
import { Reasoner } from "../../../reason/reasoner.js";
import type { Block } from "../../../register/block.js";
import { contextOf } from "../../../register/context.js";
import { upliftStepsOf } from "../../../register/programs.js";
import type { Register } from "../../../register/register.js";
import type { SchemaNode } from "../../../schema/node.js";
import { conjunctsOf } from "../../../schema/query/in-place.js";
import { declarationsOf, requiredOf } from "../../../schema/query/members.js";
import { constantsOf } from "../../../schema/query/values.js";
import { loadPackage } from "../../../source/load-package.js";
import { Counts } from "./counts.js";
import { anyOf, type Draft, draft, isEmpty } from "./draft.js";
import { Gaps } from "./gaps.js";
import { Library } from "./library.js";
import { ObjectShapes } from "./objects.js";
import { outermost, someOfClass } from "./targets.js";
import { writeShapes } from "./write.js";

const PROMISE = `They refuse no record that the schema accepts, provided that the record is sound linked data:
- Its own @context gives the block's names no other meaning.
- Each @id is an IRI or a label, and a label that is referred to is also described.
- Where it writes one node twice, or one property under two names, the two agree.
- It has @graph, @included, @reverse, @set and @value only where the schema lists them.`;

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

/** Shapes that say what a block's schema says of its records, once the context has made them RDF. */
export async function deriveShapes(
  register: Register,
  block: Block,
  root: SchemaNode,
): Promise<{ turtle: string; diagnostics: Diagnostic[] }> {
  const meanings = (await Meanings.of(register, block)).with(fixedTerms(root));
  const counts = new Counts(new Reasoner(loadPackage, { lookalike: lookalikesIn([root]) }));
  const [gaps, library] = [new Gaps(), new Library(register)];
  const objects = new ObjectShapes({ counts, gaps, library });
  const { listed, diagnostics: ofSteps } = await upliftStepsOf(register, block);
  const diagnostics = [...(await contextOf(register, block)).diagnostics, ...ofSteps];

  // A schema that lists properties and no type lets a list through, and says nothing of its items.
  const isList = conjunctsOf([root]).some((it) => it.has("items")) && counts.mayBeOf([root], "array");
  const record = isList
    ? library.named(
        "record",
        block.name,
        () => anyOf([objects.values.of([root], { meanings }, `${block.name} item`)]),
        true,
      )
    : objects.of([root], { meanings }, block.name, true);
  const shapes = [...library.shapes] as [string, Draft][];
  const [[name, body]] = shapes as [[string, Draft]];
  const query = outermost(root, meanings, record.classes);
  const [type, otherType] = record.classes ?? [];
  const hasCoreTarget = type !== undefined && otherType === undefined;

  let idle: string | undefined;
  if (listed.length > 0) idle = "its uplift steps change the records, so the schema does not tell what the graph holds";
  else if (isEmpty(body)) idle = "the schema asks nothing that shows in the graph; does a context give its keys IRIs?";
  else if (!query && !hasCoreTarget)
    idle = "nothing in the graph tells the record from other nodes; let the schema require one class";
  if (idle)
    diagnostics.push(warning("no-shapes", `these shapes have no target, and check nothing: ${idle}`, root.place()));
  else {
    if (query) shapes[0] = [name, draft("", query, ...body.entries)];
    if (hasCoreTarget) shapes.unshift([`${name}-record`, someOfClass(record, type)]);
  }
  const core =
    "The record has no one class, so only a query finds it. A validator without SPARQL targets checks nothing.";
  const head = [
    `SHACL shapes for the records of ${printable(block.identifier)}, made from its schema by \`bblocks shapes --from-schema\`.`,
    ...(idle ? [`They have no target: ${idle}`] : [...PROMISE.split("\n"), ...(hasCoreTarget ? [] : [core])]),
    "",
    "What SHACL cannot say, or not without refusing a valid record:",
    "- whether a value stands alone or in a list, and in which order",
    "- the most values that a node with an IRI may have inside the record, since it may be written twice",
    ...gaps.toLines(),
  ];
  const prefixes = [...meanings.context.allTerms()].flatMap(([term, { iri }]) =>
    iri && /[/#]$/.test(iri) ? [[term, iri]] : [],
  );
  const turtle = writeShapes(shapes, `urn:bblocks:${block.identifier}#`, Object.fromEntries(prefixes));
  return { turtle: `${head.map((line) => `# ${line}`.trimEnd()).join("\n")}\n\n${turtle}`, diagnostics };
}
