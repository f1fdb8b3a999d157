/**
 * Changes many files as one. Before the first is touched, a folder in the register's root gets the old bytes and a list
 * of what each path holds before and after. While that list exists, the change counts as not made, and can be undone.
 */
import { createHash } from "node:crypto";
import { chmodSync, existsSync, mkdirSync, readFileSync, rmdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { cached } from "../cache.js";
import { BblocksError, type Diagnostic, error, warning } from "../diagnostics/diagnostic.js";
import { JOURNAL_FOLDER } from "../register/locate.js";
import { isInside, isReallyInside, relativePath } from "../source/paths.js";
import { describeSystemError, listFolder } from "../source/read-file.js";
import { isRunning, removeLeftovers, writeAtomically } from "../source/write-files.js";
import type { FileChange } from "./edit.js";
import { type FileState, stateAt } from "./file-state.js";

const LIST = `${JOURNAL_FOLDER}/journal.json`;
const VERSION = 1;

type Stamp = Pick<FileState, "kind" | "mode"> & { sha256: string };

/** Null stands for no file. */
interface Entry {
  file: string;
  before: Stamp | null;
  after: Stamp | null;
}

interface Journal {
  journal: number;
  command: string;
  root: string;
  entries: Entry[];
}

const hashOf = (content: Uint8Array): string => createHash("sha256").update(content).digest("hex");
const isSame = (a: Stamp | null, b: Stamp | null): boolean => a?.kind === b?.kind && a?.sha256 === b?.sha256;
const stampOf = (state?: FileState): Stamp | null =>
  state ? { kind: state.kind, mode: state.mode, sha256: hashOf(state.content) } : null;
const refusal = (message: string, file: string, hint?: string): BblocksError =>
  new BblocksError(error("journal-left", message, { file, hint }));

function attempt(file: string, work: () => void): void {
  try {
    work();
  } catch (thrown) {
    if (thrown instanceof BblocksError) throw thrown;
    throw new BblocksError(error("write-failed", `cannot be changed: ${describeSystemError(thrown)}`, { file }));
  }
}

function removeEmptyFolders(folder: string, root: string): void {
  for (let it = folder; it !== root && isInside(root, it) && listFolder(it).length === 0; it = dirname(it))
    if (existsSync(it)) rmdirSync(it);
}

/** Brings every path into one of its two states. Removing comes first, for systems that ignore letter case. */
function reach(root: string, entries: Entry[], side: "before" | "after", bytesOf: (stamp: Stamp) => Buffer): void {
  const isOpen = (entry: Entry): boolean =>
    !isSame(stampOf(stateAt(resolve(root, entry.file), entry.file)), entry[side]);
  for (const { file } of entries.filter((entry) => !entry[side])) {
    const path = resolve(root, file);
    attempt(file, () => {
      const kind = stateAt(path, file)?.kind;
      if (kind && kind !== "folder") rmSync(path);
      removeEmptyFolders(kind === "folder" ? path : dirname(path), root);
    });
  }
  for (const entry of entries) {
    const [path, stamp] = [resolve(root, entry.file), entry[side]];
    if (!stamp || !isOpen(entry)) continue;
    attempt(entry.file, () => {
      mkdirSync(stamp.kind === "folder" ? path : dirname(path), { recursive: true });
      if (stamp.kind === "link") symlinkSync(bytesOf(stamp), path);
      if (stamp.kind !== "file") return;
      writeAtomically(path, bytesOf(stamp), root);
      chmodSync(path, stamp.mode);
    });
  }
}

function close(root: string): void {
  attempt(LIST, () => {
    rmSync(join(root, LIST), { force: true });
    rmSync(join(root, JOURNAL_FOLDER), { recursive: true, force: true });
  });
}

/**
 * Makes all of the changes or, where one fails, none.
 * @param command what a later run calls it, should this one be killed
 */
export function writeAllOrNothing(root: string, changes: readonly FileChange[], command: string): void {
  const contents = new Map<string, Buffer>();
  const kept = (state?: FileState): Stamp | null => {
    const stamp = stampOf(state);
    if (state && stamp) contents.set(stamp.sha256, state.content);
    return stamp;
  };
  const byPath = new Map<string, Entry>();
  const entryAt = (path: string): Entry =>
    cached(byPath, path, () => ({ file: relativePath(root, path), before: null, after: null }));
  for (const { from, to, content } of changes) {
    const old = from === undefined ? undefined : stateAt(from, relativePath(root, from));
    if (from !== undefined) entryAt(from).before = kept(old);
    const now: FileState | undefined = content
      ? { kind: "file", mode: old?.mode ?? 0o644, content: Buffer.from(content) }
      : old;
    if (to !== undefined) entryAt(to).after = kept(now);
  }
  const entries = [...byPath.values()];
  if (entries.length === 0) return;
  const bytesOf = ({ sha256 }: Stamp): Buffer => contents.get(sha256) as Buffer;

  // Making the folder fails if another run has it.
  const folder = join(root, JOURNAL_FOLDER);
  if (existsSync(folder)) throw refusal("another run is changing this register", JOURNAL_FOLDER);
  attempt(JOURNAL_FOLDER, () => mkdirSync(folder));
  let isStarted = false;
  try {
    attempt(JOURNAL_FOLDER, () => {
      writeFileSync(join(folder, `${process.pid}.pid`), "");
      for (const { before } of entries) if (before) writeFileSync(join(folder, before.sha256), bytesOf(before));
    });
    const journal: Journal = { journal: VERSION, command, root, entries };
    writeAtomically(join(root, LIST), `${JSON.stringify(journal, null, 2)}\n`, root);
    isStarted = true;
    reach(root, entries, "after", bytesOf);
  } catch (thrown) {
    // Should this fail too, the journal stays for the next run.
    if (isStarted) reach(root, entries, "before", bytesOf);
    close(root);
    throw thrown;
  }
  close(root);
}

function readJournal(root: string): Journal {
  const hint = `if the register is as it should be, remove the folder ${JOURNAL_FOLDER}`;
  const isStamp = (it: Stamp | null): boolean =>
    it === null || (/^[\da-f]{64}$/.test(it.sha256) && /^(file|link|folder)$/.test(it.kind) && it.mode <= 0o777);
  let journal: Journal;
  try {
    journal = JSON.parse(readFileSync(join(root, LIST), "utf8"));
    const isEntry = (it: Entry): boolean => typeof it.file === "string" && isStamp(it.before) && isStamp(it.after);
    if (journal.journal === VERSION && journal.entries.every(isEntry)) return journal;
  } catch {
    throw refusal("this journal of an unfinished change cannot be read", LIST, hint);
  }
  if (!(journal.journal > VERSION)) throw refusal("this journal of an unfinished change is damaged", LIST, hint);
  throw refusal(
    `this journal has version ${journal.journal}, and only ${VERSION} is known`,
    LIST,
    "update bblocks-kit",
  );
}

/** A journal may have come with a checkout, so it is trusted with the register's own files alone. */
function mayRestore(root: string, journal: Journal, { file, before, after }: Entry): boolean {
  const path = resolve(root, file);
  let folder = dirname(path);
  while (!existsSync(folder)) folder = dirname(folder);
  if (/(^|[\\/])\.git([\\/]|$)/i.test(file)) return false;
  const isThroughLink = journal.entries.some(
    (it) => it.before?.kind === "link" && isInside(resolve(root, it.file), dirname(path)),
  );
  if (isThroughLink) return false;
  return isReallyInside(root, folder) || (journal.root === root && before?.kind === "file" && after?.kind === "file");
}

/** Undoes a change that was stopped half way, and says so. Throws where that would lose somebody's work. */
export function undoUnfinished(root: string): Diagnostic[] {
  const folder = join(root, JOURNAL_FOLDER);
  if (!existsSync(folder)) return [];
  const pid = listFolder(folder)
    .map((name) => Number(/^(\d+)\.pid$/.exec(name)?.[1]))
    .find((it) => it > 0 && it !== process.pid && isRunning(it));
  if (pid) {
    const hint = `wait for it; if that process is no bblocks, remove ${JOURNAL_FOLDER}/${pid}.pid`;
    throw refusal(`the process ${pid} is changing this register`, JOURNAL_FOLDER, hint);
  }
  if (!existsSync(join(root, LIST))) {
    close(root);
    return [];
  }
  const journal = readJournal(root);
  const { command, entries } = journal;
  const bytesOf = ({ sha256 }: Stamp): Buffer => stateAt(join(folder, sha256), LIST)?.content ?? Buffer.alloc(0);
  const stuck = `\`${command}\` was stopped half way, and cannot be undone`;
  const stamps = new Map<string, (Stamp | null)[]>();
  for (const { file, before, after } of entries) cached(stamps, file.toLowerCase(), () => []).push(before, after);
  for (const entry of entries) {
    const { file, before } = entry;
    if (!mayRestore(root, journal, entry)) throw refusal(`${stuck}: ${file} is no file of this register`, LIST);
    if (before && hashOf(bytesOf(before)) !== before.sha256)
      throw refusal(`${stuck}: the copy of ${file} is lost`, LIST);
    const now = stampOf(stateAt(resolve(root, file), file));
    const hint = "move the file away, run the command again, and then make that edit anew";
    if (now && now.kind !== "folder" && !stamps.get(file.toLowerCase())?.some((it) => isSame(it, now)))
      throw refusal(`${stuck}: this file has been edited since`, file, hint);
  }
  for (const it of new Set(entries.map(({ file }) => dirname(resolve(root, file))))) removeLeftovers(it);
  reach(root, entries, "before", bytesOf);
  close(root);
  return [
    warning("change-undone", `\`${command}\` was stopped half way, and has been undone`, { hint: "run it again" }),
  ];
}
