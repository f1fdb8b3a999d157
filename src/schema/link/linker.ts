import { cached } from "../../cache.js";
import { type Diagnostic, diagnosticsOf, distinct, error, isError } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { joinPointer } from "../../json/pointer.js";
import { member } from "../../json/value.js";
import type { Origin, SchemaNode } from "../node.js";
import { isOfficialMetaSchema } from "./dialect.js";
import { Graph } from "./graph.js";
import type { SchemaLoader } from "./loader.js";
import { faultAsSchema } from "./no-schema.js";
import { placeOfRef, Reach } from "./reach.js";
import { SchemaFile } from "./schema-file.js";
import type { Reading, RefSite } from "./subschema.js";
import { splitFragment } from "./uri.js";

export interface Reference {
  /** Where the `$ref` keyword stands, or the `x-bblocks-ref` that replaces it. */
  from: Origin;
  /** As written, or well-formed where it was written as a plain path or leads into a composed schema. */
  text: string;
  /** Missing for an official meta-schema, and for a reference that failed. */
  to?: Origin;
  /** What a relative `text` that means a file on disk is relative to. */
  base: string;
}

export interface LinkedSchema {
  document: ParsedDocument;
  root: SchemaNode;
  /** The root's own `$defs` or `definitions`, used or not. */
  definitions: ReadonlyMap<string, SchemaNode>;
  /** The entry, then every file that it reaches. */
  documents: ParsedDocument[];
  /** Every reference in the entry, and those of other files that it reaches. */
  references: Reference[];
  /** The pointers of the entry's subschemas in which OpenAPI 3.0's keywords count. */
  readAsOpenApi: string[];
}

export interface ReadOptions {
  /** Honour OpenAPI 3.0's `nullable` and boolean bounds in files that declare no dialect. */
  nullable?: boolean;
}

export interface LinkResult {
  /** Missing when there is no graph that is safe to walk. A reference that failed is left in it as text. */
  schema?: LinkedSchema;
  /** What could be followed, also when there is no graph. */
  references: Reference[];
  diagnostics: Diagnostic[];
}

/** What is remembered of a node may hold outdated ones, so a long watch starts afresh now and then. */
const RUNS_CARRIED_OVER = 25;

/** Reads entries into the reference graph; a file that several of them reach is read once. */
export class Linker {
  private readonly files: WeakMap<ParsedDocument, Map<string, SchemaFile>>;
  private shared: Graph;
  private readonly run: number;
  /** The same object for all the runs that share nodes, as a key for what is remembered of those. */
  readonly cacheKey: object;

  /** @param before that of an earlier run over the same documents, whose unchanged parts serve again */
  constructor(
    private readonly loader: SchemaLoader,
    before?: Linker,
  ) {
    this.files = before?.files ?? new WeakMap();
    this.run = before ? before.run + 1 : 0;
    const carried = this.run % RUNS_CARRIED_OVER === 0 ? undefined : before;
    this.shared = new Graph(carried?.shared);
    this.cacheKey = carried?.cacheKey ?? {};
  }

  /** Never throws for a fault in the input. */
  async link(entry: string | ParsedDocument, { nullable = false }: ReadOptions = {}): Promise<LinkResult> {
    const reach = new Reach(this.loader, (document, inherited) =>
      this.fileOf(document, { draft: inherited.draft, nullable: nullable || inherited.nullable }),
    );
    try {
      const file = this.fileOf(typeof entry === "string" ? await this.loader.load(entry) : entry, {
        draft: 2020,
        nullable,
      });
      // A made-up document or a value is a schema by its caller's word.
      const fault = typeof entry === "string" && faultAsSchema(file.document, "whole");
      if (fault) reach.faults.push(fault);
      await reach.follow(file);
      return this.assemble(file, reach);
    } catch (thrown) {
      // A limit may have stopped it half-way.
      if (reach.files.size > 0) this.shared = new Graph();
      return { references: [], diagnostics: distinct([...reach.faults, ...diagnosticsOf(thrown)]) };
    }
  }

  private assemble(file: SchemaFile, reach: Reach): LinkResult {
    let graph = this.shared;
    if (!graph.adopt(reach.targets)) {
      graph = new Graph();
      graph.adopt(reach.targets);
    }
    const { root, document } = file;
    const [rootNode, ...defined] = graph.nodesOf(root, [root, ...root.definitions.values()]);
    const references: Reference[] = [];
    const faults = [...reach.faults];
    for (const [site, target] of reach.targets) {
      const { resource, pointer } = site.holder;
      const to =
        typeof target === "string" ? undefined : { document: target.resource.document, pointer: target.pointer };
      const from = { document: resource.document, pointer: joinPointer(pointer, site.written) };
      references.push({ from, text: reach.respelt.get(site) ?? site.text, to, base: resource.besideUri });
      const fault = typeof target === "string" ? extendedMetaSchema(site, target, reach) : graph.loops.get(site);
      if (fault) faults.push(fault);
    }
    const diagnostics = distinct(faults);
    if (diagnostics.some((fault) => isError(fault) && !isUnresolved(fault))) return { references, diagnostics };
    const definitions = new Map([...root.definitions.keys()].map((key, index) => [key, defined[index] as SchemaNode]));
    const documents = [...new Set([...reach.files].map((reached) => reached.document))];
    const readAsOpenApi = file.subschemas.filter(({ resource }) => resource.nullable).map(({ pointer }) => pointer);
    return {
      schema: { document, root: rootNode as SchemaNode, definitions, documents, references, readAsOpenApi },
      references,
      diagnostics,
    };
  }

  /** A file without `$schema` is read in the draft of the file that refers to it, as validators do. */
  private fileOf(document: ParsedDocument, inherited: Reading): SchemaFile {
    const key = member(document.value, "$schema") === undefined ? `${inherited.draft} ${inherited.nullable}` : "";
    const byReading = cached(this.files, document, () => new Map());
    return cached(byReading, key, () => new SchemaFile(document, key ? inherited : { draft: 2020, nullable: false }));
  }
}

/** The meta-schemas stay behind their URL, where an anchor that has been inlined away could not reach them. */
function extendedMetaSchema(site: RefSite, target: string, { files }: Reach): Diagnostic | undefined {
  if (!isOfficialMetaSchema(splitFragment(target)[0]) || target.includes("draft-0")) return undefined;
  const anchor = target.includes("2019-09") ? "" : "meta";
  const resources = [...files].flatMap((file) => [...file.resources.values()]);
  if (!resources.some(({ dynamicAnchors }) => dynamicAnchors.has(anchor))) return undefined;
  const message =
    "extending an official meta-schema through its dynamic anchor makes a custom vocabulary, which is not supported";
  return error("unsupported-dialect", message, placeOfRef(site));
}

function isUnresolved({ code }: Diagnostic): boolean {
  return code === "ref-unresolved" || code === "fetch-failed";
}

/** What `--allow-unresolved` makes of a list of faults. */
export function tolerateUnresolved(diagnostics: Diagnostic[]): Diagnostic[] {
  return diagnostics.map((fault) => (isUnresolved(fault) ? { ...fault, severity: "warning" } : fault));
}
