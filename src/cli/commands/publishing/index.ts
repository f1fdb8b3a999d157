import type { CommandSpec } from "../../command.js";
import { registerCommand } from "./register.js";

export const PUBLISHING_COMMANDS: CommandSpec[] = [registerCommand];
