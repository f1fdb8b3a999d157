import { describePlace } from "../../../diagnostics/place.js";
import { stringsOf } from "../../../json/value.js";
import { flatten, intersect, unsatisfiable } from "../../../schema/merge/flatten.js";
import { compilePattern } from "../../../schema/merge/merge-members.js";
import { constraintsLost, isCompleteSchema } from "../../../schema/merge/override.js";
import { expand } from "../../../schema/merge/parts.js";
import type { SchemaNode } from "../../../schema/node.js";
import { type Finding, finding, listSome } from "../rules.js";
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
export function* checkProfile(subject: Subject): Iterable<Finding> {
  const { block, link } = subject;
  if (!block.isProfile || !link.schema || link.diagnostics.some(({ severity }) => severity === "error")) return;
  const { root } = link.schema;
  const inline = [...declarationsOf([root])].filter(
    ([name, nodes]) => !name.startsWith("@") && nodes.every((node) => subject.owns(node.origin.document)),
  );
  const [first] = inline;
  if (!first) return;
  const names = listSome(inline.map(([name]) => name));
  yield finding("profile-inline-property", `this profile defines properties that none of its blocks has: ${names}`, {
    ...first[1][0]?.place(),
    hint: "move them to a block, and add that block to allOf",
  });
}

function replacementIn(name: string, declared: SchemaNode[], index: number): Finding | undefined {
  const patch = declared[index] as SchemaNode;
  const base = declared.slice(Math.max(0, declared.slice(0, index).findLastIndex(isCompleteSchema)), index);
  const lost = patch.always === false ? [] : constraintsLost(name, base, declared.slice(index));
  const [first] = lost;
  if (!first) return undefined;
  const keyword = ["type", "anyOf", "oneOf", "allOf", "$ref"].find((it) => patch.has(it));
  const places = listSome([...new Set(lost.map(({ file = "", line }) => describePlace({ file, line })))], 3);
  const cause = keyword === undefined ? "is true" : `has "${keyword}"`;
  return finding(
    "patch-replaces",
    `"${name}" ${cause}, so --merge override would let it replace the base and drop the rules at ${places}`,
    {
      ...patch.place(),
      hint: "leave type, anyOf, oneOf, allOf and $ref out at this level; the default strict merge keeps both",
    },
  );
}

/** Follows what an overriding merge would do, from each place in the block where schemas are combined. */
export function* checkPatches({ ownNodes }: Subject): Iterable<Finding> {
  const pending = ownNodes.filter((node) => node.has("allOf") || (node.ref && !node.isAlias)).map((node) => [node]);
  const seen = new Set<string>();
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
        const found = isCompleteSchema(declared[index] as SchemaNode) && replacementIn(name, declared, index);
        if (found) yield found;
      }
      follow(declared.slice(Math.max(0, last)));
    }
  }
}

function isBannedBy(part: SchemaNode, name: string): SchemaNode | undefined {
  const matches = (pattern: string): boolean => compilePattern(pattern)?.test(name) ?? true;
  if ([...part.members("patternProperties").keys()].some(matches)) return undefined;
  const schema = part.members("properties").get(name) ?? part.child("additionalProperties");
  return schema?.core.always === false ? schema : undefined;
}

function* requiredAndBanned(node: SchemaNode): Iterable<Finding> {
  const { parts } = expand([node]);
  for (const author of parts) {
    for (const name of stringsOf(author.data("required"))) {
      const ban = parts.map((part) => isBannedBy(part, name)).find(Boolean);
      if (!ban) continue;
      const message = `nothing can satisfy property "${name}": it is required here, and forbidden at ${describePlace(ban.place())}`;
      yield finding("unsatisfiable", message, author.place("required"));
    }
  }
}

/** Contradictions that merging brings about, and those within one schema. */
export function* checkSatisfiable({ link: { schema }, ownNodes }: Subject): Iterable<Finding> {
  if (!schema) return;
  yield* flatten(schema).diagnostics.filter(({ code }) => code === "unsatisfiable");
  for (const node of ownNodes) {
    if (node.has("required") || node.has("allOf") || node.has("additionalProperties")) yield* requiredAndBanned(node);
    for (const [name, property] of node.members("properties")) {
      const merged = intersect([property]).core;
      const items = merged.child("items")?.core;
      const fault =
        unsatisfiable(merged, `property "${name}"`) ?? (items && unsatisfiable(items, `the items of "${name}"`));
      const choices = property.data("enum");
      if (fault) yield fault;
      else if (Array.isArray(choices) && choices.length === 0) {
        yield finding(
          "unsatisfiable",
          `nothing can satisfy property "${name}": its enum is empty`,
          property.place("enum"),
        );
      }
    }
  }
}
