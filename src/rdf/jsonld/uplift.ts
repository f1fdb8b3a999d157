import type { Quad, Term } from "@rdfjs/types";
import jsonld from "jsonld";
import { DataFactory } from "n3";
import { BblocksError, type Diagnostic } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { isInteger } from "../../json/exact-number.js";
import { copyJson, isObject, type Json, type JsonObject, member } from "../../json/value.js";
import { XSD } from "../graph.js";
import { type ContextSource, usableContext } from "./contexts.js";
import { objectsOf, pointersOfNodes, withMarks } from "./trace.js";
import { droppedBy, type Event, faultOf } from "./uplift-faults.js";

export interface UpliftOptions {
  /** What applies before the document's own `@context`. */
  contexts: Json[];
  base: string;
  loader: ContextSource;
  /** Whether a context may lie in the document's folder, though that is outside the register. */
  isRecord?: boolean;
}

export interface Uplifted {
  quads: Quad[];
  /** Every context that was applied, remote ones included. */
  contexts: Json[];
  /** The JSON pointer of the object behind each node, by `keyOf`. It costs a second expansion. */
  trace(): Promise<Map<string, string>>;
}

/** @types/jsonld describes a version without events. */
const processor = jsonld as unknown as {
  expand(input: Json, options: object): Promise<Json>;
  toRDF(input: Json, options: object): Promise<Quad[]>;
};

/** jsonld renames blank nodes, so each passes through it as an IRI. */
const BLANK = "urn:bblocks:blank:";

function termOf({
  termType,
  value,
  datatype,
  language,
}: {
  termType: string;
  value: string;
  datatype?: Term;
  language?: string;
}): Term {
  if (termType === "Literal")
    return DataFactory.literal(value, language || DataFactory.namedNode(datatype?.value ?? `${XSD}string`));
  if (termType === "BlankNode") return DataFactory.blankNode(`cell${value.replace("_:", "")}`);
  return value.startsWith(BLANK) ? DataFactory.blankNode(value.slice(BLANK.length)) : DataFactory.namedNode(value);
}

function nameBlankNodes(expanded: Json, digits: Map<number, string>): void {
  const labels = new Map<Json, string>();
  let count = 0;
  for (const object of objectsOf(expanded)) {
    const { "@id": id, "@value": value } = object;
    if (typeof value === "number" && digits.has(value) && object["@type"] !== "@json") {
      Object.assign(object, { "@value": digits.get(value), "@type": object["@type"] ?? `${XSD}integer` });
    }
    if ("@value" in object || "@list" in object || (typeof id === "string" && !id.startsWith("_:"))) continue;
    object["@id"] = (id && labels.get(id)) || `${BLANK}n${count++}`;
    if (id) labels.set(id, object["@id"] as string);
  }
}

/** JSON-LD to RDF. Adds what is dropped to `diagnostics`; throws a `BblocksError` for a document that is no JSON-LD. */
export async function uplift(
  document: ParsedDocument,
  options: UpliftOptions,
  diagnostics: Diagnostic[],
): Promise<Uplifted> {
  const digits = new Map<number, string>();
  const plain = copyJson(document.value, (exact) => {
    if (isInteger(exact) && /^-?\d{1,21}$/.test(exact.text)) digits.set(Number(exact), exact.text);
    return Number(exact);
  });
  const own = member(plain, "@context");
  const context = [
    ...options.contexts,
    ...(own === undefined ? [] : usableContext(own, document, "/@context", diagnostics)),
  ];
  const inContext = (value: Json): JsonObject => ({
    ...(isObject(value) ? value : { "@graph": [value].flat() }),
    "@context": context,
  });
  const remote: Json[] = [];
  let failed: [string, BblocksError] | undefined;
  const documentLoader = async (url: string): Promise<unknown> => {
    try {
      const loaded = await options.loader.load(url, options.isRecord ? document.path : undefined, diagnostics);
      remote.push(...loaded);
      return { documentUrl: url, document: { "@context": structuredClone(loaded.length === 1 ? loaded[0] : loaded) } };
    } catch (thrown) {
      if (thrown instanceof BblocksError) failed = [url, thrown];
      throw thrown;
    }
  };
  const expand = (value: Json, more = {}): Promise<Json> =>
    processor.expand(inContext(value), { base: options.base, documentLoader, ...more });

  const events: Event[] = [];
  const eventHandler = ({ event }: { event: Event }): void => void events.push(event);
  try {
    const expanded = await expand(plain, { eventHandler });
    nameBlankNodes(expanded, digits);
    const triples = await processor.toRDF(expanded, { skipExpansion: true, eventHandler });
    diagnostics.push(...droppedBy(events, document));
    const quads = triples
      .filter(({ object }) => object)
      .map(({ subject, predicate, object }) =>
        DataFactory.quad(termOf(subject) as never, termOf(predicate) as never, termOf(object) as never),
      );
    const trace = async (): Promise<Map<string, string>> => {
      // The marks can clash with a rare construct, such as @nest; the results then stand at the document's start.
      const marked = await expand(withMarks(plain)).catch(() => []);
      return pointersOfNodes(expanded, marked, (id) => (id.startsWith(BLANK) ? `_:${id.slice(BLANK.length)}` : id));
    };
    return { quads, contexts: [...remote, ...context], trace };
  } catch (thrown) {
    throw faultOf(thrown, document, failed);
  }
}
