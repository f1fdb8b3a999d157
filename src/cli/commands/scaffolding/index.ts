import type { CommandSpec } from "../../command.js";
import { initCommand } from "./init.js";
import { newCommand } from "./new.js";
import { redirectsCommand } from "./redirects.js";

export const SCAFFOLDING_COMMANDS: CommandSpec[] = [initCommand, newCommand, redirectsCommand];
