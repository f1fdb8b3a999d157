import type { CommandSpec } from "../command.js";
import { ALLOW_UNRESOLVED } from "../shared/allow-unresolved.js";
import { NO_SHACL } from "../shared/site-options.js";
import { reportRebuilds } from "../show/written.js";

interface Flags {
  port?: number;
  host?: string;
  shacl: boolean;
  write: boolean;
  allowUnresolved?: boolean;
}

export const serveCommand: CommandSpec<Flags> = {
  usage: "serve",
  summary: "serve the site and the register's files, and build on each change, which writes files",
  options: [
    { flags: "--port <n>", help: "the port; 0 takes any free one (default: 8090)", range: [0, 65535] },
    { flags: "--host <host>", help: "the address to listen on (default: 127.0.0.1)" },
    { flags: "--no-write", help: "write nothing, and serve the generated files from memory" },
    NO_SHACL,
    ALLOW_UNRESOLVED,
  ],
  examples: [["bblocks serve --port 8000", "preview the site while you edit"]],
  async run({ flags, common, terminal }) {
    const { serve } = await import("../../api/serve/index.js");
    terminal.note(
      flags.write
        ? "This writes the generated files, as `bblocks build` does, now and on each change. --no-write does not."
        : "No file is written: the generated ones are served from memory.",
    );
    const { url } = await serve({ ...common, ...flags, ...reportRebuilds(terminal) });
    terminal.print(`Serving ${url}`);
    terminal.note("Watching for changes. Ctrl+C stops.");
    return 0;
  },
};
