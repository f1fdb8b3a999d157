import { brotliCompressSync, brotliDecompressSync, constants } from "node:zlib";
import { cached } from "../../cache.js";
import type { Generated, GeneratedFile } from "../../emit/generator.js";
import { blockGeneratorsWithout, type Elsewhere, omittedFromSite } from "../../emit/plan-build.js";
import type { Block, LinkedBlock } from "../../register/block.js";
import { openRegister, type RegisterOptions } from "../../register/open-register.js";
import { BLOCK_OUTPUTS } from "../../register/outputs.js";

/** Resolved schemas repeat themselves, so the quickest setting leaves little of them. */
const PACKING = { params: { [constants.BROTLI_PARAM_QUALITY]: 1 } };

export function sharesOf<T>(all: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(all.length / size) }, (_, index) =>
    all.slice(index * size, (index + 1) * size),
  );
}

function unpacker(bytes: Uint8Array, length: number, isText: boolean): GeneratedFile["content"] {
  return () => {
    const content = brotliDecompressSync(bytes, { chunkSize: length + constants.Z_MIN_CHUNK });
    return isText ? content.toString() : content;
  };
}

function packed({ path, content: print }: GeneratedFile, block: Block | undefined): GeneratedFile {
  const content = print();
  // A copy, since zlib's buffer is larger than what it holds.
  const bytes = new Uint8Array(brotliCompressSync(content, PACKING));
  return { path, block, content: unpacker(bytes, Buffer.byteLength(content), typeof content === "string") };
}

async function addShare(
  options: RegisterOptions,
  share: LinkedBlock[],
  outputs: Map<string, Generated>,
): Promise<void> {
  const register = openRegister(options);
  const byPath = new Map(share.map(({ block }): [string | undefined, Block] => [block.path, block]));
  const linked: LinkedBlock[] = [];
  for (const block of register.blocks.filter(({ path }) => byPath.has(path))) {
    const { schema } = await register.link(block);
    if (schema) linked.push({ block, schema });
  }
  for (const [name, generate] of blockGeneratorsWithout(omittedFromSite(register))) {
    const { files, diagnostics } = await generate(register, linked);
    const output = cached(outputs, name, () => ({ files: [], diagnostics: [] }));
    for (const file of files) output.files.push(packed(file, byPath.get(file.block?.path)));
    output.diagnostics.push(...diagnostics, ...register.warnings);
  }
}

/** Makes the blocks' own files a share at a time, each in a register of its own, and keeps only their packed text. */
export function outputsInShares(options: RegisterOptions, size: number): Elsewhere {
  return {
    outputs: BLOCK_OUTPUTS,
    async generated(blocks) {
      const outputs = new Map<string, Generated>();
      for (const share of sharesOf(blocks, size)) await addShare(options, share, outputs);
      return outputs;
    },
  };
}
