import { isError } from "../../diagnostics/diagnostic.js";
import { count } from "../../diagnostics/format.js";
import type { CommandSpec } from "../command.js";

interface Flags {
  base?: string;
  baseUrl?: string;
  follow?: boolean;
  live?: boolean;
  timeout?: number;
  strict?: boolean;
  json?: boolean;
  output?: string;
}

export const redirectsCommand: CommandSpec<Flags> = {
  usage: "redirects <htaccess>",
  summary: "show where a .htaccess sends the register's addresses, and check the targets",
  options: [
    { flags: "--base <url>", help: "the address of the file's folder (default: from the conformance URIs)" },
    { flags: "--base-url <url>", help: "where the register is published (default: kit.base-url, or register.json's)" },
    { flags: "--follow", help: "check that each target answers" },
    { flags: "--live", help: "compare the redirects of the server at --base" },
    { flags: "--timeout <seconds>", help: "for each request (default: kit.timeout, or 10)", range: [1, 3600] },
    { flags: "--strict", help: "warnings fail too" },
    { flags: "--json", help: "print JSON" },
    { flags: "-o, --output <file>", help: "write the list to this file instead of stdout" },
  ],
  examples: [
    ["bblocks redirects ../ids/.htaccess", "list and check the redirects, with no network"],
    ["bblocks redirects .htaccess --base https://example.org/id --live --follow", "test the server and the targets"],
  ],
  async run({ args: [htaccess = ""], flags, common, terminal }) {
    const { checkRedirects } = await import("../../api/redirects.js");
    const onProgress = (done: number, total: number): void => terminal.progress(`${done} of ${total} requests`);
    const { passed, redirects, diagnostics, text } = await checkRedirects(htaccess, {
      ...common,
      ...flags,
      onProgress,
    });
    if (flags.output === undefined) await terminal.write(text, "prose");
    if (!flags.json || flags.output !== undefined) {
      terminal.report(diagnostics);
      const followed = new Set(redirects.flatMap(({ followed, target }) => (followed ? [target] : [])));
      const figures = [
        count(new Set(redirects.map(({ url }) => url)).size, "URL"),
        ...(flags.live ? [`${count(redirects.filter(({ live }) => live).length, "request")} compared`] : []),
        ...(flags.follow ? [`${count(followed.size, "target")} followed`] : []),
        count(diagnostics.filter(isError).length, "error"),
        count(diagnostics.filter(({ severity }) => severity === "warning").length, "warning"),
      ];
      terminal.summary(figures.join(", "));
    }
    return passed ? 0 : 1;
  },
};
