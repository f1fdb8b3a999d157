import { join, resolve } from "node:path";
import { BASELINE_FILE, baselineText } from "../check/examples/baseline.js";
import { type Diagnostic, info, usageError } from "../diagnostics/diagnostic.js";
import { type Edit, writeEdits } from "../edit/edit.js";
import { REGISTER_JSON } from "../emit/published-layout.js";
import { addSettings, settingsText } from "../emit/scaffold/add-settings.js";
import { settingsFromCommitted } from "../emit/scaffold/committed-outputs.js";
import { draftBlock } from "../emit/scaffold/draft-block.js";
import { addEditorSchemas, addEditorSettings } from "../emit/scaffold/editor/add-editor-files.js";
import { checkCommittable, checkInstallable } from "../emit/scaffold/fresh-clone.js";
import { isTaken, NewFiles } from "../emit/scaffold/new-files.js";
import {
  completeManifest,
  dependsOnKit,
  installedFrom,
  listedSource,
  newManifest,
  PACKAGE,
  wantedEntries,
} from "../emit/scaffold/package-json.js";
import { DEFAULT_CONFIG, gitignoreFor, KIT_SETTINGS, newConfig, readmeFor } from "../emit/scaffold/register-files.js";
import { WorkflowPlace } from "../emit/scaffold/workflow.js";
import { entriesOf, type JsonObject, member, objectFrom } from "../json/value.js";
import { discoverBlocks } from "../register/discover-blocks.js";
import { configPathOf, DEFAULT_SOURCES, findRoot, overrideConfigPathOf } from "../register/locate.js";
import { openRegisterAround, type RegisterOptions } from "../register/open-register.js";
import type { BlockOutput } from "../register/outputs.js";
import type { Register } from "../register/register.js";
import { isInside, relativePath } from "../source/paths.js";
import { isFile, listFolder, readBytes } from "../source/read-file.js";
import { DocumentStore } from "../source/store.js";
import { baselineTextOf } from "./shared/baseline.js";
import { writeGeneratedOf, writeSources } from "./shared/write-block.js";

export interface InitOptions extends RegisterOptions {
  /** The register's folder, relative to `root` or the working directory. It is made if need be. */
  dir?: string;
  /** Where npm is to install bblocks-kit from: a git URL or a tarball. By default, where this copy came from. */
  from?: string;
}

/** Paths are relative to `root`. */
export interface InitResult {
  /** Absolute. */
  root: string;
  created: string[];
  /** Files that were there, and have been added to. */
  updated: string[];
  /** The path of the first block, if there was none. */
  block?: string;
  /** Whether package.json says where to install bblocks-kit from. */
  hasDependency: boolean;
  diagnostics: Diagnostic[];
}

const CONFIG = "bblocks-config.yaml";
const FIRST_BLOCK = "types/thing";

/** A folder among a register's blocks means that register; any other folder is a root itself. */
function rootFor({ root = ".", dir = ".", sources = DEFAULT_SOURCES }: InitOptions): string {
  const folder = resolve(root, dir);
  if (isFile(folder)) throw usageError(`"${join(root, dir)}" is a file, not a folder`);
  const above = findRoot(folder, sources);
  return above !== undefined && isInside(resolve(above, sources), folder) ? above : folder;
}

/** The sources folder goes into scripts for any shell, so its name has to be plain. */
function sourcesOf(root: string, { sources = DEFAULT_SOURCES }: InitOptions): string {
  const path = relativePath(root, resolve(root, sources));
  if (isInside(root, resolve(root, sources)) && /^[\p{L}\d_][\p{L}\d_./-]*$/u.test(path)) return path;
  throw usageError(`--sources should be a folder inside the register, of letters, digits and "_./-", not "${sources}"`);
}

/** A local tarball or folder is written relative to the register, which is how npm reads it. */
function dependencyOf(root: string, from: string | undefined): string | undefined {
  if (from === undefined) return installedFrom();
  const path = resolve(from.replace(/^file:/, ""));
  if (from !== "" && isTaken(path)) return `file:${relativePath(root, path)}`;
  if (/^(git(\+\w+)?|https?|github|gitlab|bitbucket):\S+$|^git@\S+$/.test(from)) return from;
  throw usageError(`--from should be a git URL, or a tarball's URL or path; "${from}" is neither`);
}

/** Throws where a register keeps its blocks in another folder, so that it does not get a second one. */
function hasBlocks(store: DocumentStore, sources: string): boolean {
  const { root } = store;
  if (discoverBlocks(join(root, sources), "", store).blocks.length > 0) return true;
  const elsewhere =
    configPathOf(root) && discoverBlocks(root, "", store).blocks.find((it) => it.metadataDocument && it.path !== ".");
  if (!elsewhere) return false;
  const folder = elsewhere.path.split("/")[0];
  throw usageError(`this register's blocks are in ${folder}, not in ${sources}`, `add --sources ${folder}`);
}

/** An existing .gitignore is the author's, so what it lacks is only pointed out. */
function checkIgnores(root: string): Diagnostic[] {
  const file = ".gitignore";
  // Only ASCII is looked for, so any encoding of its comments will do.
  const text = readBytes(join(root, file), file).toString();
  const ignores = (folder: string): boolean =>
    text.includes(folder) || new RegExp(`^/?${folder.split("/")[0]}/?\\s*$`, "m").test(text);
  const missing = ["node_modules", "build/site"].filter((folder) => !ignores(folder));
  return missing.length === 0 ? [] : [info("left-as-is", `add ${missing.join(" and ")} to it`, { file })];
}

/** Gives a register that has blocks the settings that its committed files call for, unless it has them. */
function adoptSettings(
  register: Register,
  committed: JsonObject,
  made: NewFiles,
): { edits: Edit[]; notes: Diagnostic[] } {
  const { root, store, config } = register;
  const wanted = entriesOf(committed);
  const lacking = wanted.filter(([key]) => member(member(config?.value, "kit"), key) === undefined);
  const [kit, path] = [objectFrom(lacking), configPathOf(root)];
  if (!path) made.add(join(root, CONFIG), DEFAULT_CONFIG + (lacking.length > 0 ? settingsText(kit) : KIT_SETTINGS));
  if (!path || lacking.length === 0) return { edits: [], notes: [] };
  // A `kit` in the override file replaces the other.
  const override = overrideConfigPathOf(root);
  const isOverridden = override !== undefined && member(store.read(override).value, "kit") !== undefined;
  const { edits, notes } = addSettings(store.read(isOverridden ? override : path), kit);
  const message = `added ${lacking.map(([key]) => `kit.${key}`).join(" and ")}, from the generated files that the register commits`;
  return {
    edits,
    notes: [...notes, ...edits.map(({ document }) => info("settings-added", message, { file: document.file }))],
  };
}

/** Lists the faults that the examples have today, so that the workflow fails only for new ones. Gives the file's name. */
async function addBaseline(register: Register, made: NewFiles, notes: Diagnostic[]): Promise<string | undefined> {
  const path = join(register.root, BASELINE_FILE);
  if (isTaken(path)) return BASELINE_FILE;
  const text = await baselineTextOf(register);
  if (text === baselineText([])) return undefined;
  made.add(path, text);
  const hint = "`bblocks examples` shows them, and --update-baseline drops those that have been mended";
  notes.push(info("baseline-made", "the workflow passes over the faults listed here", { file: BASELINE_FILE, hint }));
  return BASELINE_FILE;
}

/** `bblocks init`: makes a register, or adds to one what it lacks. If it fails, it leaves nothing behind. */
export async function initRegister(options: InitOptions = {}): Promise<InitResult> {
  const root = rootFor(options);
  const sources = sourcesOf(root, options);
  const command = sources === DEFAULT_SOURCES ? "bblocks" : `bblocks --sources ${sources}`;
  const store = new DocumentStore(root);
  const manifestPath = join(root, "package.json");
  const manifest = isTaken(manifestPath) ? store.read(manifestPath) : undefined;
  const source = dependencyOf(root, options.from);
  const wanted = wantedEntries(command, dependsOnKit(manifest) ? undefined : source);
  const { edits = [], notes = [] } = manifest ? completeManifest(manifest, wanted) : {};
  // A first block would change a register.json, and nothing is overwritten.
  const isNew = !hasBlocks(store, sources) && !isTaken(join(root, REGISTER_JSON));

  const made = new NewFiles(root);
  return made.allOrNothing(async () => {
    const existing = isNew ? undefined : openRegisterAround(root, { ...options, root });
    const plan = (changes: { edits: Edit[]; notes: Diagnostic[] }): void => {
      edits.push(...changes.edits);
      notes.push(...changes.notes);
    };
    addEditorSchemas(root, made);
    if (existing) {
      const committed = await settingsFromCommitted(existing);
      plan(adoptSettings(existing, committed, made));
      const isSet = member(member(existing.config?.value, "kit"), "omit") !== undefined;
      const omit = isSet ? existing.settings.omit : ((committed.omit ?? []) as BlockOutput[]);
      plan(await addEditorSettings(existing, command, omit, made));
    } else if (!configPathOf(root)) made.add(join(root, CONFIG), newConfig(root));
    made.add(manifestPath, newManifest(root, wanted));
    if (!made.add(join(root, ".gitignore"), gitignoreFor(root))) notes.push(...checkIgnores(root));
    const workflow = new WorkflowPlace(root);
    if (!workflow.isServed) {
      const baseline = existing && (await addBaseline(existing, made, notes));
      notes.push(...workflow.add({ command, baseline, isAdopted: !isNew }, made));
    }
    if (isNew) {
      if (!listFolder(root).some((name) => /^readme/i.test(name)))
        made.add(join(root, "README.md"), readmeFor(root, sources));
      const before = openRegisterAround(root, { ...options, root });
      const first = { path: FIRST_BLOCK, draft: draftBlock(before, FIRST_BLOCK) };
      const { register, block } = writeSources(before, options, first, made);
      notes.push(...(await writeGeneratedOf(register, block, made)).diagnostics);
      plan(await addEditorSettings(register, command, register.settings.omit, made));
    }
    const updated = writeEdits(edits, root);
    const hasDependency = dependsOnKit(manifest) || source !== undefined;
    if (!hasDependency) {
      const hint = "run `npm install --save-dev` with its git URL or tarball; the scripts and the workflow need it";
      notes.push(info("kit-not-listed", `${PACKAGE} is not among the dependencies`, { file: "package.json", hint }));
    }
    notes.push(...checkInstallable(root, listedSource(manifest) ?? source));
    // For an adopted register, the settings leave out each block's files that git ignores.
    const generated = isNew
      ? made.names.filter((name) => name.startsWith("build/") || name.startsWith(`${sources}/`))
      : [REGISTER_JSON];
    notes.push(
      ...checkCommittable(
        root,
        generated.map((name) => join(root, name)),
        "build",
      ),
    );
    const block = isNew ? FIRST_BLOCK : undefined;
    return { root, created: made.names, updated, block, hasDependency, diagnostics: notes };
  });
}
