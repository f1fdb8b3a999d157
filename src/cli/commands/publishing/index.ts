import type { CommandSpec } from "../../command.js";

export const PUBLISHING_COMMANDS: CommandSpec[] = [];
