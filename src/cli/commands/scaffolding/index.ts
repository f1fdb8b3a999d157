import type { CommandSpec } from "../../command.js";

export const SCAFFOLDING_COMMANDS: CommandSpec[] = [];
