import { type Diagnostic, warning } from "../../../diagnostics/diagnostic.js";
import { printable } from "../../../diagnostics/format.js";
import type { Meanings } from "../../../model/meanings.js";
import { Slot } from "../../../model/refusals/slot.js";
import { TYPE } from "../../../rdf/graph.js";
import { escapedIri } from "../../../rdf/write-turtle.js";
import { lookalikesIn } from "../../../reason/logic/lookalikes.js";
import { Reasoner } from "../../../reason/reasoner.js";
import type { Block } from "../../../register/block.js";
import type { Register } from "../../../register/register.js";
import type { SchemaNode } from "../../../schema/node.js";
import { conjunctsOf } from "../../../schema/query/in-place.js";
import { requiredOf } from "../../../schema/query/members.js";
import { loadPackage } from "../../../source/load-package.js";
import { Counts } from "./counts.js";
import { type Draft, draft, isEmpty, type Named, NOTHING } from "./draft.js";
import { Gaps } from "./gaps.js";
import {
  graphSchemasOf,
  HOLDERS,
  hasLooseNodes,
  holderPaths,
  holderSteps,
  holdsRule,
  inQuery,
  PARENTS,
  reverseLinksOf,
} from "./holders.js";
import { isWritable, type Keys } from "./keys.js";
import { Library } from "./library.js";
import { ObjectShapes } from "./objects.js";
import { RESERVED_NAMES, referenceShapes } from "./references.js";
import { keysOf } from "./scope.js";
import { outermost, type RecordSigns, targetsByClass, targetsByHolders } from "./targets.js";
import { vocabularyOf } from "./vocabulary.js";
import { inUse, writeShapes } from "./write.js";

const PROMISE = [
  "They refuse no record that the schema accepts, provided that it is sound as linked data:",
  "- Its own @context gives the block's names no other meaning.",
  "- Each @id is an IRI or a label, and a label that is referred to is also described.",
  "- Where it writes one node twice, or one property under two names, the two agree.",
  "- It is a list, or has @graph, @included, @reverse, @set or @value, only where the schema says so.",
];
const WITHOUT_RULES =
  "- In a validator that runs no sh:rule: it describes nodes only under the properties listed at the end.";
const NEVER_SAID = [
  "What SHACL cannot say, or not without refusing a valid record:",
  "- whether a value stands alone or in a list, and in which order",
  "- how many values a node with an IRI has at most inside the record, since it may be written twice",
  "- that a described node has an @id, since a label leaves no trace",
];

function signsOf(record: Draft, root: SchemaNode, meanings: Meanings, keys: Keys): Omit<RecordSigns, "backLinks"> {
  const slot = new Slot([root, ...graphSchemasOf(root, meanings)], meanings);
  const here = slot.meanings();
  const irisOf = (names: string[]): string[] => {
    const forward = names.filter((it) => !here.context.term(it)?.isReverse);
    return [...new Set(forward.flatMap((it) => keys.irisOf(it, here)))].filter((it) => it !== TYPE);
  };
  const [properties, required] = [irisOf(keysOf(slot)), irisOf(requiredOf(conjunctsOf([root])))];
  return { record, classes: record.classes ?? [], properties, required };
}

/** Whether a valid record may be an empty list, or an object with no class and nothing in a `@graph`. */
function mayBeEmpty(counts: Counts, root: SchemaNode, meanings: Meanings): boolean {
  const [{ logic }, slot] = [counts.reasoner, new Slot([root], meanings)];
  const empty = logic.among([[]]);
  const lacks = (keyword: string) => slot.keysOf(keyword).map((key) => logic.member(key, empty.not).not);
  const bare = logic.all([logic.kind("object"), ...lacks("@type"), ...lacks("@graph")]);
  return counts.mayBe([root], logic.any([empty, bare]));
}

/** Shapes that say what a block's schema says of its records, once the context has made them RDF. */
export async function deriveShapes(
  register: Register,
  block: Block,
  root: SchemaNode,
): Promise<{ turtle: string; diagnostics: Diagnostic[] }> {
  const counts = new Counts(new Reasoner(loadPackage, { lookalike: lookalikesIn([root]) }));
  const { meanings, keys, backLinks, prefixes, hasSteps, diagnostics } = await vocabularyOf(
    register,
    block,
    root,
    counts.reasoner,
  );
  const [gaps, library] = [new Gaps(), new Library(register, RESERVED_NAMES)];
  const record = new ObjectShapes({ counts, gaps, keys, library }).ofRecord(root, meanings, block.name);
  const [main, ...inner] = library.all() as [Named, ...Named[]];

  const namespace = escapedIri(`urn:bblocks:${block.identifier}#`);
  const signs = { ...signsOf(record, root, meanings, keys), backLinks };
  const isLoose = hasLooseNodes(root, meanings);
  const type = signs.classes.length === 1 ? signs.classes[0] : undefined;
  let targets = type
    ? targetsByClass(signs, type, mayBeEmpty(counts, root, meanings))
    : isLoose
      ? []
      : targetsByHolders(signs);
  let idle =
    targets.length === 0 && "nothing in the graph tells the record from other nodes; let the schema require one class";
  if (isEmpty(main.shape) || main.shape === NOTHING)
    idle = "the schema asks nothing that shows in the graph; does a context give its keys IRIs?";
  if (hasSteps) idle = "its uplift steps change the records, so the schema does not tell what the graph holds";
  if (idle) {
    targets = [];
    diagnostics.push(warning("no-shapes", `these shapes have no target, and check nothing: ${idle}`, root.place()));
  } else if (!isLoose)
    main.shape = draft(
      "",
      outermost(signs, reverseLinksOf(meanings).filter(isWritable), namespace),
      ...main.shape.entries,
    );

  const steps = holderSteps(keys.links, meanings);
  const others = [
    ...inner,
    ...referenceShapes(
      backLinks.length > 0 ? PARENTS : HOLDERS,
      isLoose || graphSchemasOf(root, meanings).length > 0 ? undefined : steps,
    ),
    ...holderPaths(keys.links, backLinks, meanings),
  ];
  const used = inUse([main, ...targets], others);
  const needsHolders = used.some(({ name }) => name === HOLDERS || name === PARENTS);
  const [ofSchema, helping] = [used.filter((it) => !it.comment), used.filter((it) => it.comment)];
  const rule = !idle && (needsHolders || type) ? [holdsRule(namespace, backLinks, type)] : [];
  const head = [
    `SHACL shapes for the records of ${printable(block.identifier)}, made from its schema by \`bblocks shapes --from-schema\`.`,
    ...(idle
      ? [`They have no target: ${idle}`]
      : [
          ...PROMISE,
          ...[...gaps.provisos].map((it) => `- ${it}`),
          ...(backLinks.length > 0
            ? [`- It is pointed back at as its examples are, by ${inQuery(backLinks, " or ")}.`]
            : []),
          ...(needsHolders ? [WITHOUT_RULES] : []),
        ]),
    "",
    ...NEVER_SAID,
    ...gaps.toLines(),
  ];
  const turtle = writeShapes([main, ...ofSchema, ...targets, ...helping, ...rule], namespace, prefixes);
  return { turtle: `${head.map((line) => `# ${line}`.trimEnd()).join("\n")}\n\n${turtle}`, diagnostics };
}
