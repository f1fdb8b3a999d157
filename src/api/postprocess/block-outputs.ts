import { join } from "node:path";
import type { CheckedBlock } from "../../check/examples/check-examples.js";
import type { OutputChecker } from "../../check/transforms/check-output.js";
import { diagnosticsOf } from "../../diagnostics/diagnostic.js";
import type { AnnotatedBlock } from "../../emit/annotated/plan.js";
import type { Texts } from "../../emit/annotated/schemas.js";
import {
  ANNOTATED,
  JSON_FULL,
  pipelinePathOf,
  publishedUrlOf,
  RELATIVE_BASE,
  reportUrlOf,
  urlAt,
} from "../../emit/published-layout.js";
import { present } from "../../json/present.js";
import { stringifyJson } from "../../json/stringify.js";
import { isObject, type Json, type JsonObject, objectFrom } from "../../json/value.js";
import type { Block } from "../../register/block.js";
import { type ListedProgram, upliftStepsOf } from "../../register/programs.js";
import { requireInRegister } from "../../register/references.js";
import { shapesOf } from "../../register/shapes.js";
import { type Transform, transformsOf } from "../../register/transforms.js";
import { type Run, type SnippetEntry, snippetsOf } from "./snippets.js";
import { TransformRun } from "./transforms.js";

export interface BlockOutputs {
  /** For its entry in register.json. */
  fields: JsonObject;
  /** @param entry with those fields */
  files(entry: JsonObject): Texts;
}

const withLf = (text: string): string => text.replace(/\r\n?/g, "\n");

function described({ register, base = RELATIVE_BASE }: Run, { written, location, program }: ListedProgram): JsonObject {
  return present({
    ...written,
    ref: publishedUrlOf(register, base, location),
    code: program && withLf(program.source.text),
  });
}

function describedTransform(run: Run, transform: Transform): JsonObject {
  const side = (key: "inputs" | "outputs"): Json => {
    const written = transform.written[key];
    return { ...(isObject(written) && written), mediaTypes: transform[key] };
  };
  return { ...described(run, transform), inputs: side("inputs"), outputs: side("outputs") };
}

function describedExample({ base = RELATIVE_BASE }: Run, { written, snippets }: SnippetEntry): JsonObject {
  const listed = snippets.map(({ language, text, path, example, transformResults }) =>
    present({ language, code: withLf(text), "base-uri": example.baseUri, url: urlAt(base, path), transformResults }),
  );
  return { ...written, snippets: listed };
}

function descriptionOf({ register, diagnostics }: Run, block: Block): string | undefined {
  const location = join(block.dir, "description.md");
  if (!block.files.includes("description.md")) return undefined;
  try {
    requireInRegister(register, block, { location });
    return withLf(register.store.readText(location).text);
  } catch (thrown) {
    for (const fault of diagnosticsOf(thrown)) diagnostics.push({ ...fault, severity: "warning", block: block.path });
    return undefined;
  }
}

/** The shapes that come from other registers, by the block that they come from. */
async function importedShapes({ register, base = RELATIVE_BASE }: Run, block: Block): Promise<JsonObject> {
  const byOwner = new Map<string, string[]>();
  for (const { owner, location } of (await shapesOf(register, block)).shapes) {
    const url = owner.block || location.startsWith("file:") ? undefined : publishedUrlOf(register, base, location);
    if (url) byOwner.set(owner.id, [...(byOwner.get(owner.id) ?? []), url]);
  }
  return objectFrom(byOwner);
}

/** A block's files under the pipeline's names. Runs its transforms. */
export async function outputsOf(
  run: Run,
  { block, passed }: CheckedBlock,
  annotated: AnnotatedBlock,
  outputs: OutputChecker,
): Promise<BlockOutputs> {
  const { register, base = RELATIVE_BASE } = run;
  const { entries, files: snippetFiles } = await snippetsOf(run, block);
  const { transforms } = await transformsOf(register, block);
  const transformRun = new TransformRun(run, block, outputs);
  for (const transform of transforms)
    if (transform.isRun && transform.program) await transformRun.apply(transform, entries);
  const steps = (await upliftStepsOf(register, block)).listed.map((step) => ({
    ...described(run, step),
    stage: step.written.type === "jq" ? "pre" : "post",
  }));
  const fullPath = pipelinePathOf(register, block, JSON_FULL, "index.json");
  const description = descriptionOf(run, block);
  const fields = present({
    ...annotated.fields,
    shaclShapes: await importedShapes(run, block),
    documentation: { "json-full": { mediatype: "application/json", url: urlAt(base, fullPath) } },
    validationPassed: passed,
    testOutputs: snippetFiles.size > 0 ? reportUrlOf(base, block.identifier) : undefined,
    transforms: transforms.length > 0 ? transforms.map((transform) => describedTransform(run, transform)) : undefined,
  });
  const files = (entry: JsonObject): Texts => {
    const texts = new Map(annotated.files);
    const schemaPath = pipelinePathOf(register, block, ANNOTATED, "schema.yaml");
    const annotatedSchema = texts.get(schemaPath)?.();
    if (annotatedSchema !== undefined) texts.set(schemaPath, () => annotatedSchema);
    for (const [path, text] of [...snippetFiles, ...transformRun.files]) texts.set(path, () => text);
    const full = present({
      ...entry,
      description: description ?? entry.description,
      examples: entries.length > 0 ? entries.map((it) => describedExample(run, it)) : undefined,
      annotatedSchema,
      semanticUplift: steps.length > 0 ? { additionalSteps: steps } : undefined,
    });
    return texts.set(fullPath, () => stringifyJson(full));
  };
  return { fields, files };
}
