import type { CommandSpec } from "../../command.js";
import { redirectsCommand } from "./redirects.js";

export const SCAFFOLDING_COMMANDS: CommandSpec[] = [redirectsCommand];
