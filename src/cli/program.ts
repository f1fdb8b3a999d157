import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { Command, InvalidArgumentError, Option } from "commander";
import { maskSecrets } from "../diagnostics/secrets.js";
import { findRoot, JOURNAL_FOLDER } from "../register/locate.js";
import { packagePath } from "../source/package-path.js";
import type { CommandSpec, OptionSpec } from "./command.js";
import { EVERYDAY, SPECIALISED } from "./commands/index.js";
import { Terminal } from "./terminal.js";

interface CommonFlags {
  root?: string;
  sources?: string;
  map?: Record<string, string>;
  offline?: boolean;
  quiet?: boolean;
}

function addMapping(text: string, mappings: Record<string, string> = {}): Record<string, string> {
  const [, url = "", folder] = /^(.+?)=(.+)$/s.exec(text) ?? [];
  if (folder === undefined || !URL.canParse(url)) {
    throw new InvalidArgumentError("Write URL=DIR, as in https://example.org/=../mirror.");
  }
  return { ...mappings, [url]: folder };
}

function optionOf({ flags, help, choices, range, repeatable }: OptionSpec): Option {
  const option = new Option(flags, help);
  if (choices) option.choices(choices);
  if (repeatable) option.argParser((value, earlier: string[] = []) => [...earlier, value]);
  if (range) {
    option.argParser((value) => {
      if (/^\d+$/.test(value) && +value >= range[0] && +value <= range[1]) return Number(value);
      throw new InvalidArgumentError(`Give a whole number from ${range[0]} to ${range[1]}.`);
    });
  }
  return option;
}

function examplesText(examples: CommandSpec["examples"]): string {
  const lines = examples.map(([commandLine, effect]) => `  # ${effect}\n  ${commandLine}`);
  return `\n${examples.length === 1 ? "Example" : "Examples"}:\n${lines.join("\n\n")}`;
}

/** No command is to read a register that a killed rename has left half changed. */
async function undoKilledRun({ root, sources }: CommonFlags, terminal: Terminal): Promise<void> {
  const folder = root === undefined ? findRoot(process.cwd(), sources) : resolve(root);
  if (folder === undefined || !existsSync(join(folder, JOURNAL_FOLDER))) return;
  terminal.report((await import("../edit/journal.js")).undoUnfinished(folder));
}

function addCommand(program: Command, spec: CommandSpec, brief: string = spec.summary): void {
  const command = program.command(spec.usage).description(spec.summary).summary(brief);
  for (const option of spec.options ?? []) command.addOption(optionOf(option));
  command.addHelpText("after", examplesText(spec.examples)).action(async () => {
    const { root, sources, map, offline, quiet = false } = program.opts<CommonFlags>();
    const terminal = new Terminal(quiet, { root, sources });
    const common = { root, sources, urlMap: map, offline };
    try {
      await undoKilledRun(common, terminal);
      process.exitCode = await spec.run({ args: command.args, flags: command.opts() as never, common, terminal });
    } finally {
      terminal.clearProgress();
    }
  });
}

/** Throws a `CommanderError` where it would exit. */
export function createProgram(): Command {
  const { version } = JSON.parse(readFileSync(packagePath("package.json"), "utf8"));
  const program = new Command("bblocks")
    .description("Keep a register of building blocks, change it safely, and check and mend records.")
    .version(version)
    .option("-C, --root <dir>", "the register's root (default: the nearest one upward)")
    .option("--sources <dir>", "the folder of the blocks, under the root (default: _sources)")
    .option("--map <url=dir>", "read a URL prefix from a folder (repeatable)", addMapping)
    .option("--offline", "read URLs from the map and the cache only")
    .option("-q, --quiet", "show only results and errors")
    .configureHelp({ showGlobalOptions: true, subcommandTerm: (command) => command.name() })
    .showHelpAfterError("  hint: --help lists the options, with an example")
    .configureOutput({ outputError: (text, write) => write(maskSecrets(text).replace(/^error:/, "error usage:")) })
    .addHelpText(
      "after",
      examplesText([["bblocks build && bblocks examples", "regenerate all files, then check the examples"]]),
    )
    .exitOverride();
  program.commandsGroup("Everyday:");
  for (const spec of EVERYDAY) addCommand(program, spec);
  for (const [heading, group] of Object.entries(SPECIALISED)) {
    program.commandsGroup(`${heading}:`);
    for (const [spec, brief] of group) addCommand(program, spec, brief);
  }
  program.commandsGroup("Help:").helpCommand("help [command]", "show a command's options, with an example");
  return program;
}
