import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Diagnostic, diagnosticsOf, isError } from "../../diagnostics/diagnostic.js";
import { measureJson } from "../../json/stringify.js";
import { isObject, type Json, jsonEqual, keysOf, member, objectFrom } from "../../json/value.js";
import { type Block, hasSchema } from "../../register/block.js";
import { examplesOf, readExample } from "../../register/examples/index.js";
import type { Register } from "../../register/register.js";
import { loadPackage } from "../../source/load-package.js";
import { parseDocument } from "../../source/parse.js";
import { encodePath, relativePath } from "../../source/paths.js";
import { commonest, type Draft, SCHEMA_ORG, yamlOf } from "./block-files.js";

const HOW_TO_ADD =
  "# A profile defines no properties. List its blocks here, each as a $ref to that block's schema.yaml.\n";

interface Samples {
  minimal: Json;
  complete: Json;
  prefixes: Record<string, string>;
}

export interface ProfileDraft extends Draft {
  /** Where no record can fit all its blocks: the rules that are at odds. */
  clash: Diagnostic[];
}

/** What one record would say that is both of these. Where they disagree, the first wins. */
function combine(first: Json | undefined, second: Json | undefined): Json {
  if (Array.isArray(first) && Array.isArray(second)) {
    return [...first, ...second.filter((item) => !first.some((other) => jsonEqual(item, other)))];
  }
  if (!isObject(first) || !isObject(second)) return first ?? second ?? null;
  const keys = new Set([...keysOf(first), ...keysOf(second)]);
  return objectFrom([...keys].map((key) => [key, combine(member(first, key), member(second, key))]));
}

/** A block's minimal and complete example: by their names, or else the smallest and the largest. */
async function samplesOf(register: Register, block: Block): Promise<Samples[]> {
  const found = [];
  for (const example of examplesOf(register, block).examples) {
    const isOfWholeBlock = example.kind === "example" && !example.schemaRef && !example.jsonPath;
    const value = isOfWholeBlock ? (await readExample(register, example)).document?.value : undefined;
    if (value !== undefined) found.push({ ...example, value, size: measureJson(value).bytes });
  }
  found.sort((a, b) => a.size - b.size);
  const minimal = found.find(({ file }) => /minimal\.\w+$/i.test(file)) ?? found[0];
  const complete = found.find(({ file }) => /complete\.\w+$/i.test(file)) ?? found.at(-1);
  if (!minimal || !complete) return [];
  return [
    { minimal: minimal.value, complete: complete.value, prefixes: { ...minimal.prefixes, ...complete.prefixes } },
  ];
}

/** The blocks in a profile's own `allOf`, and not the types of its properties. */
async function composedBy(register: Register, profile: Block): Promise<Block[]> {
  const { schema } = await register.link(profile);
  const parts = schema?.root.list("allOf") ?? [];
  return parts
    .flatMap((part) => register.blockOf((part.ref ?? part).origin.document) ?? [])
    .filter((it) => it !== profile);
}

/** The block that most profiles compose or, with no profile yet, the one that reaches most of the others. */
export async function likeliestBase(register: Register): Promise<Block | undefined> {
  const isBase = (block: Block): boolean => !block.isProfile && hasSchema(block) && !block.metadata.isTypeLibrary;
  const used = await Promise.all(register.blocks.filter((it) => it.isProfile).map((it) => composedBy(register, it)));
  const favourite = commonest(used.flat().filter(hasSchema));
  if (favourite) return favourite;
  const sized = await Promise.all(
    register.blocks.filter(isBase).map(async (block) => ({ block, size: (await register.reaches(block)).length })),
  );
  return sized.sort((a, b) => b.size - a.size)[0]?.block;
}

/** The examples, changed as far as the schema demands. They stay as they are where it cannot be applied or met. */
async function fitted(
  register: Register,
  dir: string,
  text: string,
  examples: Json[],
): Promise<{ examples: Json[]; clash: Diagnostic[] }> {
  const path = join(dir, "schema.yaml");
  const draft = parseDocument({ url: pathToFileURL(path).href, file: register.store.nameOf(path), path, text });
  const { schema, diagnostics: ofLinking } = await register.linkFile(draft);
  if (!schema || ofLinking.some(isError)) return { examples, clash: [] };
  const { mendRecords } = await import("../../reason/sample/mend.js");
  try {
    const { records, diagnostics } = mendRecords(schema.root, examples, loadPackage);
    const clash = diagnostics.filter((it) => it.code === "unsatisfiable" && !isError(it));
    return { examples: records.length > 0 ? records : examples, clash };
  } catch (thrown) {
    // The check of the written profile names the fault.
    diagnosticsOf(thrown);
    return { examples, clash: [] };
  }
}

/**
 * A profile that is the `allOf` of these blocks, with examples made of theirs.
 * @param dir the profile's folder
 */
export async function draftProfile(register: Register, dir: string, bases: Block[]): Promise<ProfileDraft> {
  const refs = bases.map(({ schemaUrl, schemaPath = "" }) => ({
    $ref: schemaUrl ?? encodePath(relativePath(dir, schemaPath)),
  }));
  const samples = (await Promise.all(bases.map((base) => samplesOf(register, base)))).flat();
  const combined = (kind: "minimal" | "complete"): Json =>
    samples.length === 0
      ? { "@context": SCHEMA_ORG, "@type": ["schema:Thing"] }
      : samples.map((sample) => sample[kind]).reduce((all, next) => combine(all, next));
  const schema = HOW_TO_ADD + yamlOf({ allOf: refs.length > 0 ? refs : [{ type: "object" }] });
  const { examples, clash } = await fitted(register, dir, schema, [combined("minimal"), combined("complete")]);
  return {
    abstract: "A kind of record, made of building blocks.",
    description: "Say here which records the profile is for, and what each of its blocks adds.\n",
    schema,
    prefixes: samples.length === 0 ? SCHEMA_ORG : Object.assign({}, ...samples.map(({ prefixes }) => prefixes)),
    minimal: examples[0] as Json,
    complete: examples[1] as Json,
    clash,
  };
}
