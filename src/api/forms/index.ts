import { usageError } from "../../diagnostics/diagnostic.js";
import { type FormChoice, planForms } from "../../emit/forms/generate.js";
import { openRegister, type RegisterOptions } from "../../register/open-register.js";
import type { LinkOptions } from "../../register/register.js";
import { linkChosen } from "../shared/link-chosen.js";
import { type WriteResult, writeForBlocks } from "../shared/write-generated.js";

export interface FormsOptions extends RegisterOptions, LinkOptions, FormChoice {
  /** One block; by default the profiles. */
  name?: string;
  /** Every block that has a schema. */
  all?: boolean;
}

export interface FormsResult extends WriteResult {
  /** The paths of the blocks that have a form now. */
  blocks: string[];
}

/** `bblocks forms`. What the forms cannot say is among the diagnostics, with the severity `info`. */
export async function writeForms(options: FormsOptions = {}): Promise<FormsResult> {
  const { name, all } = options;
  if (name !== undefined && all) throw usageError("give a block's name or --all, not both");
  const register = openRegister(options);
  const { linked, diagnostics } = await (name === undefined && !all
    ? register.linkAll(
        register.select().filter(({ isProfile }) => isProfile),
        options,
      )
    : linkChosen(register, options));
  const result = writeForBlocks(register, { linked, diagnostics }, planForms(register, linked, options));
  return { ...result, blocks: linked.map(({ block }) => block.path) };
}
