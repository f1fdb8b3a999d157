import { type Diagnostic, isError } from "../../diagnostics/diagnostic.js";
import { count } from "../../diagnostics/format.js";
import type { CommandSpec } from "../command.js";
import { ALLOW_UNRESOLVED } from "../shared/allow-unresolved.js";
import { BASE_URL, NO_SHACL } from "../shared/site-options.js";

interface Flags {
  baseUrl?: string;
  keepGoing?: boolean;
  shacl: boolean;
  strict?: boolean;
  check?: boolean;
  verbose?: boolean;
  allowUnresolved?: boolean;
}

const isStaleness = ({ code }: Diagnostic): boolean => code === "stale-file" || code === "missing-output";
const isOfTransform = ({ code }: Diagnostic): boolean => code === "step-failed" || code === "transform-invalid";

export const postprocessCommand: CommandSpec<Flags> = {
  usage: "postprocess",
  summary: "do the OGC pipeline's job: build, check the examples, and write its outputs",
  options: [
    BASE_URL,
    { flags: "--keep-going", help: "write every block that is sound; still exit 2 for the others" },
    NO_SHACL,
    { flags: "--strict", help: "let a SHACL Warning or a failed transform fail too" },
    { flags: "--check", help: "write nothing; name each stale or missing file, and exit 1" },
    { flags: "-v, --verbose", help: "list each example and each warning" },
    ALLOW_UNRESOLVED,
  ],
  examples: [
    ["bblocks postprocess --base-url https://example.org/blocks/", "in place of the pipeline's Docker image"],
    ["bblocks postprocess --check", "fail in CI when the committed outputs are stale"],
  ],
  async run({ flags, common, terminal }) {
    const [{ postprocess }, { showExamples }] = await Promise.all([
      import("../../api/postprocess/index.js"),
      import("../show/examples.js"),
    ]);
    const result = await postprocess({
      ...common,
      ...flags,
      onProgress: (done, total, block) => terminal.progress(`${done}/${total} ${block}`),
    });
    const { blocks, skipped, results, written, unchanged, removed, stale, missing } = result;
    const diagnostics = result.diagnostics.filter((it) => !isStaleness(it));
    // Each script that is not run is named, where other warnings are summed up by their kind.
    const isNamed = (it: Diagnostic): boolean => it.code === "not-run" || isOfTransform(it);
    await showExamples({ results, written, diagnostics: diagnostics.filter((it) => !isNamed(it)) }, flags, terminal);
    terminal.report([...diagnostics.filter(isNamed), ...result.diagnostics.filter(isStaleness)]);

    const isFresh = stale.length + missing.length === 0;
    const behind = isFresh ? "" : `, ${stale.length} stale, ${missing.length} missing; run \`bblocks postprocess\``;
    const files = flags.check
      ? `${count(unchanged.length, "file")} up to date${behind}`
      : `${count(written.length, "file")} written, ${unchanged.length} unchanged${removed.length > 0 ? `, ${removed.length} removed` : ""}`;
    const others = skipped.length > 0 ? ` (${skipped.length} more skipped for their errors)` : "";
    terminal.summary(`${count(blocks.length, "block")}${others}: ${files}`);
    if (diagnostics.some(isError)) return 2;
    return isFresh && results.every(({ passed }) => passed) && !(flags.strict && diagnostics.some(isOfTransform))
      ? 0
      : 1;
  },
};
