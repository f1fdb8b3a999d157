import type { RegisterOptions } from "../../register/open-register.js";
import type { LinkOptions } from "../../register/register.js";

export interface SheetOptions extends RegisterOptions, LinkOptions {
  /** A block, or the path of any schema file. */
  name?: string;
  /** A profile by a part of its name, or "all" for every profile. */
  profile?: string;
  /** Every block. */
  all?: boolean;
  /** The workbook to write; by default `<name>_properties.xlsx` beside the schema. */
  output?: string;
  /** Before each schema is worked on. */
  onProgress?(done: number, total: number, file: string): void;
}
