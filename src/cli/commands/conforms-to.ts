import type { BlockConformance } from "../../api/conforms-to/index.js";
import type { Renaming } from "../../api/conforms-to/rename-uri.js";
import { isError, usageError } from "../../diagnostics/diagnostic.js";
import { count, printable } from "../../diagnostics/format.js";
import { describePlace } from "../../diagnostics/place.js";
import type { LineChange } from "../../edit/edit.js";
import type { CommandSpec } from "../command.js";
import type { Terminal } from "../terminal.js";

/** A URI may hold "=" itself, so the new one starts where a scheme does. */
function renamingOf(text: string): Renaming {
  const [, from, to] = /^(.+?)=([a-z][a-z\d+.-]*:.+)$/is.exec(text) ?? [];
  if (from !== undefined && to !== undefined) return { from, to };
  throw usageError(`--replace takes two URIs as OLD=NEW, not "${text}"`);
}

function showBlock({ block, required, examples }: BlockConformance, terminal: Terminal): void {
  const uris = required.map(({ uri, alternatives }) => [uri, ...alternatives].join(" or "));
  const width = Math.max(...uris.map(({ length }) => length));
  terminal.print(terminal.paint("bold", printable(block)));
  if (required.length === 0) terminal.print("  requires no URI");
  for (const [index, { from }] of required.entries())
    terminal.print(printable(`  ${uris[index]?.padEnd(width)}  from ${from}`));
  for (const { missing, ...place } of examples) {
    terminal.print(terminal.paint("warning", printable(`  ${describePlace(place)} lacks ${missing.join(", ")}`)));
  }
}

function showChange({ file, line, removed, added }: LineChange, terminal: Terminal): void {
  terminal.print(terminal.paint("bold", printable(`${file}:${line}`)));
  for (const text of removed) terminal.print(terminal.paint("error", `- ${printable(text)}`));
  for (const text of added) terminal.print(terminal.paint("good", `+ ${printable(text)}`));
}

export const conformsToCommand: CommandSpec<{ write?: boolean; replace?: string[] }> = {
  usage: "conforms-to [name]",
  summary: "show the conformance URIs that profiles require; add them to examples, or rename one",
  options: [
    { flags: "--write", help: "make the changes, which are otherwise only shown" },
    {
      flags: "--replace <old=new>",
      help: "rename a URI in schemas, contexts, shapes and examples (repeatable)",
      repeatable: true,
    },
  ],
  examples: [
    ["bblocks conforms-to", "see each profile's URIs, and the examples that lack one"],
    ["bblocks conforms-to --write", "add the missing URIs to the examples"],
    [
      "bblocks conforms-to --replace https://example.org/core/1.0=https://example.org/core/1.1 --write",
      "move to a new version",
    ],
  ],
  async run({ args: [name], flags: { write, replace }, common, terminal }) {
    const { conformsTo } = await import("../../api/conforms-to/index.js");
    const { blocks, changes, diagnostics } = await conformsTo({
      ...common,
      name,
      write,
      replace: replace?.map(renamingOf),
    });
    if (!replace) for (const block of blocks) showBlock(block, terminal);
    if (!replace && changes.length > 0) terminal.print("");
    for (const change of changes) showChange(change, terminal);
    terminal.report(diagnostics);

    const lacking = replace ? 0 : blocks.flatMap(({ examples }) => examples).length;
    const files = count(new Set(changes.map(({ file }) => file)).size, "file");
    const found = replace ? "" : `${count(blocks.length, "block")}, ${count(lacking, "example")} lacking a URI; `;
    const next = write ? (replace ? "; run `bblocks build`" : "") : "; --write does it";
    terminal.summary(
      found + (changes.length === 0 ? "nothing to change" : `${files} ${write ? "changed" : "to change"}${next}`),
    );
    if (diagnostics.some(isError)) return 2;
    const isLeft = write ? diagnostics.some(({ code }) => code === "edit-refused") : true;
    return lacking > 0 && isLeft ? 1 : 0;
  },
};
