import { isError } from "../../diagnostics/diagnostic.js";
import type { CommandSpec } from "../command.js";

interface Flags {
  verbose?: boolean;
  filter?: string;
  shacl: boolean;
  strict?: boolean;
  formats?: boolean;
  fix?: boolean;
  json?: boolean;
  junit?: string;
  baseline?: string;
  updateBaseline?: boolean;
}

export const FORMATS = { flags: "--formats", help: "also check `format`, such as uri and date" };

export const examplesCommand: CommandSpec<Flags> = {
  usage: "examples",
  summary: "check every block's examples and tests against its schema and shapes",
  options: [
    { flags: "-v, --verbose", help: "list each example and each warning, and why each negative test fails" },
    { flags: "-f, --filter <text>", help: "only blocks whose path holds this text; writes no report" },
    { flags: "--no-shacl", help: "check JSON Schema only" },
    { flags: "--strict", help: "let a SHACL Warning fail too" },
    FORMATS,
    { flags: "--fix", help: "first mend slips of form in the examples, and list each edit" },
    { flags: "--json", help: "print the results as JSON" },
    { flags: "--junit <file>", help: "also write JUnit XML, for CI" },
    { flags: "--baseline <file>", help: "fail only for faults that this file does not list" },
    { flags: "--update-baseline", help: "write today's faults to that file (default: examples-baseline.json)" },
  ],
  examples: [
    ["bblocks examples", "check them all, and write build/tests/report.html"],
    ["bblocks examples -f person -v", "see each example of the block that you are editing"],
    ["bblocks examples --baseline examples-baseline.json", "fail only for new faults"],
  ],
  async run({ flags, common, terminal }) {
    const { validateExamples } = await import("../../api/examples.js");
    const { excusedOf, showExamples } = await import("../show/examples.js");
    const outcome = await validateExamples({
      ...common,
      ...flags,
      onProgress: (done, total, block) => terminal.progress(`${done}/${total} ${block}`),
    });
    await showExamples(outcome, flags, terminal);
    const { results, diagnostics, baseline } = outcome;
    const excused = excusedOf(outcome, flags);
    if (diagnostics.some((it) => isError(it) && !excused.has(it))) return 2;
    if (baseline) return flags.updateBaseline || baseline.added.length === 0 ? 0 : 1;
    return results.every(({ passed }) => passed) ? 0 : 1;
  },
};
