import { createHash } from "node:crypto";
import { join } from "node:path";
import { BblocksError, type Diagnostic, error } from "../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../diagnostics/place.js";
import { member, stringsOf } from "../json/value.js";
import { isFile, readBytes } from "./read-file.js";
import { ANY_FILE, type Wanted } from "./wanted.js";

export const VENDOR_FOLDER = "vendor";
export const LOCK_FILE = "lock.json";
export const LOCK_FORMAT = 1;

export interface LockedFile {
  url: string;
  /** What was asked for: one address may have a schema and a context. */
  as: string;
  /** The address that answered, where it is another. Relative references start from it. */
  from?: string;
  /** Under the vendor folder, with forward slashes. */
  file: string;
  sha256: string;
}

export interface Lock {
  files: LockedFile[];
  /** Addresses that were tried and have no file, so that they need not be tried again. */
  absent: string[];
}

export const sha256Of = (bytes: Uint8Array): string => createHash("sha256").update(bytes).digest("hex");

/** Git may have checked a file out with CRLF. */
export function hasHash(bytes: Uint8Array, sha256: string): boolean {
  const withLf = (): Buffer => Buffer.from(Buffer.from(bytes).toString("latin1").replaceAll("\r\n", "\n"), "latin1");
  return sha256Of(bytes) === sha256 || sha256Of(withLf()) === sha256;
}

/** Whether a path stays in a host's folder under the vendor folder. */
export const isCopyName = (file: string): boolean => !/[\\:]|(^|\/)(\.|\/|$)/.test(file) && file.includes("/");

function isLockedFile(entry: unknown): entry is LockedFile {
  const { url, as, from = "http:", file, sha256 } = Object(entry);
  if (![url, as, from, file, sha256].every((it) => typeof it === "string")) return false;
  return isCopyName(file) && [url, from].every((it) => /^https?:/.test(it));
}

export function readLock(document: ParsedDocument): Lock {
  const refuse = (
    pointer: string,
    message: string,
    hint = "restore it, or delete it and run `bblocks vendor`",
  ): never => {
    throw new BblocksError(error("vendor-lock", message, { ...document.place(pointer), hint }));
  };
  const [format, files, absent] = ["format", "files", "absent"].map((key) => member(document.value, key));
  if (typeof format === "number" && format > LOCK_FORMAT) {
    refuse("/format", `the lock has format ${format}, and this release reads ${LOCK_FORMAT}`, "update bblocks-kit");
  }
  if (format !== LOCK_FORMAT || !Array.isArray(files)) return refuse("", "this is no lock of vendored files");
  const bad = files.findIndex((it) => !isLockedFile(it));
  if (bad >= 0) refuse(`/files/${bad}`, `an entry needs "url", "as", "sha256" and a "file" inside ${VENDOR_FOLDER}/`);
  return { files: files as unknown as LockedFile[], absent: stringsOf(absent) };
}

/** The copies in a register's vendor folder. */
export class VendoredFiles {
  private readonly byUrl = new Map<string, LockedFile[]>();

  /** @param folder absolute */
  constructor(
    private readonly folder: string,
    readonly lock: Lock,
  ) {
    // The address that a redirect led to has the same file, unless it was asked for itself.
    const reached = lock.files.flatMap((it) => (it.from ? { ...it, url: it.from } : []));
    for (const it of [...lock.files, ...reached]) this.byUrl.set(it.url, [...(this.byUrl.get(it.url) ?? []), it]);
  }

  find(url: string, { name }: Wanted = ANY_FILE): { path: string; url: string } | undefined {
    const entries = this.byUrl.get(url) ?? [];
    const entry = entries.find((it) => it.as === name) ?? entries.find((it) => [it.as, name].includes(ANY_FILE.name));
    return entry && { path: join(this.folder, entry.file), url: entry.from ?? url };
  }

  /** Whether a file of the same remote folder is vendored. */
  hasNeighbourOf(url: string): boolean {
    const folderOf = (it: string): string => it.replace(/\?.*/, "").replace(/[^/]*$/, "");
    return [...this.byUrl.keys()].some((it) => folderOf(it) === folderOf(url));
  }

  /** The copies that are gone, or are not what was fetched. */
  faults(isInUse: (url: string) => boolean = () => true): Diagnostic[] {
    return this.lock.files.flatMap(({ url, file: name, sha256 }) => {
      const [path, file] = [join(this.folder, name), `${VENDOR_FOLDER}/${name}`];
      if (!isInUse(url) || (isFile(path) && hasHash(readBytes(path, file), sha256))) return [];
      const message = `this copy of ${url} ${isFile(path) ? "has been edited" : "is missing"}`;
      const hint =
        "restore it, or run `bblocks vendor --update`; to try a change, read the URL from a folder with --map";
      return error("vendor-edited", message, { file, hint });
    });
  }
}
