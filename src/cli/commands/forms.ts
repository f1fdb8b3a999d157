import { count } from "../../diagnostics/format.js";
import type { CommandSpec } from "../command.js";
import { ALLOW_UNRESOLVED } from "../shared/allow-unresolved.js";
import { reportWritten } from "../show/written.js";

interface Flags {
  all?: boolean;
  relax?: boolean;
  verbose?: boolean;
  allowUnresolved?: boolean;
}

export const formsCommand: CommandSpec<Flags> = {
  usage: "forms [name]",
  summary: "write JSON Forms for a block, or for every profile, to build/jsonforms",
  options: [
    { flags: "--all", help: "every block, not only the profiles" },
    { flags: "--relax", help: "accept unfinished drafts: drop not and minItems, and turn contains into enum" },
    { flags: "-v, --verbose", help: "list what the forms cannot check or show" },
    ALLOW_UNRESOLVED,
  ],
  examples: [
    ["bblocks forms", "write schema.json, uischema.json and data.json for each profile"],
    ["bblocks forms person -v", "one block, with what draft-07 cannot say of it"],
  ],
  async run({ args: [name], flags: { verbose, ...flags }, common, terminal }) {
    const { writeForms } = await import("../../api/forms/index.js");
    const result = await writeForms({ ...common, ...flags, name });
    const diagnostics = result.diagnostics.filter(({ severity }) => verbose || severity !== "info");
    const unlisted = result.diagnostics.length - diagnostics.length;
    if (unlisted > 0)
      terminal.note(`The forms leave out ${count(unlisted, "detail")} of their sources; -v lists them.`);
    if (result.blocks.length === 0 && !flags.all) terminal.note("There is no profile; name a block, or use --all.");
    reportWritten(terminal, { ...result, diagnostics }, `${count(result.blocks.length, "form")}: `);
    return 0;
  },
};
