import type { CommandSpec } from "../command.js";
import { AUTHORING_COMMANDS } from "./authoring/index.js";
import { EXPORTS_COMMANDS } from "./exports/index.js";
import { FORMS_COMMANDS } from "./forms/index.js";
import { PUBLISHING_COMMANDS } from "./publishing/index.js";
import { SCAFFOLDING_COMMANDS } from "./scaffolding/index.js";
import { buildCommand } from "./schemas/build.js";
import { resolveCommand } from "./schemas/resolve.js";
import { schemaJsonCommand } from "./schemas/schema-json.js";
import { VALIDATION_COMMANDS } from "./validation/index.js";

/** In the order of `--help`. */
export const COMMANDS: CommandSpec[] = [
  buildCommand,
  resolveCommand,
  schemaJsonCommand,
  ...VALIDATION_COMMANDS,
  ...FORMS_COMMANDS,
  ...EXPORTS_COMMANDS,
  ...AUTHORING_COMMANDS,
  ...SCAFFOLDING_COMMANDS,
  ...PUBLISHING_COMMANDS,
];
