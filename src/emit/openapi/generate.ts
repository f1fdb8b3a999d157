import { join } from "node:path";
import yaml from "js-yaml";
import { distinct } from "../../diagnostics/diagnostic.js";
import { ExactNumber } from "../../json/exact-number.js";
import { stringifyJson } from "../../json/stringify.js";
import { type JsonObject, objectFrom } from "../../json/value.js";
import type { Block, LinkedBlock } from "../../register/block.js";
import type { Register } from "../../register/register.js";
import { Renderer } from "../../schema/render/renderer.js";
import type { Generated, Generator } from "../generator.js";
import { componentsOf } from "./component-names.js";
import { Oas30Renderer } from "./oas30.js";

export interface OpenApiChoice {
  oas?: "3.1" | "3.0";
  /** The one block that the document is about; without it, the register. */
  about?: Block;
  /** Absolute. */
  path?: string;
}

function infoOf({ settings }: Register, block: Block | undefined): JsonObject {
  const { name, abstract, version } = block ? block.metadata : { ...settings, version: undefined };
  return {
    title: typeof name === "string" ? name : (block?.name ?? "Building blocks"),
    ...(typeof abstract === "string" && { description: abstract.trim() }),
    // OpenAPI demands a version, and a register has none.
    version: typeof version === "string" || typeof version === "number" ? String(version) : "0.0.0",
  };
}

/** Writes every digit of a number that a double would round. */
const EXACT_NUMBER = new yaml.Type("!exact", {
  kind: "scalar",
  instanceOf: ExactNumber,
  resolve: () => false,
  represent: String,
});

function asYaml(document: JsonObject): string {
  return yaml.dump(document, { schema: yaml.DEFAULT_SCHEMA.extend({ implicit: [EXACT_NUMBER] }), noRefs: true });
}

export function planOpenApi(
  register: Register,
  blocks: readonly LinkedBlock[],
  { about, ...choice }: OpenApiChoice,
): Generated {
  const oas = choice.oas ?? (register.settings.downcompileOas30 ? "3.0" : "3.1");
  const path = choice.path ?? join(register.root, "build", "openapi", about?.path ?? "", "openapi.json");
  const { schemas, names } = componentsOf(register, blocks);
  const refs = new Map([...names].map(([node, name]) => [node, `#/components/schemas/${name}`]));
  const renderer = oas === "3.0" ? new Oas30Renderer(refs) : new Renderer((node) => refs.get(node));
  const document = {
    openapi: oas === "3.0" ? "3.0.3" : "3.1.0",
    info: infoOf(register, about),
    paths: {},
    components: { schemas: objectFrom([...schemas].map(([name, node]) => [name, renderer.body(node)])) },
  };
  const content = (): string => (/\.ya?ml$/i.test(path) ? asYaml(document) : stringifyJson(document));
  const diagnostics = renderer instanceof Oas30Renderer ? distinct(register.attributed(renderer.diagnostics)) : [];
  return { files: [{ path, block: about, content }], diagnostics };
}

/** The document is about the whole register, whichever blocks are being built. */
export const generateOpenApi: Generator = async (register, blocks) => {
  const { linked, diagnostics } = await register.linkAll(register.blocks, { allowUnresolved: true });
  const generated = planOpenApi(register, linked, {});
  // The build has the warnings of its own blocks already.
  const built = new Set(blocks.map(({ block }) => block.path));
  const others = diagnostics.filter(({ block }) => block !== undefined && !built.has(block));
  return { ...generated, diagnostics: [...others, ...generated.diagnostics] };
};
