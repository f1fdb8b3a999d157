import { isError } from "../../../diagnostics/diagnostic.js";
import { describePlace } from "../../../diagnostics/place.js";
import { isReserved } from "../../../rdf/jsonld/keywords.js";
import { COMPLETING, constraintsLost, isCompleteSchema } from "../../../schema/merge/override.js";
import { expand } from "../../../schema/merge/parts.js";
import type { SchemaNode } from "../../../schema/node.js";
import { type AuditFinding, finding, listSome } from "../rules.js";
import type { Subject } from "../subject.js";

/** Each property's schemas in the order in which they are written, through `$ref` and `allOf`. */
function declarationsOf(conjuncts: SchemaNode[]): Map<string, SchemaNode[]> {
  const declared = new Map<string, SchemaNode[]>();
  for (const [author, keyword] of expand(conjuncts).written) {
    if (keyword !== "properties") continue;
    for (const [name, node] of author.members(keyword)) declared.set(name, [...(declared.get(name) ?? []), node]);
  }
  return declared;
}

/** A profile may narrow what its blocks declare; it should not bring properties of its own. */
export function* checkProfile(subject: Subject): Iterable<AuditFinding> {
  const { block, link } = subject;
  if (!block.isProfile || !link.schema || link.diagnostics.some(isError)) return;
  const { root } = link.schema;
  const inline = [...declarationsOf([root])].filter(
    ([name, nodes]) => !isReserved(name) && nodes.every((node) => subject.owns(node.origin.document)),
  );
  const [first] = inline;
  if (!first) return;
  const names = listSome(inline.map(([name]) => name));
  yield finding("profile-inline-property", `this profile defines properties that none of its blocks has: ${names}`, {
    ...first[1][0]?.place(),
    hint: "move them to a block, and add that block to allOf",
  });
}

/** @param start where the schemas are combined, which is the place to show if the patch is another register's */
function replacementIn(
  name: string,
  declared: SchemaNode[],
  index: number,
  start: SchemaNode,
): AuditFinding | undefined {
  const patch = declared[index] as SchemaNode;
  const base = declared.slice(Math.max(0, declared.slice(0, index).findLastIndex(isCompleteSchema)), index);
  const lost = patch.always === false ? [] : constraintsLost(name, base, declared.slice(index));
  const [first] = lost;
  if (!first) return undefined;
  const keyword = COMPLETING.find((it) => patch.has(it));
  const places = listSome([...new Set(lost.map(({ file = "", line }) => describePlace({ file, line })))], 3);
  const cause = keyword === undefined ? "is true" : `has "${keyword}"`;
  const isLocal = patch.origin.document.url.startsWith("file:");
  const subject = isLocal ? `"${name}"` : `"${name}" at ${describePlace(patch.place())}`;
  const message = `${subject} ${cause}, so --merge override would let it replace the base and drop the rules at ${places}`;
  const hint = "leave type, anyOf, oneOf, allOf and $ref out at this level; the default strict merge keeps both";
  return finding("patch-replaces", message, { ...(isLocal ? patch : start).place(), hint });
}

/** Follows what an overriding merge would do with the schemas that one node combines. */
function* replacementsUnder(start: SchemaNode, seen: Set<string>): Iterable<AuditFinding> {
  const pending = [[start]];
  const follow = (conjuncts: SchemaNode[]): void => {
    const key = conjuncts.map(({ id }) => id).join();
    if (conjuncts.length > 1 && !seen.has(key)) pending.push(conjuncts);
    seen.add(key);
  };
  for (const conjuncts of pending) {
    follow(expand(conjuncts).parts.flatMap((part) => part.child("items") ?? []));
    for (const [name, declared] of declarationsOf(conjuncts)) {
      const last = declared.findLastIndex(isCompleteSchema);
      for (let index = 1; index <= last; index++) {
        const found = isCompleteSchema(declared[index] as SchemaNode) && replacementIn(name, declared, index, start);
        if (found) yield found;
      }
      follow(declared.slice(Math.max(0, last)));
    }
  }
}

export function* checkPatches({ ownNodes }: Subject): Iterable<AuditFinding> {
  const seen = new Set<string>();
  for (const node of ownNodes)
    if (node.has("allOf") || (node.ref && !node.isAlias)) yield* replacementsUnder(node, seen);
}
