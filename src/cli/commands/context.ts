import { stringifyJson } from "../../json/stringify.js";
import type { CommandSpec } from "../command.js";
import { ALLOW_UNRESOLVED } from "../shared/allow-unresolved.js";

export const contextCommand: CommandSpec<{ allowUnresolved?: boolean }> = {
  usage: "context <name>",
  summary: "print a block's JSON-LD context, assembled from its schema and all that it refers to",
  options: [ALLOW_UNRESOLVED],
  examples: [["bblocks context person > person.jsonld", "the context with which its records are read"]],
  async run({ args: [name = ""], flags, common, terminal }) {
    const { assembleContext } = await import("../../api/context.js");
    const { document, diagnostics } = await assembleContext({ ...common, ...flags, name });
    terminal.report(diagnostics);
    await terminal.write(stringifyJson(document));
    return 0;
  },
};
