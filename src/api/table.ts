import { resolve } from "node:path";
import { usageError } from "../diagnostics/diagnostic.js";
import type { Crosswalk } from "../emit/sheets/crosswalk/crosswalk.js";
import { type Table, tableOf } from "../emit/sheets/table.js";
import type { SheetOptions } from "./shared/sheet-options.js";
import { targetsOf, writeSheets } from "./shared/sheet-targets.js";
import type { WriteResult } from "./shared/write-generated.js";

export interface TableOptions extends SheetOptions {
  /** An .xlsx or .csv file that gives the content model's term for each property. */
  crosswalk?: string;
}

/** `bblocks table`: puts a block's property table into its workbook. */
export async function writeTable(options: TableOptions): Promise<WriteResult> {
  const chosen = await targetsOf(options);
  const tables = new Map(chosen.targets.map((target) => [target, tableOf(target.describe())]));
  const readTerms = async (path: string): Promise<Crosswalk> => {
    if (chosen.targets.some((target) => target.path === path))
      throw usageError("the crosswalk cannot be the workbook that is written");
    const { readCrosswalk } = await import("../emit/sheets/crosswalk/crosswalk.js");
    const fields = [...tables.values()].flatMap(({ pages }) => pages.flatMap(({ fields }) => fields));
    return readCrosswalk(path, chosen.register.store.nameOf(path), fields);
  };
  const crosswalk = options.crosswalk === undefined ? undefined : await readTerms(resolve(options.crosswalk));
  const diagnostics = [...chosen.diagnostics, ...(crosswalk?.diagnostics ?? [])];
  const { placeTable } = await import("../emit/sheets/place-table.js");
  return writeSheets(
    { ...chosen, diagnostics },
    (target, workbook) => placeTable(workbook, tables.get(target) as Table, crosswalk?.conceptOf),
    options,
  );
}
