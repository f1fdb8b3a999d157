import type { CommandSpec } from "../command.js";
import { tuneForMediumRun } from "../shared/v8-flags.js";

export interface AuditFlags {
  filter?: string;
  verbose?: boolean;
  json?: boolean;
  output?: string;
  fix?: boolean;
  strict?: boolean;
}

export const auditCommand: CommandSpec<AuditFlags> = {
  usage: "audit [dir]",
  summary: "check a register's files, schemas, examples and shapes against the authoring rules",
  options: [
    { flags: "-f, --filter <text>", help: "only blocks whose path holds this text" },
    { flags: "-v, --verbose", help: "show every finding, and each block's coverage" },
    { flags: "--json", help: "give the report as JSON" },
    { flags: "-o, --output <file>", help: "write the full report to this file" },
    { flags: "--fix", help: "mend the mechanical faults, and change no other byte" },
    { flags: "--strict", help: "exit 1 for warnings too" },
  ],
  examples: [
    ["bblocks audit", "see the worst faults, and how often each rule is broken"],
    ["bblocks audit -f person -v", "see all that there is to say about one block"],
    ["bblocks audit ../other/_sources --json -o audit.json", "write the report of another register"],
  ],
  async run({ args: [dir], flags, common, terminal }) {
    const [{ audit }, { showAudit }] = await Promise.all([import("../../api/audit.js"), import("../show/audit.js")]);
    const { filter, fix, strict, output } = flags;
    tuneForMediumRun();
    const result = await audit({
      ...common,
      dir,
      filter,
      fix,
      strict,
      output,
      format: flags.json ? "json" : undefined,
    });
    await showAudit(result, flags, terminal);
    return result.passed ? 0 : 1;
  },
};
