import { BblocksError, error, usageError, warning } from "../../diagnostics/diagnostic.js";
import type { Place } from "../../diagnostics/place.js";
import { didYouMean, nearest } from "../../diagnostics/suggest.js";
import { joinPointer, valueAt } from "../../json/pointer.js";
import { Meanings } from "../../model/meanings.js";
import type { Block } from "../../register/block.js";
import { type Example, examplesOf, placeOfExample, readExample } from "../../register/examples/index.js";
import { selectByJsonPath } from "../../register/examples/json-path.js";
import type { SchemaNode } from "../../schema/node.js";
import { declaredNames } from "../../schema/query/members.js";
import { reachable } from "../../schema/walk.js";
import type { FileChange } from "../edit.js";
import { KeyContexts } from "./key-contexts.js";
import { KeyFinder } from "./key-in-data.js";
import { KeyInSchemas } from "./key-in-schemas.js";
import { declarationsIn, declares, findKeySites, type KeySites, siteOf } from "./key-sites.js";
import { anyOf, wordPattern } from "./mentions.js";
import type { Passage } from "./passage.js";
import { documentsIn, type SourceFile, type Sweep } from "./sweep.js";

export interface KeyRenaming {
  from: string;
  to: string;
  block: Block;
  /** The schema that an example is checked against. */
  schemaOf(example: Example): Promise<SchemaNode | undefined>;
}

export interface KeyPlan {
  /** A context file that is made or removed. */
  changes: FileChange[];
  mention: RegExp;
  /** Whether a file belongs to the block, to one that uses it, or to all. */
  isConcerned(file: SourceFile): boolean;
  /** The register has the new key already, so only records change. */
  isFollowing: boolean;
}

const taken = (key: string, cause: string, place: Place): BblocksError =>
  new BblocksError(error("name-taken", `the key "${key}" is taken: ${cause}`, place));

async function notDeclared({ register }: Sweep, { from, block }: KeyRenaming): Promise<BblocksError> {
  const { schema } = await register.linkOne(block);
  const nodes = [...reachable([schema.root])];
  const home = nodes
    .filter((it) => declares(it, from))
    .map((it) => register.blockOf(it.origin.document)?.path ?? "another register")[0];
  const hint = home ? `it has that key from ${home}` : didYouMean(nearest(from, declaredNames(nodes)));
  return new BblocksError(
    error("name-not-found", `${block.path} does not declare the key "${from}"`, { file: schema.document.file, hint }),
  );
}

async function requireUsable({ register }: Sweep, { from, to, block }: KeyRenaming): Promise<void> {
  if (from === to) throw usageError("the two keys are the same");
  if (to === "" || /[\s\p{Cc}]/u.test(to) || to === "@context" || from === "@context")
    throw usageError(`"${from === "@context" ? from : to}" cannot be renamed, or be a new key`);
  const { context } = await Meanings.of(register, block);
  const [old, now] = [from, to].map((key) => context.expandName(key));
  if (/^@|[:/]/.test(to) && old && old !== now && old !== from)
    throw usageError(
      `as a key, "${to}" cannot mean ${old}, so the RDF would change`,
      "`rename term` changes the IRI too",
    );
}

/**
 * The new key is taken where a schema has it for the same objects. An unrelated block's key of the same meaning is
 * the one that a rename has parted from, and may be joined again.
 */
async function requireFree(
  { register, diagnostics }: Sweep,
  { from, to, block }: KeyRenaming,
  { clashing }: KeySites,
): Promise<void> {
  const meaning = (await Meanings.of(register, block)).iriOf(from);
  for (const node of clashing) {
    const other = register.blockOf(node.origin.document);
    const isUser = other !== undefined && (other === block || (await register.reaches(other)).includes(block));
    const isBase = other === undefined || (await register.reaches(block)).includes(other);
    const its = (await Meanings.of(register, other ?? block)).iriOf(to);
    if (other === block || its !== meaning || (meaning === undefined && (isUser || isBase)))
      throw taken(to, "this schema speaks of it, for the same objects", node.place());
    diagnostics.push(
      warning("name-taken", `what this schema says of "${to}" will hold for the renamed key too`, node.place()),
    );
  }
}

class KeyRename {
  private readonly finder: KeyFinder;
  readonly contexts: KeyContexts;

  constructor(
    private readonly sweep: Sweep,
    private readonly renaming: KeyRenaming,
    private readonly sites: KeySites,
    private readonly isFollowing: boolean,
  ) {
    this.finder = new KeyFinder(renaming.from, isFollowing ? renaming.to : renaming.from);
    this.contexts = new KeyContexts(sweep, renaming.from, renaming.to);
  }

  /** Renames the key in a value of a passage that has been parsed. */
  data(passage: Passage, pointer: string, schema: SchemaNode | undefined, block: Block | undefined): void {
    const { from, to } = this.renaming;
    const { register } = this.sweep;
    const isRenamed = (node: SchemaNode): boolean => this.sites.renamed.has(siteOf(node));
    const value = valueAt(passage.parsed?.value, pointer) ?? null;
    for (const { object, pointer: at, declaring, rivals } of this.finder.uses(value, pointer, schema ? [schema] : [])) {
      const key = passage.stringAt(joinPointer(at, from), "key");
      const isOurs = declaring.some(isRenamed);
      if (isOurs && Object.hasOwn(object, to)) throw taken(to, "this object has both", key.place());
      if (isOurs) key.replace(to);
      else if (rivals.some(isRenamed)) key.leave("the object fits this block, and first another with the same key");
      else if (declaring.length > 0) key.settle();
      else key.leave("no schema declares the key here");
      this.contexts.meet(
        passage,
        at,
        block,
        isOurs,
        declaring.map((it) => register.blockOf(it.origin.document)),
      );
    }
  }

  async example(example: Example): Promise<void> {
    const { source, listed, format, jsonPath, block } = example;
    const host = this.sweep.files.get(source?.location ?? listed?.document.path ?? "");
    if (!format || format === "turtle") return;
    if (!host) return this.foreignExample(example);
    // The key may be spelt with escapes.
    if (![this.renaming.from, "\\"].some((it) => host.passage.text.includes(it))) return;
    const code = source ? undefined : `${listed?.pointer}/code`;
    const isText = code !== undefined && typeof valueAt(host.passage.parse("yaml")?.value, code) === "string";
    const passage = isText ? host.passage.stringAt(code) : host.passage;
    const value = passage.parse(format === "yaml" || (!isText && host.language === "yaml") ? "yaml" : "json")?.value;
    if (value === undefined) return;
    const pointers =
      code && !isText ? [code] : jsonPath === undefined ? [""] : (await selectByJsonPath(value, jsonPath)).pointers;
    const schema = await this.renaming.schemaOf(example);
    if (format === "jsonld") this.contexts.standingAlone.add(passage);
    for (const pointer of pointers) this.data(passage, pointer, schema, block);
  }

  /** An example that is no file of the register cannot follow, so the context goes on giving its key a meaning. */
  private async foreignExample(example: Example): Promise<void> {
    const { register, diagnostics } = this.sweep;
    const { document } = await readExample(register, example);
    if (!document || !this.finder.holdsKey(document.value)) return;
    this.contexts.keepFor(example.block);
    const message = `this example is no file of this register, and keeps the key "${this.renaming.from}"`;
    diagnostics.push(warning("not-renamed", message, placeOfExample(register, example)));
  }

  /** Examples and tests, and the files in a block's folder that are written like them but not listed. */
  async allData(): Promise<void> {
    const { isFollowing } = this;
    const { register, files } = this.sweep;
    for (const block of isFollowing ? [] : register.blocks)
      for (const example of examplesOf(register, block).examples) await this.example(example);
    for (const file of files.values()) {
      const isUnlisted =
        !isFollowing &&
        !file.isExample &&
        /(^|\/)(examples?\/[^/]+|example[^/]*)\.(json\w*|geojson)$/i.test(register.store.nameOf(file.path));
      for (const passage of file.isRecord || isUnlisted ? documentsIn(file) : []) {
        const block = this.sweep.blockOf(file, passage);
        const value = passage.parse(file.language)?.value;
        const schema = block && (await register.link(block)).schema;
        if (value !== undefined) this.data(passage, "", schema?.root, block);
      }
    }
  }
}

/** Plans the edits that rename a key which a block declares. */
export async function renameKey(sweep: Sweep, renaming: KeyRenaming): Promise<KeyPlan> {
  const { register } = sweep;
  const { from, to, block } = renaming;
  await register.linkOne(block, { allowUnresolved: true });
  let declarations = await declarationsIn(register, block, from);
  const isFollowing = declarations.length === 0 && [...sweep.files.values()].some(({ isRecord }) => isRecord);
  if (isFollowing) declarations = await declarationsIn(register, block, to);
  if (declarations.length === 0) throw await notDeclared(sweep, renaming);
  if (!isFollowing) await requireUsable(sweep, renaming);
  const sites = await findKeySites(register, declarations, isFollowing ? to : from, isFollowing ? from : to);
  if (!isFollowing) await requireFree(sweep, renaming, sites);

  const rename = new KeyRename(sweep, renaming, sites, isFollowing);
  await rename.allData();
  const users = new Set([block]);
  for (const other of register.blocks) if ((await register.reaches(other)).includes(block)) users.add(other);
  if (!isFollowing) {
    await new KeyInSchemas(sweep, renaming, sites, (...value) => rename.data(...value)).rename(users);
    for (const node of sites.shared) {
      const message = `this schema goes on speaking of "${from}", for objects whose key becomes "${to}"`;
      const hint = `rename the key in ${register.blockOf(node.origin.document)?.path ?? "that register"} too`;
      sweep.diagnostics.push(warning("not-renamed", message, { ...node.place(), hint }));
    }
  }
  const { changes, rival } = await rename.contexts.follow(block, isFollowing ? undefined : sites);
  if (rival) throw taken(to, "this context gives it another meaning", rival.keyAt(to).place());
  const isConcerned = ({ block: home, isRecord, language }: SourceFile): boolean =>
    language !== "turtle" && (isRecord || (!isFollowing && (!home || home.path === "." || users.has(home))));
  return { changes, mention: anyOf([wordPattern(from)]), isConcerned, isFollowing };
}
