import type { CommandSpec } from "../../command.js";
import { examplesCommand } from "./examples.js";
import { reportCommand } from "./report.js";
import { validateCommand } from "./validate.js";

export const VALIDATION_COMMANDS: CommandSpec[] = [examplesCommand, validateCommand, reportCommand];
