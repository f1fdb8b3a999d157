import { diagnosticToJson, usageError } from "../../diagnostics/diagnostic.js";
import { stringifyJson } from "../../json/stringify.js";
import type { CommandSpec, ExitCode, Invocation } from "../command.js";

interface Flags {
  check?: boolean;
  fromSchema?: boolean;
  json?: boolean;
  strict?: boolean;
  output?: string;
}

async function give(text: string, { flags, terminal }: Invocation<Flags>): Promise<void> {
  if (flags.output === undefined) return terminal.write(text);
  const [{ resolve }, { writeAtomically }] = await Promise.all([
    import("node:path"),
    import("../../source/write-files.js"),
  ]);
  writeAtomically(resolve(flags.output), text);
}

async function check(invocation: Invocation<Flags>): Promise<ExitCode> {
  const { args, flags, common, terminal } = invocation;
  const [{ checkShapes }, show] = await Promise.all([import("../../api/shapes/check.js"), import("../show/shapes.js")]);
  const onBlock = (path: string): void => terminal.progress(`checking ${path}`);
  const result = await checkShapes({ ...common, name: args[0], strict: flags.strict, onBlock });
  terminal.report(result.diagnostics);
  if (flags.json) await give(show.shapesReportJson(result), invocation);
  else if (flags.output !== undefined) await give(show.shapesReportText(result), invocation);
  else if (result.blocks.some((it) => it.diagnostics.length > 0))
    terminal.print(show.shapesReportText(result, terminal.paint).slice(0, -1));
  terminal.annotate(result.blocks.flatMap((it) => it.diagnostics));
  terminal[flags.json ? "note" : "summary"](show.shapesSummary(result));
  return result.isIncomplete ? 2 : result.passed ? 0 : 1;
}

export const shapesCommand: CommandSpec<Flags> = {
  usage: "shapes [name]",
  summary: "print a block's SHACL shapes as one file, check them against its schema, or write them from it",
  options: [
    { flags: "--check", help: "look for records that the schema accepts and the shapes refuse" },
    { flags: "--from-schema", help: "write shapes from the block's schema and context" },
    { flags: "--json", help: "give the result as JSON" },
    { flags: "--strict", help: "with --check, exit 1 for warnings too" },
    { flags: "-o, --output <file>", help: "write the result to this file" },
  ],
  examples: [
    ["bblocks shapes dataset -o dataset.ttl", "its own and its inherited shapes, for another validator"],
    ["bblocks shapes --check", "see where schemas and shapes disagree, in every block"],
    ["bblocks shapes person --from-schema", "shapes that refuse no record which the schema accepts"],
  ],
  async run(invocation) {
    const { args, flags, common, terminal } = invocation;
    if (flags.check && flags.fromSchema) throw usageError("--check and --from-schema do not go together");
    if (flags.check) return check(invocation);
    if (flags.strict) throw usageError("--strict goes with --check");
    const [name] = args;
    if (name === undefined) throw usageError("name a block", "or check them all with `bblocks shapes --check`");
    const { mergeShapes, shapesFromSchema } = await import("../../api/shapes/index.js");
    const { block, turtle, diagnostics } = await (flags.fromSchema ? shapesFromSchema : mergeShapes)({
      ...common,
      name,
    });
    terminal.report(diagnostics);
    const json = () => stringifyJson({ block, turtle, diagnostics: diagnostics.map(diagnosticToJson) });
    await give(flags.json ? json() : turtle, invocation);
    return 0;
  },
};
