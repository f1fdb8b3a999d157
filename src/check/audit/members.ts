import { joinPointer } from "../../json/pointer.js";
import { entriesOf, isObject, type Json } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import { regExpOf } from "../../schema/pattern.js";
import { quickLengthOf } from "../../schema/pattern-cost.js";
import { possibleSchemas, subschemasFor } from "../../schema/query/in-place.js";
import { declarationsOf, schemasOfMember } from "../../schema/query/members.js";
import { loadPackage } from "../../source/load-package.js";

/** A match that could take long is not tried. */
function mayMatch(pattern: string, name: string): boolean {
  const compiled = regExpOf(pattern);
  return !compiled || name.length > quickLengthOf(compiled, loadPackage) || compiled.test(name);
}

/** A member of an object in a document. */
export interface Member {
  name: string;
  value: Json;
  pointer: string;
  holder: Json;
  /** The schemas that declare it, in any branch. */
  schemas: SchemaNode[];
  /** The schemas that declare members of its object. */
  beside: SchemaNode[];
}

/** Every member of every object in a document, outside `@context`. */
export function membersOf(document: Json, root: SchemaNode | undefined): Member[] {
  const members: Member[] = [];
  const visit = (holder: Json, pointer: string, declared: SchemaNode[]): void => {
    if (!Array.isArray(holder) && !isObject(holder)) return;
    const applying = [...new Set(declared.flatMap(possibleSchemas))];
    if (Array.isArray(holder)) {
      const ofItems = holder.some((it) => typeof it === "object")
        ? applying.flatMap((node) => subschemasFor(node, "items", "unevaluatedItems"))
        : [];
      for (const [index, item] of holder.entries()) visit(item, joinPointer(pointer, index), ofItems);
      return;
    }
    const declaring = applying.filter((node) => node.has("properties"));
    for (const [name, value] of entriesOf(holder)) {
      const schemas = declarationsOf(declaring, name);
      const member = { name, value, pointer: joinPointer(pointer, name), holder, schemas, beside: declaring };
      members.push(member);
      if (typeof value !== "object" || name === "@context" || name === "@value") continue;
      visit(
        value,
        member.pointer,
        schemas.length > 0 ? schemas : schemasOfMember(applying, name, (pattern) => mayMatch(pattern, name)),
      );
    }
  };
  visit(document, "", root ? [root] : []);
  return members;
}
