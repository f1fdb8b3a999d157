import { renameSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { audit, build } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import { copyOwnRegister, readJson, readText, writeTree } from "../support/folders.js";
import { findingsIn, registerWith } from "./support.js";

const WARNING = { "person/schema.yaml": ["minLength", "minLenght"] };
const ERROR = { "core/bblock.json": ["2026-01-03", "soon, 100%"] };
const NO_DESCRIPTIONS = {
  "person/description.md": null,
  "core/description.md": null,
  "profiles/basic/description.md": null,
};
const run = (root, args = [], options = {}) => runCli(["audit", root, ...args], options);

describe("bblocks audit", () => {
  it("passes our own register with --strict", async () => {
    const root = copyOwnRegister();
    await build({ root });
    const { code, stdout, stderr } = await run(root, ["--strict"]);
    expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
    expect(stdout).toMatch(/^\d+ blocks: \d+ passed, 0 failed; 0 errors, 0 warnings, 0 notes\n$/);
  });

  it("exits 1 for a warning only with --strict", async () => {
    const root = registerWith(WARNING);
    expect([(await run(root)).code, (await run(root, ["--strict"])).code]).toEqual([0, 1]);
  });

  it("shows the worst first, and exits 1 for an error", async () => {
    const { code, stdout, stderr } = await run(registerWith({ ...WARNING, ...ERROR }));
    expect(code).toBe(1);
    expect(stderr.match(/^\S.*?:(?= )/gm)).toEqual([
      "_sources/core/bblock.json:10:23 error metadata-date:",
      "_sources/person/schema.yaml:10:5 warning keyword-misspelt:",
    ]);
    expect(stderr).toContain('hint: did you mean "minLength"?');
    expect(stdout).toContain("3 blocks: 2 passed, 1 failed; 1 error, 1 warning, 3 notes");
  });

  it("is short unless -v asks for all", async () => {
    const keys = Array.from({ length: 40 }, (_, index) => `unknown${index}: 1\n`).join("");
    const root = registerWith({ "person/schema.yaml": ["type: object\n", keys], "core/description.md": null });
    const [short, full] = await Promise.all([run(root), run(root, ["-v"])]);
    expect(short.stderr.match(/ warning /g)).toHaveLength(12);
    expect(short.stderr).not.toContain("description-missing");
    expect(short.stdout).toMatch(/1 +warning +description-missing +core\. A block has no/);
    expect(short.stdout).toMatch(/40 +warning +keyword-unknown +person/);
    expect(full.stderr.match(/ warning /g)).toHaveLength(41);
    expect(full.stdout).toMatch(/pass +person +examples 100% +shapes 100%/);
  });

  it("gives JSON on stdout or in a file, and text in a file", async () => {
    const root = registerWith(ERROR);
    const { code, stdout, stderr } = await run(root, ["--json"]);
    const report = JSON.parse(stdout);
    expect({ code, stderr }).toEqual({ code: 1, stderr: "" });
    expect(report.summary).toMatchObject({ blocks: 3, passed: 2, failed: 1, errors: 1 });
    expect(report.blocks.map(({ block, passed }) => [block, passed])).toEqual([
      ["core", false],
      ["person", true],
      ["profiles/basic", true],
    ]);
    expect(report.blocks[0].diagnostics[0]).toMatchObject({
      code: "metadata-date",
      severity: "error",
      file: "_sources/core/bblock.json",
      line: 10,
      column: 23,
      block: "core",
    });
    await Promise.all([run(root, ["--json", "-o", "out/a"], { cwd: root }), run(root, ["-o", "out/b"], { cwd: root })]);
    expect(readJson(root, "out/a")).toEqual(report);
    expect(readText(root, "out/b")).toMatch(/error metadata-date[\s\S]*info not-built[\s\S]*FAIL +core/);
  });

  it("annotates under GitHub Actions, with paths from the checkout, and keeps JSON clean", async () => {
    const root = registerWith(ERROR);
    const env = { GITHUB_ACTIONS: "true", GITHUB_WORKSPACE: dirname(root) };
    const [text, json] = await Promise.all([run(root, [], { env }), run(root, ["--json"], { env })]);
    const annotation =
      /^::error file=t-\w+\/_sources\/core\/bblock.json,line=10,col=23,title=metadata-date::.*100%25"$/m;
    expect(text.stdout).toMatch(annotation);
    expect(json.stderr).toMatch(annotation);
    expect(JSON.parse(json.stdout).summary.errors).toBe(1);
  });

  it("takes a root, a sources folder of any name, or a folder inside one", async () => {
    const root = registerWith();
    const blocksOf = async (dir) => (await audit({ dir: join(root, dir) })).blocks.map(({ block }) => block);
    expect(await blocksOf("_sources")).toEqual(["core", "person", "profiles/basic"]);
    expect(await blocksOf("_sources/profiles")).toEqual(["profiles/basic"]);
    renameSync(join(root, "_sources"), join(root, "items"));
    expect(await blocksOf("items")).toEqual(["core", "person", "profiles/basic"]);
    await expect(blocksOf("nowhere")).rejects.toThrow("is not a folder");
    await expect(audit({ dir: writeTree({ "_sources/notes.txt": "" }) })).rejects.toThrow("no block to audit");
  });

  it("audits the other blocks, and the rest of a block, whatever is broken", async () => {
    const broken = ["bblock.json", "schema.yaml", "context.jsonld", "examples.yaml", "example.json", "rules.shacl"];
    const root = registerWith({ ...WARNING, ...Object.fromEntries(broken.map((name) => [`a/${name}`, "{["])) });
    const found = await findingsIn(root);
    for (const name of broken)
      expect(found).toContainEqual(expect.stringMatching(`^error (shapes-)?syntax a/${name}:1`));
    expect(found).toContain("warning keyword-misspelt person/schema.yaml:10");
  });

  it("reports a chain of references that is too long as a fault of its block", async () => {
    const links = Array.from({ length: 6000 }, (_, index) => [
      `d${index}`,
      { allOf: [{ $ref: `#/$defs/d${index + 1}` }] },
    ]);
    const schema = { $ref: "#/$defs/d0", $defs: { ...Object.fromEntries(links), d6000: {} } };
    const { stdout } = await run(registerWith({ ...WARNING, "a/schema.yaml": schema }), ["--json"]);
    const codes = JSON.parse(stdout).blocks.map(({ diagnostics }) => diagnostics[0].code);
    expect(codes).toEqual(["limit-exceeded", "not-built", "keyword-misspelt", "not-built"]);
  });
});

describe("kit.rules", () => {
  it("sets a severity for the register, a folder or a block, the narrowest winning", async () => {
    const rules =
      "kit:\n  rules:\n    basic: {description-missing: off}\n    description-missing: error\n    Core: {description-missing: info}\n";
    expect(await findingsIn(registerWith(NO_DESCRIPTIONS, rules))).toEqual([
      "error description-missing person/description.md",
      "info description-missing core/description.md",
    ]);
  });

  it("can stand in a bblock.json", async () => {
    const own = { "core/bblock.json": ['"tags"', '"kit": {"rules": {"description-missing": "error"}}, "tags"'] };
    const root = registerWith({ ...NO_DESCRIPTIONS, ...own }, "kit: {rules: {description-missing: off}}");
    expect(await findingsIn(root)).toEqual(["error description-missing core/description.md"]);
  });

  it("warns of a rule or block that does not exist, and refuses a severity that does not", async () => {
    const { diagnostics } = await audit({
      root: registerWith({}, "kit:\n  rules:\n    stale-files: off\n    persn: {}\n"),
    });
    expect(diagnostics.slice(0, 2)).toMatchObject([
      { code: "unknown-setting", line: 5, hint: 'did you mean "stale-file"?' },
      { code: "unknown-setting", line: 6, hint: 'did you mean "person"?' },
    ]);
    const { code, stderr } = await run(registerWith({}, "kit:\n  rules:\n    stale-file: fatal\n"));
    expect(code).toBe(2);
    expect(stderr).toContain("bblocks-config.yaml:5:17 error invalid-setting");
  });
});
