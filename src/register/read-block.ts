import { basename, join, resolve } from "node:path";
import { diagnosticsOf, error, warning } from "../diagnostics/diagnostic.js";
import { joinPointer, valueAt } from "../json/pointer.js";
import { entriesOf, isObject, type Json, member, stringsOf } from "../json/value.js";
import { identifierIn } from "../schema/link/uri.js";
import { asWarning, takeFlaws } from "../source/parse.js";
import { type DocumentStore, isUrl } from "../source/store.js";
import { type Block, isUnderProfiles } from "./block.js";
import { EXTENDED_BASE, EXTENSIONS, PROFILE_KEYS, pointerOfBase } from "./declared.js";

const USUAL_FILES = {
  schema: ["schema.yaml", "schema.yml", "schema.json"],
  openAPIDocument: ["openapi.yaml", "openapi.yml", "openapi.json"],
  ontology: ["ontology.ttl", "ontology.owl"],
};
const SCHEMA_CLASSES: Json[] = ["schema", "datatype"];
const OPENAPI_CLASSES: Json[] = ["api", "path", "parameter", "header", "cookie", "response"];

const isName = (value: Json | undefined): value is string => typeof value === "string" && value !== "";
const locate = ({ dir }: Block, name: string): string => (isUrl(name) ? name : resolve(dir, name));

function complain(block: Block, pointer: string, message: string, severity = error): undefined {
  const fault = severity("invalid-metadata", message, block.metadataDocument?.place(pointer));
  (severity === error ? block.faults : block.warnings).push(fault);
}

function readMetadata(block: Block, store: DocumentStore): void {
  try {
    const document = store.read(join(block.dir, "bblock.json"));
    if (!isObject(document.value)) {
      block.faults.push(error("invalid-metadata", "bblock.json should hold an object", document.place("")));
      return;
    }
    block.metadata = document.value;
    block.metadataDocument = document;
    block.warnings.push(...takeFlaws(document).map(asWarning));
  } catch (thrown) {
    block.faults.push(...diagnosticsOf(thrown));
  }
}

/** What bblock.json names comes before the usual file. */
function fileOf(block: Block, key: keyof typeof USUAL_FILES, files: string[]): string | undefined {
  const named = block.metadata[key];
  const name = isName(named) ? named : USUAL_FILES[key].find((it) => files.includes(it));
  return name && locate(block, name);
}

function readBase(block: Block): Block["base"] {
  const { metadata } = block;
  if ((metadata.extends ?? "") === "") return undefined;
  const name = valueAt(metadata, pointerOfBase(metadata));
  if (!isName(name)) return complain(block, "/extends", "extends should be an identifier, or hold an itemIdentifier");
  const written = member(metadata.extends, "path") ?? "";
  const steps = typeof written === "string" ? written.replace(/^\$?\.|^\$$/, "") : undefined;
  const names = steps ? steps.split(".") : [];
  if (steps === undefined || names.some((it) => !/^[^[\]]+(\[\])?$/.test(it))) {
    return complain(block, "/extends/path", 'path should be property names joined by dots, such as "a.b[].c"');
  }
  const path = names.map((it) => ({ name: it.replace("[]", ""), isList: it.endsWith("[]") }));
  return { identifier: identifierIn(name), path };
}

function readExtensionPoints(block: Block): Block["extensionPoints"] {
  if ((block.metadata.extensionPoints ?? null) === null) return undefined;
  const [base, written] = [EXTENDED_BASE, EXTENSIONS].map((pointer) => valueAt(block.metadata, pointer));
  if (!isName(base) || !isObject(written)) {
    return complain(block, "/extensionPoints", "extensionPoints needs a baseBuildingBlock and a map of extensions");
  }
  const extensions = new Map<string, string>();
  for (const [from, to] of entriesOf(written)) {
    if (isName(to)) extensions.set(from, identifierIn(to));
    else complain(block, joinPointer(EXTENSIONS, from), `"${from}" should lead to a block's identifier`);
  }
  return { base: identifierIn(base), extensions };
}

function readResources(block: Block, files: string[]): void {
  const { resources = [], rdfData } = block.metadata;
  if (!Array.isArray(resources)) complain(block, "/resources", "resources should be a list", warning);
  for (const [index, it] of (Array.isArray(resources) ? resources : []).entries()) {
    if (isObject(it) && isName(it.ref)) block.resources.push({ ...it, ref: locate(block, it.ref) });
    else complain(block, `/resources/${index}`, "this resource has no ref, and is left out", warning);
  }
  for (const name of [...stringsOf(rdfData), ...files.filter((it) => it === "data.ttl")]) {
    const ref = locate(block, name);
    const isListed = block.resources.some((it) => it.ref === ref && it.role === "data");
    if (!isListed) block.resources.push({ role: "data", ref, format: "text/turtle" });
  }
}

/** Folders that start with "_" only group blocks, and have no part in an identifier. */
export function identifiersOf(path: string, prefix: string, dir: string): Pick<Block, "identifier" | "longIdentifier"> {
  const folders = path === "." ? [] : path.split("/");
  const [identifier, long] = [folders.filter((name) => !name.startsWith("_")), folders].map((names) =>
    names.length > 0 ? prefix + names.join(".") : prefix.slice(0, -1),
  ) as [string, string];
  // Without a prefix, nothing might be left.
  if (identifier === "") return { identifier: long || basename(join(dir, "..")) };
  return identifier === long ? { identifier } : { identifier, longIdentifier: long };
}

/** @param files the names in its folder */
export function readBlock(dir: string, path: string, files: string[], prefix: string, store: DocumentStore): Block {
  const block: Block = {
    name: basename(dir),
    path,
    dir,
    files,
    ...identifiersOf(path, prefix, dir),
    isProfile: false,
    metadata: {},
    resources: [],
    faults: [],
    warnings: [],
  };
  if (files.includes("bblock.json")) readMetadata(block, store);
  const { metadata } = block;
  block.isProfile = isUnderProfiles(path) || PROFILE_KEYS.some((key) => stringsOf(metadata[key]).length > 0);
  const schema = fileOf(block, "schema", files);
  if (schema !== undefined) block[isUrl(schema) ? "schemaUrl" : "schemaPath"] = schema;
  block.openApi = fileOf(block, "openAPIDocument", files);
  block.ontology = fileOf(block, "ontology", files);
  readResources(block, files);
  const [base, extensionPoints] = [readBase(block), readExtensionPoints(block)];
  // Between OpenAPI blocks these keys only declare.
  if (schema === undefined && (block.openApi || OPENAPI_CLASSES.includes(metadata.itemClass ?? null))) return block;
  const mayHaveSchema = schema !== undefined || SCHEMA_CLASSES.includes(metadata.itemClass ?? "schema");
  return Object.assign(block, { base: mayHaveSchema ? base : undefined, extensionPoints });
}
