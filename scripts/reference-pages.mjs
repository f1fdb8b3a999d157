// The two pages of docs/ that repeat what the source says. `npm run docs` writes them, and a test keeps them current.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { COMMANDS } from "../dist/cli/commands/index.js";
import { CODE_GROUPS } from "../dist/diagnostics/codes.js";

const cell = (text) => text.replaceAll("|", "\\|").replace(/`[^`]*`|<(?=\w)/g, (it) => (it === "<" ? "&lt;" : it));
const table = (head, rows) =>
  [head, head.map(() => "---"), ...rows].map((row) => `| ${row.map(cell).join(" | ")} |`).join("\n");
const sentence = (text) => cell(`${text[0].toUpperCase()}${text.slice(1)}.`);

const MANUALS = {
  "merging.md": ["build", "resolve", "schema-json"],
  "examples.md": ["examples", "report"],
  "validation.md": ["validate"],
  "framing.md": ["frame"],
  "shapes.md": ["shapes"],
  "linked-data.md": ["context", "uplift"],
  "from-pipeline.md": ["postprocess"],
  "changes.md": ["diff", "sample"],
  "remote.md": ["vendor"],
  "forms.md": ["forms"],
  "exports.md": ["table", "tree", "types"],
  "apis.md": ["openapi", "check-api", "spec"],
  "renaming.md": ["rename"],
  "authoring.md": ["audit", "compare", "conforms-to"],
  "redirects.md": ["redirects"],
  "starter-register.md": ["init", "new"],
  "publishing.md": ["register", "site", "serve"],
};

const COMMANDS_LEAD = `# Commands

\`bblocks COMMAND --help\` shows the same for one command. \`npm run docs\` writes this page from the source.

## Every command

These options may stand before or after the command's own.

${table(
  ["Option", "Meaning"],
  [
    [
      "`-C, --root <dir>`",
      "the register's root; by default the nearest folder upward with `bblocks-config.yaml` or `_sources/`",
    ],
    ["`--sources <dir>`", "the folder of the blocks, relative to the root; by default `_sources`"],
    ["`--map <url=dir>`", "read a URL prefix from a folder; repeatable"],
    ["`--offline`", "read URLs from the map and the cache only"],
    ["`-q, --quiet`", "show only results and errors"],
  ],
)}

- A **block** is a folder under the sources folder with a \`bblock.json\` or a \`schema.yaml\`. Its schema is what
  \`schema\` in \`bblock.json\` names, or else \`schema.yaml\`, \`schema.yml\` or \`schema.json\`.
- A **profile** is a block under a folder named \`profiles\`, or with \`isProfileOf\` in its \`bblock.json\`.
- A **name** is a block's folder name, path or full identifier. A unique match in any letter case is enough.
- Other paths on the command line are relative to the working directory. Paths in messages are relative to the root.
- Results go to stdout, diagnostics and progress to stderr. Colour and progress show only on a terminal, and
  \`NO_COLOR\` turns colour off.
- The exit code is 0 when all is well, 1 when a check found a fault, and 2 for wrong usage or for input that cannot be
  read or resolved.`;

function commandSection({ usage, summary, options = [], examples }) {
  const name = usage.split(" ")[0];
  const manual = Object.keys(MANUALS).find((page) => MANUALS[page].includes(name));
  const rows = options.map(({ flags, help, choices }) => [
    `\`${flags}\``,
    help + (choices ? ` (${choices.join(", ")})` : ""),
  ]);
  return [
    `## ${name}`,
    `\`bblocks ${usage}\`: ${sentence(summary)} See [${manual}](${manual}).`,
    ...(rows.length > 0 ? [table(["Option", "Meaning"], rows)] : []),
    ["```sh", ...examples.map(([commandLine, effect]) => `${commandLine}  # ${effect}`), "```"].join("\n"),
  ].join("\n\n");
}

const CODES_LEAD = `# Diagnostic codes

A diagnostic prints as \`path:line:column severity code: cause\`, then the source line, and a hint where there is one.
In JSON it is \`{code, severity, message, file, line, column, block}\`, with \`pointer\`, \`rule\` and \`hint\` where they
apply. The severity is \`error\`, \`warning\` or \`info\`. \`npm run docs\` writes this page from the source.`;

function codeSection([title, codes]) {
  return `## ${title}\n\n${table(
    ["Code", "Meaning"],
    Object.entries(codes).map(([code, meaning]) => [`\`${code}\``, meaning]),
  )}`;
}

export const PAGES = {
  "docs/commands.md": `${[COMMANDS_LEAD, ...COMMANDS.map(commandSection)].join("\n\n")}\n`,
  "docs/codes.md": `${[CODES_LEAD, ...Object.entries(CODE_GROUPS).map(codeSection)].join("\n\n")}\n`,
};

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [path, text] of Object.entries(PAGES)) writeFileSync(new URL(`../${path}`, import.meta.url), text);
}
