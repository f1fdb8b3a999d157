import { memoized } from "../../../cache.js";
// Whether a block's shapes still accept what they accepted.
import { type Diagnostic, diagnosticsOf } from "../../../diagnostics/diagnostic.js";
import { jsonEqual } from "../../../json/value.js";
import { type ShapeFile, shapesOf } from "../../../register/shapes.js";
import { SHAPES } from "../../../register/wanted.js";
import type { AspectFindings, BlockPair } from "../block-pair.js";
import type { BlockOn } from "../side.js";
import type { SourceFaults } from "../source-faults.js";
import type { ShapesComparer } from "./shapes-comparer.js";

/** Where it cannot be read, its name stands for it. */
function textOf([{ register }]: BlockOn, { location }: ShapeFile): Promise<string> {
  return register.store.loadText(location, { wanted: SHAPES }).then(
    ({ text }) => text,
    (thrown) => `unread ${(diagnosticsOf(thrown)[0] as Diagnostic).code} ${location.split(/[/\\]/).at(-1)}`,
  );
}

async function textsOf(on: BlockOn): Promise<string[][]> {
  const { shapes, closures } = await shapesOf(on[0].register, on[1]);
  return Promise.all(
    [shapes, closures].map(async (files) => (await Promise.all(files.map((it) => textOf(on, it)))).sort()),
  );
}

/** One for each run, so that a file that many blocks share is read as data once. */
const comparerOf = memoized(
  async (_run: object): Promise<ShapesComparer> => new (await import("./shapes-comparer.js")).ShapesComparer(),
);

/** Loads the RDF stack only where a file has changed, or the records give other triples. */
export async function diffShapes(pair: BlockPair, faults: SourceFaults): Promise<AspectFindings> {
  const [old, now] = [await textsOf(pair.blocks[0]), await textsOf(pair.blocks[1])];
  if (jsonEqual(old, now) && !(pair.hasOtherTriples && now[0]?.length))
    return { aspect: { verdict: "same" }, changes: [] };
  return (await comparerOf(pair.evidence)).diff(pair, faults, jsonEqual(old, now));
}
