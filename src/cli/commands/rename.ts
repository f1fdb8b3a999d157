import type { RenamedFile, RenameKind } from "../../api/rename/index.js";
import { BblocksError, type Diagnostic, isError } from "../../diagnostics/diagnostic.js";
import { count, printable } from "../../diagnostics/format.js";
import type { CommandSpec } from "../command.js";
import type { Terminal } from "../terminal.js";

const EXCERPT_WIDTH = 100;

/** There may be hundreds of mentions, so each gets one line. */
function report(diagnostics: Diagnostic[], terminal: Terminal): number {
  const mentions = diagnostics.filter(({ code, severity }) => code === "not-renamed" && severity === "info");
  const inOneLine = ({ excerpt = "", ...mention }: Diagnostic): Diagnostic => {
    const start = Math.max((mention.column ?? 1) - EXCERPT_WIDTH / 2, 0);
    return { ...mention, message: `${mention.message}: ${excerpt.slice(start, start + EXCERPT_WIDTH).trim()}` };
  };
  const others = diagnostics.filter((it) => it.severity !== "info" || it.code !== "not-renamed");
  terminal.report([...mentions.map(inOneLine), ...others.filter((it) => !isError(it)), ...others.filter(isError)]);
  return mentions.length;
}

function describe({ from, to }: RenamedFile): string {
  if (from === undefined || to === undefined) return to === undefined ? `removed ${from}` : `made ${to}`;
  return from === to ? `changed ${to}` : `moved ${from} to ${to}`;
}

export const renameCommand: CommandSpec<{ in?: string; write?: boolean }> = {
  usage: "rename <kind> <old> <new> [file...]",
  summary: "change a term, a key, a namespace or a block everywhere, and in the records that are named",
  options: [
    { flags: "--in <block>", help: "for a key: the block that declares it" },
    { flags: "--write", help: "make the changes, which are otherwise printed as a patch" },
  ],
  examples: [
    ["bblocks rename term ex:colour ex:color", "see the patch that gives a property, a class or a value another IRI"],
    ["bblocks rename key mail email --in person --write", "change a JSON key, and keep its meaning"],
    [
      "bblocks rename namespace https://example.org/v1/ https://example.org/v2/ records/ --write",
      "change many IRIs, in records too",
    ],
    ["bblocks rename block person agents/person --write", "move a block"],
  ],
  async run({ args: [kind, from = "", to = "", ...files], flags, common, terminal }) {
    const { rename } = await import("../../api/rename/index.js");
    const onProgress = (done: number, total: number, block: string): void =>
      terminal.progress(`checking ${done}/${total} ${block}`);
    const result = await rename(kind as RenameKind, from, to, { ...common, ...flags, files, onProgress }).catch(
      (thrown) => {
        if (thrown instanceof BblocksError) return thrown;
        throw thrown;
      },
    );
    if (result instanceof BblocksError) {
      report(result.diagnostics, terminal);
      terminal.note("nothing is changed");
      return result.diagnostics.some(({ code }) => code === "rename-unsafe") ? 1 : 2;
    }
    if (flags.write) for (const file of result.files) terminal.summary(printable(describe(file)));
    else await terminal.write(result.patch);
    const left = report(result.diagnostics, terminal);
    const parts = [
      `${count(result.files.length, "file")} ${flags.write ? "changed" : "to change"}`,
      `${count(result.checked, "example")} checked`,
      ...(left > 0 ? [`${count(left, "line")} left as ${left === 1 ? "it is" : "they are"}`] : []),
    ];
    terminal.note(parts.join(", ") + (flags.write ? "" : "; --write does it"));
    if (result.breaks.length > 0) terminal.note("What breaks for others:");
    for (const sentence of result.breaks) terminal.note(printable(`  ${sentence}`));
    return 0;
  },
};
