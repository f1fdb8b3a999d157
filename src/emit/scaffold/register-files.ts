import { basename, join } from "node:path";
import { listFolder } from "../../source/read-file.js";
import { humanize } from "../labels.js";
import { yamlOf } from "./block-files.js";

export const KIT_SETTINGS = `# kit:
#   # Where the register is published. Without it, the links in build/register.json are relative.
#   base-url: https://example.org/my-register/
`;

/** A name for npm and for identifiers, from the folder's. */
export function slugOf(root: string): string {
  const plain = basename(root).normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  return plain.match(/[a-z\d]+/g)?.join("-") ?? "register";
}

export function newConfig(root: string): string {
  return `${yamlOf({ name: humanize(basename(root) || "register"), abstract: "A register of building blocks." })}
# A block's identifier is this prefix, and then its path with dots for slashes.
identifier-prefix: ${slugOf(root)}.

# The registers that bblocks:// references can reach. "default" is the main OGC register.
imports: []

${KIT_SETTINGS}`;
}

/** For blocks that have done without a config: it states the defaults, so that no identifier changes. */
export const DEFAULT_CONFIG = `# name: My register
# abstract: A register of building blocks.

# A block's identifier is this prefix, and then its path with dots for slashes.
# identifier-prefix: my-register.

# The registers that bblocks:// references can reach. "default" is the main OGC register.
imports: [default]

`;

export function gitignoreFor(root: string): string {
  // The OGC pipeline commits its reports.
  const keepsReports = listFolder(join(root, "build/tests")).length > 0;
  return `node_modules/\nbuild/site/\n${keepsReports ? "" : "build/tests/\n"}bblocks-config-local.yml\n`;
}

export function readmeFor(root: string, sources: string): string {
  return `# ${humanize(basename(root) || "register")}

A register of building blocks. Each folder under \`${sources}/\` with a \`bblock.json\` is one block.

| Command | What it does |
|---|---|
| \`npm run build\` | Regenerates the schemas, the forms and \`build/register.json\`. Commit what it writes. |
| \`npm run check\` | Fails if a generated file is stale. |
| \`npm test\` | Validates the examples against the schemas and the SHACL shapes. |
| \`npm run audit\` | Checks the authoring rules. |
`;
}
