import type { VendorOptions } from "../../api/vendor/index.js";
import { count, printable } from "../../diagnostics/format.js";
import type { CommandSpec } from "../command.js";
import { ALLOW_UNRESOLVED } from "../shared/allow-unresolved.js";

export const vendorCommand: CommandSpec<VendorOptions> = {
  usage: "vendor",
  summary: "copy the remote files that the register reaches into vendor/, which every command then reads",
  options: [
    { flags: "--check", help: "write nothing, and exit 1 if upstream has changed" },
    { flags: "--update", help: "fetch every file again, and show what that does to your blocks" },
    ALLOW_UNRESOLVED,
  ],
  examples: [
    ["bblocks vendor", "copy what is not vendored yet, so that no command needs the network"],
    ["bblocks vendor --update", "take upstream's changes, and see which of your examples they break"],
  ],
  async run({ flags, common, terminal }) {
    const { vendor } = await import("../../api/vendor/index.js");
    const result = await vendor({ ...common, ...flags, onProgress: (block) => terminal.progress(`Reading ${block}`) });
    const { urls, changes, diagnostics, passed, diff } = result;
    terminal.report(diagnostics);
    const listed = flags.update ? changes : [];
    for (const { url, change } of listed) terminal.summary(`${change.padEnd(7)}  ${printable(url)}`);
    const kinds = (["added", "changed", "gone", "unused"] as const).flatMap((kind) => {
      const { length } = changes.filter(({ change }) => change === kind);
      return length > 0 ? `${length} ${kind}` : [];
    });
    const outcome = kinds.join(", ") || (passed ? "no change" : "the copies are not in order");
    terminal.summary(`${count(urls.length, "remote file")}${flags.check ? "" : " in vendor/"}: ${outcome}`);
    if (diff) {
      terminal.summary("");
      await (await import("../show/diff.js")).showDiff(diff, terminal);
    }
    return passed ? 0 : 1;
  },
};
