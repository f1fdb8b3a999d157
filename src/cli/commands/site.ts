import { count, printable } from "../../diagnostics/format.js";
import { describeBytes } from "../../diagnostics/limits.js";
import { relativePath } from "../../source/paths.js";
import type { CommandSpec } from "../command.js";
import { ALLOW_UNRESOLVED } from "../shared/allow-unresolved.js";
import { BASE_URL, NO_SHACL } from "../shared/site-options.js";

interface Flags {
  output?: string;
  baseUrl?: string;
  viewer?: string;
  shacl: boolean;
  keepGoing?: boolean;
  allowUnresolved?: boolean;
}

/**
 * On a machine with memory to spare, V8 lets the heap grow to four times what is in use, widens the space for new objects,
 * and keeps the layouts of dead objects, and all that those hold, for two more collections.
 */
const SMALL_HEAP = ["--heap-growing-percent=20", "--semi-space-growth-factor=1", "--retain-maps-for-n-gc=0"];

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
    const [{ writeSiteWith }, v8] = [await import("../../api/site/index.js"), await import("node:v8")];
    const onLarge = (): void => {
      // Those of Node 20 to 24. A V8 that lacks a flag would complain of it.
      if (/^1[123]\./.test(process.versions.v8)) for (const flag of SMALL_HEAP) v8.setFlagsFromString(flag);
    };
    const result = await writeSiteWith({ ...common, ...flags }, { onLarge });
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
