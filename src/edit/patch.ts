// File changes in git's patch format.
import { isUtf8 } from "node:buffer";
import { createHash } from "node:crypto";
import { deflateSync } from "node:zlib";
import { structuredPatch } from "diff";
import { relativePath } from "../source/paths.js";
import type { FileChange } from "./edit.js";
import { stateAt } from "./file-state.js";

const CONTEXT_LINES = 3;
/** Past this many changed lines, finding the shortest difference takes too long, and the whole text is replaced. */
const MAX_EDIT_LENGTH = 2000;
const BASE85 = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%&()*+-;<=>?@^_`{|}~";
const NOTHING = Buffer.alloc(0);

function quoted(name: string): string {
  const octal = (character: string): string =>
    [...Buffer.from(character)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
  return /["\\\p{Cc} ]/u.test(name) ? `"${name.replace(/["\\\p{Cc}]/gu, octal)}"` : name;
}

const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];
const marked = (sign: string, lines: string[]): string =>
  lines.map((line) => sign + (line.endsWith("\n") ? line : `${line}\n\\ No newline at end of file\n`)).join("");

function hunk(oldStart: number, oldLines: number, newStart: number, newLines: number, body: string): string {
  const range = (start: number, lines: number): string => `${lines === 0 ? start - 1 : start},${lines}`;
  return `@@ -${range(oldStart, oldLines)} +${range(newStart, newLines)} @@\n${body}`;
}

/** For texts whose lines pair up, as after most renames. It needs no search, however many have changed. */
function pairedHunks(old: string[], now: string[]): string {
  let text = "";
  const differs = (index: number): boolean => old[index] !== now[index];
  for (let index = 0; index < old.length; index++) {
    if (!differs(index)) continue;
    const start = Math.max(index - CONTEXT_LINES, 0);
    let [body, done] = ["", start];
    for (; index < old.length && (body === "" || index <= done + 2 * CONTEXT_LINES); index++) {
      if (!differs(index)) continue;
      const first = index;
      while (differs(index)) index++;
      body += marked(" ", old.slice(done, first)) + marked("-", old.slice(first, index));
      body += marked("+", now.slice(first, index));
      done = index;
    }
    const end = Math.min(done + CONTEXT_LINES, old.length);
    text += hunk(start + 1, end - start, start + 1, end - start, body + marked(" ", old.slice(done, end)));
    index--;
  }
  return text;
}

function hunks(before: string, after: string): string {
  const [old, now] = [linesOf(before), linesOf(after)];
  if (old.length === now.length) return pairedHunks(old, now);
  const found = structuredPatch("", "", before, after, "", "", {
    context: CONTEXT_LINES,
    maxEditLength: MAX_EDIT_LENGTH,
  });
  if (!found) return hunk(1, old.length, 1, now.length, marked("-", old) + marked("+", now));
  return found.hunks
    .map((it) => hunk(it.oldStart, it.oldLines, it.newStart, it.newLines, `${it.lines.join("\n")}\n`))
    .join("");
}

/** For a file that git takes for binary, such as one in UTF-16. */
function literal(content: Buffer): string {
  const packed = deflateSync(content);
  let text = `literal ${content.length}\n`;
  for (let start = 0; start < packed.length; start += 52) {
    const length = Math.min(packed.length - start, 52);
    const line = Buffer.concat([packed.subarray(start, start + length)], Math.ceil(length / 4) * 4);
    text += BASE85[9 + length];
    for (let at = 0; at < line.length; at += 4)
      for (let power = 4; power >= 0; power--) text += BASE85[Math.floor(line.readUInt32BE(at) / 85 ** power) % 85];
    text += "\n";
  }
  return `${text}\n`;
}

const blobId = (content: Buffer | undefined): string =>
  content ? createHash("sha1").update(`blob ${content.length}\0`).update(content).digest("hex") : "0".repeat(40);

function patchOfFile({ from, to, content }: FileChange, base: string): string {
  const [oldName, newName] = [from ?? to, to ?? from].map((path) => relativePath(base, path as string)) as [
    string,
    string,
  ];
  const old = from === undefined ? undefined : stateAt(from, oldName);
  // git keeps no empty folder.
  if (old?.kind === "folder") return "";
  const [a, b] = [quoted(`a/${oldName}`), quoted(`b/${newName}`)];
  let head = `diff --git ${a} ${b}\n`;
  if (!old) head += "new file mode 100644\n";
  else if (to === undefined) head += `deleted file mode ${old.mode & 0o100 ? "100755" : "100644"}\n`;
  else if (from !== to) head += `rename from ${quoted(oldName)}\nrename to ${quoted(newName)}\n`;
  if (to !== undefined && !content) return head;
  const now = content && Buffer.from(content);
  const [before, after] = [old?.content ?? NOTHING, now ?? NOTHING];
  if (![before, after].every((it) => isUtf8(it) && !it.includes(0)))
    return `${head}index ${blobId(old?.content)}..${blobId(now)}\nGIT binary patch\n${literal(after)}${literal(before)}`;
  const body = hunks(before.toString(), after.toString());
  return body ? `${head}--- ${old ? a : "/dev/null"}\n+++ ${now ? b : "/dev/null"}\n${body}` : head;
}

/** A patch that `git apply` takes. Its paths are relative to `base`. */
export function patchOf(changes: readonly FileChange[], base: string): string {
  return changes.map((change) => patchOfFile(change, base)).join("");
}
