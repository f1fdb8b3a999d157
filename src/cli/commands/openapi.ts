import type { OpenApiOptions } from "../../api/openapi.js";
import type { CommandSpec } from "../command.js";
import { ALLOW_UNRESOLVED } from "../shared/allow-unresolved.js";
import { ALL_BY_DEFAULT, refuseNameWithAll, reportExported } from "../shared/export-options.js";

export const openApiCommand: CommandSpec<OpenApiOptions & { all?: boolean }> = {
  usage: "openapi [name]",
  summary: "write an api block's whole OpenAPI document, or other blocks as its schemas",
  options: [
    ALL_BY_DEFAULT,
    { flags: "--oas <version>", help: "default: 3.1, or 3.0 with schema-oas30-downcompile", choices: ["3.1", "3.0"] },
    { flags: "-o, --output <file>", help: "a .json or .yaml file (default: openapi.json under build/openapi)" },
    ALLOW_UNRESOLVED,
  ],
  examples: [
    ["bblocks openapi --all", "write build/openapi/openapi.json"],
    ["bblocks openapi gauges -o gauges.yaml", "an api block with its paths, in one file"],
    ["bblocks openapi person --oas 3.0 -o person.yaml", "one block and those it refers to, for older tools"],
  ],
  async run({ args: [name], flags: { all, ...flags }, common, terminal }) {
    refuseNameWithAll(name, all);
    const { writeOpenApi } = await import("../../api/openapi.js");
    reportExported(terminal, await writeOpenApi({ ...common, ...flags, name }));
    return 0;
  },
};
