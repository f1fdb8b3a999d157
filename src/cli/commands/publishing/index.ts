import type { CommandSpec } from "../../command.js";
import { registerCommand } from "./register.js";
import { serveCommand } from "./serve.js";
import { siteCommand } from "./site.js";

export const PUBLISHING_COMMANDS: CommandSpec[] = [registerCommand, siteCommand, serveCommand];
