// Ajv counts members that failed subschemas have seen, and forgets others, so a validator has these keywords from us.
import { _, type Code, type CodeKeywordDefinition, type KeywordCxt, type Name } from "ajv/dist/2020.js";
import { and, not, or } from "ajv/dist/compile/codegen/index.js";
import { Type } from "ajv/dist/compile/util.js";
import { usePattern } from "ajv/dist/vocabularies/code.js";
import { COVERS, type Cover, TESTS } from "./validator-covers.js";

/** Whether the value, or an item of it, passes a test. Failing is no error. */
function passes(context: KeywordCxt, schemaProp: number, item?: Name): Name {
  const valid = context.gen.name("valid");
  const at = item && { dataProp: item, dataPropType: Type.Num };
  context.subschema(
    { keyword: TESTS, schemaProp, ...at, compositeRule: true, createErrors: false, allErrors: false },
    valid,
  );
  context.reset();
  return valid;
}

function keywordFor(kind: "Properties" | "Items", covered: (cover: Cover, key: Name, context: KeywordCxt) => Code[]) {
  const [keyword, isList] = [`unevaluated${kind}`, kind === "Items"];
  return {
    keyword,
    type: isList ? "array" : "object",
    trackErrors: true,
    error: {
      message: `must NOT have unevaluated ${kind.toLowerCase()}`,
      params: ({ params }) => (isList ? _`{unevaluatedItem: ${params.key}}` : _`{unevaluatedProperty: ${params.key}}`),
    },
    code(context) {
      const { gen, data, parentSchema, schema } = context;
      const covers = parentSchema[COVERS] as Cover[];
      const passed = new Map([...new Set(covers.flatMap(({ when }) => when))].map((at) => [at, passes(context, at)]));
      const valid = gen.let("valid", true);
      const check = (key: Name): void => {
        const reasons = covers.flatMap((cover) =>
          covered(cover, key, context).map((code) => and(code, ...cover.when.map((at) => passed.get(at) as Name))),
        );
        gen.if(not(or(_`false`, ...reasons)), () => {
          const fits = gen.name("valid");
          if (schema === false) context.error(false, { key });
          else context.subschema({ keyword, dataProp: key, dataPropType: isList ? Type.Num : Type.Str }, fits);
          gen.if(schema === false || not(fits), () => gen.assign(valid, false).break());
        });
      };
      if (isList) gen.forRange("i", 0, _`${data}.length`, check);
      else gen.forIn("key", data, check);
      context.ok(valid);
    },
  } satisfies CodeKeywordDefinition;
}

export const UNEVALUATED_KEYWORDS: CodeKeywordDefinition[] = [
  keywordFor("Properties", ({ names, patterns }, key, context) => [
    ...(names?.map((name) => _`${key} === ${name}`) ?? [_`true`]),
    ...patterns.map((pattern) => _`${usePattern(context, pattern)}.test(${key})`),
  ]),
  keywordFor("Items", ({ items, contains }, index, context) => [
    ...(items === 0 ? [] : [items === undefined ? _`true` : _`${index} < ${items}`]),
    ...(contains === undefined ? [] : [passes(context, contains, index)]),
  ]),
];
