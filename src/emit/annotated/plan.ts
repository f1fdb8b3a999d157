import { basename } from "node:path";
import { type Diagnostic, diagnosticsOf, distinct } from "../../diagnostics/diagnostic.js";
import { type Fields, present } from "../../json/present.js";
import { stringifyJson } from "../../json/stringify.js";
import { copyJson, type JsonObject } from "../../json/value.js";
import type { Block } from "../../register/block.js";
import { contextOf } from "../../register/context.js";
import { openApiOf } from "../../register/open-api-block.js";
import { requireInRegister } from "../../register/references.js";
import type { Register } from "../../register/register.js";
import { LOCAL_BASE } from "../../register/shapes.js";
import { isRdfXml, parseRdfXml } from "../../source/rdf-xml.js";
import { isUrl } from "../../source/store.js";
import { ANNOTATED, pipelinePathOf, RELATIVE_BASE, urlAt } from "../published-layout.js";
import { copyPathOf, openApiPathOf, withPublished } from "./addresses.js";
import { withPublishedFiles } from "./api-addresses.js";
import { PublishedSchemas, printed, type Texts } from "./schemas.js";

/** A block's files under `build/annotated`. */
export interface AnnotatedBlock {
  files: Texts;
  /** What leads to them in its entry of register.json. */
  fields: JsonObject;
  /** With an error among them, a file is missing or lacks something. */
  diagnostics: Diagnostic[];
}

export interface Annotated {
  blocks: Map<Block, AnnotatedBlock>;
  /** What belongs to no one block. */
  files: Texts;
  diagnostics: Diagnostic[];
}

export const contextPathOf = (register: Register, block: Block): string =>
  pipelinePathOf(register, block, ANNOTATED, "context.jsonld");

async function openApiText(
  register: Register,
  block: Block,
  base: string | undefined,
  diagnostics: Diagnostic[],
): Promise<(() => string) | undefined> {
  const { document, references, diagnostics: found } = await openApiOf(register, block);
  diagnostics.push(...found);
  if (!document) return undefined;
  const path = openApiPathOf(register, block);
  return () => {
    const copy = withPublishedFiles(register, copyJson(document.value), { source: document.url, path, base });
    return printed(withPublished(register, copy, references, { path, base }), "yaml");
  };
}

/** Undefined for one in a language that is only linked to. */
async function ontologyText(register: Register, block: Block, location: string): Promise<(() => string) | undefined> {
  requireInRegister(register, block, {
    location,
    namedAt: () => block.metadataDocument?.place("/ontology", "value") ?? { file: basename(location) },
  });
  const source = register.store.readText(location);
  if (!isRdfXml(source.text)) return /^\s*[[{]\s*["{]/.test(source.text) ? undefined : () => source.text;
  const { quads, prefixes } = parseRdfXml(source, LOCAL_BASE);
  const { writeTurtle } = await import("../../rdf/write-turtle.js");
  return () => writeTurtle(quads, prefixes);
}

/**
 * What the OGC pipeline writes under `build/annotated`, and so what it needs of a register that it imports.
 * Never throws for a fault in the input.
 * @param base that of register.json
 * @param isMovable whether the files name each other relatively even so
 */
export async function planAnnotated(
  register: Register,
  blocks: readonly Block[],
  base: string | undefined,
  isMovable = false,
): Promise<Annotated> {
  const baseOfRefs = isMovable ? undefined : base;
  const schemas = new PublishedSchemas(register, baseOfRefs);
  const planned = new Map<Block, AnnotatedBlock>();
  for (const block of blocks) {
    const { schema } = await register.link(block);
    const { context, diagnostics: ofContext } = await contextOf(register, block);
    const diagnostics = [...ofContext];
    const files: Texts = schema ? await schemas.of(block, schema) : new Map();
    const [yaml, json] = [...files.keys()].map((path) => urlAt(base ?? RELATIVE_BASE, path));
    // An importer could not follow a reference to a file that is not published, so the entry keeps the resolved schema.
    const isWhole = schema?.documents.every(
      ({ url, path }) => !url.startsWith("file:") || !path || copyPathOf(register, path),
    );
    const fields: Fields = {
      schema: !isWhole || !yaml || !json ? undefined : { "application/yaml": yaml, "application/json": json },
    };
    const add = (field: string, path: string, text: (() => string) | undefined): void => {
      if (!text) return;
      files.set(path, text);
      fields[field] = urlAt(base ?? RELATIVE_BASE, path);
    };
    add("ldContext", contextPathOf(register, block), context && (() => stringifyJson({ "@context": context })));
    if (block.openApi !== undefined && !isUrl(block.openApi))
      add(
        "openAPIDocument",
        openApiPathOf(register, block),
        await openApiText(register, block, baseOfRefs, diagnostics),
      );
    if (block.ontology !== undefined && !isUrl(block.ontology)) {
      const text = await ontologyText(register, block, block.ontology).catch(
        (thrown) => void diagnostics.push(...diagnosticsOf(thrown)),
      );
      add("ontology", pipelinePathOf(register, block, ANNOTATED, "ontology.ttl"), text);
    }
    planned.set(block, { files, fields: present(fields), diagnostics: register.attributed(diagnostics, block) });
  }
  return { blocks: planned, files: schemas.copies, diagnostics: distinct(register.attributed(schemas.diagnostics)) };
}
