import type { CommandSpec } from "../../command.js";

export const FORMS_COMMANDS: CommandSpec[] = [];
