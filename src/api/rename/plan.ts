// Each kind of rename, up to the point where its edits are known.
import { cached } from "../../cache.js";
import { linkSchemaRef } from "../../check/examples/schema-ref.js";
import { BblocksError, type Diagnostic, error, warning } from "../../diagnostics/diagnostic.js";
import type { FileChange } from "../../edit/edit.js";
import { BlockMove } from "../../edit/rename/block-move.js";
import { IriRenaming } from "../../edit/rename/iri-renaming.js";
import { pathSettingsOf } from "../../edit/rename/path-settings.js";
import { UsualPrefixes } from "../../edit/rename/prefixes.js";
import { renameBlock } from "../../edit/rename/rename-block.js";
import { renameIris } from "../../edit/rename/rename-iris.js";
import { renameKey } from "../../edit/rename/rename-key.js";
import type { Sweep } from "../../edit/rename/sweep.js";
import { baseUrlOf } from "../../emit/register-json/generate.js";
import { type Block, isUnderProfiles } from "../../register/block.js";
import type { Example } from "../../register/examples/index.js";
import { writtenFileOf } from "../../schema/link/loader.js";
import type { SchemaNode } from "../../schema/node.js";
import { declaredNames } from "../../schema/query/members.js";
import { reachable } from "../../schema/walk.js";
import { relativePath } from "../../source/paths.js";
import { addOutputsOfOthers, outputMoves } from "./generated-files.js";

export interface Plan {
  /** Beside the edits that the sweep holds: files that move, are made or are removed. */
  changes: FileChange[];
  /** What stays as it is, and may need a change by hand. */
  left: Diagnostic[];
  /** What breaks for others, a sentence each. */
  breaks: string[];
  /** The register has the new name already, and only records change. */
  isFollowing: boolean;
  /** The texts that were replaced, each with what replaces it. */
  spellings: Map<string, string>;
  /** What an IRI of an example's graph has to become. */
  iriOf(iri: string): string;
  /** Where a file or a folder lies afterwards. */
  pathOf(path: string): string;
}

const same = (text: string): string => text;
const followUp = (command: string): string => `\`${command} FILE... --write\` changes them`;

/** What another register's schema says of the old name stops applying, even where no example shows it. */
async function importedUses({ register, files }: Sweep, isOld: (name: string) => boolean): Promise<Diagnostic[]> {
  const byFile = new Map<string, Diagnostic>();
  const isImported = (document: SchemaNode["origin"]["document"]): boolean =>
    !files.has(writtenFileOf(document).path ?? "");
  for (const block of register.blocks) {
    const { schema } = await register.link(block);
    for (const node of schema?.documents.some(isImported) ? reachable([schema.root]) : []) {
      const name = isImported(node.origin.document) ? declaredNames([node]).find(isOld) : undefined;
      if (name === undefined) continue;
      const message = `this schema is never changed from here, and goes on speaking of "${name}"`;
      cached(byFile, node.origin.document.file, () => warning("not-renamed", message, node.place()));
    }
  }
  return [...byFile.values()];
}

export async function planIris(
  sweep: Sweep,
  kind: "term" | "namespace",
  from: string,
  to: string,
  command: string,
): Promise<Plan> {
  const renaming = IriRenaming.read(kind, from, to, await UsualPrefixes.of(sweep));
  const { spellings, taken } = await renameIris(sweep, renaming);
  const files = [...sweep.files.values()];
  const editedFiles = () => files.filter(({ passage }) => passage.findings.edits.length > 0);
  const hasRecords = files.some(({ isRecord }) => isRecord);
  // A register that has the new name may still tell of the old one, as in a changelog.
  const isFollowing =
    hasRecords && editedFiles().every(({ isRecord, path }) => isRecord || (taken.use && path.endsWith(".md")));
  if (isFollowing) for (const { isRecord, passage } of files) if (!isRecord) passage.findings.edits = [];
  const edited = editedFiles();
  const left = sweep.left(renaming.mention, ({ isRecord }) => isRecord || !isFollowing);
  if (edited.length === 0 && !hasRecords) {
    const hint = taken.use && `${renaming.to} does, as in ${taken.use.file}`;
    throw new BblocksError([
      ...left,
      error("name-not-found", `${renaming.from} stands in no file that can be changed`, { hint }),
    ]);
  }
  if (edited.length === 0)
    sweep.diagnostics.push(warning("name-not-found", `${renaming.from} stands in none of the records`));
  if (taken.use && !isFollowing) {
    const message = `${renaming.to} is taken: ${kind === "term" ? "it" : "an IRI that starts with it"} is in use here`;
    throw new BblocksError(error("name-taken", message, taken.use));
  }
  if (taken.mention && !isFollowing)
    sweep.diagnostics.push(
      warning(
        "name-taken",
        "the new name is mentioned already, and renaming back would change this too",
        taken.mention,
      ),
    );
  const isOld = (name: string): boolean => spellings.has(name) || renaming.map(name) !== undefined;
  if (!isFollowing) sweep.diagnostics.push(...(await importedUses(sweep, isOld)));
  for (const { name, keys } of pathSettingsOf(sweep).filter(
    ({ keys, steps }) => !steps && keys.some((key) => spellings.has(key)),
  )) {
    const hint = `set it to ${keys.map((key) => spellings.get(key) ?? key).join("/")}`;
    sweep.diagnostics.push(
      warning("not-renamed", `kit.${name} has the old name by default`, { file: sweep.register.config?.file, hint }),
    );
  }
  const old = kind === "term" ? renaming.from : `IRIs that start with ${renaming.from}`;
  const breaks = [
    `Records that use ${old} no longer say what the schemas and shapes ask for; ${followUp(command)}.`,
    `Queries, mappings and other registers that use ${kind === "term" ? "this IRI" : "them"} have to follow.`,
  ];
  // An IRI with a prefix that its document does not declare is that very text.
  const iriOf = (iri: string): string => renaming.map(iri) ?? spellings.get(iri) ?? iri;
  return {
    changes: [],
    left,
    breaks,
    isFollowing,
    spellings: new Map([...spellings, [renaming.from, renaming.to]]),
    iriOf,
    pathOf: same,
  };
}

export async function planKey(sweep: Sweep, block: Block, from: string, to: string, command: string): Promise<Plan> {
  const { register } = sweep;
  const schemaOf = async (example: Example) =>
    (example.schemaRef === undefined ? await register.link(example.block) : await linkSchemaRef(register, example))
      .schema?.root;
  const { changes, mention, isConcerned, isFollowing } = await renameKey(sweep, { from, to, block, schemaOf });
  const breaks = [
    `Records with the key "${from}" no longer fit ${block.path} and the blocks that use it; ${followUp(command)}.`,
    `Programs that read the key, and other registers that build on ${block.identifier}, have to follow.`,
  ];
  return {
    changes,
    left: sweep.left(mention, isConcerned),
    breaks,
    isFollowing,
    spellings: new Map(),
    iriOf: same,
    pathOf: same,
  };
}

export function planBlock(sweep: Sweep, from: string, to: string): Plan {
  const { register } = sweep;
  const { root, store } = register;
  const move = BlockMove.read(register, from, to);
  const outputs = outputMoves(sweep, move);
  addOutputsOfOthers(sweep, move, outputs.files);
  const base = baseUrlOf(register, undefined);
  const mapped = store.mappings.flatMap(([url, folder]) => (folder === root ? url.replace(/\/?$/, "/") : []));
  const { spellings, mention } = renameBlock(sweep, move, base ? [base, ...mapped] : mapped, outputs.pathOf);

  const address = (path: string): string => `${base ?? ""}${relativePath(root, path)}/`;
  const breaks = [
    `The published files under ${address(move.from)} move to ${address(move.to)}, so each $ref and link to them breaks.`,
  ];
  for (const [block, now] of move.blocks) {
    if (block.identifier !== now.identifier)
      breaks.push(
        `bblocks://${block.identifier} becomes bblocks://${now.identifier}, for each register that imports this one.`,
      );
    const underProfiles = [block, now].map(({ path }) => isUnderProfiles(path));
    if (underProfiles[0] !== underProfiles[1])
      breaks.push(
        `${now.path} lies ${underProfiles[1] ? "" : "no longer "}under profiles/, which makes a block a profile.`,
      );
  }
  const pathOf = (path: string): string => outputs.pathOf(move.pathOf(path));
  const changes = [...move.files, ...outputs.files].map(([path, target]) => ({ from: path, to: target }));
  const iriOf = (iri: string): string => iri.replace(/^[^#]*/, (it) => spellings.get(it) ?? it);
  return { changes, left: sweep.left(mention), breaks, isFollowing: false, spellings, iriOf, pathOf };
}
