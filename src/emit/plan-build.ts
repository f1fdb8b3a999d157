import { distinct } from "../diagnostics/diagnostic.js";
import type { Block, LinkedBlock } from "../register/block.js";
import { BLOCK_OUTPUTS, type BlockOutput } from "../register/outputs.js";
import type { Register } from "../register/register.js";
import { generateForms } from "./forms/generate.js";
import type { Generated, Generator } from "./generator.js";
import { outputClashes } from "./output-clashes.js";
import { planRegisterJson, registerJsonFile } from "./register-json/generate.js";
import { generateResolved } from "./schemas/resolved.js";
import { generateSchemaJson } from "./schemas/schema-json.js";

export const GENERATORS: Record<BlockOutput, Generator> = {
  "schema-json": generateSchemaJson,
  resolved: generateResolved,
  structured: (register, blocks) => generateResolved(register, blocks, { shape: "structured" }),
  forms: generateForms,
};

/** Those whose files each belong to one block. */
export function blockGeneratorsWithout(omitted: readonly BlockOutput[]): Generator[] {
  return BLOCK_OUTPUTS.filter((name) => !omitted.includes(name)).map((name) => GENERATORS[name]);
}

export interface BuildChoice {
  forSite?: boolean;
  /** Blocks that are left out for their errors. */
  unbuilt?: readonly Block[];
}

async function generatorsFor(
  { settings: { outputs, omit } }: Register,
  { forSite, unbuilt }: BuildChoice,
): Promise<Generator[]> {
  // A site is not committed, and its form pages need the forms.
  const omitted = forSite ? omit.filter((name) => name !== "forms") : omit;
  const generators = blockGeneratorsWithout(omitted);
  generators.push(async (register) => registerJsonFile(register, await planRegisterJson(register, { unbuilt })));
  if (outputs.includes("types") || outputs.includes("validators")) {
    generators.push((await import("./types/generate.js")).generateTypes);
  }
  if (outputs.includes("openapi")) generators.push((await import("./openapi/generate.js")).generateOpenApi);
  return generators;
}

/** All that `build` would write for these blocks. Errors are in `diagnostics`, or thrown. */
export async function planBuild(
  register: Register,
  blocks: readonly LinkedBlock[],
  choice: BuildChoice = {},
): Promise<Generated> {
  const parts: Generated[] = [];
  for (const generate of await generatorsFor(register, choice)) parts.push(await generate(register, blocks));
  const files = parts.flatMap((part) => part.files);
  const diagnostics = [...parts.flatMap((part) => part.diagnostics), ...outputClashes(register, blocks, files)];
  return { files, diagnostics: distinct(diagnostics) };
}
