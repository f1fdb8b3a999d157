import { createHash } from "node:crypto";
import { mkdirSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { writeAtomically } from "../write-files.js";

export interface CachedResponse {
  /** The address that answered, after redirects. */
  url: string;
  etag?: string;
  lastModified?: string;
  body: Uint8Array;
}

const FORMAT = 1;

export function defaultCacheDir(): string {
  const { BBLOCKS_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return BBLOCKS_CACHE_DIR || join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), ".cache"), "bblocks-kit");
}

function checksumOf({ url, etag, lastModified, body }: CachedResponse): string {
  return createHash("sha256")
    .update(JSON.stringify([url, etag, lastModified]))
    .update(body)
    .digest("hex");
}

/** One JSON file a key, so that a body and its validators are replaced together. */
export class HttpCache {
  constructor(private readonly folder: string) {}

  private pathOf(key: string): string {
    return join(this.folder, `${createHash("sha256").update(key).digest("hex")}.json`);
  }

  /**
   * A damaged entry counts as none. One without a checksum, as earlier releases wrote it, may be damaged unseen.
   * It still serves an offline run, but loses its validators, so that no 304 can keep it.
   */
  get(key: string): CachedResponse | undefined {
    try {
      const { format, sha256, url, etag, lastModified, body } = JSON.parse(readFileSync(this.pathOf(key), "utf8"));
      if (format !== FORMAT || !URL.canParse(url)) return undefined;
      const response = { url, etag, lastModified, body: Buffer.from(body, "base64") };
      if (sha256 === undefined) return { url, body: response.body };
      return sha256 === checksumOf(response) ? response : undefined;
    } catch {
      return undefined;
    }
  }

  set(key: string, response: CachedResponse): void {
    const body = Buffer.from(response.body).toString("base64");
    const entry = { format: FORMAT, ...response, sha256: checksumOf(response), body };
    try {
      // It may hold the files of private registers.
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    } catch {
      // The write says why.
    }
    writeAtomically(this.pathOf(key), JSON.stringify(entry));
  }
}
