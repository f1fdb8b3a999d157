import { basename, dirname, join } from "node:path";
import { diagnosticsOf, isError } from "../../../diagnostics/diagnostic.js";
import { count } from "../../../diagnostics/format.js";
import { type Place, placeAtOffset, type TextDocument } from "../../../diagnostics/place.js";
import type { Generated, GeneratedFile } from "../../../emit/generator.js";
import { blockGeneratorsWithout, planBuild } from "../../../emit/plan-build.js";
import { renderBlock } from "../../../emit/render-block.js";
import type { SecondThread } from "../../../emit/second-thread/second-thread.js";
import { stringifyJson } from "../../../json/stringify.js";
import { type Json, jsonEqual } from "../../../json/value.js";
import { generatedPathsOf, hasSchema, type LinkedBlock } from "../../../register/block.js";
import type { Register } from "../../../register/register.js";
import { parseDocument } from "../../../source/parse.js";
import { isFile, isFolder } from "../../../source/read-file.js";
import { freshnessOf } from "../../../source/write-files.js";
import { hasGeneratedFiles, isBuilt } from "../built.js";
import { compareCopy } from "../compare-copy.js";
import { faultsOf } from "../faults-of.js";
import { describeDifference } from "../json-difference.js";
import { type AuditFinding, finding } from "../rules.js";
import { checkExports } from "./exports.js";

const BUILD = "run `bblocks build`";

function otherLayout(file: string): AuditFinding {
  return finding("output-layout", "its content is right, but `build` would write it otherwise", { file, hint: BUILD });
}

function checkCopy(register: Register, linked: LinkedBlock): AuditFinding {
  const { copy, differences: found } = compareCopy(register, linked);
  const [first] = found;
  if (!first) return otherLayout(copy.file);
  const source = basename(linked.schema.document.file);
  const message = `it differs from ${source} in ${count(found.length, "place")}; ${describeDifference(first, source, "this file")}`;
  const hint = `edit ${source}, never this file, and ${BUILD}; \`bblocks compare ${linked.block.name}\` lists the differences`;
  return finding("schema-json-differs", message, { ...copy.place(first.pointer), hint });
}

function tryJson(text: string): Json | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function countBraces(text: string): number {
  let braces = 0;
  for (let at = text.indexOf("{"); at >= 0; at = text.indexOf("{", at + 1)) braces++;
  return braces;
}

/** Whether a file holds this JSON, however it is laid out. These files are large, so the cheaper tests come first. */
function holds(written: TextDocument, text: string): boolean {
  if (countBraces(written.text) !== countBraces(text)) return false;
  const present = tryJson(written.text);
  if (present === undefined || !jsonEqual(present, tryJson(text))) return false;
  const mayBeRounded = [written.text, text].some((it) => /[\d.]{17}|\d{16}/.test(it));
  return !mayBeRounded || jsonEqual(parseDocument(written).value, parseDocument({ ...written, text }).value);
}

function firstDifference(written: TextDocument, content: string): Place {
  const text = written.text.replaceAll("\r\n", "\n");
  let offset = 0;
  while (offset < text.length && text[offset] === content[offset]) offset++;
  return placeAtOffset({ file: written.file, text }, offset);
}

/** Why a file is not what a build would write. */
function explain(register: Register, path: string, content: string, linked: LinkedBlock | undefined): AuditFinding {
  const paths = linked && generatedPathsOf(linked.block);
  if (linked && path === paths?.json) return checkCopy(register, linked);
  const written = register.store.readText(path);
  const { file } = written;
  if (holds(written, content)) return otherLayout(file);
  const mayBeFlat =
    linked &&
    path === paths?.resolved &&
    !register.settings.flattenAllOf &&
    !register.settings.resolvedShape &&
    content.includes('"allOf"');
  if (mayBeFlat && holds(written, stringifyJson(renderBlock(register, linked, { shape: "flat" }).json))) {
    const message = "it is current, but merged as by `resolve --all --flatten-allof`, and `build` would undo that";
    const hint = `set kit.flatten-allof: true to keep this shape, or ${BUILD}`;
    return finding("output-shape", message, { file, hint });
  }
  const isStructured =
    linked &&
    path === paths?.resolved &&
    holds(written, stringifyJson(renderBlock(register, linked, { shape: "structured" }).json));
  if (isStructured) {
    const message = "it is current, but has the structured shape, and `build` would undo that";
    const hint = `set kit.resolved-shape: structured to keep this shape, or ${BUILD}`;
    return finding("output-shape", message, { file, hint });
  }
  const details = { ...firstDifference(written, content), hint: BUILD };
  return finding("stale-file", "stale: its sources give other content", details);
}

function checkFile(
  register: Register,
  { path, content, isFresh }: GeneratedFile,
  linked: LinkedBlock | undefined,
): AuditFinding[] {
  if (isFresh) return [];
  const file = register.store.nameOf(path);
  if (!isFile(path)) {
    // Many registers keep build/ out of git.
    const isExpected = linked && (dirname(path) === linked.block.dir || isFolder(join(register.root, "build")));
    return isExpected ? [finding("missing-output", "missing: it has not been generated", { file, hint: BUILD })] : [];
  }
  const text = content();
  if (freshnessOf(path, text) === "fresh") return [];
  try {
    return [explain(register, path, String(text), linked)];
  } catch (thrown) {
    const [{ message, line, column, excerpt }] = diagnosticsOf(thrown) as [AuditFinding];
    return [finding("stale-file", `stale: ${message}`, { file, line, column, excerpt, hint: BUILD })];
  }
}

/** The whole build, or, where one block makes that give up, the files that each block can have by itself. */
async function plan(
  register: Register,
  blocks: readonly LinkedBlock[],
  secondThread?: SecondThread,
): Promise<Generated> {
  try {
    return await planBuild(register, blocks, { secondThread });
  } catch (thrown) {
    const parts: Generated[] = [{ files: [], diagnostics: diagnosticsOf(thrown) }];
    for (const linked of blocks) {
      try {
        for (const generate of blockGeneratorsWithout(register.settings.omit).values())
          parts.push(await generate(register, [linked]));
      } catch (again) {
        parts.push({ files: [], diagnostics: faultsOf(again, register, linked.block) });
      }
    }
    return { files: parts.flatMap((it) => it.files), diagnostics: parts.flatMap((it) => it.diagnostics) };
  }
}

/**
 * Every file that `build` writes, against what is on disk.
 * @param isWhole whether these are all the blocks, so that the files about the whole register can be checked
 */
export async function checkFreshness(
  register: Register,
  blocks: readonly LinkedBlock[],
  isWhole: boolean,
  secondThread?: SecondThread,
): Promise<AuditFinding[]> {
  const built = new Set(register.blocks.filter((block) => isBuilt(register, block)));
  const comparable = blocks.filter(({ block }) => hasGeneratedFiles(register, block));
  const { files, diagnostics } = await plan(register, comparable, secondThread);
  const found: AuditFinding[] = register.attributed(diagnostics.filter(isError));
  const byBlock = new Map(blocks.map((linked) => [linked.block, linked]));
  for (const { block } of blocks.filter((it) => !built.has(it.block))) {
    const details = { file: register.store.nameOf(block.dir), block: block.path, hint: BUILD };
    found.push(finding("not-built", "this block has no generated files", details));
  }
  const hasNewBlock = register.blocks.some((block) => hasSchema(block) && !built.has(block));
  for (const file of files) {
    const { block } = file;
    // register.json cannot know of a block that has never been built, and `not-built` has said so.
    if (block ? !built.has(block) && !isFile(file.path) : !isWhole || hasNewBlock) continue;
    found.push(...checkFile(register, file, block && byBlock.get(block)).map((it) => ({ ...it, block: block?.path })));
  }
  return [...found, ...(await checkExports(register, blocks, isWhole, new Set(files.map(({ path }) => path))))];
}
