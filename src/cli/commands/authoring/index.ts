import type { CommandSpec } from "../../command.js";

export const AUTHORING_COMMANDS: CommandSpec[] = [];
