import { join } from "node:path";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { stringifyJson } from "../../json/stringify.js";
import type { JsonObject } from "../../json/value.js";
import type { Block, LinkedBlock } from "../../register/block.js";
import type { LinkOptions, Register } from "../../register/register.js";
import type { Generated, Generator } from "../generator.js";
import { asYaml } from "../yaml.js";
import { Components } from "./component-names.js";
import { infoOf } from "./info.js";
import { DECLARED_VERSIONS, defaultVersionOf, type OasVersion, writeSchemas } from "./schemas.js";

export interface OpenApiChoice {
  oas?: OasVersion;
  /** The one block that the document is about; without it, the register. */
  about?: Block;
  /** Absolute. */
  path?: string;
}

function outputPathOf({ root }: Register, { about, path }: OpenApiChoice): string {
  return path ?? join(root, "build", "openapi", about?.path ?? "", "openapi.json");
}

function fileOf(register: Register, document: JsonObject, choice: OpenApiChoice): Generated["files"] {
  const file = outputPathOf(register, choice);
  const content = (): string => (/\.ya?ml$/i.test(file) ? asYaml(document) : stringifyJson(document));
  return [{ path: file, block: choice.about, content }];
}

/** A document with these blocks as its schemas, and no paths. */
export async function planOpenApi(
  register: Register,
  blocks: readonly LinkedBlock[],
  choice: OpenApiChoice,
): Promise<Generated> {
  const oas = choice.oas ?? defaultVersionOf(register);
  const components = new Components(register);
  for (const block of blocks) components.addBlock(block);
  const { schemas, diagnostics } = await writeSchemas(register, components, oas, outputPathOf(register, choice));
  const info = infoOf(register, choice.about);
  const document = { openapi: DECLARED_VERSIONS[oas], info, paths: {}, components: { schemas } };
  return { files: fileOf(register, document, choice), diagnostics };
}

/** The whole document of an `api` block. */
export async function planApi(
  register: Register,
  about: Block,
  choice: OpenApiChoice & LinkOptions,
): Promise<Generated> {
  const { apiDocumentOf } = await import("./api-document.js");
  const { structuralFaults } = await import("../../register/openapi/structure.js");
  const oas = choice.oas ?? defaultVersionOf(register);
  const path = outputPathOf(register, { ...choice, about });
  const { document, diagnostics, place } = await apiDocumentOf(register, about, { ...choice, oas, path });
  // A profile may state only what it demands, and is still worth writing out.
  const faults = (await structuralFaults(register, { value: document, place }, oas)).map(
    (fault): Diagnostic => ({ ...fault, severity: "warning" }),
  );
  return {
    files: fileOf(register, document, { ...choice, about }),
    diagnostics: [...diagnostics, ...register.attributed(faults)],
  };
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
