import type { CommandSpec } from "../command.js";
import { auditCommand } from "./audit.js";
import { buildCommand } from "./build.js";
import { checkApiCommand } from "./check-api.js";
import { compareCommand } from "./compare.js";
import { conformsToCommand } from "./conforms-to.js";
import { contextCommand } from "./context.js";
import { diffCommand } from "./diff.js";
import { examplesCommand } from "./examples.js";
import { formsCommand } from "./forms.js";
import { frameCommand } from "./frame.js";
import { initCommand } from "./init.js";
import { newCommand } from "./new.js";
import { openApiCommand } from "./openapi.js";
import { postprocessCommand } from "./postprocess.js";
import { redirectsCommand } from "./redirects.js";
import { registerCommand } from "./register.js";
import { renameCommand } from "./rename.js";
import { reportCommand } from "./report.js";
import { resolveCommand } from "./resolve.js";
import { sampleCommand } from "./sample.js";
import { schemaJsonCommand } from "./schema-json.js";
import { serveCommand } from "./serve.js";
import { shapesCommand } from "./shapes.js";
import { siteCommand } from "./site.js";
import { specCommand } from "./spec.js";
import { tableCommand } from "./table.js";
import { treeCommand } from "./tree.js";
import { typesCommand } from "./types.js";
import { upliftCommand } from "./uplift.js";
import { validateCommand } from "./validate.js";
import { vendorCommand } from "./vendor.js";

/** By what a person wants to do, in the order of `--help`. */
export const COMMAND_GROUPS: Record<string, CommandSpec[]> = {
  Everyday: [buildCommand, examplesCommand, validateCommand, auditCommand, serveCommand],
  "Start and edit": [initCommand, newCommand, sampleCommand, renameCommand, conformsToCommand, vendorCommand],
  Publish: [siteCommand, postprocessCommand, registerCommand, reportCommand, redirectsCommand],
  Export: [resolveCommand, schemaJsonCommand, formsCommand, typesCommand, openApiCommand, tableCommand, treeCommand],
  "Linked data": [contextCommand, shapesCommand, upliftCommand, frameCommand],
  "APIs and standards": [checkApiCommand, specCommand],
  Compare: [diffCommand, compareCommand],
};

export const COMMANDS: CommandSpec[] = Object.values(COMMAND_GROUPS).flat();
