import { count, printable } from "../../diagnostics/format.js";
import type { CommandSpec } from "../command.js";

export const reportCommand: CommandSpec<{ input?: string; output?: string }> = {
  usage: "report",
  summary: "turn a test report, ours or the OGC pipeline's, into one HTML page",
  options: [
    { flags: "-i, --input <file>", help: "the report (default: build/tests/report.json)" },
    { flags: "-o, --output <file>", help: "the page (default: build/tests/report.html)" },
  ],
  examples: [
    ["bblocks report", "make the page from the last run's report"],
    ["bblocks report --input report.json --output report.html", "do so for any report, without a register"],
  ],
  async run({ flags, common, terminal }) {
    const { writeReport } = await import("../../api/report.js");
    const { file, passed, failed } = await writeReport({ ...common, ...flags });
    terminal.summary(`${printable(file)}: ${count(passed + failed, "block")}, ${passed} passed, ${failed} failed`);
    return 0;
  },
};
