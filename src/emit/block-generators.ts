import type { BlockOutput } from "../register/outputs.js";
import { generateForms } from "./forms/generate.js";
import type { Generator } from "./generator.js";
import { generateResolved } from "./schemas/resolved.js";
import { generateSchemaJson } from "./schemas/schema-json.js";

/** The generators whose files each belong to one block. */
export const GENERATORS: Record<BlockOutput, Generator> = {
  "schema-json": generateSchemaJson,
  resolved: generateResolved,
  structured: (register, blocks) => generateResolved(register, blocks, { shape: "structured" }),
  forms: generateForms,
};
