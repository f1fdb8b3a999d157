// Installs the package outside the checkout, from a tarball and from a git URL, and uses it there as a user would.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const project = fileURLToPath(new URL("..", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "bblocks-install-"));
const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });

const USER_PROGRAM = `
import { BblocksError, build, type Diagnostic, resolveSchema } from "bblocks-kit";
import { toRecord } from "bblocks-kit/form-data";

const { blocks } = await build({ check: true });
const schema = await resolveSchema(\`_sources/\${blocks[0]}/schema.yaml\`, { shape: "flat", offline: true });
// @ts-expect-error The declarations know the shapes.
const refusal = await resolveSchema("none.yaml", { shape: "round" }).catch((thrown: unknown) => thrown);
const faults: Diagnostic[] = refusal instanceof BblocksError ? refusal.diagnostics : [];
console.log(schema.$schema, faults[0]?.code, typeof toRecord);
`;

function tarball() {
  const [{ filename, files, unpackedSize }] = JSON.parse(
    run(project, "npm", "pack", "--json", "--pack-destination", scratch),
  );
  const stray = files
    .map(({ path }) => path)
    .filter((path) => !/^(dist\/[^.]|docs\/[\w-]+\.md$|README\.md$|LICENSE$|package\.json$)/.test(path));
  assert.deepEqual(stray, [], "the package holds files that users do not need");
  console.log(`packed ${files.length} files, ${(unpackedSize / 2 ** 20).toFixed(1)} MB`);
  return join(scratch, filename);
}

/** A repository of the files as they are now, committed or not. */
function gitUrl() {
  const repository = join(scratch, "repository");
  const files = run(project, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files)
    if (file && existsSync(join(project, file))) cpSync(join(project, file), join(repository, file));
  run(repository, "git", "init", "--quiet");
  run(repository, "git", "add", "--all");
  run(
    repository,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.org",
    "commit",
    "--quiet",
    "--message",
    "Test",
  );
  return `git+${pathToFileURL(repository)}`;
}

function useFrom(name, spec) {
  const home = join(scratch, name);
  mkdirSync(home);
  writeFileSync(join(home, "package.json"), '{ "name": "my-register", "private": true }\n');
  run(home, "npm", "install", "--save-dev", "--no-audit", "--no-fund", "--prefer-offline", spec);
  const bblocks = (...args) => run(home, "npx", "--no", "--", "bblocks", ...args);
  bblocks("init");
  for (const script of ["build", "check", "test", "audit"]) run(home, "npm", "run", script);

  writeFileSync(join(home, "use.mts"), USER_PROGRAM);
  const tsc = join(project, "node_modules/typescript/bin/tsc");
  run(home, process.execPath, tsc, "--strict", "--module", "nodenext", "--target", "es2022", "use.mts");
  assert.equal(run(home, process.execPath, "use.mjs"), "https://json-schema.org/draft/2020-12/schema usage function\n");

  bblocks("new", "profiles/sample", "--profile");
  bblocks("build");
  bblocks("examples");
  bblocks("tree", "sample");
  bblocks("site");
  for (const file of [
    "_sources/profiles/sample/sample_properties.xlsx",
    "build/tests/report.json",
    "build/site/index.html",
  ]) {
    assert.ok(existsSync(join(home, file)), `${file} was not written`);
  }
  console.log(`installed from ${name}: init, build, examples, audit, tree, site and the library work`);
}

try {
  useFrom("tarball", tarball());
  useFrom("git", gitUrl());
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
