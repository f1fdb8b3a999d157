// A compile cache for the versions of Node that have none. Its file is written when the package is built.
const { createHash } = require("node:crypto") as typeof import("node:crypto");
const { readFileSync, writeFileSync } = require("node:fs") as typeof import("node:fs");
const { Script } = require("node:vm") as typeof import("node:vm");

/** The file holds a checksum of the format, the source and the bytecode, and then the bytecode. */
const FORMAT = "bblocks bytecode 1";
const CHECKSUM_BYTES = 32;

/** V8 itself looks only at the source's length, and crashes on damaged bytecode. */
function checksumOf(source: Buffer, bytecode: Buffer): Buffer {
  return createHash("sha256").update(FORMAT).update(source).update(bytecode).digest();
}

function storedBytecode(path: string, source: Buffer): Buffer | undefined {
  try {
    const stored = readFileSync(path);
    const bytecode = stored.subarray(CHECKSUM_BYTES);
    return checksumOf(source, bytecode).equals(stored.subarray(0, CHECKSUM_BYTES)) ? bytecode : undefined;
  } catch {
    return undefined;
  }
}

/** Runs a CommonJS file. Without sound bytecode for this very source and Node, it is compiled as usual. */
function runWithBytecode(filename: string): void {
  const path = `${filename}.${process.version}-${process.platform}-${process.arch}.bytecode`;
  const source = readFileSync(filename);
  const cachedData = storedBytecode(path, source);
  const script = new Script(`(function (require, __filename) {${source.toString()}\n})`, { filename, cachedData });
  if (process.env.BBLOCKS_KEEP_BYTECODE) {
    process.on("exit", () => {
      const bytecode = script.createCachedData();
      writeFileSync(path, Buffer.concat([checksumOf(source, bytecode), bytecode]));
    });
  }
  script.runInThisContext()(require, filename);
}

export = runWithBytecode;
