import type { TableOptions } from "../../api/table.js";
import type { CommandSpec } from "../command.js";
import { ALLOW_UNRESOLVED } from "../shared/allow-unresolved.js";
import { reportExported, SHEET_OPTIONS, showProgress } from "../shared/export-options.js";

export const tableCommand: CommandSpec<TableOptions> = {
  usage: "table [name|path]",
  summary: "write a block's properties as an Excel table, with a sheet for each type",
  options: [
    { flags: "--crosswalk <file>", help: "an .xlsx or .csv file with the content model's term for each property" },
    ...SHEET_OPTIONS,
    ALLOW_UNRESOLVED,
  ],
  examples: [
    ["bblocks table discoveryProfile", "write discoveryProfile_properties.xlsx, or update its table sheets"],
    ["bblocks table --all --crosswalk terms.csv", "every block, with the content model column filled in"],
  ],
  async run({ args: [name], flags, common, terminal }) {
    const { writeTable } = await import("../../api/table.js");
    reportExported(terminal, await writeTable({ ...common, ...flags, ...showProgress(terminal), name }));
    return 0;
  },
};
