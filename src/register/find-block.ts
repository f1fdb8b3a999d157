import { dirname, resolve } from "node:path";
import { BblocksError, error } from "../diagnostics/diagnostic.js";
import { didYouMean, nearest } from "../diagnostics/suggest.js";
import { isFile } from "../source/read-file.js";
import type { Block } from "./block.js";

const folded = (text: string): string => text.normalize().toLowerCase();

/** The block that a folder name, a path (to the folder or a file in it) or an identifier means. */
export function findBlock(blocks: readonly Block[], given: string, bases: string[]): Block {
  const name = given.replaceAll("\\", "/").replace(/^bblocks:\/\/|(?<=.)\/+$/g, "");
  const dirs = bases.map((base) => resolve(base, name)).map((path) => (isFile(path) ? dirname(path) : path));
  const isPath = name.includes("/") || name === "." || /\.(ya?ml|json)$/.test(name);
  const spellings = (block: Block): string[] => [
    block.path,
    block.identifier,
    block.longIdentifier ?? block.identifier,
    block.name,
  ];
  const tests: ((block: Block) => boolean)[] = [
    (block) => (block.path === name && name !== ".") || block.identifier === name,
    (block) => block.longIdentifier === name,
    (block) => block.name === name,
    ...dirs.map((dir) => (block: Block) => isPath && block.dir === dir),
    (block) => spellings(block).some((spelling) => folded(spelling) === folded(name)),
    (block) => folded(block.path).endsWith(`/${folded(name)}`),
  ];
  for (const test of tests) {
    const [first, ...others] = blocks.filter(test);
    if (first && others.length === 0) return first;
    if (first) {
      const paths = [first, ...others].map(({ path }) => path).join(", ");
      throw new BblocksError(
        error("unknown-block", `"${given}" could mean ${paths}`, { hint: "give the block's path" }),
      );
    }
  }
  const similar = blocks.filter(({ path }) => folded(path).includes(folded(name))).map(({ path }) => path);
  const listed = similar.length > 0 ? `candidates: ${similar.slice(0, 12).join(", ")}` : undefined;
  const hint = didYouMean(nearest(name, blocks.flatMap(spellings))) ?? listed;
  throw new BblocksError(error("unknown-block", `no block is named "${given}"`, { hint }));
}

/** The blocks whose path or identifier holds the text, in any letter case. None at all is a mistake. */
export function filterBlocks(blocks: readonly Block[], text: string): Block[] {
  const wanted = folded(text.replaceAll("\\", "/"));
  const byPath = blocks.filter(({ path }) => folded(path).includes(wanted));
  // Every identifier starts with the same prefix, which would match a short word.
  const kept = byPath.length > 0 ? byPath : blocks.filter(({ identifier }) => folded(identifier).includes(wanted));
  if (kept.length > 0) return kept;
  const hint = didYouMean(
    nearest(
      text,
      blocks.map(({ name }) => name),
    ),
  );
  throw new BblocksError(error("unknown-block", `no block's path holds "${text}"`, { hint }));
}
