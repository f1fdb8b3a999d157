import type { Gunzip } from "node:zlib";
import { BblocksError, error } from "../diagnostics/diagnostic.js";
import { type Bytes, CHUNK_BYTES } from "./chunks.js";

export const isGzip = (start: Buffer): boolean => start[0] === 0x1f && start[1] === 0x8b;

/** Writes chunks until zlib stops taking them, as it does at a zero byte after a member. Gives what it left. */
async function feed(gunzip: Gunzip, first: Buffer, more: AsyncIterator<Buffer>): Promise<Buffer | undefined> {
  let written = 0;
  for (let chunk: Buffer | undefined = first; chunk && !gunzip.destroyed; chunk = (await more.next()).value) {
    written += chunk.length;
    await new Promise((resolve) => {
      gunzip.once("close", resolve);
      gunzip.write(chunk, () => resolve(gunzip.off("close", resolve)));
    });
    const left = written - gunzip.bytesWritten;
    if (left > 0) return chunk.subarray(chunk.length - left);
  }
  gunzip.end();
  return undefined;
}

/** The next bytes that are no padding. */
async function pastZeros(first: Buffer | undefined, more: AsyncIterator<Buffer>): Promise<Buffer | undefined> {
  for (let chunk = first; chunk; chunk = (await more.next()).value) {
    const start = chunk.findIndex((byte) => byte !== 0);
    if (start >= 0) return chunk.subarray(start);
  }
  return undefined;
}

/** All the members of a gzip file, also those after the zeros with which a tape or a block device pads one. */
export async function* gunzipped(packed: Bytes, file: string): AsyncGenerator<Buffer> {
  const { createGunzip } = await import("node:zlib");
  const chunks = packed[Symbol.asyncIterator]();
  let next: Buffer | undefined = (await chunks.next()).value;
  while (next) {
    const gunzip = createGunzip({ chunkSize: CHUNK_BYTES });
    const left = feed(gunzip, next, chunks).catch((thrown) => void gunzip.destroy(thrown));
    try {
      yield* gunzip;
    } catch (thrown) {
      const { code, message } = thrown as NodeJS.ErrnoException;
      if (!code?.startsWith("Z_")) throw thrown;
      const cause = code === "Z_BUF_ERROR" ? "is cut short" : `is damaged (${message})`;
      throw new BblocksError(error("file-unreadable", `cannot be read to its end: the gzip data ${cause}`, { file }));
    }
    next = await pastZeros(await left, chunks);
  }
}
