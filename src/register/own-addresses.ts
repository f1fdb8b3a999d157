import { join, posix } from "node:path";
import { pathToFileURL } from "node:url";
import { cached } from "../cache.js";
import { diagnosticsOf } from "../diagnostics/diagnostic.js";
import type { ParsedDocument, TextDocument } from "../diagnostics/place.js";
import { type Json, member, stringsOf } from "../json/value.js";
import { isOpenIn } from "../source/open-paths.js";
import { isInside } from "../source/paths.js";
import { isFile } from "../source/read-file.js";
import { type DocumentStore, isUrl, type LoadOptions } from "../source/store.js";
import { decodePercent, restAfter } from "../source/url-map.js";
import { VENDOR_FOLDER } from "../source/vendor-lock.js";
import { type Block, generatedPathsOf, hasSchema } from "./block.js";
import { entryUrlOf } from "./block-schemas.js";
import { homeOf } from "./imports.js";
import { ANNOTATED, OUR_BASE_KEY, pipelineFolderOf, publishedSourcesOf, REGISTER_JSON } from "./published-names.js";
import type { Settings } from "./settings.js";

/** What is needed of a register. */
interface Parts {
  root: string;
  sourcesDir: string;
  store: DocumentStore;
  blocks: readonly Block[];
  settings: Settings;
}

/** The sources behind a register's own published addresses, so that it builds offline and before it is published. */
export class OwnAddresses {
  private readonly found = new Map<string, string | undefined>();
  private bases?: string[];

  /** @param givenBase that of `--base-url` */
  constructor(
    private readonly register: Parts,
    private readonly givenBase?: string,
  ) {}

  /** The `file:` URL to read in place of an address. Undefined for one that is not the register's own. */
  sourceOf(url: string): string | undefined {
    if (!/^https?:/.test(url)) return undefined;
    return cached(this.found, url, () => this.firstAt(url, (path) => this.sourceAt(path)));
  }

  /** The block whose assembled context is published at an address. */
  blockOfContext(url: string): Block | undefined {
    return this.firstAt(url, (path) =>
      posix.basename(path) === "context.jsonld" ? this.annotatedAt(path) : undefined,
    );
  }

  /** As the store's, but a file of the register comes from disk. It keeps its address, as the base of what it names. */
  async loadText(location: string, options?: LoadOptions): Promise<TextDocument> {
    const { store } = this.register;
    const path = this.firstAt(location, (it) => this.fileAt(it));
    return path !== undefined && isFile(path) ? store.readText(path, location) : store.loadText(location, options);
  }

  /** Like `loadText`, for YAML or JSON. */
  async load(location: string, options?: LoadOptions): Promise<ParsedDocument> {
    const { store } = this.register;
    const path = this.firstAt(location, (it) => this.fileAt(it));
    return path !== undefined && isFile(path) ? store.read(path, location) : store.load(location, options);
  }

  /** What is found at the published path that an address of the register's own stands for. */
  private firstAt<T>(url: string, find: (published: string) => T | undefined): T | undefined {
    if (!/^https?:/.test(url)) return undefined;
    this.bases ??= this.readBases();
    const paths = this.bases.flatMap((base) => restAfter(base, url) ?? []);
    if (paths.length === 0 || this.isMappedElsewhere(url)) return undefined;
    return paths.map((path) => find(decodePercent(path))).find(Boolean);
  }

  private readBases(): string[] {
    const { settings } = this.register;
    // A register that began as a copy of one that it imports may still have that one's register.json.
    const imported = settings.imports.map(homeOf);
    const recorded = this.recordedBases().filter((base) => !imported.includes(base));
    return [this.givenBase, settings.baseUrl, ...recorded].flatMap((base) =>
      base !== undefined && URL.canParse(base) ? new URL(base).href.replace(/\/?$/, "/") : [],
    );
  }

  private recordedBases(): string[] {
    const { root, store } = this.register;
    try {
      const path = join(root, REGISTER_JSON);
      const json = (isFile(path) ? JSON.parse(store.readText(path).text) : {}) as Json;
      return stringsOf(member(json, OUR_BASE_KEY) ?? member(json, "baseURL")).map((it) => it.replace(/\/?$/, "/"));
    } catch (thrown) {
      // The commands that write this file report its faults.
      if (!(thrown instanceof SyntaxError)) diagnosticsOf(thrown);
      return [];
    }
  }

  /** A mapping is the user's word, unless it leads to the register's own outputs, which may be stale. */
  private isMappedElsewhere(url: string): boolean {
    const { root, store } = this.register;
    const path = store.pathOf(url);
    return path !== undefined && isFile(path) && !["build", VENDOR_FOLDER].some((it) => isInside(join(root, it), path));
  }

  private annotatedAt(published: string): Block | undefined {
    const folder = posix.dirname(published);
    return this.register.blocks.find(
      (it) => folder === [ANNOTATED, pipelineFolderOf(this.register, it)].filter(Boolean).join("/"),
    );
  }

  /** Where a file that is published as it stands would lie. */
  private fileAt(published: string): string | undefined {
    const { root, sourcesDir } = this.register;
    const under = (prefix: string, dir: string): string | undefined =>
      prefix === "" || published.startsWith(`${prefix}/`) ? join(dir, published.slice(prefix.length)) : undefined;
    const path = under(`${ANNOTATED}/_files`, root) ?? under(publishedSourcesOf(root, sourcesDir), sourcesDir);
    // A fetched schema may name such an address, so it leads only to what is published.
    return path !== undefined && isOpenIn([sourcesDir, root], path) ? path : undefined;
  }

  private sourceAt(published: string): string | undefined {
    const [annotated, name] = [this.annotatedAt(published), posix.basename(published)];
    if (annotated && hasSchema(annotated) && /^schema\.(yaml|json)$/.test(name)) return entryUrlOf(annotated);
    const api = name === "openapi.yaml" ? annotated?.openApi : undefined;
    if (api !== undefined && !isUrl(api)) return pathToFileURL(api).href;

    const path = this.fileAt(published);
    if (path === undefined) return undefined;
    if (isFile(path)) return pathToFileURL(path).href;
    const unbuilt = this.register.blocks.find(
      (it) => hasSchema(it) && Object.values(generatedPathsOf(it)).includes(path),
    );
    return unbuilt && entryUrlOf(unbuilt);
  }
}
