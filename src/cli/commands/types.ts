import type { TypesOptions } from "../../api/types.js";
import { count, printable } from "../../diagnostics/format.js";
import type { CommandSpec } from "../command.js";
import { ALLOW_UNRESOLVED } from "../shared/allow-unresolved.js";
import { ALL_BY_DEFAULT, refuseNameWithAll, reportExported } from "../shared/export-options.js";

export const typesCommand: CommandSpec<TypesOptions & { all?: boolean }> = {
  usage: "types [name]",
  summary: "write TypeScript declarations, and validators that run in a browser",
  options: [
    ALL_BY_DEFAULT,
    { flags: "--validators", help: "add index.js, a standalone validator with a type guard" },
    { flags: "-o, --output <dir>", help: "the folder to write under (default: build/types)" },
    { flags: "--keep-going", help: "write the types of every block that is sound; still exit 2 for the others" },
    ALLOW_UNRESOLVED,
  ],
  examples: [
    ["bblocks types --all", "write build/types/<path>/index.d.ts for every block"],
    ["bblocks types person --validators -o ../app/generated", "one block's type and validator, for an application"],
  ],
  async run({ args: [name], flags: { all, ...flags }, common, terminal }) {
    refuseNameWithAll(name, all);
    const { writeTypes } = await import("../../api/types.js");
    const result = await writeTypes({ ...common, ...flags, name });
    reportExported(terminal, result);
    if (result.skipped.length === 0) return 0;
    terminal.note(
      `${count(result.skipped.length, "block")} skipped for errors: ${printable(result.skipped.join(", "))}`,
    );
    return 2;
  },
};
