import { dirname, resolve } from "node:path";
import { cached } from "../cache.js";
import { BblocksError, type Diagnostic, diagnosticsOf, error } from "../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../diagnostics/place.js";
import { type Json, member } from "../json/value.js";
import { addressesIn, type ContextSource, usableContext } from "../rdf/jsonld/contexts.js";
import { isSchemaOrgContext, SCHEMA_ORG_TERMS } from "../rdf/jsonld/schema-org.js";
import { isOpenIn } from "../source/open-paths.js";
import type { Register } from "./register.js";
import { CONTEXT } from "./wanted.js";

/** The site leads to its context through a Link header, which a mapped folder or an older cache does not have. */
const SCHEMA_ORG_CONTEXT = "https://schema.org/docs/jsonldcontext.json";

/** Reads contexts through a register's store, and keeps documents from naming files outside it. */
export class ContextLoader implements ContextSource {
  /** Named by the register's own files, and so fetched like its schemas. */
  private readonly trusted = new Set<string>();
  private readonly loaded = new Map<string, Json[]>();

  /** @param fetches whether an address that only a document names may be fetched */
  constructor(
    protected readonly register: Register,
    private readonly fetches: boolean,
  ) {}

  trust(context: Json): void {
    for (const url of addressesIn(context)) this.trusted.add(url);
  }

  async load(url: string, beside: string | undefined, diagnostics: Diagnostic[]): Promise<Json[]> {
    const { store, root, sourcesDir } = this.register;
    const path = url.startsWith("file:") ? store.pathOf(url) : undefined;
    const folders = [root, sourcesDir, ...(beside === undefined ? [] : [dirname(resolve(beside))])];
    if (url.startsWith("file:") && (path === undefined || !isOpenIn(folders, path))) {
      throw new BblocksError(
        error("outside-register", "is hidden, or lies outside the register and the document's folder", {
          file: path && store.nameOf(path),
        }),
      );
    }
    const known = this.loaded.get(url);
    if (known) return known;
    const offline = !this.fetches && !this.trusted.has(url);
    const document = await this.read(url, offline).catch((thrown) => {
      if (!isSchemaOrgContext(url) || diagnosticsOf(thrown)[0]?.code !== "fetch-failed") throw thrown;
    });
    if (!document) return cached(this.loaded, url, () => [SCHEMA_ORG_TERMS]);
    const value = member(document.value, "@context");
    if (value === undefined)
      throw new BblocksError(error("invalid-context", 'has no "@context"', { file: document.file }));
    const context = usableContext(value, document, "/@context", diagnostics);
    if (!document.url.startsWith("file:") && addressesIn(context).some((it) => it.startsWith("file:"))) {
      throw new BblocksError(error("ref-forbidden", "is fetched, and names a local file", { file: document.file }));
    }
    if (this.trusted.has(url)) this.trust(context);
    this.loaded.set(url, context);
    return context;
  }

  protected async read(url: string, offline: boolean): Promise<ParsedDocument> {
    const { store, ownAddresses } = this.register;
    const load = (it: string, offline: boolean) => ownAddresses.load(it, { wanted: CONTEXT, offline });
    if (!isSchemaOrgContext(url) || url === SCHEMA_ORG_CONTEXT) return load(url, offline);
    if (store.pathOf(SCHEMA_ORG_CONTEXT) !== undefined) return load(SCHEMA_ORG_CONTEXT, offline);
    return load(url, offline).catch((thrown) => load(SCHEMA_ORG_CONTEXT, true).catch(() => Promise.reject(thrown)));
  }
}
