import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { type Diagnostic, diagnosticsOf, throwOnErrors, usageError } from "../../diagnostics/diagnostic.js";
import type { Generated } from "../../emit/generator.js";
import type { Sheet } from "../../emit/sheets/sheet.js";
import { type Subject, subjectOf } from "../../emit/sheets/subject.js";
import type { Workbook } from "../../emit/sheets/xlsx/workbook.js";
import { type Block, caseVariantOf, generatedPathsOf } from "../../register/block.js";
import { openRegister, openRegisterAround } from "../../register/open-register.js";
import type { Register } from "../../register/register.js";
import type { LinkedSchema } from "../../schema/link/linker.js";
import { isFile, listFolder } from "../../source/read-file.js";
import { findProfiles } from "./find-profile.js";
import type { SheetOptions } from "./sheet-options.js";
import { type WriteResult, writeGenerated } from "./write-generated.js";

export interface Target {
  /** Made anew on each call, since what is described of a large schema should not outlast its turn. */
  describe(): Subject;
  /** The absolute path of its workbook. */
  path: string;
  /** Whether the user named that path. */
  isChosen?: boolean;
  /** Its schema, as a diagnostic names it. */
  file: string;
}

export interface Targets {
  register: Register;
  targets: Target[];
  diagnostics: Diagnostic[];
}

function targetOf(
  register: Register,
  schema: LinkedSchema,
  { name, dir, metadata }: Pick<Block, "name" | "dir" | "metadata">,
): Target {
  const describe = (): Subject => subjectOf(name, schema, register.settings.merge, metadata.isTypeLibrary === true);
  const usual = `${name}_properties.xlsx`;
  const workbook = isFile(join(dir, usual)) ? usual : (caseVariantOf(usual, listFolder(dir)) ?? usual);
  return { describe, path: join(dir, workbook), file: schema.document.file };
}

async function blockTargets(register: Register, blocks: Block[], options: SheetOptions): Promise<Targets> {
  if (options.name !== undefined) await register.linkOne(blocks[0] as Block, options);
  const { linked, diagnostics } = await register.linkAll(blocks, options);
  return { register, diagnostics, targets: linked.map(({ block, schema }) => targetOf(register, schema, block)) };
}

/** A schema file needs no register. A block's other files stand for the block. */
async function fileTargets(path: string, options: SheetOptions): Promise<Targets> {
  const register = openRegisterAround(path, options);
  const block = register.blocks.find(({ dir }) => dir === dirname(path));
  const ownFiles = block
    ? [block.schemaPath, join(block.dir, "bblock.json"), ...Object.values(generatedPathsOf(block))]
    : [];
  if (block && (ownFiles.includes(path) || !/\.(ya?ml|json)$/i.test(path)))
    return blockTargets(register, [block], options);
  const { schema, diagnostics } = await register.linkOneFile(pathToFileURL(path).href, options);
  const stem = basename(path).replace(/\.[^.]*$/, "");
  const home = { name: stem === "schema" ? basename(dirname(path)) : stem, dir: dirname(path), metadata: {} };
  return { register, diagnostics, targets: [targetOf(register, schema, home)] };
}

async function chosenTargets(options: SheetOptions): Promise<Targets> {
  const { name, profile, all, root = "." } = options;
  if ([name, profile, all || undefined].filter((it) => it !== undefined).length !== 1) {
    throw usageError("give one of a block's name or path, --profile or --all");
  }
  if (name !== undefined && /[/\\.]/.test(name)) {
    const paths = [resolve(name), resolve(root, name)];
    const file = [...paths, ...paths.map((path) => join(path, "schema.yaml"))].find(isFile);
    if (file !== undefined) return fileTargets(file, options);
  }
  const register = openRegister(options);
  if (name !== undefined) return blockTargets(register, [register.find(name)], options);
  if (profile === undefined) return blockTargets(register, register.select(), options);
  const { profiles, diagnostics } = findProfiles(register, profile);
  const chosen = await blockTargets(register, profiles, options);
  return { ...chosen, diagnostics: [...chosen.diagnostics, ...diagnostics] };
}

/** The schemas that the options choose, each with its workbook. */
export async function targetsOf(options: SheetOptions): Promise<Targets> {
  const chosen = await chosenTargets(options);
  const { output } = options;
  if (output === undefined) return chosen;
  if (chosen.targets.length > 1) throw usageError("--output names one workbook, so it takes one block");
  if (!/\.xls[xm]$/i.test(output)) throw usageError(`--output names a workbook, and "${output}" does not end in .xlsx`);
  return { ...chosen, targets: chosen.targets.map((target) => ({ ...target, path: resolve(output), isChosen: true })) };
}

type SheetMaker = (target: Target, workbook: Workbook) => Promise<{ sheets: Sheet[]; diagnostics: Diagnostic[] }>;

interface Writing extends Pick<SheetOptions, "onProgress"> {
  /** Write each new workbook once it is made, and not after the last. */
  asItGoes?: boolean;
}

/** Puts sheets into each target's workbook. A fault in any that exists leaves them all as they were. */
export async function writeSheets(
  { register, targets, diagnostics }: Targets,
  make: SheetMaker,
  { asItGoes, onProgress }: Writing,
): Promise<WriteResult> {
  const { openWorkbook, updateWorkbook } = await import("../../emit/sheets/update-workbook.js");
  const total: WriteResult = { written: [], unchanged: [], diagnostics };
  const together = targets.filter(({ path }) => !asItGoes || existsSync(path));
  const singly = targets.filter((target) => !together.includes(target)).map((target) => [target]);
  let done = 0;
  for (const batch of [together, ...singly]) {
    const generated: Generated = { files: [], diagnostics: [] };
    for (const target of batch) {
      const { path, isChosen } = target;
      const file = register.store.nameOf(path);
      onProgress?.(done++, targets.length, target.file);
      try {
        const workbook = await openWorkbook(path, file);
        const made = await make(target, workbook);
        throwOnErrors(made.diagnostics);
        const { bytes, diagnostics: notes } = await updateWorkbook(workbook, path, made.sheets);
        generated.diagnostics.push(...made.diagnostics, ...notes);
        if (bytes) generated.files.push({ path, content: () => bytes, isChosen });
        else total.unchanged.push(file);
      } catch (thrown) {
        generated.diagnostics.push(...diagnosticsOf(thrown));
      }
    }
    const result = writeGenerated(register, generated, total.diagnostics);
    total.written.push(...result.written);
    total.diagnostics = result.diagnostics;
  }
  return total;
}
