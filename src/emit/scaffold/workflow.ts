import { join, posix } from "node:path";
import { type Diagnostic, info } from "../../diagnostics/diagnostic.js";
import { relativePath } from "../../source/paths.js";
import { isFile, listFolder, readBytes } from "../../source/read-file.js";
import { yamlOf } from "./block-files.js";
import type { NewFiles } from "./new-files.js";
import { repositoryOf } from "./repository.js";

const FOLDER = ".github/workflows";

const expression = (text: string): string => `$\{{ ${text} }}`;
const run = (command: string): string => `      - run: ${yamlOf(command).trim()}`;

export interface WorkflowChoices {
  /** "bblocks", with the options that every call needs. */
  command: string;
  /** The file of known faults, relative to the register, where it has some. */
  baseline?: string;
  /** Whether the register was there before, and so need not meet the authoring rules yet. */
  isAdopted: boolean;
}

const setUp = (checkOutWith = ""): string => `      - uses: actions/checkout@v7${checkOutWith}
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - run: if [ -f package-lock.json ]; then npm ci; else npm install; fi`;

const header = (
  folder: string,
): string => `name: ${yamlOf(folder ? `Building blocks (${folder})` : "Building blocks").trim()}

on:
  push:
  pull_request:
  workflow_dispatch:

permissions:
  contents: read
${folder && `\ndefaults:\n  run:\n    working-directory: ${yamlOf(folder).trim()}\n`}`;

const ADVICE_ONLY = `
        # Remove this line once the audit passes.
        continue-on-error: true`;

/** npx and a crash also exit with 1, so that code passes only if the tool is there and has written a report. */
const diffStep = (bblocks: string): string =>
  [
    `${bblocks} --version`,
    `{ report=$(${bblocks} diff HEAD^1 --markdown) || [ $? -eq 1 ]; }`,
    '[ -n "$report" ]',
    'printf "%s\\n" "$report" >> "$GITHUB_STEP_SUMMARY"',
  ].join(" && ");

const checkJobs = (bblocks: string, { baseline, isAdopted }: WorkflowChoices): string => `
jobs:
  # "npx --no" runs the bblocks that package.json installs, and never downloads another.
  check:
    runs-on: ubuntu-latest
    steps:
${setUp()}
${run(`${bblocks} build --check`)}
${run(`${bblocks} examples${baseline ? ` --baseline ${baseline}` : ""}`)}
${run(`${bblocks} audit`)}${isAdopted ? ADVICE_ONLY : ""}

  # A pull request is checked out as a merge, whose first parent is the branch that it goes into.
  changes:
    if: github.event_name == 'pull_request'
    runs-on: ubuntu-latest
    steps:
${setUp("\n        with:\n          fetch-depth: 2")}
      # A breaking change (exit code 1) is for the reviewer to judge, in the job summary. With no report, the step fails.
${run(diffStep(bblocks))}
`;

const publishJob = (bblocks: string, folder: string): string => `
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
${setUp()}
      - id: pages
        uses: actions/configure-pages@v6
${run(`${bblocks} site --base-url "$BASE_URL"`)}
        env:
          BASE_URL: ${expression("steps.pages.outputs.base_url")}
      - uses: actions/upload-pages-artifact@v5
        with:
          path: ${yamlOf(posix.join(folder, "build/site")).trim()}
      - id: deployment
        uses: actions/deploy-pages@v5
`;

/** Whether a workflow runs bblocks, and for the register in this folder of the repository. */
function runsKit(text: string, folder: string): boolean {
  if (!/\bbblocks( --sources \S+)? (build|examples|audit|site|postprocess)\b/.test(text)) return false;
  const folders = [...text.matchAll(/working-directory: *["']?(?:\.\/)?(.*?)\/?["']?\s*$/gm)].map(([, it]) => it);
  return folder === "" ? folders.every((it) => it === ".") : folders.includes(folder);
}

/** Where a register's workflow goes: GitHub reads only those at the top of the repository. */
export class WorkflowPlace {
  private readonly top: string;
  /** The way from there to the register. */
  private readonly folder: string;
  private readonly others: { file: string; text: string }[];

  constructor(root: string) {
    this.top = repositoryOf(root) ?? root;
    this.folder = relativePath(this.top, root);
    this.others = listFolder(join(this.top, FOLDER))
      .map((name) => join(this.top, FOLDER, name))
      .filter((path) => /\.ya?ml$/.test(path) && isFile(path))
      .map((path) => ({ file: relativePath(root, path), text: readBytes(path, relativePath(root, path)).toString() }));
  }

  /** Whether a workflow runs bblocks for this register already. */
  get isServed(): boolean {
    return this.others.some(({ text }) => runsKit(text, this.folder));
  }

  add(choices: WorkflowChoices, made: NewFiles): Diagnostic[] {
    const { folder } = this;
    // Two workflows that publish would replace each other's site by turns.
    const rival = this.others.find(({ text }) => /deploy-pages|gh-pages|bblocks-postprocess/.test(text));
    const bblocks = `npx --no -- ${choices.command}`;
    const text = header(folder) + checkJobs(bblocks, choices) + (rival ? "" : publishJob(bblocks, folder));
    const name = folder ? `bblocks-${folder.replace(/[^\p{L}\d_.-]+/gu, "-")}.yml` : "bblocks.yml";
    if (!made.add(join(this.top, FOLDER, name), text) || !rival) return [];
    const hint = `to publish with bblocks instead, delete this workflow and ${name}, and run \`bblocks init\` again`;
    return [info("left-as-is", `this workflow publishes the site, so ${name} only checks`, { file: rival.file, hint })];
  }
}
