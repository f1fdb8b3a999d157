import { cached } from "../../cache.js";
import type { Place } from "../../diagnostics/place.js";
import { isFile } from "../../source/read-file.js";
import { isUrl } from "../../source/store.js";
import type { Block } from "../block.js";
import type { Register } from "../register.js";
import { Collector } from "./collector.js";
import type { BlockExamples, Example } from "./example.js";

export { type ExampleContent, readExample } from "./content.js";

export type { BlockExamples, Example };

const known = new WeakMap<Block, BlockExamples>();

/** Lists a block's examples and test resources. Never throws for a fault in the input. */
export function examplesOf(register: Register, block: Block): BlockExamples {
  return cached(known, block, () => new Collector(register, block).found);
}

/** Where an example is: its file, or its snippet in `examples.yaml`. */
export function placeOfExample(register: Register, { source, listed }: Example): Place {
  if (source && !isUrl(source.location) && (!listed || isFile(source.location))) {
    return { file: register.store.nameOf(source.location) };
  }
  return listed ? listed.document.place(listed.pointer) : { file: source?.location ?? "" };
}

/** An example's file, and what tells it from the other snippets of that file. */
export function labelOf({ file, source, position, jsonPath, schemaRef, repeat }: Example): string {
  const listing = position ? `(example ${position.example}, snippet ${position.snippet})` : "(as a test)";
  return [file, source && jsonPath, source && schemaRef && `(${schemaRef})`, (!source || repeat) && listing]
    .filter(Boolean)
    .join(" ");
}
