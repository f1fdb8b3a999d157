import { _, Ajv2020, Name, str } from "ajv/dist/2020.js";
import standalone from "ajv/dist/standalone/index.js";
import type { SchemaNode } from "../../schema/node.js";
import { regExpOf } from "../../schema/pattern.js";
import { AJV_IMPORTS, RUNTIME } from "./validator-runtime.js";
import { validatorSchemaOf } from "./validator-schema.js";
import { UNEVALUATED_KEYWORDS } from "./validator-unevaluated.js";

function createAjv(ownProperties: boolean): Ajv2020 {
  const regExp = Object.assign((pattern: string) => regExpOf(pattern) as RegExp, { code: "toRegExp" });
  const ajv = new Ajv2020({
    ...{ strict: false, logger: false, meta: false, validateSchema: false, inlineRefs: false, ownProperties },
    code: { source: true, esm: true, lines: true, optimize: false, regExp },
  });
  ajv.opts.unevaluated = false;
  for (const it of UNEVALUATED_KEYWORDS) ajv.removeKeyword(it.keyword as string).addKeyword(it);
  return ajv.removeKeyword("multipleOf").addKeyword({
    keyword: "multipleOf",
    type: "number",
    schemaType: "number",
    error: {
      message: ({ schemaCode }) => str`must be multiple of ${schemaCode}`,
      params: ({ schemaCode }) => _`{multipleOf: ${schemaCode}}`,
    },
    code: (context) => context.pass(_`${new Name("isMultiple")}(${context.data}, ${context.schemaCode})`),
  });
}

/**
 * Ajv's code without its imports, and with each pattern as we read it, so that it needs no reader of its own.
 * This goes by how one version of Ajv spells its code, so package.json pins that version.
 */
export function selfContained(ajvCode: string): string {
  let code = ajvCode.replace(/^const func\d+ = toRegExp;\n/m, "");
  for (const [imported, name] of Object.entries(AJV_IMPORTS)) code = code.replaceAll(imported, name);
  code = code.replace(/^(const pattern\d+ = )func\d+\((".*"), "u"\)/gm, (_call, lead: string, written: string) => {
    const { source, flags } = regExpOf(JSON.parse(written)) as RegExp;
    return `${lead}new RegExp(${JSON.stringify(source)}, "${flags}")`;
  });
  // A schema's own texts may hold any of these words, and a property's name stands after a dot.
  const outsideStrings = code.replace(/"(?:\\.|[^"\\])*"/g, "");
  const [left] = /(?<![\w$.])(?:require\(|toRegExp\b|pattern\d+ = (?!new RegExp)).*/.exec(outsideStrings) ?? [];
  if (left) throw new Error(`the installed Ajv is not the pinned one: its code still has "${left}"`);
  return code;
}

/** An ES module that imports nothing and evaluates no text, so it runs under any content security policy. */
export function validatorModule(root: SchemaNode, typeName: string): string {
  const { schema, namesInherited } = validatorSchemaOf(root);
  const ajv = createAjv(namesInherited);
  const code = selfContained(standalone.default(ajv, ajv.compile(schema)));
  const runtime = Object.entries(RUNTIME).flatMap(([name, source]) => (code.includes(name) ? source : []));
  // Array methods pass more arguments, which Ajv's function would take for its context.
  const guard = `export function is${typeName}(value) {\n  return validate(value);\n}\n`;
  return [code.trimEnd(), ...runtime, guard].join("\n\n");
}
