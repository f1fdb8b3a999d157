import fc from "fast-check";

// Few names and values, so that random schemas and random documents meet.
const name = fc.constantFrom("a", "b", "@type", "c.d");
const scalar = fc.constantFrom("x", "yy", "", 0, 1, 2.5, true, null);
const type = fc.constantFrom("string", "number", "integer", "boolean", "object", "object", "array", "array", "null");
const names = fc.uniqueArray(name, { minLength: 1, maxLength: 2 });
const plain = (arbitrary) => arbitrary.map((value) => JSON.parse(JSON.stringify(value)));

export const anyDocument = plain(
  fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      scalar,
      fc.array(tie("value"), { maxLength: 3 }),
      fc.dictionary(name, tie("value"), { maxKeys: 3 }),
    ),
  })).value,
);

const { schema } = fc.letrec((tie) => {
  const inner = tie("schema");
  const member = fc.oneof({ weight: 6, arbitrary: inner }, fc.constant({ $ref: "#" }), fc.boolean());
  const branches = fc.array(inner, { minLength: 1, maxLength: 3 });
  const properties = fc.dictionary(name, member, { minKeys: 1, maxKeys: 3 });
  const leaf = fc.oneof(
    { weight: 4, arbitrary: fc.record({ type }) },
    fc.record({ type: fc.uniqueArray(type, { minLength: 2, maxLength: 3 }) }),
    fc.record({ const: fc.oneof(scalar, anyDocument) }),
    fc.record({ enum: fc.uniqueArray(scalar, { minLength: 1, maxLength: 3 }) }),
    fc.record({ required: names }),
    fc.constantFrom({}, { minLength: 1 }, { pattern: "^y" }, { minimum: 1 }, { minItems: 1 }, { maxItems: 1 }),
    fc.constantFrom({ uniqueItems: true }, { maxProperties: 1 }, { dependentRequired: { a: ["b"] } }),
  );
  const keyword = fc.oneof(
    { weight: 3, arbitrary: leaf },
    { weight: 2, arbitrary: fc.record({ properties }) },
    { weight: 2, arbitrary: fc.record({ type: fc.constant("object"), properties }) },
    fc.constant({ type: "object", properties: { "@type": { const: "x" } } }),
    { weight: 2, arbitrary: fc.record({ anyOf: branches }) },
    ...["oneOf", "allOf"].map((key) => fc.record({ [key]: branches })),
    ...["items", "contains", "additionalProperties"].map((key) => fc.record({ [key]: member })),
    fc.oneof(
      fc.record({ not: inner }),
      fc.record({ if: inner, then: inner, else: inner }),
      fc.record({ if: fc.constant({ properties: { "@type": { const: "x" } } }), then: fc.record({ properties }) }),
      fc.record({ prefixItems: branches }),
      fc.record({ patternProperties: fc.record({ "^[ac]": member }) }),
      fc.record({ dependentSchemas: fc.record({ a: inner }) }),
      fc.record({ propertyNames: fc.constant({ maxLength: 1 }) }),
      fc.constantFrom({ unevaluatedProperties: false }, { unevaluatedItems: false }),
    ),
  );
  const mixed = fc.array(keyword, { minLength: 1, maxLength: 3 }).map((parts) => Object.assign({}, ...parts));
  return { schema: fc.oneof({ maxDepth: 3 }, leaf, { weight: 4, arbitrary: mixed }) };
});

export const anySchema = plain(schema);
