import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { BblocksError, error } from "../diagnostics/diagnostic.js";

export interface GitFile {
  /** From the top of the repository, with forward slashes. */
  path: string;
  object: string;
  isLink: boolean;
}

/** Only plumbing is run, which leaves the working tree and the index alone, and calls no hook or filter. */
function git(cwd: string, args: string[], input?: string): { output?: Buffer; complaint: string } {
  const { status, stdout, stderr, error: failure } = spawnSync("git", args, { cwd, input, maxBuffer: 2 ** 31 - 1 });
  const complaint = failure ? `git cannot be run: ${failure.message}` : String(stderr).replace(/^fatal: |\n.*/gs, "");
  return { output: status === 0 ? stdout : undefined, complaint };
}

/** The files of one commit. */
export class GitRevision {
  /** The top of the working tree. */
  readonly top: string;
  readonly files: GitFile[];

  /** Gives the reason instead, where the name means no revision. */
  static open(folder: string, name: string): GitRevision | string {
    const { output, complaint } = git(folder, [
      "rev-parse",
      "--show-cdup",
      "--verify",
      "--quiet",
      "--end-of-options",
      `${name}^{tree}`,
    ]);
    const [up = "", tree] = String(output ?? "").split(/\r?\n/);
    return tree ? new GitRevision(resolve(folder, up), tree, name) : complaint || "git knows no such revision";
  }

  private constructor(
    top: string,
    tree: string,
    private readonly name: string,
  ) {
    this.top = top;
    this.files = String(this.read(["ls-tree", "-r", "-z", tree]))
      .split("\0")
      .flatMap((line) => {
        const [, mode, object = "", path = ""] = /^(\d+) blob (\w+)\t(.*)$/s.exec(line) ?? [];
        return mode && !/(^|[/\\])\.\.([/\\]|$)/.test(path) ? { path, object, isLink: mode === "120000" } : [];
      });
  }

  private read(args: string[], input?: string): Buffer {
    const { output, complaint } = git(this.top, args, input);
    if (output) return output;
    throw new BblocksError(error("file-unreadable", `the revision "${this.name}" cannot be read: ${complaint}`));
  }

  /** All folders are made first and no file is written over, so nothing is written through a link. */
  copy(files: readonly GitFile[], folder: string): void {
    const bytes = this.read(["cat-file", "--batch", "--buffer"], files.map(({ object }) => `${object}\n`).join(""));
    for (const dir of new Set(files.map(({ path }) => dirname(path)))) {
      mkdirSync(join(folder, dir), { recursive: true });
    }
    let at = 0;
    for (const { path, isLink } of files) {
      const start = bytes.indexOf("\n", at) + 1;
      const size = Number(bytes.toString("latin1", at, start - 1).split(" ")[2]);
      if (Number.isNaN(size)) {
        throw new BblocksError(
          error("file-unreadable", `git does not have this file of "${this.name}"`, { file: path }),
        );
      }
      const content = bytes.subarray(start, start + size);
      at = start + size + 1;
      if (isLink) tryToLink(String(content), join(folder, path));
      else writeFileSync(join(folder, path), content, { flag: "wx" });
    }
  }
}

/** Where the system allows no link, whatever needs it is reported as missing. */
export function tryToLink(target: string, path: string): void {
  try {
    symlinkSync(target, path);
  } catch {}
}
