import { describePlace } from "../../../diagnostics/place.js";
import { stringsOf } from "../../../json/value.js";
import { flatten, intersect, unsatisfiable } from "../../../schema/merge/flatten.js";
import { expand } from "../../../schema/merge/parts.js";
import type { SchemaNode } from "../../../schema/node.js";
import { regExpOf } from "../../../schema/pattern.js";
import { conjunctsOf, possibleSchemas } from "../../../schema/query/in-place.js";
import { schemasOfMember } from "../../../schema/query/members.js";
import { statedTypes } from "../../../schema/query/values.js";
import { type AuditFinding, finding } from "../rules.js";
import type { Subject } from "../subject.js";

function excludesObjects(node: SchemaNode): boolean {
  const types = statedTypes(conjunctsOf([node])) ?? [];
  return types.length > 0 && !types.includes("object");
}

function* requiredAndBanned(node: SchemaNode): Iterable<AuditFinding> {
  const { parts } = expand([node]);
  for (const author of parts) {
    for (const name of stringsOf(author.data("required"))) {
      const mayMatch = (pattern: string): boolean => regExpOf(pattern)?.test(name) ?? true;
      const ban = schemasOfMember(parts, name, mayMatch).find(({ core }) => core.always === false);
      if (!ban) continue;
      const message = `nothing can satisfy property "${name}": it is required here, and forbidden at ${describePlace(ban.place())}`;
      yield finding("unsatisfiable", message, author.place("required"));
    }
  }
}

/** Contradictions that merging brings about, and those within one schema. */
export function* checkSatisfiable({ link: { schema }, ownNodes }: Subject): Iterable<AuditFinding> {
  if (!schema) return;
  yield* flatten(schema).diagnostics.filter(({ code }) => code === "unsatisfiable");
  // `required` and `properties` say nothing about a string, or about anything else that is no object.
  const noObjects = new Set(ownNodes.filter(excludesObjects).flatMap(possibleSchemas));
  for (const node of ownNodes.filter((it) => !noObjects.has(it))) {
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
