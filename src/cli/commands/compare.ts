import { count, printable } from "../../diagnostics/format.js";
import type { CommandSpec } from "../command.js";

export const compareCommand: CommandSpec = {
  usage: "compare [name]",
  summary: "show where <name>Schema.json differs from schema.yaml, by JSON pointer",
  examples: [
    ["bblocks compare", "compare every block"],
    ["bblocks compare person", "see what was edited in the wrong file before a build overwrites it"],
  ],
  async run({ args: [name], common, terminal }) {
    const { compare } = await import("../../api/compare.js");
    const { describeDifference } = await import("../../check/audit/json-difference.js");
    const { blocks, diagnostics } = await compare({ ...common, name });
    const shortName = (file: string, line?: number): string => `${file.split("/").at(-1)}:${line}`;
    for (const { source, generated, status, differences } of blocks) {
      if (status === "missing") terminal.print(`${printable(generated)}: missing`);
      if (status === "different") terminal.print(`${printable(generated)}: ${count(differences.length, "difference")}`);
      for (const it of differences) {
        const text = describeDifference(it, shortName(source, it.sourceLine), shortName(generated, it.generatedLine));
        terminal.print(`  ${printable(text)}`);
      }
    }
    terminal.report(diagnostics);
    const tally = ["same", "different", "missing", "unreadable"]
      .map((status) => ({ status, total: blocks.filter((block) => block.status === status).length }))
      .filter(({ status, total }) => total > 0 || status === "same");
    terminal.summary(
      `${count(blocks.length, "block")}: ${tally.map(({ status, total }) => `${total} ${status}`).join(", ")}`,
    );
    if (blocks.some(({ status }) => status === "unreadable")) return 2;
    return blocks.every(({ status }) => status === "same") ? 0 : 1;
  },
};
