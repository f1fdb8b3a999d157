import { BblocksError, type Diagnostic, error, isError } from "../../diagnostics/diagnostic.js";
import type { FileChange } from "../../edit/edit.js";
import { changesOf } from "../../edit/edit.js";
import { stateAt } from "../../edit/file-state.js";
import { Sweep } from "../../edit/rename/sweep.js";
import type { RegisterOptions } from "../../register/open-register.js";
import type { Register } from "../../register/register.js";
import { byCodePoint } from "../../source/paths.js";
import { followInBaselines } from "./baseline.js";
import { rebuild } from "./generated-files.js";
import { planBlock, planIris, planKey } from "./plan.js";
import { recordsOf } from "./records.js";
import { ScratchCopy } from "./scratch-copy.js";
import { SelfCheck } from "./self-check.js";

interface Request {
  kind: "term" | "key" | "namespace" | "block";
  from: string;
  to: string;
  /** As the user would type it. */
  command: string;
}

interface Options extends RegisterOptions {
  in?: string;
  files?: string[];
  onProgress?(done: number, total: number, block: string): void;
}

/** One change for each file: an edit of a file that moves goes with it. */
function merged(moves: readonly FileChange[], edits: readonly FileChange[]): FileChange[] {
  const byPath = new Map(edits.map((it) => [it.from, it]));
  for (const move of moves) byPath.set(move.from ?? move.to, { ...byPath.get(move.from ?? move.to), ...move });
  return [...byPath.values()];
}

/** Plans a rename, tries it on a copy in `scratch`, and adds the generated files. Throws where it must not be made. */
export async function checkedChanges(
  register: Register,
  { kind, from, to, command }: Request,
  options: Options,
  scratch: string,
): Promise<{ changes: FileChange[]; checked: number; breaks: string[]; diagnostics: Diagnostic[] }> {
  const block = options.in === undefined ? undefined : register.find(options.in);
  const sweep = await Sweep.of(register, await recordsOf(register, options.files ?? [], block));
  const plan = block
    ? await planKey(sweep, block, from, to, command)
    : kind === "block"
      ? planBlock(sweep, from, to)
      : await planIris(sweep, kind as "term" | "namespace", from, to, command);
  const ofSources = merged(plan.changes, changesOf(sweep.edits));
  const leaving = new Set(ofSources.map((it) => it.from));
  for (const { to: path = "" } of ofSources.filter((it) => it.to && !leaving.has(it.to))) {
    const file = register.store.nameOf(path);
    const isItself = [...leaving].some((it) => it?.toLowerCase() === path.toLowerCase());
    if (!isItself && stateAt(path, file)?.kind === "file")
      throw new BblocksError(error("name-taken", "this file would be overwritten", { file }));
  }

  const copy = new ScratchCopy(sweep, ofSources, scratch, options);
  const check = new SelfCheck(sweep, plan, copy);
  const results = await check.run(options.onProgress);
  const diagnostics = [...plan.left, ...sweep.diagnostics, ...check.diagnostics];
  if (diagnostics.some(isError)) throw new BblocksError(diagnostics);

  followInBaselines(sweep, plan, copy.register, results);
  const edited = merged(plan.changes, changesOf(sweep.edits));
  const byTarget = new Map(edited.map((it) => [it.to ?? it.from, it]));
  if (!plan.isFollowing) {
    const rebuilt = await rebuild(sweep, ofSources, copy);
    const present = (path: string): FileChange =>
      byTarget.get(path) ?? (sweep.listing.has(path) && !leaving.has(path) ? { from: path } : {});
    for (const [path, content] of rebuilt.contents) byTarget.set(path, { ...present(path), to: path, content });
    for (const path of rebuilt.removed) byTarget.set(path, { from: present(path).from });
    diagnostics.push(...rebuilt.diagnostics);
  }
  const changes = [...byTarget.values()].sort((a, b) => byCodePoint(a.from ?? a.to ?? "", b.from ?? b.to ?? ""));
  return { changes, checked: check.examples, breaks: plan.isFollowing ? [] : plan.breaks, diagnostics };
}
