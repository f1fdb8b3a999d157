import { closeSync, openSync, readSync } from "node:fs";
import { BblocksError, error } from "../diagnostics/diagnostic.js";
import { describeSystemError } from "../source/read-file.js";
import type { Chunks } from "./input-options.js";

export type Bytes = AsyncIterable<Buffer>;

export const CHUNK_BYTES = 256 * 1024;
const scratch = Buffer.allocUnsafe(CHUNK_BYTES);

/** Without the thread pool, whose round trips would cost more than reading a small record. */
export function* chunksOfFile(path: string, file: string): Generator<Uint8Array> {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    for (let size = readSync(descriptor, scratch); size > 0; size = readSync(descriptor, scratch)) {
      yield Buffer.from(scratch.subarray(0, size));
    }
  } catch (thrown) {
    if ((thrown as NodeJS.ErrnoException).code === "ENOENT")
      throw new BblocksError(error("file-missing", "the file does not exist", { file }));
    throw new BblocksError(error("file-unreadable", `cannot be read: ${describeSystemError(thrown)}`, { file }));
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** A stream whose start can be looked at before it is read. */
export class Lookahead implements Bytes {
  private readonly source: AsyncIterator<Uint8Array | string> | Iterator<Uint8Array | string>;
  private start: Buffer = Buffer.alloc(0);

  constructor(chunks: Chunks) {
    this.source = Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
  }

  private async next(): Promise<Buffer | undefined> {
    const { value, done } = await this.source.next();
    return done ? undefined : Buffer.isBuffer(value) ? value : Buffer.from(value);
  }

  /** The first bytes: all of them, if they never become enough. */
  async peek(isEnough: (start: Buffer) => boolean): Promise<Buffer> {
    while (!isEnough(this.start)) {
      const chunk = await this.next();
      if (!chunk) break;
      this.start = this.start.length > 0 ? Buffer.concat([this.start, chunk]) : chunk;
    }
    return this.start;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Buffer> {
    for (let chunk: Buffer | undefined = this.start; chunk; chunk = await this.next()) yield chunk;
  }

  async close(): Promise<void> {
    await this.source.return?.();
  }
}
