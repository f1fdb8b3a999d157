import { join } from "node:path";
import { diagnosticsOf } from "../../diagnostics/diagnostic.js";
import type { JsonObject } from "../../json/value.js";
import { generatedPathsOf, hasSchema } from "../../register/block.js";
import { BLOCK_OUTPUTS, type BlockOutput, INDENTED_OUTPUTS, type IndentedOutput } from "../../register/outputs.js";
import type { Register } from "../../register/register.js";
import { isFile, readBytes } from "../../source/read-file.js";
import { GENERATORS } from "../block-generators.js";
import { formFolderOf, REGISTER_JSON } from "../published-layout.js";
import { committedShape } from "./committed-shape.js";
import { ignoredByGit } from "./repository.js";

/** Bytes that one output may add to a register that has committed no generated file so far. */
const TOO_LARGE_TO_ADD = 5 * 1024 ** 2;

type Files = Record<IndentedOutput, string[]>;

function committedFiles(register: Register): Files {
  const blocks = register.blocks.filter(hasSchema);
  const paths = blocks.map(generatedPathsOf);
  const possible: Files = {
    "schema-json": paths.map(({ json }) => json),
    resolved: paths.map(({ resolved }) => resolved),
    structured: paths.map(({ structured }) => structured),
    forms: blocks.map((block) => join(formFolderOf(register, block), "schema.json")),
    register: [join(register.root, REGISTER_JSON)],
  };
  const ignored = ignoredByGit(register.root, Object.values(possible).flat());
  for (const name of INDENTED_OUTPUTS) possible[name] = possible[name].filter((it) => isFile(it) && !ignored.has(it));
  return possible;
}

/** What most of the files have, in the words of `kit.indent`. */
function indentOf(paths: string[]): number | "tab" {
  const counts = new Map<string, number>();
  for (const path of paths) {
    const step = /\n(\t| {1,8})"/.exec(readBytes(path, path).toString("latin1", 0, 200))?.[1];
    if (step) counts.set(step, (counts.get(step) ?? 0) + 1);
  }
  const [step = "  "] = [...counts].sort(([, a], [, b]) => b - a)[0] ?? [];
  return step === "\t" ? "tab" : step.length;
}

async function isTooLarge(register: Register, output: BlockOutput): Promise<boolean> {
  const results = await Promise.all(register.blocks.map((block) => register.link(block)));
  let bytes = 0;
  for (const [index, block] of register.blocks.entries()) {
    const schema = results[index]?.schema;
    try {
      const files = schema ? (await GENERATORS[output](register, [{ block, schema }])).files : [];
      for (const { content } of files) bytes += content().length;
    } catch (thrown) {
      // `build` reports it.
      diagnosticsOf(thrown);
    }
    if (bytes > TOO_LARGE_TO_ADD) return true;
  }
  return false;
}

/** The settings under `kit` with which a build keeps to what a register commits. Defaults are left out. */
export async function settingsFromCommitted(register: Register): Promise<JsonObject> {
  const files = committedFiles(register);
  const indents = INDENTED_OUTPUTS.map((name) => [name, indentOf(files[name])] as const).filter(([, it]) => it !== 2);
  const commitsSome = BLOCK_OUTPUTS.some((name) => files[name].length > 0);
  const hasProfile = register.blocks.some(({ isProfile }) => isProfile);
  const omit: BlockOutput[] = [];
  for (const name of BLOCK_OUTPUTS) {
    if (files[name].length > 0 || (name === "forms" && !hasProfile)) continue;
    if (commitsSome || (await isTooLarge(register, name))) omit.push(name);
  }
  const shape = await committedShape(register, files.resolved);
  return {
    ...(indents.length > 0 && { indent: Object.fromEntries(indents) }),
    ...(omit.length > 0 && { omit }),
    ...(shape !== "inline" && { "resolved-shape": shape }),
  };
}
