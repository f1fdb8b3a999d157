import type { CommandSpec } from "../../command.js";
import { openApiCommand } from "./openapi.js";
import { tableCommand } from "./table.js";
import { treeCommand } from "./tree.js";
import { typesCommand } from "./types.js";

export const EXPORTS_COMMANDS: CommandSpec[] = [tableCommand, treeCommand, typesCommand, openApiCommand];
