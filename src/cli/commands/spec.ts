import type { SpecCounts } from "../../check/spec/identifier-rules.js";
import { diagnosticToJson, isError, usageError } from "../../diagnostics/diagnostic.js";
import { count } from "../../diagnostics/format.js";
import { stringifyJson } from "../../json/stringify.js";
import type { CommandSpec } from "../command.js";
import { ALLOW_UNRESOLVED } from "../shared/allow-unresolved.js";

interface Flags {
  output?: string;
  check?: boolean;
  lint?: string;
  json?: boolean;
  allowUnresolved?: boolean;
}

function countsText(counts: SpecCounts): string {
  return [
    count(counts.requirementsClasses, "requirements class", "requirements classes"),
    count(counts.requirements, "requirement"),
    count(counts.recommendations, "recommendation"),
    count(counts.permissions, "permission"),
    count(counts.conformanceClasses, "conformance class", "conformance classes"),
    count(counts.tests, "test"),
  ].join(", ");
}

export const specCommand: CommandSpec<Flags> = {
  usage: "spec [name]",
  summary: "write the blocks as a ModSpec standard in AsciiDoc, or check a handwritten one",
  options: [
    { flags: "-o, --output <dir>", help: "the folder to write to (default: build/spec)" },
    { flags: "--check", help: "write nothing; exit 1 if a file is stale or missing" },
    { flags: "--lint <doc>", help: "check this standard's identifiers, classes and tests instead" },
    { flags: "--json", help: "print the counts and the diagnostics as JSON" },
    ALLOW_UNRESOLVED,
  ],
  examples: [
    ["bblocks spec discoveryProfile", "write a profile and the blocks that it builds on"],
    ["bblocks spec --lint standard/document.adoc", "find untested requirements and dangling targets"],
  ],
  async run({ args: [name], flags, common, terminal }) {
    if (flags.lint !== undefined && (name !== undefined || flags.output !== undefined || flags.check)) {
      throw usageError("--lint reads one document, and takes no block's name, -o or --check");
    }
    const result =
      flags.lint === undefined
        ? await (await import("../../api/spec/index.js")).writeSpec({ ...common, ...flags, name })
        : {
            written: [],
            unchanged: [],
            ...(await (await import("../../api/spec/lint.js")).lintSpec(flags.lint, common)),
          };
    const { counts, diagnostics, written, unchanged } = result;
    const errors = diagnostics.filter(isError).length;
    terminal.annotate(flags.json ? diagnostics : []);
    if (flags.json)
      await terminal.write(stringifyJson({ counts: { ...counts }, diagnostics: diagnostics.map(diagnosticToJson) }));
    else {
      terminal.report(diagnostics);
      for (const file of written) terminal.summary(`${file} written`);
      for (const file of unchanged) terminal.summary(`${file} is up to date`);
      const warnings = diagnostics.filter(({ severity }) => severity === "warning").length;
      terminal.summary(`${countsText(counts)}: ${count(errors, "error")}, ${count(warnings, "warning")}`);
    }
    return errors > 0 ? 1 : 0;
  },
};
