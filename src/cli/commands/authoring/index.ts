import type { CommandSpec } from "../../command.js";
import { auditCommand } from "./audit.js";
import { compareCommand } from "./compare.js";
import { conformsToCommand } from "./conforms-to.js";

export const AUTHORING_COMMANDS: CommandSpec[] = [auditCommand, compareCommand, conformsToCommand];
