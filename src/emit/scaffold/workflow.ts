import { join } from "node:path";
import { type Diagnostic, info } from "../../diagnostics/diagnostic.js";
import { isFile, listFolder, readBytes } from "../../source/read-file.js";
import { yamlOf } from "./block-files.js";
import type { NewFiles } from "./new-files.js";

const FOLDER = ".github/workflows";

const expression = (text: string): string => `$\{{ ${text} }}`;
const run = (command: string): string => `      - run: ${yamlOf(command).trim()}`;

const SET_UP = `      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: if [ -f package-lock.json ]; then npm ci; else npm install; fi`;

const checkJob = (bblocks: string): string => `name: Building blocks

on:
  push:
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  # "npx --no" runs the bblocks that package.json installs, and never downloads another.
  check:
    runs-on: ubuntu-latest
    steps:
${SET_UP}
${["build --check", "examples", "audit"].map((command) => run(`${bblocks} ${command}`)).join("\n")}
`;

const publishJob = (bblocks: string): string => `
  # Needs "GitHub Actions" as the source, under Settings > Pages.
  publish:
    needs: check
    if: github.ref == format('refs/heads/{0}', github.event.repository.default_branch)
    runs-on: ubuntu-latest
    permissions:
      contents: read
      pages: write
      id-token: write
    concurrency: pages
    environment:
      name: github-pages
      url: ${expression("steps.deployment.outputs.page_url")}
    steps:
${SET_UP}
      - id: pages
        uses: actions/configure-pages@v5
${run(`${bblocks} site --base-url "$BASE_URL"`)}
        env:
          BASE_URL: ${expression("steps.pages.outputs.base_url")}
      - uses: actions/upload-pages-artifact@v3
        with:
          path: build/site
      - id: deployment
        uses: actions/deploy-pages@v4
`;

/**
 * Adds the workflow, unless one runs bblocks already.
 * @param command "bblocks", with the options that every call needs
 */
export function addWorkflow(root: string, command: string, made: NewFiles): Diagnostic[] {
  const others = listFolder(join(root, FOLDER))
    .map((name) => `${FOLDER}/${name}`)
    .filter((file) => /\.ya?ml$/.test(file) && isFile(join(root, file)))
    .map((file) => ({ file, text: readBytes(join(root, file), file).toString() }));
  if (others.some(({ text }) => /\bbblocks( --sources \S+)? (build|examples|audit|site)\b/.test(text))) return [];
  // Two workflows that publish would replace each other's site by turns.
  const rival = others.find(({ text }) => /deploy-pages|gh-pages|bblocks-postprocess/.test(text));
  const bblocks = `npx --no -- ${command}`;
  const text = checkJob(bblocks) + (rival ? "" : publishJob(bblocks));
  if (!made.add(join(root, FOLDER, "bblocks.yml"), text) || !rival) return [];
  const hint = "to publish with bblocks instead, delete this workflow and bblocks.yml, and run `bblocks init` again";
  return [
    info("left-as-is", "this workflow publishes the site, so bblocks.yml only checks", { file: rival.file, hint }),
  ];
}
