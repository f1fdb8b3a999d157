import { existsSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { BblocksError, type Diagnostic, distinct, error, usageError } from "../../diagnostics/diagnostic.js";
import { undoUnfinished, writeAllOrNothing } from "../../edit/journal.js";
import { openRegister, type RegisterOptions, rootOf } from "../../register/open-register.js";
import { isInside } from "../../source/paths.js";

export type RenameKind = "term" | "key" | "namespace" | "block";

export interface RenameOptions extends RegisterOptions {
  /** For a key: the block that declares it. */
  in?: string;
  /** Records that are changed too: files, folders or patterns. */
  files?: string[];
  /** Make the changes. Without it they are only checked and described. */
  write?: boolean;
  onProgress?(done: number, total: number, block: string): void;
}

/** Paths are relative to the register's root. */
export interface RenamedFile {
  /** Missing for a file that is made. */
  from?: string;
  /** Missing for a file that is removed. */
  to?: string;
}

export interface RenameResult {
  /** For `git apply`. Its paths start at the top of the git repository, or else at the register's root. */
  patch: string;
  files: RenamedFile[];
  /** How many examples and tests keep their verdicts and graphs. */
  checked: number;
  /** What breaks for others, a sentence each. */
  breaks: string[];
  /** Warnings, and a note with the code `not-renamed` for each line that may need a change by hand. */
  diagnostics: Diagnostic[];
}

const KINDS: RenameKind[] = ["term", "key", "namespace", "block"];

/**
 * `bblocks rename`: changes a term, a key, a namespace or a block everywhere.
 * It rejects, and writes nothing, where the name is taken or an example would change its verdict or its meaning.
 */
export async function rename(
  kind: RenameKind,
  from: string,
  to: string,
  options: RenameOptions = {},
): Promise<RenameResult> {
  if (!KINDS.includes(kind)) throw usageError(`"${kind}" cannot be renamed`, `give one of ${KINDS.join(", ")}`);
  if ((kind === "key") !== (options.in !== undefined))
    throw usageError(
      kind === "key" ? "a key needs --in, with the block that declares it" : "--in goes with `rename key` alone",
    );
  const undone = undoUnfinished(rootOf(options));
  const register = openRegister(options);
  const { root, store } = register;
  if (!isInside(root, register.sourcesDir))
    throw new BblocksError(
      error("edit-refused", "the sources lie outside the register", { file: store.nameOf(register.sourcesDir) }),
    );
  const quoted = (word: string): string => (/^[\w@:/.#-]+$/.test(word) && word[0] !== "#" ? word : `'${word}'`);
  const command = [
    "bblocks rename",
    kind,
    quoted(from),
    quoted(to),
    ...(options.in ? ["--in", quoted(options.in)] : []),
  ].join(" ");

  const { checkedChanges } = await import("./checked-changes.js");
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "bblocks-rename-")));
  const { changes, ...outcome } = await checkedChanges(register, { kind, from, to, command }, options, scratch).finally(
    () => rmSync(scratch, { recursive: true, force: true }),
  );
  const { patchOf } = await import("../../edit/patch.js");
  const patch = patchOf(changes, repositoryOf(root) ?? root);
  if (options.write) writeAllOrNothing(root, changes, command);
  const files = changes.map(({ from, to }) => ({
    ...(from && { from: store.nameOf(from) }),
    ...(to && { to: store.nameOf(to) }),
  }));
  return { ...outcome, patch, files, diagnostics: distinct([...undone, ...outcome.diagnostics]) };
}

/** `git apply` reads a patch's paths from the top of the repository, wherever it is run. */
function repositoryOf(folder: string): string | undefined {
  if (existsSync(join(folder, ".git"))) return folder;
  return dirname(folder) === folder ? undefined : repositoryOf(dirname(folder));
}
