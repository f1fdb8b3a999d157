import { join } from "node:path";
import { type Diagnostic, info, warning } from "../../diagnostics/diagnostic.js";
import { stringifyJson } from "../../json/stringify.js";
import { entriesOf, isObject, type Json, type JsonObject, member, objectFrom } from "../../json/value.js";
import { type Block, generatedPathsOf, hasSchema, omittedPathsOf } from "../../register/block.js";
import { OUR_BASE_KEY } from "../../register/published-names.js";
import type { Register } from "../../register/register.js";
import { isFile } from "../../source/read-file.js";
import type { Generated } from "../generator.js";
import { publishedPathOf, REGISTER_JSON, RELATIVE_BASE, urlAt } from "../published-layout.js";
import { carriedOver, completedEntry, completedHeader } from "./completion.js";
import { EntryWriter, GENERATED_FIELDS } from "./entry.js";
import { type ExistingRegister, readExisting, TOOL } from "./existing.js";
import { importUrlsOf, ownRegisterJson } from "./header.js";

export interface RegisterJsonOptions {
  /** Comes before `kit.base-url` and the existing file. Ends with a slash. */
  baseUrl?: string;
  /** Link to the generated files that are on disk, not to those that a build writes. */
  asOnDisk?: boolean;
  /** For `postprocess`: what it adds to each block's entry. The file is then ours, whoever wrote it. */
  completion?: ReadonlyMap<Block, JsonObject>;
  /** The same for these blocks alone, which a build leaves out for their errors. */
  unbuilt?: readonly Block[];
}

export interface RegisterJson {
  json: JsonObject;
  baseUrl: string | undefined;
  /** Whether another tool wrote the file, and we only added to it. */
  isForeign: boolean;
  diagnostics: Diagnostic[];
}

const identifierOf = (entry: Json): Json | undefined => member(entry, "itemIdentifier");

function duplicateIdentifiers({ blocks, store }: Register): Diagnostic[] {
  const first = new Map<string, Block>();
  return blocks.flatMap((block) => {
    const other = first.get(block.identifier);
    if (!other) first.set(block.identifier, block);
    const message = `this block and ${other?.path} are both ${block.identifier}`;
    const details = { file: store.nameOf(block.dir), block: block.path, hint: "rename one of the folders" };
    return other ? [warning("duplicate-identifier", message, details)] : [];
  });
}

/** A block that cannot be read keeps the entry that it had, until a build takes it in and reports its fault. */
async function entryOrEarlier(register: Register, writer: EntryWriter, block: Block, earlier?: Json): Promise<Json> {
  const isBroken = block.faults.length > 0 || (hasSchema(block) && !(await register.link(block)).schema);
  return isBroken && earlier !== undefined ? earlier : writer.entry(block);
}

/** Whether an entry of another tool's file stands for a folder of our sources, and so goes when that does. */
function isFromOurSources(register: Register, { foreign }: ExistingRegister, entry: Json): boolean {
  const folder = member(entry, "sourceFiles");
  const sources = publishedPathOf(register, register.sourcesDir) ?? "";
  if (member(entry, "generatedBy") === TOOL) return true;
  if (typeof folder !== "string") return false;
  const bases = [foreign?.baseURL, RELATIVE_BASE, ""].filter((base) => typeof base === "string");
  return bases.some((base) => folder.startsWith(urlAt(base.replace(/(?<=[^/])$/, "/"), sources && `${sources}/`)));
}

/** The entries of another tool's file that are lost when `postprocess` takes it over. */
function leftOut(register: Register, existing: ExistingRegister): Diagnostic[] {
  const identifiers = new Set<Json | undefined>(register.blocks.map(({ identifier }) => identifier));
  return existing.entries
    .filter((entry) => !identifiers.has(identifierOf(entry)))
    .map((entry) =>
      warning("not-published", `the entry ${identifierOf(entry)} is left out: no block here has that identifier`, {
        file: REGISTER_JSON,
      }),
    );
}

/** Another tool's entries, in their order and with our links added; then entries for the blocks that it lacks. */
async function augmentedEntries(
  register: Register,
  existing: ExistingRegister,
  writer: EntryWriter,
  diagnostics: Diagnostic[],
): Promise<Json[]> {
  const unlisted = new Map<Json | undefined, Block>(register.blocks.map((block) => [block.identifier, block]));
  const identifiers = new Set(unlisted.keys());
  const ours = new Map<Json | undefined, Json>();
  const entries: Json[] = [];
  for (const entry of existing.entries) {
    const identifier = identifierOf(entry);
    const block = unlisted.get(identifier);
    if (member(entry, "generatedBy") === TOOL) {
      ours.set(identifier, entry);
    } else if (block && isObject(entry)) {
      const links = writer.generatedFields(block);
      const kept = entriesOf(entry).filter(([key]) => !GENERATED_FIELDS.includes(key) || key in links);
      entries.push(objectFrom([...kept, ...entriesOf(links)]));
      unlisted.delete(identifier);
    } else if (!identifiers.has(identifier) && isFromOurSources(register, existing, entry)) {
      const message = `${identifier} is no longer a block of this register, so its entry goes`;
      diagnostics.push(info("entry-removed", message, { file: REGISTER_JSON }));
    } else entries.push(entry);
  }
  for (const block of unlisted.values()) {
    const entry = (await entryOrEarlier(register, writer, block, ours.get(block.identifier))) as JsonObject;
    entries.push(objectFrom([...entriesOf(entry), ["generatedBy", TOOL]]));
  }
  return entries;
}

/** The option, or else `kit.base-url`, or else that of the existing file. */
export function baseUrlOf(
  register: Register,
  given: string | undefined,
  existing?: ExistingRegister,
): string | undefined {
  return given ?? register.settings.baseUrl ?? (existing ?? readExisting(register)).baseUrl;
}

/** The whole of register.json. It links every block, and no fault in one of them stops it. */
export async function planRegisterJson(register: Register, options: RegisterJsonOptions = {}): Promise<RegisterJson> {
  const existing = readExisting(register);
  const baseUrl = baseUrlOf(register, options.baseUrl, existing);
  const earlier = new Map(existing.entries.map((entry) => [identifierOf(entry), entry]));
  const writer = new EntryWriter(register, baseUrl ?? RELATIVE_BASE, (block, path) => {
    const { omit } = register.settings;
    const isSchema = Object.values(generatedPathsOf(block)).includes(path);
    if (isSchema ? omittedPathsOf(block, omit).includes(path) : omit.includes("forms")) return false;
    if (options.asOnDisk || options.unbuilt?.includes(block)) return isFile(path);
    if (block.isProfile || isSchema) return true;
    // A build writes no form for this block, but keeps one that `forms --all` wrote and `register` listed.
    return member(earlier.get(block.identifier), "formSchema") !== undefined && isFile(path);
  });
  const diagnostics = duplicateIdentifiers(register);
  // Side by side, for the sake of blocks that have to be fetched.
  await Promise.all(register.blocks.map((block) => register.link(block)));

  const { foreign, completed } = existing;
  const { completion } = options;
  if (!foreign || completion) {
    const bblocks: Json[] = [];
    for (const block of register.blocks) {
      const before = earlier.get(block.identifier);
      const entry = await entryOrEarlier(register, writer, block, before);
      // A build leaves in place what `postprocess` has added.
      const added = completion?.get(block) ?? (completed && carriedOver(register, before, existing.baseUrl, baseUrl));
      bblocks.push(added && isObject(entry) ? completedEntry(entry, added) : entry);
    }
    const imports = await importUrlsOf(register, existing.imports ?? [], completion !== undefined);
    const json = ownRegisterJson(register, baseUrl, imports, bblocks);
    if (foreign) diagnostics.push(...leftOut(register, existing));
    const isComplete = completion !== undefined || completed !== undefined;
    return {
      json: isComplete ? completedHeader(register, json, foreign ?? completed) : json,
      baseUrl,
      isForeign: false,
      diagnostics,
    };
  }
  const fields = entriesOf(foreign).filter(([key]) => key !== OUR_BASE_KEY);
  fields.push(["bblocks", await augmentedEntries(register, existing, writer, diagnostics)]);
  if (baseUrl !== undefined && baseUrl !== String(foreign.baseURL).replace(/\/?$/, "/")) {
    fields.push([OUR_BASE_KEY, baseUrl]);
  }
  return { json: objectFrom(fields), baseUrl, isForeign: true, diagnostics };
}

export function registerJsonFile({ root, settings }: Register, { json, diagnostics }: RegisterJson): Generated {
  return {
    files: [{ path: join(root, REGISTER_JSON), content: () => stringifyJson(json, settings.indent.register) }],
    diagnostics,
  };
}

/** The same whole file, whichever blocks are being built. */
export async function generateRegisterJson(register: Register): Promise<Generated> {
  return registerJsonFile(register, await planRegisterJson(register));
}
