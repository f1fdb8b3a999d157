import { join, resolve } from "node:path";
import { type Diagnostic, info, isError, usageError, warning } from "../diagnostics/diagnostic.js";
import { writeEdits } from "../edit/edit.js";
import { blockPathOf, requireFree } from "../emit/scaffold/block-path.js";
import { draftBlock } from "../emit/scaffold/draft-block.js";
import { draftProfile, likeliestBase, type ProfileDraft } from "../emit/scaffold/draft-profile.js";
import { addBlocksToEditor } from "../emit/scaffold/editor/add-editor-files.js";
import { NewFiles } from "../emit/scaffold/new-files.js";
import type { Block } from "../register/block.js";
import { isUnderProfiles } from "../register/block.js";
import { openRegister, type RegisterOptions } from "../register/open-register.js";
import type { Register } from "../register/register.js";
import { isInside } from "../source/paths.js";
import { isUrl } from "../source/store.js";
import { writeGeneratedOf, writeSources } from "./shared/write-block.js";

export interface NewBlockOptions extends RegisterOptions {
  /** Make a profile. A path under a folder named `profiles` gives one in any case. */
  profile?: boolean;
  /** The names of the blocks that the profile composes. By default, the one that most profiles have. */
  of?: string[];
  /** A file of the EDR profile builder, to make an `api` block of, with a block for its collections. */
  from?: string;
}

/** Paths are relative to the register's root. */
export interface NewBlockResult {
  /** Under the sources folder. */
  block: string;
  isProfile: boolean;
  /** The paths of the blocks that a profile composes. */
  composes: string[];
  created: string[];
  /** Generated files about the whole register, and the editor's settings. */
  updated: string[];
  diagnostics: Diagnostic[];
}

interface Written {
  register: Register;
  block: Block;
  bases: Block[];
  notes: Diagnostic[];
}

/** Outside a `profiles` folder, only `isProfileOf` makes a profile, and that needs a block to name. */
async function planProfile(
  register: Register,
  given: string,
  bases: Block[],
): Promise<{ path: string; draft: ProfileDraft }> {
  const path = isUnderProfiles(given) || bases.length > 0 ? given : `profiles/${given}`;
  requireFree(register, path);
  const draft = await draftProfile(register, join(register.sourcesDir, path), bases);
  if (!isUnderProfiles(path)) draft.metadata = { isProfileOf: bases.map(({ identifier }) => identifier) };
  return { path, draft };
}

/** What `examples` would fail the block for. */
async function failuresOf(register: Register, block: Block): Promise<Diagnostic[]> {
  const { checkExamples } = await import("../check/examples/check-examples.js");
  const [checked] = (await checkExamples(register, [block])).blocks;
  const failed = checked?.results.filter(({ passed }) => !passed) ?? [];
  return [checked, ...failed].flatMap((it) => it?.diagnostics ?? []).filter(isError);
}

/** What `examples`, or else `audit --strict`, would fail the block for. */
async function faultsOf(register: Register, block: Block): Promise<Diagnostic[]> {
  const ofExamples = await failuresOf(register, block);
  if (ofExamples.length > 0) return ofExamples;
  const { auditRegister } = await import("../check/audit/audit-register.js");
  const { found } = await auditRegister(register, [block]);
  return found.filter((it) => it.block === block.path && it.severity !== "info");
}

/** A profile's examples are made to fit its schema, which says nothing of its shapes. So it is checked. */
async function writeProfile(
  before: Register,
  path: string,
  options: NewBlockOptions,
  made: NewFiles,
): Promise<Written> {
  const named = [...new Set((options.of ?? []).map((name) => before.find(name)))];
  for (const base of named) await before.linkOne(base);
  const bases = named.length > 0 ? named : [(await likeliestBase(before)) ?? []].flat();
  const plan = await planProfile(before, path, bases);
  const written = writeSources(before, options, plan, made);
  const [fault] = bases.length > 0 ? await faultsOf(written.register, written.block) : [];
  if (!fault) return { ...written, bases, notes: [] };

  if (named.length > 0 && plan.draft.clash.length > 0) {
    const file = before.store.nameOf(written.block.schemaPath ?? written.block.dir);
    const note = warning("profile-unfinished", "no record can fit all the blocks of this profile", { file });
    return { ...written, bases, notes: [note, ...plan.draft.clash] };
  }
  if (named.length > 0) {
    const message = `the profile's examples are made of its blocks', and need editing: ${fault.message}`;
    const { file, line, column, excerpt } = fault;
    const details = {
      file,
      line,
      column,
      excerpt,
      hint: "`bblocks examples` and `bblocks audit` list all that is wrong",
    };
    return { ...written, bases, notes: [warning("profile-unfinished", message, details)] };
  }
  made.takeBack();
  // The store still holds the files of the first attempt.
  const afresh = openRegister({ ...options, root: before.root });
  const empty = writeSources(afresh, options, await planProfile(afresh, path, []), made);
  const message = `the profile composes no block yet; with ${bases[0]?.path} it would not pass: ${fault.message}`;
  return { ...empty, bases: [], notes: [info("profile-unfinished", message, { hint: "--of names its blocks" })] };
}

async function addToEditor(
  register: Register,
  blocks: Block[],
  made: NewFiles,
): Promise<{ updated: string[]; notes: Diagnostic[] }> {
  const { edits, notes } = await addBlocksToEditor(register, blocks, made);
  return { updated: writeEdits(edits, register.root), notes };
}

async function newFromFile(
  before: Register,
  path: string,
  from: string,
  options: NewBlockOptions,
): Promise<NewBlockResult> {
  if (options.of?.length) throw usageError("give --from or --of, not both");
  const { convertProfile } = await import("../emit/from-profile/convert.js");
  const { COLLECTION_BLOCK } = await import("../emit/from-profile/api-definition.js");
  requireFree(before, `${path}/${COLLECTION_BLOCK}`);
  const converted = convertProfile(before, await before.store.load(isUrl(from) ? from : resolve(from)));
  const made = new NewFiles(before.root);
  return made.allOrNothing(async () => {
    const dir = join(before.sourcesDir, path);
    made.addAll(dir, converted.files);
    const register = openRegister({ ...options, root: before.root }, before.store);
    const block = register.blockAt(join(dir, COLLECTION_BLOCK)) ?? register.find(`${path}/${COLLECTION_BLOCK}`);
    const { updated, diagnostics } = await writeGeneratedOf(register, block, made);
    const notes = (await failuresOf(register, block)).map((fault) => ({
      ...fault,
      ...warning("profile-unfinished", `a collection breaks the profile's own rules: ${fault.message}`),
    }));
    const blocks = register.blocks.filter((it) => isInside(dir, it.dir));
    const ofEditor = await addToEditor(register, blocks, made);
    updated.push(...ofEditor.updated);
    const all = [...converted.diagnostics, ...diagnostics, ...notes, ...ofEditor.notes];
    return {
      block: path,
      isProfile: isUnderProfiles(path),
      composes: [],
      created: made.names,
      updated,
      diagnostics: all,
    };
  });
}

/** `bblocks new`: makes a block or a profile, with its generated files. If it fails, it leaves nothing behind. */
export async function newBlock(given: string, options: NewBlockOptions = {}): Promise<NewBlockResult> {
  const before = openRegister(options);
  const path = blockPathOf(before, given);
  requireFree(before, path);
  if (options.from !== undefined) return newFromFile(before, path, options.from, options);
  const isProfile = options.profile === true || (options.of ?? []).length > 0 || isUnderProfiles(path);
  const made = new NewFiles(before.root);
  return made.allOrNothing(async () => {
    const { register, block, bases, notes }: Written = isProfile
      ? await writeProfile(before, path, options, made)
      : { ...writeSources(before, options, { path, draft: draftBlock(before, path) }, made), bases: [], notes: [] };
    const { updated, diagnostics } = await writeGeneratedOf(register, block, made);
    const ofEditor = await addToEditor(register, [block], made);
    updated.push(...ofEditor.updated);
    notes.push(...ofEditor.notes);
    const composes = bases.map((base) => base.path);
    return {
      block: block.path,
      isProfile,
      composes,
      created: made.names,
      updated,
      diagnostics: [...diagnostics, ...notes],
    };
  });
}
