// Framing: a graph in, and each of its records out as the JSON that its profile's schema describes.
// Nothing in this folder imports Node, so the browser's form runs it too.
import { type Diagnostic, diagnosticsOf, error, info, warning } from "../../diagnostics/diagnostic.js";
import { count } from "../../diagnostics/format.js";
import type { ParsedDocument, TextDocument } from "../../diagnostics/place.js";
import type { Json } from "../../json/value.js";
import { keyOf, TYPE } from "../../rdf/graph.js";
import { type KeyPath, sketchOf } from "./declarations.js";
import { dropSharedDuplicates } from "./duplicates.js";
import { Extent, type Root } from "./extent.js";
import { type Found, findRecords, type Likeness, type Signs } from "./find-records.js";
import { NodeGraph, Resource, type SourceGraph } from "./graph.js";
import { inNamespace } from "./namespaces.js";
import { isPlainJson, staysAsItIs, withTerms } from "./own-spelling.js";
import { type GraphReading, graphOfJson, graphOfText } from "./read-graph.js";
import { NO_BASE, NO_BASE_SCHEME } from "./relative-iris.js";
import type { GraphInput } from "./syntax.js";
import type { Target } from "./target.js";
import { prefixOf } from "./vocabulary.js";
import { casesFor, layoutFor } from "./write-object.js";
import { aboutNodes, namesOf, type WrittenRecord, writeRecord } from "./write-record.js";

export interface Framing extends Omit<GraphReading, "base"> {
  /** What a relative IRI is relative to. Without it, such an IRI stays relative. */
  baseUri?: string;
  /** The one profile of all records; or how to find each one's from a document that has the values along `paths`. */
  target: Target | ((document: ParsedDocument) => Promise<Target | Diagnostic>);
  /** The first leads to the conformance URIs. */
  paths?: KeyPath[];
  /** The namespace of schema.org that the profiles use. */
  schemaOrg?: string;
  /** Whether a graph in schema.org's other namespace is converted. */
  fix?: boolean;
}

export interface FramedRecord {
  /** The record. Its places are those of the file that it was framed from. Missing where `diagnostics` has an error. */
  document?: ParsedDocument;
  /** Where it starts, in a graph that holds several. */
  line?: number;
  diagnostics: Diagnostic[];
}

function likenessOf({ properties }: Resource, { expected, vocabulary: { scope } }: Target): Likeness {
  const layouts = casesFor(properties, expected, scope).map((it) => layoutFor(properties, it, scope));
  const score = Math.max(...layouts.map((it) => it.score(properties)));
  const isTyped = properties.has(TYPE);
  const isMarked = layouts.some((it) =>
    it.demandsClass && isTyped ? it.fitsClasses(properties) : it.hasRequired && it.mayFit(properties),
  );
  return {
    score,
    isMarked: isMarked && score > 0,
    isOfOtherClass: isTyped && !layouts.some((it) => it.fitsClasses(properties)),
  };
}

/** The records of one graph, which are written in turn. */
class GraphFramer {
  private graph: NodeGraph;
  private found: Found;
  private readonly written = new Set<Resource>();
  private readonly roots: Set<Resource>;
  /** The nodes that declare a profile, and lie inside a record. */
  private readonly inner: Set<Resource>;
  /** The schemes of IRIs such as `urn:isbn:1`. A prefix of that name would change them. */
  private readonly schemes = new Set<string>();

  constructor(
    private readonly source: SourceGraph,
    private readonly origin: TextDocument,
    private readonly framing: Framing,
  ) {
    const { target, paths: [path] = [] } = framing;
    const signs: Signs =
      typeof target === "function"
        ? { declares: (node) => path !== undefined && path.edges(node).length > 0 }
        : { declares: (node) => path?.isDemanded(node) === true, likeness: (node) => likenessOf(node, target) };
    this.graph = new NodeGraph(source);
    this.found = findRecords(this.graph, signs);
    const homes = new Set(this.found.roots.map(({ node }) => this.graphNameOf(node)));
    if (homes.size > 1) {
      // A harvest with a named graph for each record: two of them may say different things of one node.
      this.graph = new NodeGraph(source, true);
      this.found = findRecords(this.graph, signs);
    }
    const { roots, strays } = this.found;
    const tops = [...roots.flatMap((it) => [it.node, ...it.strays]), ...strays];
    const wrapping = typeof target === "function" ? undefined : target.wrapping;
    if (wrapping === "always" || (wrapping && tops.length > 1))
      this.found = {
        roots: [{ node: Resource.holding(tops), backlinks: roots.flatMap((it) => it.backlinks), strays: [] }],
        strays: [],
      };
    this.roots = new Set(this.found.roots.map(({ node }) => node));
    const isWrapped = this.found.roots[0]?.node.properties.has("@graph");
    this.inner = new Set(isWrapped ? [] : this.graph.nodes.filter((it) => !this.roots.has(it) && signs.declares(it)));
    for (const iris of [this.graph.iris, this.graph.predicates, this.graph.datatypes])
      for (const iri of iris)
        if (iri.startsWith(NO_BASE_SCHEME) || !iri.startsWith("//", iri.indexOf(":") + 1))
          this.schemes.add(prefixOf(iri));
  }

  private graphNameOf({ statement }: Resource): string | undefined {
    const graph = this.source.statements[statement]?.graph;
    return graph && keyOf(graph);
  }

  private write(root: Root, target: Target): WrittenRecord {
    const { scope, reversed } = target.vocabulary;
    const clashing = [...this.schemes].filter((name) => scope.context.term(name)?.isPrefix);
    if (this.schemes.has(prefixOf(NO_BASE)) && scope.context.base !== NO_BASE) clashing.push("@base");
    const vocabulary = target.vocabulary.with(new Map(clashing.map((name) => [name, undefined])));
    const job = {
      source: this.source,
      target,
      root,
      extent: new Extent(root, { roots: this.roots, written: this.written }, reversed),
    };
    return writeRecord(job, vocabulary, this.framing.baseUri);
  }

  private documentOf({ value, place }: WrittenRecord): ParsedDocument {
    const { url, file, path } = this.origin;
    return { url, file, path, text: "", value, span: () => undefined, place };
  }

  private async frame(root: Root): Promise<FramedRecord & { target?: Target }> {
    const { target: choose, paths = [] } = this.framing;
    let target =
      typeof choose === "function" ? await choose(sketchOf(root.node, paths, this.source, this.origin)) : choose;
    if ("code" in target) return { diagnostics: [target] };
    let record = this.write(root, target);
    // A profile may demand a URI only under a condition, which the sketch could not show.
    const again = typeof choose === "function" ? await choose(this.documentOf(record)) : target;
    if (again !== target && !("code" in again)) [target, record] = [again, this.write(root, again)];
    if (this.setFree(record.apart)) record = this.write(root, target);
    if (this.roots.size > 1) for (const node of record.embedded) if (node instanceof Resource) this.written.add(node);
    return {
      document: this.documentOf(record),
      diagnostics: [...record.diagnostics, ...this.aboutInner(record)],
      target,
    };
  }

  /** A node that declares a profile, and that a record can only refer to, is not inside it. Gives whether there is one. */
  private setFree(apart: readonly Resource[]): boolean {
    const free = apart.filter((node) => node.iri !== undefined && this.inner.delete(node));
    for (const node of free) {
      this.roots.add(node);
      this.found.roots.push({ node, backlinks: [], strays: [] });
    }
    return free.length > 0;
  }

  private aboutInner({ embedded }: WrittenRecord): Diagnostic[] {
    if (this.inner.size === 0) return [];
    const nodes = [...embedded].filter((it): it is Resource => it instanceof Resource && this.inner.has(it));
    if (!nodes[0]) return [];
    const message = `what lies inside this record is checked as its part, and not against a profile of its own: ${namesOf(nodes)}`;
    return [info("not-checked", message, this.source.placeOfSubject(nodes[0].statement))];
  }

  async *records(): AsyncGenerator<FramedRecord & { target?: Target }> {
    const { source, found } = this;
    const named = source.statements.findIndex(({ graph }) => graph?.termType === "NamedNode");
    const notes = aboutNodes(found.strays, source, "belongs to no one record, so it is left out");
    if (named >= 0) {
      const message = "a record has no named graphs: their triples are kept, and their names are left out";
      notes.push(warning("frame-unplaced", message, source.placeOfSubject(named)));
    }
    const [merged, ...more] = this.roots.size > 1 ? dropSharedDuplicates(this.roots) : [];
    if (merged) {
      const message = `equal values without @id stand several times under ${count(more.length + 1, "shared node")}; each record gets one of them`;
      notes.push(info("frame-changed", message, source.placeOfSubject(merged.statement)));
    }
    for (const root of found.roots) {
      const framed = await this.frame(root).catch((thrown) => ({ diagnostics: diagnosticsOf(thrown) }));
      const line = found.roots.length > 1 ? source.placeOfSubject(root.node.statement).line : undefined;
      yield { ...framed, line, diagnostics: [...notes.splice(0), ...framed.diagnostics] };
    }
  }
}

async function targetOf(document: ParsedDocument, { target }: Framing): Promise<Target | undefined> {
  const chosen = typeof target === "function" ? await target(document) : target;
  return "code" in chosen ? undefined : chosen;
}

/** A document says all by itself, unless it has keys that only its profile's context defines. */
async function graphOfDocument(
  document: ParsedDocument,
  framing: Framing,
  reading: GraphReading,
  notes: Diagnostic[],
): Promise<{ source: SourceGraph; standsAlone: boolean }> {
  const [own, beside]: [Diagnostic[], Diagnostic[]] = [[], []];
  const source = await graphOfJson(document, reading, own);
  const target = own.some(({ code }) => code === "jsonld-dropped") ? await targetOf(document, framing) : undefined;
  const fuller = target && (await graphOfJson(document, reading, beside, target.contexts));
  const predicates = new Set(fuller?.statements.map(({ quad }) => quad.predicate.value));
  const isBetter =
    fuller &&
    fuller.statements.length > source.statements.length &&
    source.statements.every(({ quad }) => predicates.has(quad.predicate.value));
  notes.push(...(isBetter ? beside : own));
  return { source: isBetter ? fuller : source, standsAlone: !isBetter };
}

/** The records of one file or JSON document; at least one. Never throws for a fault in the input. */
export async function* frameRecords(input: GraphInput, framing: Framing): AsyncGenerator<FramedRecord> {
  const notes: Diagnostic[] = [];
  const reading = { ...framing, base: framing.baseUri ?? NO_BASE };
  const written = "document" in input ? input.document : undefined;
  const origin = "document" in input ? input.document : input.source;
  try {
    if (written && isPlainJson(written.value)) {
      const target = await targetOf(written, framing);
      const value: Json = target ? withTerms(written.value, target) : written.value;
      return yield { document: { ...written, value }, diagnostics: [] };
    }
    const { source: read, standsAlone } =
      "document" in input
        ? await graphOfDocument(input.document, framing, reading, notes)
        : { source: await graphOfText(input.source, input.syntax, reading, notes), standsAlone: false };
    for (const diagnostics of read.unread ?? []) yield { line: diagnostics[0]?.line, diagnostics };
    if (read.statements.length === 0 && read.unread?.length) return;
    if (read.statements.length === 0)
      return yield {
        diagnostics: [
          ...notes,
          error(
            "no-records",
            "nothing was checked: the graph has no triples",
            written?.place("") ?? { file: origin.file },
          ),
        ],
      };
    const source = framing.schemaOrg ? inNamespace(read, framing.schemaOrg, framing.fix === true, notes) : read;
    const mayStay = standsAlone && source === read && source.top && framing.baseUri === undefined;
    for await (const { document, line, diagnostics, target } of new GraphFramer(source, origin, framing).records()) {
      const stays =
        mayStay &&
        written &&
        document &&
        target &&
        line === undefined &&
        staysAsItIs(written.value, document.value, target);
      yield stays
        ? { document: written, diagnostics: notes }
        : { document, line, diagnostics: [...notes.splice(0), ...diagnostics] };
    }
  } catch (thrown) {
    yield { diagnostics: [...notes, ...diagnosticsOf(thrown)] };
  }
}
