import { type Diagnostic, diagnosticsOf, error, isError, usageError, warning } from "../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../diagnostics/place.js";
import { SchemaChecker } from "../instance/schema-checker.js";
import { stringifyJson } from "../json/stringify.js";
import { ShaclChecker } from "../model/shacl/shacl-checker.js";
import { isAbsoluteIri, resolveIri } from "../rdf/jsonld/iri.js";
import { type DocumentGraph, datasetOf, type Meaning, turtleOf } from "../rdf/transform/graph-of.js";
import { writeJsonLd } from "../rdf/write-jsonld.js";
import { writeNQuads } from "../rdf/write-turtle.js";
import type { Block } from "../register/block.js";
import { examplesOf } from "../register/examples/index.js";
import type { Register } from "../register/register.js";
import { LOCAL_BASE } from "../register/shapes.js";
import { loadPackage } from "../source/load-package.js";
import { Profiles } from "./profiles.js";

export interface RecordUpliftOptions {
  /** Any block's name. Without it, each record's profile is found from the conformance URIs that it declares. */
  profile?: string;
  /** Where those do not tell, go by the record's term code. */
  termcodeFallback?: boolean;
  /** Turtle by default. */
  format?: "turtle" | "jsonld" | "nquads";
  /** What a relative `@id` is relative to, where no context has a `@base`. */
  baseUri?: string;
  /** Fetch a `@context` that a record names. Otherwise it is read from the map or the cache only. */
  fetchContexts?: boolean;
}

/** Turns records into the pieces of one RDF file. What it keeps does not grow with their number. */
export class RecordUplifter {
  private readonly found: Diagnostic[] = [];
  private readonly checker: ShaclChecker;
  /** Undefined for a profile that is broken. */
  private readonly meanings = new Map<Block, Meaning | undefined>();
  private choose!: (document: ParsedDocument) => Block | Diagnostic;
  private count = 0;
  /** One JSON-LD document stands alone, and several make a list. Which it is shows only with the second. */
  private held = "";

  private constructor(
    private readonly register: Register,
    private readonly options: RecordUpliftOptions,
  ) {
    this.checker = new ShaclChecker(register, options.fetchContexts === true);
  }

  static async open(register: Register, options: RecordUpliftOptions): Promise<RecordUplifter> {
    const { profile, baseUri, termcodeFallback = false } = options;
    if (baseUri !== undefined && (!isAbsoluteIri(baseUri) || /\s/.test(baseUri)))
      throw usageError(`--base-uri should be an absolute IRI, not "${baseUri}"`);
    const uplifter = new RecordUplifter(register, options);
    if (profile === undefined) {
      const profiles = await Profiles.of(
        register,
        new SchemaChecker(loadPackage, {}),
        termcodeFallback,
        uplifter.found,
      );
      uplifter.choose = (document) => profiles.match(document);
    } else {
      const block = register.find(profile);
      await register.linkAll([block]);
      uplifter.choose = () => block;
    }
    return uplifter;
  }

  /** About the register: an error for each fault of a profile that some record needed. */
  get diagnostics(): Diagnostic[] {
    return [...this.register.warnings, ...this.found];
  }

  private async meaningOf(block: Block): Promise<Meaning | undefined> {
    if (!this.meanings.has(block)) {
      const meaning = await this.checker.meaningOf(block);
      const faults = [...(await this.register.link(block)).diagnostics.filter(isError), ...meaning.diagnostics];
      this.found.push(...faults);
      this.meanings.set(block, faults.some(isError) ? undefined : meaning);
    }
    return this.meanings.get(block);
  }

  private print(graph: DocumentGraph, base: string, notes: Diagnostic[]): string {
    const { format = "turtle" } = this.options;
    const labelStart = `r${++this.count}b`;
    if (format === "nquads") return writeNQuads(datasetOf(graph), (iri) => resolveIri(iri, base), labelStart);
    if (format === "turtle") return (this.count > 1 ? "\n" : "") + turtleOf(graph, notes, labelStart);
    const earlier = this.count === 1 ? "" : `${this.count === 2 ? "[\n" : ""}${this.held.trimEnd()},\n`;
    this.held = stringifyJson(writeJsonLd(datasetOf(graph), graph.prefixes, labelStart));
    return earlier;
  }

  /** The next piece. Undefined where the record cannot be turned into RDF; `notes` then says why. */
  async uplift(document: ParsedDocument, notes: Diagnostic[]): Promise<string | undefined> {
    const top = (): Partial<Diagnostic> => ({ ...document.place(""), pointer: "" });
    try {
      const block = this.choose(document);
      if ("code" in block) return void notes.push(block);
      const meaning = await this.meaningOf(block);
      if (!meaning)
        return void notes.push(error("not-checked", `its profile ${block.name} cannot be read or resolved`, top()));
      const { baseUri: base = LOCAL_BASE } = this.options;
      const { prefixes } = examplesOf(this.register, block);
      const graph = await this.checker.graphOf({ document, prefixes, base, isRecord: true }, meaning, notes);
      if (graph.quads.length === 0) notes.push(warning("no-context", "this record gives no triples", top()));
      return this.print(graph, base, notes);
    } catch (thrown) {
      const hint = "read it from a folder with --map URL=DIR, or allow --fetch-contexts";
      const isUnfetched = ({ code }: Diagnostic): boolean => code === "fetch-failed" && !this.options.fetchContexts;
      return void notes.push(
        ...diagnosticsOf(thrown).map((fault) => (isUnfetched(fault) ? { ...fault, hint } : fault)),
      );
    }
  }

  /** The last piece. */
  end(): string {
    return this.options.format === "jsonld" && this.count > 1 ? `${this.held}]\n` : this.held;
  }
}
