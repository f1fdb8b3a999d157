import { cached, once } from "../../cache.js";
import { stringifyJson } from "../../json/stringify.js";
import type { Json } from "../../json/value.js";
import type { ShaclChecker } from "../../model/shacl/shacl-checker.js";
import type { JsonInput } from "../../rdf/transform/graph-of.js";
import type { Reasoner } from "../../reason/reasoner.js";
import { examplesOf } from "../../register/examples/index.js";
import type { Register } from "../../register/register.js";
import { LOCAL_BASE } from "../../register/shapes.js";
import type { SchemaNode } from "../../schema/node.js";
import { parseDocument } from "../../source/parse.js";
import type { Evidence } from "./causes.js";
import type { OldExample } from "./old-examples.js";
import type { AspectDiff, DiffChange, FailingExample } from "./result.js";
import type { BlockOn } from "./side.js";

/** What a block's shapes, or its contexts, turned out to do. */
export interface AspectFindings {
  aspect: AspectDiff;
  changes: DiffChange[];
  failingExamples?: FailingExample[];
}

const checkers = new WeakMap<Register, Promise<ShaclChecker>>();

/** The two versions of one block, each with a schema that could be linked. */
export class BlockPair {
  /** Whether the meaning has changed, so that the same shapes may judge a record otherwise. */
  hasOtherTriples = false;

  constructor(
    readonly blocks: [BlockOn, BlockOn],
    readonly roots: [SchemaNode, SchemaNode],
    readonly reasoner: Reasoner,
    readonly examples: () => Promise<OldExample[]>,
    readonly evidence: Evidence,
  ) {}

  /** The old examples of the whole schema that it accepts. */
  readonly records = once(
    async (): Promise<Json[]> =>
      (await this.examples()).flatMap(({ example, document }) =>
        document && example.schemaRef === undefined && this.reasoner.accepts(this.roots[0], document.value)
          ? [document.value]
          : [],
      ),
  );

  /** Loads the RDF stack. A made-up record may have a made-up address as its context, so none is fetched. */
  checker(side: 0 | 1): Promise<ShaclChecker> {
    return cached(checkers, this.blocks[side][0].register, async (register) => {
      const { ShaclChecker } = await import("../../model/shacl/shacl-checker.js");
      return new ShaclChecker(register, false);
    });
  }

  /** The side that speaks for one in what a published register does not tell: its prefixes and uplift steps. */
  local(side: 0 | 1): 0 | 1 {
    return this.blocks[side][0].published ? (side ? 0 : 1) : side;
  }

  /** Those of `examples.yaml`, which apply to every record of the block. */
  prefixes(side: 0 | 1): Record<string, string> {
    const [{ register }, block] = this.blocks[this.local(side)];
    return examplesOf(register, block).prefixes;
  }

  /** A record as `validate --shacl` reads it. */
  inputOf(record: Json, side: 0 | 1): JsonInput {
    const document = parseDocument({ url: "urn:bblocks:witness.json", file: "witness", text: stringifyJson(record) });
    return { document, prefixes: this.prefixes(side), base: `${LOCAL_BASE}record` };
  }
}
