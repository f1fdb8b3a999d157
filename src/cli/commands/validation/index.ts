import type { CommandSpec } from "../../command.js";

export const VALIDATION_COMMANDS: CommandSpec[] = [];
