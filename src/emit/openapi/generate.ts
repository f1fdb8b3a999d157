import { join } from "node:path";
import { distinct } from "../../diagnostics/diagnostic.js";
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

/** By way of the JSON text, which keeps the order of keys and every digit. Strings stay quoted for YAML 1.1 readers. */
async function asYaml(json: string): Promise<string> {
  const { parseDocument } = await import("yaml");
  return parseDocument(json, { intAsBigInt: true }).toString({ collectionStyle: "block", lineWidth: 0 });
}

export async function planOpenApi(
  register: Register,
  blocks: readonly LinkedBlock[],
  { about, ...choice }: OpenApiChoice,
): Promise<Generated> {
  const oas = choice.oas ?? (register.settings.downcompileOas30 ? "3.0" : "3.1");
  const path = choice.path ?? join(register.root, "build", "openapi", about?.path ?? "", "openapi.json");
  const { schemas, names } = componentsOf(register, blocks);
  const refs = new Map([...names].map(([node, name]) => [node, `#/components/schemas/${name}`]));
  const renderer = oas === "3.0" ? new Oas30Renderer(refs) : new Renderer((node) => refs.get(node));
  const json = stringifyJson({
    openapi: oas === "3.0" ? "3.0.3" : "3.1.0",
    info: infoOf(register, about),
    paths: {},
    components: { schemas: objectFrom([...schemas].map(([name, node]) => [name, renderer.body(node)])) },
  });
  const text = /\.ya?ml$/i.test(path) ? await asYaml(json) : json;
  const diagnostics = renderer instanceof Oas30Renderer ? distinct(register.attributed(renderer.diagnostics)) : [];
  return { files: [{ path, block: about, content: () => text }], diagnostics };
}

/** The document is about the whole register, whichever blocks are being built. */
export const generateOpenApi: Generator = async (register, blocks) => {
  const { linked, diagnostics } = await register.linkAll(register.blocks, { allowUnresolved: true });
  const generated = await planOpenApi(register, linked, {});
  // The build has the warnings of its own blocks already.
  const built = new Set(blocks.map(({ block }) => block.path));
  const others = diagnostics.filter(({ block }) => block !== undefined && !built.has(block));
  return { ...generated, diagnostics: [...others, ...generated.diagnostics] };
};
