import { count } from "../../diagnostics/format.js";
import type { CommandSpec } from "../command.js";
import { ALLOW_UNRESOLVED } from "../shared/allow-unresolved.js";
import { BASE_URL } from "../shared/site-options.js";

export const registerCommand: CommandSpec<{ baseUrl?: string; allowUnresolved?: boolean }> = {
  usage: "register",
  summary: "write build/register.json, or add our links to the OGC pipeline's",
  options: [BASE_URL, ALLOW_UNRESOLVED],
  examples: [["bblocks register --base-url https://example.org/blocks/", "list the blocks with absolute URLs"]],
  async run({ flags, common, terminal }) {
    const { writeRegister } = await import("../../api/register.js");
    const { blocks, baseUrl, written, diagnostics } = await writeRegister({ ...common, ...flags });
    terminal.report(diagnostics);
    const urls = baseUrl === undefined ? "with relative URLs" : `under ${baseUrl}`;
    const state = written.length > 0 ? "written" : "unchanged";
    terminal.summary(`build/register.json ${state}: ${count(blocks.length, "block")} ${urls}`);
    return 0;
  },
};
