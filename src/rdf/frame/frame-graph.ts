import type { Quad } from "@rdfjs/types";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { entriesOf, isObject, type Json, type JsonObject, objectFrom } from "../../json/value.js";
import { ActiveContext, ContextFault } from "../jsonld/active-context.js";
import { describeFlaw } from "../jsonld/context-flaws.js";
import { addressesIn, type ContextSource, flawsOf, usableContext } from "../jsonld/contexts.js";
import { applyFrame } from "./apply-frame.js";
import { Compactor } from "./compact.js";
import { datasetFrom } from "./nodes.js";
import { FrameReader } from "./read-frame.js";

/**
 * A dataset as the JSON-LD that a frame asks for. Throws a `ContextFault` for a bad frame, or a `BblocksError`.
 * @param base what the relative ids of the frame and of the result are relative to
 */
export async function frameGraph(
  quads: Quad[],
  document: ParsedDocument,
  loader: ContextSource,
  notes: Diagnostic[],
  base?: string,
): Promise<JsonObject> {
  if (!isObject(document.value)) throw new ContextFault("a frame should be a map");
  const { "@context": written, ...frame } = document.value;
  const local = usableContext(written ?? {}, document, "/@context", notes);
  const loaded = new Map<string, Json[]>();
  const addresses = new Set(addressesIn(local));
  for (const url of addresses) {
    loaded.set(url, await loader.load(url, undefined, notes));
    for (const further of addressesIn(loaded.get(url) as Json[])) addresses.add(further);
  }
  const remote = (url: string): Json[] => {
    if (!loaded.has(url)) throw new ContextFault(`only the frame's own "@context" may name a file, such as ${url}`);
    return loaded.get(url) as Json[];
  };
  const context = new ActiveContext(base).derive(local, local, "embedded", remote);
  for (const flaw of flawsOf(context))
    notes.push(describeFlaw(flaw, flaw.home ? undefined : document.place("/@context")));
  const compactor = new Compactor(remote);
  const top = new FrameReader(remote).readTop(frame, context);
  const tops = applyFrame(datasetFrom(quads), top.frame, top.mergesGraphs);
  const trees = tops.map((node) => compactor.node(node, context));
  const body = trees.length > 1 ? { [compactor.namesOf(context).keyword("@graph")]: trees } : (trees[0] ?? {});
  return objectFrom([...(written === undefined ? [] : [["@context", written] as const]), ...entriesOf(body)]);
}
