import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { entryOf, type Side } from "../../check/diff/side.js";
import { BblocksError, diagnosticsOf } from "../../diagnostics/diagnostic.js";
import { stringifyJson } from "../../json/stringify.js";
import { isObject, type Json, type JsonObject, member, stringsOf } from "../../json/value.js";
import { type ImportedBlock, Imports, schemaUrlsOf } from "../../register/imports.js";
import { DEFAULT_SOURCES } from "../../register/locate.js";
import { openRegister, type RegisterOptions } from "../../register/open-register.js";
import { SCHEMA } from "../../register/wanted.js";
import { decodeUriPart } from "../../schema/link/uri.js";
import type { DocumentStore } from "../../source/store.js";

const listIn = (value: Json | undefined): Json[] => (Array.isArray(value) ? value : []);

function pathOf({ identifier, entry }: ImportedBlock, sources: string): string {
  const [folder = ""] = stringsOf(entry.sourceFiles);
  const at = folder.indexOf(`/${sources}/`);
  return at < 0 ? identifier : decodeUriPart(folder.slice(at + sources.length + 2).replace(/\/$/, "")) || ".";
}

/** The source has the lines that its authors know, but only on the register's own site is it of the same date. */
async function schemaOf(block: ImportedBlock, store: DocumentStore): Promise<string | undefined> {
  if (block.entry.schema === undefined && block.entry.sourceSchema === undefined) return undefined;
  const urls = schemaUrlsOf(block);
  const [home = ""] = block.urlsOf("/");
  const sources = block.urlsOf(block.entry.sourceSchema).filter((url) => urls.includes(url) && url.startsWith(home));
  for (const url of new Set([...sources, ...urls])) if (await store.has(url, SCHEMA)) return url;
  return urls[0];
}

/** The code of each example, from the block's published description. */
async function examplesOf({ entry, urlsOf }: ImportedBlock, store: DocumentStore): Promise<Json[]> {
  const [url] = urlsOf(member(member(entry.documentation, "json-full"), "url"));
  const full = url && (await store.load(url).catch((thrown) => void diagnosticsOf(thrown)));
  return listIn(member(full ? full.value : entry, "examples")).map((example) => {
    const snippets = listIn(member(example, "snippets")).filter((it) => typeof member(it, "code") === "string");
    // The later snippets of an example may have been generated from the first.
    const { code = null, language = "json", "schema-ref": part } = (snippets[0] ?? {}) as JsonObject;
    return { prefixes: member(example, "prefixes") ?? {}, snippets: code === null || part ? [] : [{ language, code }] };
  });
}

async function standInFor(block: ImportedBlock, store: DocumentStore): Promise<JsonObject> {
  const { entry, urlsOf } = block;
  const files = (value: Json | undefined): string[] =>
    urlsOf(isObject(value) ? Object.values(value).flatMap(stringsOf) : value);
  const schema = await schemaOf(block, store);
  const isSource = schema === undefined || urlsOf(entry.sourceSchema).includes(schema);
  const [openAPIDocument] = urlsOf(entry.sourceOpenAPIDocument ?? entry.openAPIDocument);
  const fields = {
    name: entry.name,
    version: entry.version,
    isTypeLibrary: entry.isTypeLibrary,
    openAPIDocument,
    // An API inherits the shapes of the blocks that it refers to, and a register.json need not list those.
    dependsOn: openAPIDocument && entry.dependsOn,
    schema,
    ldContext: isSource ? urlsOf(entry.sourceLdContext)[0] : undefined,
    shaclShapes: [...files(entry.shaclShapes), ...files(entry.shaclRules)],
    shaclClosures: files(entry.shaclClosures),
  };
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as JsonObject;
}

/**
 * A published register, as a scratch register whose blocks give their files by address.
 * @param store reads URLs as the user's own register does
 */
export async function publishedSide(
  url: string,
  store: DocumentStore,
  scratch: string,
  options: RegisterOptions,
): Promise<Side> {
  const imports = new Imports([url], store);
  const blocks = await imports.own();
  if (imports.failures.length > 0) throw new BblocksError(imports.failures);
  mkdirSync(join(scratch, DEFAULT_SOURCES));
  writeFileSync(
    join(scratch, "bblocks-config.yaml"),
    stringifyJson({ "identifier-prefix": "published-side.", imports: [url] }),
  );
  // Folders go by number: a name from the web must not choose a path.
  const write = async (block: ImportedBlock, index: number): Promise<void> => {
    const dir = join(scratch, DEFAULT_SOURCES, String(index));
    const [metadata, examples] = await Promise.all([standInFor(block, store), examplesOf(block, store)]);
    mkdirSync(dir);
    writeFileSync(join(dir, "bblock.json"), stringifyJson(metadata));
    writeFileSync(join(dir, "examples.yaml"), stringifyJson(examples));
  };
  const written = await Promise.allSettled(blocks.map(write));
  for (const result of written) if (result.status === "rejected") throw result.reason;
  const register = openRegister({ ...options, root: scratch, sources: undefined });
  const entries = register.blocks.map((standIn) => {
    const block = blocks[Number(standIn.path)] as ImportedBlock;
    return {
      ...entryOf(register, standIn),
      path: pathOf(block, options.sources ?? DEFAULT_SOURCES),
      identifier: block.identifier,
    };
  });
  return { register, entries, published: url };
}
