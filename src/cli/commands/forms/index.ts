import type { CommandSpec } from "../../command.js";
import { formsCommand } from "./forms.js";

export const FORMS_COMMANDS: CommandSpec[] = [formsCommand];
