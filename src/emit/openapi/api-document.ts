import {
  BblocksError,
  type Diagnostic,
  distinct,
  error,
  throwOnErrors,
  usageError,
} from "../../diagnostics/diagnostic.js";
import type { Place } from "../../diagnostics/place.js";
import { copyJson, entriesOf, isObject, type Json, type JsonObject, objectFrom } from "../../json/value.js";
import type { Block } from "../../register/block.js";
import { type Definition, definitionOf, isApi } from "../../register/openapi/definition.js";
import { isExtension, type Part } from "../../register/openapi/part.js";
import type { LinkOptions, Register } from "../../register/register.js";
import { tolerateUnresolved } from "../../schema/link/linker.js";
import type { SchemaNode } from "../../schema/node.js";
import { graphInForce } from "../named-schemas.js";
import { Bundle } from "./bundle.js";
import { Components } from "./component-names.js";
import { infoOf } from "./info.js";
import { downgrade } from "./oas30-document.js";
import { moveAddresses } from "./relative-addresses.js";
import { DECLARED_VERSIONS, defaultVersionOf, type OasVersion, type WrittenSchemas, writeSchemas } from "./schemas.js";
import { substitute } from "./substitute.js";

export interface ApiDocumentOptions extends LinkOptions {
  oas?: OasVersion;
  /** The absolute path that it will be written to, from which its relative addresses have to hold. */
  path?: string;
}

export interface ApiDocument {
  document: JsonObject;
  diagnostics: Diagnostic[];
  /** Where in the sources a pointer's value comes from. */
  place(pointer: string): Place;
}

/** Throws one error with the faults of all the schemas, and of the bundle. */
async function schemasOf(
  definition: Definition,
  bundle: Bundle,
  { oas, allowUnresolved, path }: ApiDocumentOptions & { oas: OasVersion },
): Promise<WrittenSchemas> {
  const { register, root } = definition;
  const own = root.at("components").at("schemas").entries;
  const inline = [...bundle.schemas.values()];
  const parts = [...own.map(([, part]) => part), ...inline];
  const results = await Promise.all(parts.map((part) => definition.link(part)));
  const found = distinct([...register.attributed(bundle.faults), ...results.flatMap((it) => it.diagnostics)]);
  const diagnostics = allowUnresolved ? tolerateUnresolved(found) : found;
  throwOnErrors(diagnostics);

  const linked = results.flatMap(({ schema }) => schema ?? []);
  const nodes = linked.map((schema): SchemaNode => {
    const graph = graphInForce(schema, register.settings.merge);
    return graph.root.ref ?? graph.root;
  });
  const components = new Components(register, new Map(own.map(([name], index) => [name, nodes[index] as SchemaNode])));
  for (const schema of linked) components.learnNames(schema);
  const written = await writeSchemas(register, components, oas, path, nodes.slice(own.length));
  return { ...written, diagnostics: [...diagnostics, ...written.diagnostics] };
}

function componentsOf(source: Part, bundle: Bundle, schemas: JsonObject): JsonObject {
  const sections = [...bundle.components].map(([name, section]) => [name, objectFrom(section)] as const);
  const extensions = source.entries.filter(([key]) => isExtension(key));
  return objectFrom([
    ["schemas", schemas],
    ...sections,
    ...extensions.map(([key, it]) => [key, it.value as Json] as const),
  ]);
}

/** The self-contained OpenAPI document of an `api` block. Throws where it cannot be made. */
export async function apiDocumentOf(
  register: Register,
  block: Block,
  options: ApiDocumentOptions = {},
): Promise<ApiDocument> {
  if (!isApi(block)) {
    const message = `${block.path} is a part of an API (itemClass ${JSON.stringify(block.metadata.itemClass)}), and no document`;
    throw usageError(message, "name the api block that uses it");
  }
  const oas = options.oas ?? defaultVersionOf(register);
  const definition = await definitionOf(register, block);
  const { root, references } = definition;
  const bundle = new Bundle(root, references);
  const { schemas, inline, diagnostics } = await schemasOf(definition, bundle, { ...options, oas });
  if (options.path !== undefined) diagnostics.push(...moveAddresses(register, bundle, root, options.path));
  const placeholders = new Map([...bundle.schemas.keys()].map((key, index) => [key as Json, inline[index] as Json]));
  const { info, paths = {} } = bundle.document;
  if (!isObject(paths))
    throw new BblocksError(error("invalid-openapi", "paths should be a map", root.at("paths").place));
  const whole = objectFrom([
    ["openapi", ""],
    ["info", {}],
    ...entriesOf(bundle.document),
    ["openapi", DECLARED_VERSIONS[oas]],
    ["info", completeInfo(info, infoOf(register, block))],
    ["paths", paths],
    ["components", componentsOf(root.at("components"), bundle, schemas)],
  ]);
  const document = copyJson(substitute(whole, placeholders)) as JsonObject;
  const lost = oas === "3.0" ? register.attributed(downgrade(document, root)) : [];
  return {
    document,
    diagnostics: [...diagnostics, ...lost],
    place: (pointer) => bundle.sourceOf(whole, pointer).place,
  };
}

/** A block's own metadata fills in what OpenAPI demands. */
function completeInfo(written: Json | undefined, ofBlock: JsonObject): JsonObject {
  if (!isObject(written)) return ofBlock;
  const { title = ofBlock.title, version = ofBlock.version } = written;
  return { ...written, title: String(title), version: String(version) };
}
