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

/** `--help` shows these first, each with its whole summary. */
export const EVERYDAY: CommandSpec[] = [
  initCommand,
  newCommand,
  buildCommand,
  examplesCommand,
  auditCommand,
  serveCommand,
  validateCommand,
  frameCommand,
  shapesCommand,
  renameCommand,
  diffCommand,
];

/** `--help` shows these after them, by topic and in a few words. */
export const SPECIALISED: Record<string, [command: CommandSpec, brief: string][]> = {
  Publishing: [
    [siteCommand, "a static site, with forms"],
    [postprocessCommand, "the OGC pipeline's outputs"],
    [registerCommand, "register.json"],
    [reportCommand, "a test report as a page"],
    [redirectsCommand, "check a .htaccess"],
  ],
  Exports: [
    [resolveCommand, "a schema with its references resolved"],
    [schemaJsonCommand, "JSON copies of the schemas"],
    [formsCommand, "JSON Forms"],
    [typesCommand, "TypeScript types and validators"],
    [tableCommand, "an Excel table of properties"],
    [treeCommand, "a tree of properties"],
    [contextCommand, "a block's JSON-LD context"],
    [upliftCommand, "records as RDF"],
    [sampleCommand, "made-up records"],
  ],
  "APIs and standards": [
    [openApiCommand, "a block's OpenAPI document"],
    [checkApiCommand, "check an API's conformance"],
    [specCommand, "a standard in AsciiDoc"],
  ],
  Upkeep: [
    [vendorCommand, "keep copies of remote files"],
    [conformsToCommand, "conformance URIs"],
    [compareCommand, "compare a schema with its JSON copy"],
  ],
};

export const COMMANDS: CommandSpec[] = [
  ...EVERYDAY,
  ...Object.values(SPECIALISED).flatMap((group) => group.map(([command]) => command)),
];
