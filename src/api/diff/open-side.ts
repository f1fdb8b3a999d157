import { basename, dirname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { type Side, sideOf } from "../../check/diff/side.js";
import { diagnosticsOf, usageError } from "../../diagnostics/diagnostic.js";
import { member } from "../../json/value.js";
import { findRoot, localConfigPathOf } from "../../register/locate.js";
import { openRegister, openRegisterAround, type RegisterOptions, rootOf } from "../../register/open-register.js";
import { readUrlMappings } from "../../register/url-mappings.js";
import { GitRevision } from "../../source/git-revision.js";
import { isFile, isFolder } from "../../source/read-file.js";
import { DocumentStore } from "../../source/store.js";
import { locateSchema, type SchemaSource } from "../shared/link-schema.js";
import { publishedSide } from "./published-side.js";
import { revisionSide } from "./revision-side.js";

export function schemaSide(source: SchemaSource, name: string, options: RegisterOptions): Side {
  const { register, entry } = locateSchema(source, name, options);
  let linked: ReturnType<typeof register.linkFile> | undefined;
  return { register, entries: [{ path: name, link: () => (linked ??= register.linkFile(entry)) }] };
}

/** The options, with the URL map of the register that the command runs in, if it runs in one. */
function withLocalMap(options: RegisterOptions): RegisterOptions {
  const root = options.root === undefined ? findRoot(process.cwd(), options.sources) : rootOf(options);
  const path = root && localConfigPathOf(root);
  if (!root || !path) return options;
  const mapped = Object.entries(readUrlMappings(root, new DocumentStore(root).read(path), {}, []));
  return {
    ...options,
    urlMap: { ...Object.fromEntries(mapped.filter(([, it]) => isFolder(it) || isFile(it))), ...options.urlMap },
  };
}

/** A file or a URL is a register if it lists blocks, and a schema otherwise. */
async function fileOrUrlSide(given: string, url: string, scratch: string, common: RegisterOptions): Promise<Side> {
  const options = withLocalMap(common);
  // The scratch folder has no vendor/, whose copies would stand in for what is published now.
  const { store } = openRegisterAround(scratch, { ...options, root: scratch });
  if (/\.(json|ya?ml)([?#].*)?$/i.test(url) || url.startsWith("file:")) {
    const document = await store.load(url).catch((thrown) => void diagnosticsOf(thrown));
    const isRegister = document
      ? Array.isArray(member(document.value, "bblocks") ?? document.value)
      : /register\.json$/.test(url);
    if (!isRegister) return readableSchemaSide(given, options);
  }
  return publishedSide(url, store, scratch, options);
}

async function readableSchemaSide(given: string, options: RegisterOptions): Promise<Side> {
  const side = schemaSide(given, given, options);
  // With a file that cannot be read, nothing is left to compare.
  await side.register.store.load(isFile(given) ? resolve(given) : given);
  return side;
}

/**
 * What a name on the command line means: a URL, a file, a register's folder, or else a git revision.
 * @param scratch an empty folder, which has to stay until the side has been compared
 */
export async function openSide(given: string | undefined, scratch: string, options: RegisterOptions): Promise<Side> {
  if (given === undefined) return sideOf(openRegister(options));
  if (/^https?:\/\//i.test(given)) return fileOrUrlSide(given, given, scratch, options);
  if (isFile(given)) return fileOrUrlSide(given, pathToFileURL(resolve(given)).href, scratch, options);
  if (isFolder(given) && findRoot(given, options.sources) === resolve(given)) {
    return sideOf(openRegister({ ...withLocalMap(options), root: given }));
  }
  const home =
    options.root === undefined ? (findRoot(process.cwd(), options.sources) ?? process.cwd()) : rootOf(options);
  const revision = GitRevision.open(home, given);
  if (typeof revision !== "string") return revisionSide(revision, home, scratch, options);
  const site = ["register.json", "build/register.json"].map((name) => resolve(given, name)).find(isFile);
  if (site) return fileOrUrlSide(site, pathToFileURL(site).href, scratch, options);
  if (isFolder(given))
    throw usageError(
      `the folder "${given}" is no register`,
      "give the folder that holds bblocks-config.yaml or the sources folder",
    );
  throw usageError(
    `"${given}" is no file, folder or URL, and no revision: ${revision}`,
    "in a shallow clone, fetch the revision first",
  );
}

/** A schema file is compared with the other file, or with the one block that it stands for. */
export function alignSides(sides: [Side, Side], filter: string | undefined): [Side, Side] | undefined {
  const [file, other] = sides.filter(({ entries: [first] }) => first && !first.block);
  if (!file) return undefined;
  const given = (other ?? file).entries[0]?.path as string;
  const { entries } = sides.find((side) => side !== file) as Side;
  const names = [basename(given).replace(/(Structured)?(Schema)?\.\w+$/, ""), basename(dirname(given))];
  const named =
    names.map((name) => entries.filter(({ path }) => basename(path) === name)).find((it) => it.length > 0) ?? entries;
  const held = entries.filter(({ path }) => filter && path.toLowerCase().includes(filter.toLowerCase()));
  const exact = held.filter(({ path }) => path === filter || basename(path) === filter);
  const [entry, rival] = other ? entries : filter ? (exact.length > 0 ? exact : held) : named;
  if (!entry || rival)
    throw usageError(
      `which block is "${given}" a version of?`,
      "name exactly one with --filter, or give a second file",
    );
  const only = (side: Side): Side => ({
    ...side,
    entries: [{ ...((side === file ? file.entries[0] : entry) as typeof entry), path: entry.path }],
  });
  return [only(sides[0]), only(sides[1])];
}
