import { distinct } from "../diagnostics/diagnostic.js";
import type { LinkedBlock } from "../register/block.js";
import type { Register } from "../register/register.js";
import { generateForms } from "./forms/generate.js";
import type { Generated, Generator } from "./generator.js";
import { outputClashes } from "./output-clashes.js";
import { generateRegisterJson } from "./register-json/generate.js";
import { generateResolved } from "./schemas/resolved.js";
import { generateSchemaJson } from "./schemas/schema-json.js";

/** Those of every build whose files each belong to one block. */
export const BLOCK_GENERATORS: readonly Generator[] = [
  generateSchemaJson,
  generateResolved,
  (register, blocks) => generateResolved(register, blocks, { shape: "structured" }),
  generateForms,
];

async function generatorsFor({ settings: { outputs } }: Register): Promise<Generator[]> {
  const generators: Generator[] = [...BLOCK_GENERATORS, generateRegisterJson];
  if (outputs.includes("types") || outputs.includes("validators")) {
    generators.push((await import("./types/generate.js")).generateTypes);
  }
  if (outputs.includes("openapi")) generators.push((await import("./openapi/generate.js")).generateOpenApi);
  return generators;
}

/** All that `build` would write for these blocks. Errors are in `diagnostics`, or thrown. */
export async function planBuild(register: Register, blocks: readonly LinkedBlock[]): Promise<Generated> {
  const parts: Generated[] = [];
  for (const generate of await generatorsFor(register)) parts.push(await generate(register, blocks));
  const files = parts.flatMap((part) => part.files);
  const diagnostics = [...parts.flatMap((part) => part.diagnostics), ...outputClashes(register, blocks, files)];
  return { files, diagnostics: distinct(diagnostics) };
}
