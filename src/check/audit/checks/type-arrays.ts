import { memoized } from "../../../cache.js";
import { editExample } from "../../../edit/edit-example.js";
import { wrapInList } from "../../../edit/edit-values.js";
import { member, stringsOf } from "../../../json/value.js";
import type { SchemaNode } from "../../../schema/node.js";
import { possibleSchemas } from "../../../schema/query/in-place.js";
import { type AuditFinding, finding } from "../rules.js";
import type { Subject } from "../subject.js";

function offersString(node: SchemaNode): boolean {
  const values = [node.data("const"), node.data("enum")].flat();
  return stringsOf(node.data("type")).includes("string") || values.some((value) => typeof value === "string");
}

const offersArray = (node: SchemaNode): boolean => stringsOf(node.data("type")).includes("array");

/** A `@type` that could be an array. */
interface TypeUse {
  isArray: boolean;
  fault(): AuditFinding;
}

function* inSchema({ ownNodes }: Subject): Iterable<TypeUse> {
  for (const node of ownNodes) {
    const properties = node.members("properties");
    const type = properties.get("@type");
    // JSON-LD wants one string in a value object and in a term's definition; a condition only asks.
    const isExempt =
      properties.has("@value") ||
      /\/properties\/@context\/|(?<!\/properties)\/(if|not)(\/|$)/.test(node.origin.pointer);
    if (!type || isExempt) continue;
    const isArray = !possibleSchemas(type).some(offersString);
    if (isArray && !possibleSchemas(type).some(offersArray)) continue;
    const fault = () =>
      finding("type-not-array", '"@type" may be a single string here; it should always be an array', {
        ...type.place(),
        hint: "write type: array, with contains: {const: ...} for the class",
      });
    yield { isArray, fault };
  }
}

function* inExamples({ samples, isLinked }: Subject): Iterable<TypeUse> {
  for (const { example, document, members } of samples) {
    for (const { name, value, pointer, holder, schemas } of members) {
      if (name !== "@type" || member(holder, "@value") !== undefined) continue;
      const isArray = typeof value !== "string";
      // Where a schema may insist on a string, the example has no choice, and the fault is the schema's.
      const insists = (schema: SchemaNode): boolean =>
        possibleSchemas(schema).some(offersString) && !possibleSchemas(schema).some(offersArray);
      if (!isArray && schemas.some(insists)) continue;
      const fault = () =>
        finding("type-not-array", `"@type" should be an array: [${JSON.stringify(value)}]`, {
          ...document.place(pointer, "value"),
          fix: isLinked ? () => editExample(example, document, pointer, wrapInList) : undefined,
        });
      yield { isArray, fault };
    }
  }
}

export const typesIn = memoized((subject: Subject): TypeUse[] => [...inSchema(subject), ...inExamples(subject)]);

export function checkTypeArrays(subject: Subject): AuditFinding[] {
  return typesIn(subject).flatMap(({ isArray, fault }) => (isArray ? [] : fault()));
}
