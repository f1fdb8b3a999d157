import fc from "fast-check";

// A small alphabet, so that rules and documents often meet.
const NAMES = ["a", "b", "ab"];
const SCALARS = [null, true, 0, 1, 2, 1.5, 6, "", "a", "ab", "b"];
const TYPES = ["null", "boolean", "integer", "number", "string", "array", "object"];
const name = fc.constantFrom(...NAMES);
const scalar = fc.constantFrom(...SCALARS);
const small = fc.integer({ min: 0, max: 2 });
const names = fc.uniqueArray(name, { maxLength: 2 });
const plain = { noNullPrototype: true };

export const document = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3, depthSize: "medium" },
    scalar,
    { weight: 1, arbitrary: fc.array(tie("value"), { maxLength: 3 }) },
    { weight: 3, arbitrary: fc.dictionary(fc.constantFrom(...NAMES, "c"), tie("value"), { maxKeys: 3, ...plain }) },
  ),
})).value;

export const FILES = ["schema.json", "one/schema.json", "two/other.json"];
const TARGETS = FILES.flatMap((file) => [file, `${file}#/$defs/x`]);
const DIALECTS = {
  2020: "https://json-schema.org/draft/2020-12/schema",
  2019: "https://json-schema.org/draft/2019-09/schema",
  7: "http://json-schema.org/draft-07/schema#",
};

const one = (keyword, arbitrary) => arbitrary.map((value) => ({ [keyword]: value }));

const DATA_RULES = [
  one("type", fc.oneof(fc.constantFrom(...TYPES), fc.uniqueArray(fc.constantFrom(...TYPES), { minLength: 3 }))),
  one("enum", fc.uniqueArray(scalar, { minLength: 3 })),
  one("const", scalar),
  one("required", names),
  one("multipleOf", fc.constantFrom(0.5, 2, 3)),
  one("pattern", fc.constantFrom("^a", "b$")),
  one("uniqueItems", fc.boolean()),
  one("title", name),
  fc
    .tuple(fc.constantFrom("min", "max"), fc.constantFrom("imum", "Length", "Items", "Properties"), small)
    .map(([side, what, bound]) => ({ [side + what]: bound })),
];

/**
 * A schema for one of the targets. A reference that applies to the same value may only lead to a later target, which
 * rules out loops; one below a property or an item may lead anywhere, which makes recursion.
 */
function schemaAt(index, draft, depth, descended = false) {
  const from = FILES[index >> 1].includes("/") ? "../" : "";
  const targets = TARGETS.slice(descended ? 0 : index + 1).map((target) => from + target);
  const refs = targets.length > 0 ? [one("$ref", fc.constantFrom(...targets))] : [];
  const rules = [fc.oneof(...DATA_RULES), ...refs];
  if (depth > 0) {
    const same = schemaAt(index, draft, depth - 1, descended);
    const inner = schemaAt(index, draft, depth - 1, true);
    const some = (item) => fc.array(item, { minLength: 1, maxLength: 2 });
    const byName = (item) => fc.dictionary(name, item, { maxKeys: 2, ...plain });
    const closing = fc.oneof(fc.constant(false), inner);
    const modern = [
      one("unevaluatedProperties", closing),
      // The oracle lets `contains` evaluate items in 2019-09 too, where the specification does not.
      ...(draft === 2020 ? [one("unevaluatedItems", closing)] : []),
      one("dependentSchemas", byName(same)),
      one("dependentRequired", byName(names)),
      fc.record({ contains: inner, minContains: small, maxContains: small }, { requiredKeys: ["contains"], ...plain }),
    ];
    // The oracle misreads additionalItems that is a bare $ref into a file of another draft.
    const wrapped = closing.map((schema) => (schema.$ref ? { allOf: [schema] } : schema));
    const tuple =
      draft === 2020
        ? fc.record({ prefixItems: some(inner), items: closing }, { requiredKeys: ["prefixItems"], ...plain })
        : fc.record({ items: some(inner), additionalItems: wrapped }, { requiredKeys: ["items"], ...plain });
    rules.push(
      one("allOf", some(same)),
      one("properties", byName(inner)),
      fc.oneof(
        one("anyOf", some(same)),
        one("oneOf", some(same)),
        one("not", same),
        one("propertyNames", inner),
        fc.record({ if: same, then: same, else: same }, { requiredKeys: [], ...plain }),
      ),
      fc.oneof(
        one("additionalProperties", closing),
        one("patternProperties", one("^a", inner)),
        one("items", inner),
        one("contains", inner),
        tuple,
      ),
      draft === 7 ? one("dependencies", byName(fc.oneof(names, same))) : fc.oneof(...modern),
    );
  }
  const object = fc
    .array(fc.oneof(...rules), { minLength: 1, maxLength: 3 })
    .map((parts) => Object.assign({}, ...parts));
  return fc.oneof({ weight: 20, arbitrary: object }, { weight: 1, arbitrary: fc.boolean() });
}

/** Draft-07 reads nothing beside a `$ref`, so a root has its rules in `allOf`, where they cannot hide `$defs`. */
function fileAt(index, draft) {
  const parts = fc.array(schemaAt(index * 2, draft, 2), { minLength: 1, maxLength: 2 });
  return fc.tuple(parts, schemaAt(index * 2 + 1, draft, 2)).map(([[first, ...others], x]) => {
    const root = draft === 7 || others.length > 0 || typeof first === "boolean" ? { allOf: [first, ...others] } : first;
    return { $schema: DIALECTS[draft], ...root, $defs: { x } };
  });
}

/** Schemas by their paths, the entry first, each in one of the drafts. */
export function schemaFiles(drafts) {
  const files = FILES.map((_, index) => fc.oneof(...drafts.map((draft) => fileAt(index, draft))));
  return fc
    .tuple(...files)
    .map((schemas) => Object.fromEntries(schemas.map((schema, index) => [FILES[index], schema])));
}
