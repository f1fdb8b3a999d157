import { dirname, join, resolve } from "node:path";
import { BblocksError, type Diagnostic, diagnosticsOf, error, throwOnErrors } from "../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../diagnostics/place.js";
import { isFile, isFolder } from "../source/read-file.js";
import { DocumentStore, type RemoteFileOptions } from "../source/store.js";
import { UrlMap } from "../source/url-map.js";
import type { UrlOptions } from "../source/url-reader.js";
import { LOCK_FILE, readLock, VENDOR_FOLDER, VendoredFiles } from "../source/vendor-lock.js";
import { withOverride } from "./config.js";
import { discoverBlocks } from "./discover-blocks.js";
import { configPathOf, DEFAULT_SOURCES, findRoot, localConfigPathOf, overrideConfigPathOf } from "./locate.js";
import { Register, type RegisterParts } from "./register.js";
import { readSettings } from "./settings.js";
import { readUrlMappings } from "./url-mappings.js";
import { readUrlTokens } from "./url-tokens.js";

/** What every command takes. */
export interface RegisterOptions extends RemoteFileOptions {
  /** By default the nearest folder upward that has `bblocks-config.yaml` or the sources folder. */
  root?: string;
  /** The sources folder, relative to the root. */
  sources?: string;
}

const INIT_HINT = "give its folder with --root, or make one with `bblocks init`";

/** The register's absolute root. */
export function rootOf({ root, sources }: RegisterOptions): string {
  const found = root === undefined ? findRoot(process.cwd(), sources) : resolve(root);
  if (found !== undefined && isFolder(found)) return found;
  const message =
    root === undefined
      ? `no register here: neither this folder nor one above it has bblocks-config.yaml or ${sources ?? DEFAULT_SOURCES}/`
      : `"${root}" is not a folder`;
  throw new BblocksError(error("no-register", message, { hint: INIT_HINT }));
}

/** The copies that `vendor` has made, if it has been run. */
export function vendoredFilesOf(store: DocumentStore): VendoredFiles | undefined {
  const folder = join(store.root, VENDOR_FOLDER);
  const path = join(folder, LOCK_FILE);
  return isFile(path) ? new VendoredFiles(folder, readLock(store.read(path))) : undefined;
}

type OpenOptions = RegisterOptions & Pick<UrlOptions, "vendoring"> & Pick<RegisterParts, "baseUrl">;

function read(store: DocumentStore, options: OpenOptions): Register {
  const { root } = store;
  const warnings: Diagnostic[] = [];
  const readConfig = (path: string | undefined): ParsedDocument | undefined => {
    try {
      return path === undefined ? undefined : store.read(path);
    } catch (thrown) {
      warnings.push(...diagnosticsOf(thrown));
      return undefined;
    }
  };
  const config = withOverride(readConfig(configPathOf(root)), readConfig(overrideConfigPathOf(root)));
  const settings = readSettings(config, warnings);
  const local = readConfig(localConfigPathOf(root));
  const urlMap = readUrlMappings(root, local, options.urlMap ?? {}, warnings);
  const tokens = readUrlTokens(local, warnings);
  const { vendoring } = options;
  const vendored = vendoring === "renew" ? undefined : vendoredFilesOf(store);
  // All are checked now, since a command may pass over a file that it cannot read.
  const map = new UrlMap(urlMap);
  if (vendored && !vendoring) warnings.push(...vendored.faults((url) => map.pathOf(url) === undefined));
  throwOnErrors(warnings);
  const sourcesDir = resolve(root, options.sources ?? DEFAULT_SOURCES);
  store.configure({
    ownFolder: sourcesDir,
    urlMap,
    tokens,
    vendored,
    vendoring,
    offline: options.offline,
    cacheDir: options.cacheDir,
    timeout: options.timeout ?? settings.timeout,
  });

  const hasSources = isFolder(sourcesDir);
  const discovery = hasSources
    ? discoverBlocks(sourcesDir, settings.identifierPrefix, store)
    : { blocks: [], folders: [], faults: [] };
  return new Register({ sourcesDir, store, config, settings, discovery, warnings, baseUrl: options.baseUrl });
}

/**
 * Reads the settings and finds the blocks. Schemas are read when they are linked.
 * @param store that of an earlier run, whose unchanged files need no second parse
 */
export function openRegister(options: OpenOptions = {}, store = new DocumentStore(rootOf(options))): Register {
  const register = read(store, options);
  if (isFolder(register.sourcesDir)) return register;
  const hint = register.config ? "name the folder of the blocks with --sources" : INIT_HINT;
  const message = `the sources folder "${options.sources ?? DEFAULT_SOURCES}" does not exist`;
  throw new BblocksError(error("no-register", message, { hint }));
}

/** The register around a file, or an empty one at the working directory where the file stands alone. */
export function openRegisterAround(file: string, options: RegisterOptions = {}): Register {
  const root = options.root === undefined ? findRoot(dirname(resolve(file)), options.sources) : rootOf(options);
  return read(new DocumentStore(root ?? process.cwd()), options);
}
