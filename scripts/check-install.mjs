// Installs the package outside the checkout, from a tarball and from a git URL, and uses it there as a user would.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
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
    .filter(
      (path) => !/^(dist\/[^.]|api-classes\/|(docs\/[\w-]+|README|CHANGELOG)\.md$|LICENSE$|package\.json$)/.test(path),
    );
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

const THING = "_sources/types/thing";
const RECORDS = 200_000;
const TRANSFORMS = "transforms:\n  - { id: shout, type: jq, code: '{name: (.[\"schema:name\"] | ascii_upcase)}' }\n";
const WORKER_WATCH =
  'process.on("worker", (it) => it.on("message", (sent) => sent === "ready" || console.error("a worker answered")));';

/** What needs more of the package than its modules: WebAssembly, a worker's script and the shipped rules. */
function useShippedFiles(home) {
  const bblocks = (code, args, nodeOptions = []) => {
    const line = [...nodeOptions, "node_modules/.bin/bblocks", ...args.split(" ")];
    const { status, stdout, stderr } = spawnSync(process.execPath, line, { cwd: home, encoding: "utf8" });
    assert.equal(status, code, `bblocks ${args}\n${stdout}${stderr}`);
    return { stdout, stderr };
  };
  const write = (name, text, flag = "w") => writeFileSync(join(home, name), text, { flag });

  write(`${THING}/transforms.yaml`, TRANSFORMS);
  bblocks(0, "postprocess --base-url https://example.org/blocks/");
  const made = readdirSync(join(home, "build/tests"), { recursive: true }).filter((name) => /shout\.json$/.test(name));
  assert.ok(made.some((name) => readFileSync(join(home, "build/tests", name), "utf8").includes("SAMPLE NAME")));

  const record = JSON.parse(readFileSync(join(home, THING, "exampleThingMinimal.json"), "utf8"));
  write("harvest.jsonl", `${JSON.stringify(record)}\n`.repeat(RECORDS));
  write("watch.cjs", WORKER_WATCH);
  const harvest = bblocks(0, "validate harvest.jsonl -p thing --summary --jobs 2", ["--require", "./watch.cjs"]);
  assert.match(harvest.stdout, new RegExp(`${RECORDS} valid`));
  assert.match(harvest.stderr, /a worker answered/);

  cpSync(join(home, "_sources"), join(home, "before/_sources"), { recursive: true });
  write(`${THING}/schema.yaml`, "minProperties: 3\n", "a");
  const { blocks } = JSON.parse(bblocks(1, "diff before --json").stdout);
  assert.equal(blocks.find(({ block }) => block === "types/thing").verdict, "breaking");

  const landingPage = "http://www.opengis.net/spec/ogcapi-common-1/1.0/conf/landing-page";
  write("api.json", JSON.stringify({ openapi: "3.0.3", info: { title: "Empty", version: "1" }, paths: {} }));
  const { classes } = JSON.parse(bblocks(1, `check-api api.json --class ${landingPage} --json`).stdout);
  assert.equal(classes.find(({ uri }) => uri === landingPage).status, "not-met");
  bblocks(0, "spec");
}

const TURTLE =
  '<https://example.org/things/2> a <http://schema.org/Thing> ; <http://schema.org/name> "From Turtle" .\n';

/** The commands that read and change all three parts of a block. */
function useWholeBlocks(home, bblocks) {
  writeFileSync(join(home, "thing.ttl"), TURTLE);
  assert.equal(JSON.parse(bblocks("frame", "thing.ttl", "-p", "thing"))["schema:name"], "From Turtle");
  assert.match(bblocks("shapes", "thing"), /sh:targetClass schema:Thing/);
  assert.match(bblocks("shapes", "thing", "--from-schema"), /sh:minCount 1/);
  bblocks("shapes", "--check");
  bblocks("rename", "term", "schema:description", "schema:abstract", "--write", "--quiet");
  assert.match(readFileSync(join(home, THING, "rules.shacl"), "utf8"), /sh:path schema:abstract/);
  bblocks("build", "--check");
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
  useWholeBlocks(home, bblocks);
  useShippedFiles(home);
  console.log(`installed from ${name} on Node ${process.versions.node}: the commands and the library work`);
}

try {
  useFrom("tarball", tarball());
  useFrom("git", gitUrl());
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
