// Each kind of rename, up to the point where its edits are known.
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

export async function planIris(
  sweep: Sweep,
  kind: "term" | "namespace",
  from: string,
  to: string,
  command: string,
): Promise<Plan> {
  const renaming = IriRenaming.read(kind, from, to, await UsualPrefixes.of(sweep));
  const { spellings, taken } = await renameIris(sweep, renaming);
  const edited = [...sweep.files.values()].filter(({ passage }) => passage.findings.edits.length > 0);
  const hasRecords = [...sweep.files.values()].some(({ isRecord }) => isRecord);
  const isFollowing = hasRecords && edited.every(({ isRecord }) => isRecord);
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
