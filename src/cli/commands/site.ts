import { count, printable } from "../../diagnostics/format.js";
import { describeBytes } from "../../diagnostics/limits.js";
import { relativePath } from "../../source/paths.js";
import type { CommandSpec } from "../command.js";
import { ALLOW_UNRESOLVED } from "../shared/allow-unresolved.js";
import { BASE_URL, NO_SHACL } from "../shared/site-options.js";
import { tuneForMediumRun, tuneForSmallHeap } from "../shared/v8-flags.js";

interface Flags {
  output?: string;
  baseUrl?: string;
  viewer?: string;
  shacl: boolean;
  keepGoing?: boolean;
  allowUnresolved?: boolean;
}

export const siteCommand: CommandSpec<Flags> = {
  usage: "site",
  summary: "write a static site with a page for each block and a form for each profile",
  options: [
    { flags: "-o, --output <dir>", help: "the site's folder (default: build/site)" },
    BASE_URL,
    { flags: "--viewer <url>", help: "load the OGC bblocks-viewer at this address, in place of our pages" },
    NO_SHACL,
    { flags: "--keep-going", help: "write the site though some blocks are broken; still exit 2" },
    ALLOW_UNRESOLVED,
  ],
  examples: [
    ["bblocks site", "write build/site, ready to be published as it is"],
    ["bblocks site -o public --base-url https://example.org/blocks/", "for a host that publishes the folder public"],
  ],
  async run({ flags, common, terminal }) {
    const { writeSiteWith } = await import("../../api/site/index.js");
    tuneForMediumRun();
    const result = await writeSiteWith({ ...common, ...flags }, { onLarge: tuneForSmallHeap });
    const { folder, blocks, failed, skipped, written, unchanged, removed, bytes, diagnostics } = result;
    terminal.report(diagnostics);
    if (failed.length > 0) {
      terminal.note(`The site marks ${count(failed.length, "block")} as failed; \`bblocks examples\` says why.`);
    }
    const files = `${count(written.length, "file")} written, ${unchanged.length} unchanged, ${removed.length} removed`;
    const name = printable(flags.output ?? relativePath(process.cwd(), folder));
    const broken = skipped.length > 0 ? ` (${skipped.length} not built for their errors)` : "";
    terminal.summary(`${name}: ${count(blocks.length, "block")}${broken}, ${describeBytes(bytes)}; ${files}`);
    return skipped.length > 0 ? 2 : 0;
  },
};
