import type { CommandSpec } from "../command.js";
import { ALLOW_UNRESOLVED } from "../shared/allow-unresolved.js";
import { reportWritten } from "../show/written.js";

export const schemaJsonCommand: CommandSpec<{ allowUnresolved?: boolean }> = {
  usage: "schema-json [name]",
  summary: "write <name>Schema.json, the JSON copy of each schema.yaml",
  options: [ALLOW_UNRESOLVED],
  examples: [["bblocks schema-json person", "write personSchema.json"]],
  async run({ args: [name], flags, common, terminal }) {
    const { writeSchemaJson } = await import("../../api/schema-json.js");
    reportWritten(terminal, await writeSchemaJson({ ...common, ...flags, name }));
    return 0;
  },
};
