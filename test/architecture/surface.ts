import { COMMANDS } from "../../src/cli/commands/index.js";
import { createProgram } from "../../src/cli/program.js";
import { PROJECT, readJson, readText } from "../support/folders.js";

/** Types leave no trace at run time, so the names are read from the entry's text. */
function exportsOf(entry) {
  const source = readText(PROJECT, entry.replace(/^\.\/dist\/(.*)\.d\.ts$/, "src/$1.ts"));
  const listed = [...source.matchAll(/^export (?:type )?\{([^}]*)\}/gm)].flatMap(([, names]) => names.split(","));
  const declared = [...source.matchAll(/^export (?:async )?(?:function|const|class|interface|type) (\w+)/gm)];
  return [...listed.flatMap((it) => /\w+(?=\s*$)/.exec(it) ?? []), ...declared.map(([, name]) => name)].sort();
}

/** What users' programs and scripts can name: each entry point's exports, and each command's arguments and flags. */
export function currentSurface() {
  const entries = Object.entries(readJson(PROJECT, "package.json").exports).filter(([, { types }]) => types);
  const commands = COMMANDS.map(({ usage, options = [] }) => {
    const [name, ...args] = usage.split(" ");
    return [`bblocks ${name}`, [...args, ...options.map(({ flags }) => flags)]];
  });
  return Object.fromEntries([
    ...entries.map(([name, { types }]) => [name.replace(".", "bblocks-kit"), exportsOf(types)]),
    ["bblocks", createProgram().options.map(({ flags }) => flags)],
    ...commands,
  ]);
}
