// The generated files that a register has: where they go when a block moves, and what they hold afterwards.
import { basename, join } from "node:path";
import { once } from "../../cache.js";
import { type Diagnostic, diagnosticsOf, isError, warning } from "../../diagnostics/diagnostic.js";
import type { FileChange } from "../../edit/edit.js";
import { stateAt } from "../../edit/file-state.js";
import type { BlockMove } from "../../edit/rename/block-move.js";
import type { Sweep } from "../../edit/rename/sweep.js";
import { planForms } from "../../emit/forms/generate.js";
import type { Generated, GeneratedFile } from "../../emit/generator.js";
import { planBuild } from "../../emit/plan-build.js";
import {
  ANNOTATED,
  formPathsOf,
  JSON_FULL,
  pipelineFolderOf,
  REGISTER_JSON,
  REPORT_JSON,
  TESTS,
} from "../../emit/published-layout.js";
import { readExisting } from "../../emit/register-json/existing.js";
import type { Block, LinkedBlock } from "../../register/block.js";
import type { Register } from "../../register/register.js";
import { isInside, relativePath } from "../../source/paths.js";
import { isFile, isFolder } from "../../source/read-file.js";
import { freshnessOf } from "../../source/write-files.js";
import { planSound } from "../build/keep-going.js";
import { LIST as POSTPROCESS_LIST, planLeftovers } from "../postprocess/leftovers.js";
import type { ScratchCopy } from "./scratch-copy.js";

const BY_PATH = ["build/jsonforms", "build/types", "build/openapi", "build/spec"];
/** What a rename does not make anew, with the command that does. */
const OTHER_OUTPUTS = [
  [ANNOTATED, "postprocess"],
  [REPORT_JSON, "examples"],
  ["build/site", "site"],
  ["build/spec", "spec"],
];

/** The folders under `build/` that go by a block's path or identifier. */
export function outputMoves(
  { register, listing }: Sweep,
  move: BlockMove,
): { files: Map<string, string>; pathOf(path: string): string } {
  const { root, sourcesDir } = register;
  const folders = BY_PATH.map((it) => [move.from, move.to].map((dir) => join(root, it, relativePath(sourcesDir, dir))));
  const blocks = register.blocks.toSorted((a, b) => b.identifier.length - a.identifier.length);
  for (const it of [ANNOTATED, TESTS, JSON_FULL])
    for (const block of blocks)
      folders.push(
        [block, { ...block, ...move.blocks.get(block) }].map((side) =>
          join(root, it, pipelineFolderOf(register, side)),
        ),
      );
  const pathOf = (path: string): string => {
    const [from, to] =
      (isInside(join(root, "build"), path) && folders.find(([folder = ""]) => isInside(folder, path))) || [];
    return from && to ? join(to, relativePath(from, path)) : path;
  };
  const files = [...listing.keys()].map((path) => [path, pathOf(path)] as const);
  return { files: new Map(files.filter(([from, to]) => from !== to)), pathOf };
}

/** The OGC pipeline's register.json and annotated schemas are what other registers import, so their references follow. */
export function addOutputsOfOthers(sweep: Sweep, move: BlockMove, moving: Map<string, string>): void {
  const { register, listing } = sweep;
  const { root } = register;
  if (listing.has(join(root, POSTPROCESS_LIST)) || !readExisting(register).foreign) return;
  for (const [path, role] of listing)
    if (role === "generated" && (path === join(root, REGISTER_JSON) || isInside(join(root, ANNOTATED), path)))
      sweep.addOutput(path, (text) => moving.has(path) || text.includes(basename(move.from)));
}

/** What `build` writes for some blocks, with the types, forms and OpenAPI documents that other commands have left. */
async function planned(register: Register, blocks: readonly Block[]): Promise<Generated> {
  const has = (...path: string[]): boolean => isFile(join(register.root, "build", ...path));
  const plan = async (linked: readonly LinkedBlock[], unbuilt: readonly Block[]): Promise<Generated> => {
    const parts = [await planBuild(register, linked, { unbuilt })];
    const isPlanned = (path: string): boolean => parts.some(({ files }) => files.some((it) => it.path === path));
    const lacking = (pathOf: (block: Block) => string): LinkedBlock[] =>
      linked.filter(({ block }) => isFile(pathOf(block)) && !isPlanned(pathOf(block)));
    const under = (folder: string, name: string) => (block: Block) =>
      join(register.root, "build", folder, block.path, name);
    const withForm = lacking((block) => formPathsOf(register, block).schema);
    if (withForm.length > 0) parts.push(await planForms(register, withForm));
    const withTypes = lacking(under("types", "index.d.ts"));
    if (withTypes.length > 0)
      parts.push(await (await import("../../emit/types/generate.js")).generateTypes(register, withTypes));
    const described = lacking(under("openapi", "openapi.json")).filter(
      ({ block }) => block.path !== "." && !block.openApi,
    );
    const isWhole =
      has("openapi", "openapi.json") && !isPlanned(join(register.root, "build", "openapi", "openapi.json"));
    if (isWhole || described.length > 0) {
      const { generateOpenApi, planOpenApi } = await import("../../emit/openapi/generate.js");
      if (isWhole) parts.push(await generateOpenApi(register, linked));
      for (const it of described) parts.push(await planOpenApi(register, [it], { about: it.block }));
    }
    return { files: parts.flatMap(({ files }) => files), diagnostics: parts.flatMap(({ diagnostics }) => diagnostics) };
  };
  const { generated, faults } = await planSound(register, blocks, { keepGoing: true }, plan);
  return { files: generated.files, diagnostics: faults };
}

/** The blocks that hold a changed file, or reach one. A file outside all blocks may matter to each. */
async function affectedBlocks(register: Register, paths: string[]): Promise<Block[]> {
  const changed = new Set(paths);
  const homes = new Set(paths.map((path) => register.blockAt(path)));
  const affected: Block[] = [];
  for (const block of register.blocks) {
    const documents = (await register.link(block)).schema?.documents ?? [];
    const isReached = documents.some((it) => changed.has(it.path ?? "") || homes.has(register.blockOf(it) ?? block));
    if (homes.has(block) || isReached || paths.some((path) => /\.jsonld$/.test(path) && !register.blockAt(path)))
      affected.push(block);
  }
  return affected;
}

export interface Rebuilt {
  /** By the path that a file has afterwards. */
  contents: Map<string, Uint8Array>;
  removed: string[];
  diagnostics: Diagnostic[];
}

/** Makes anew the generated files that the register has and that the changes affect. */
export async function rebuild(
  { register, listing }: Sweep,
  changes: readonly FileChange[],
  copy: ScratchCopy,
): Promise<Rebuilt> {
  const { root } = register;
  const changed = copy.register;
  const rebuilt: Rebuilt = { contents: new Map(), removed: [], diagnostics: [] };
  const isPostprocessed = listing.has(join(root, POSTPROCESS_LIST));
  const realPathOf = (path: string): string => join(root, relativePath(changed.root, path));
  const note = (message: string, details: object): number =>
    rebuilt.diagnostics.push(warning("not-rebuilt", message, details));
  for (const [name = "", command] of OTHER_OUTPUTS) {
    const isDone = isPostprocessed && (name === ANNOTATED || name === REPORT_JSON);
    if (!isDone && (isFile(join(root, name)) || isFolder(join(root, name))))
      note("this still shows the old name", { file: name, hint: `run \`bblocks ${command}\`` });
  }
  const workbooks = [...listing.keys()].filter((path) => path.endsWith(".xlsx"));
  if (workbooks[0])
    note(`workbooks are neither searched nor changed; there are ${workbooks.length}`, {
      file: register.store.nameOf(workbooks[0]),
      hint: "run `bblocks table` and `bblocks tree`, which keep your own columns",
    });
  if (![...listing.values()].includes("generated")) return rebuilt;

  let files: GeneratedFile[] = [];
  try {
    if (isPostprocessed) {
      const { planPostprocess } = await import("../postprocess/plan.js");
      const { generated, skipped } = await planPostprocess(changed, { keepGoing: true });
      const { list, leftovers } = planLeftovers(changed, generated.files, skipped);
      files = [...generated.files, list];
      rebuilt.removed = leftovers.map((name) => join(root, name));
    }
    const affected = await affectedBlocks(
      changed,
      changes.flatMap(({ from, to }) => copy.pathOf(to ?? from ?? "")),
    );
    const generated = await planned(changed, affected);
    files.push(...generated.files.filter(({ path }) => !files.some((it) => it.path === path)));
    for (const { message, file, line } of generated.diagnostics.filter(isError))
      note(`what depends on this is not rebuilt: ${message}`, { file, line });
  } catch (thrown) {
    const [{ message, file, line }] = diagnosticsOf(thrown).filter(isError) as [Diagnostic];
    note(`the generated files are not rebuilt: ${message}`, { file, line, hint: "mend this, and run `bblocks build`" });
  }
  const links = [...listing].flatMap(([path, role]) => (role === "link" ? path : []));
  // Another tool's register.json gets no links to our files, unless a build has put them there before.
  const earlier = once(() => planned(register, []).catch((thrown) => void diagnosticsOf(thrown)));
  for (const { path, block, content: make } of files) {
    const real = realPathOf(path);
    const isWanted =
      isFile(path) || (isPostprocessed && [ANNOTATED, TESTS, JSON_FULL].some((it) => isInside(join(root, it), real)));
    const content = isWanted && !links.some((it) => isInside(it, real)) ? make() : undefined;
    if (content === undefined || freshnessOf(path, content) === "fresh") continue;
    if (!block && !isPostprocessed) {
      const before = (await earlier())?.files.find((it) => it.path === real)?.content();
      const isTheirs = real === join(root, REGISTER_JSON) && readExisting(register).foreign;
      if (before === content || (isTheirs && freshnessOf(real, before ?? "") !== "fresh")) continue;
    }
    const hasCrLf = stateAt(path, real)?.content.includes("\r\n");
    rebuilt.contents.set(
      real,
      Buffer.from(hasCrLf ? Buffer.from(content).toString().replace(/\r?\n/g, "\r\n") : content),
    );
  }
  return rebuilt;
}
