import { distinct } from "../diagnostics/diagnostic.js";
import type { Block, LinkedBlock } from "../register/block.js";
import { BLOCK_OUTPUTS, type BlockOutput } from "../register/outputs.js";
import type { Register } from "../register/register.js";
import { GENERATORS } from "./block-generators.js";
import type { Generated, Generator } from "./generator.js";
import { outputClashes } from "./output-clashes.js";
import { planRegisterJson, registerJsonFile } from "./register-json/generate.js";
import type { SecondThread } from "./second-thread/second-thread.js";

/** Those whose files each belong to one block, by the name of their output. */
export function blockGeneratorsWithout(omitted: readonly BlockOutput[]): Map<string, Generator> {
  return new Map(BLOCK_OUTPUTS.filter((name) => !omitted.includes(name)).map((name) => [name, GENERATORS[name]]));
}

/** What makes some of the blocks' outputs apart from the rest. */
export type Elsewhere = Pick<SecondThread, "outputs" | "generated">;

/** A site is not committed, and its form pages need the forms. */
export const omittedFromSite = ({ settings }: Register): BlockOutput[] =>
  settings.omit.filter((name) => name !== "forms");

export interface BuildChoice {
  forSite?: boolean;
  /** Blocks that are left out for their errors. */
  unbuilt?: readonly Block[];
  /** One that is making some of the outputs already. */
  secondThread?: Elsewhere;
}

async function generatorsFor(register: Register, { forSite, unbuilt }: BuildChoice): Promise<Map<string, Generator>> {
  const { outputs, omit } = register.settings;
  const generators = blockGeneratorsWithout(forSite ? omittedFromSite(register) : omit);
  generators.set("register", async (register) =>
    registerJsonFile(register, await planRegisterJson(register, { unbuilt })),
  );
  if (outputs.includes("types") || outputs.includes("validators")) {
    generators.set("types", (await import("./types/generate.js")).generateTypes);
  }
  if (outputs.includes("openapi")) generators.set("openapi", (await import("./openapi/generate.js")).generateOpenApi);
  return generators;
}

/** All that `build` would write for these blocks. Errors are in `diagnostics`, or thrown. */
export async function planBuild(
  register: Register,
  blocks: readonly LinkedBlock[],
  choice: BuildChoice = {},
): Promise<Generated> {
  const { secondThread } = choice;
  const generators = await generatorsFor(register, choice);
  const own = new Map<string, Generated>();
  for (const [name, generate] of generators)
    if (!secondThread?.outputs.some((it) => it === name)) own.set(name, await generate(register, blocks));
  const ownFiles = [...own.values()].flatMap((part) => part.files);
  const others = await secondThread?.generated(blocks, ownFiles);
  const parts: Generated[] = [];
  for (const [name, generate] of generators)
    parts.push(own.get(name) ?? others?.get(name) ?? (await generate(register, blocks)));
  const files = parts.flatMap((part) => part.files);
  const diagnostics = [...parts.flatMap((part) => part.diagnostics), ...outputClashes(register, blocks, files)];
  return { files, diagnostics: distinct(diagnostics) };
}
