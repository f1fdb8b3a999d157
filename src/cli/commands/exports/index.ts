import type { CommandSpec } from "../../command.js";

export const EXPORTS_COMMANDS: CommandSpec[] = [];
