// Validates records as `validate --shacl` does, off the thread that the user types on.
import * as ajv2019 from "ajv/dist/2019.js";
import * as ajv2020 from "ajv/dist/2020.js";
import * as ajv07 from "ajv/dist/ajv.js";
import draft06 from "ajv/dist/refs/json-schema-draft-06.json" with { type: "json" };
import formats from "ajv-formats";
import { unpackSchema } from "../../../emit/site/form/packed-schema.js";
import { SchemaChecker } from "../../../instance/schema-checker.js";
import type { SchemaNode } from "../../../schema/node.js";
import { createRequire, PACKAGES } from "../packages.js";
import { causeOf, fetchText, readDocument } from "../record.js";
import type { Answer, Question, Reply } from "./messages.js";
import { remarksOf } from "./schema-remarks.js";
import type { Shapes } from "./shapes.js";

PACKAGES.set("ajv/dist/2019.js", { default: ajv2019.Ajv2019 })
  .set("ajv/dist/2020.js", { default: ajv2020.Ajv2020 })
  .set("ajv/dist/ajv.js", { default: ajv07.Ajv })
  .set("ajv/dist/refs/json-schema-draft-06.json", draft06)
  .set("ajv-formats", formats);

const schemaChecker = new SchemaChecker(createRequire());
const adviser = new SchemaChecker(createRequire(), { formats: true });
const reply = (message: Reply): void => postMessage(message);
let schema: SchemaNode | undefined;
let shapes: Shapes | undefined;

async function loading<T>(load: () => Promise<T>): Promise<T> {
  reply("loading");
  const loaded = await load();
  reply("working");
  return loaded;
}

async function answer({ checks, text, isThorough, wantsTurtle }: Question): Promise<Answer> {
  reply("working");
  schema ??= await loading(async () => unpackSchema(readDocument(await fetchText(checks.schema))));
  const record = readDocument(text);
  const mistakes = schemaChecker.mistakes(schema, record.value);
  const advice = adviser.mistakes(schema, record.value).filter(({ keyword }) => keyword === "format");
  const remarks = [...mistakes, ...advice].flatMap(remarksOf);
  // While the schema fails a new record, the shapes cannot change its verdict.
  const appliesShapes = checks.hasShapes && (mistakes.length === 0 || isThorough);
  if (!appliesShapes && !wantsTurtle) return { isValid: mistakes.length === 0, remarks };
  try {
    shapes ??= await loading(async () => (await import("./shapes.js")).Shapes.open(checks.rules));
    const said: Answer = appliesShapes ? await shapes.check(record) : { isValid: true, remarks: [] };
    const turtle = wantsTurtle ? await shapes.turtleOf(record) : undefined;
    return { ...said, isValid: said.isValid && mistakes.length === 0, remarks: [...remarks, ...said.remarks], turtle };
  } catch (thrown) {
    return { isValid: false, remarks, unchecked: causeOf(thrown) };
  }
}

addEventListener("message", ({ data }: MessageEvent<Question>) => {
  answer(data).then(reply, (thrown) => reply({ isValid: false, remarks: [], unchecked: causeOf(thrown) }));
});
