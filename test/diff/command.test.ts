import { execFileSync } from "node:child_process";
import { renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import MarkdownIt from "markdown-it";
import { describe, expect, it, onTestFinished } from "vitest";
import { diff, diffSchemas, writeSite } from "../../src/index.js";
import { hostUnder } from "../site/support.js";
import { PREFIXES } from "../support/checks.js";
import { runCli } from "../support/cli.js";
import { copyOwnRegister, makeRegister, PROJECT, readText, snapshot, writeTree } from "../support/folders.js";

const PERSON = "type: object\nproperties:\n  name: {type: string}\n  age: {type: integer}\nrequired: [age]\n";
const STRICTER = PERSON.replace("[age]", "[age, name]");
const SOURCES = {
  "person/schema.yaml": PERSON,
  "person/bblock.json": { name: "Person", version: "1.0" },
  "person/examplePerson.json": { age: 40 },
  "profiles/team/schema.yaml": "type: object\nproperties:\n  lead: {$ref: ../../person/schema.yaml}\n",
  "unit/schema.yaml": "enum: [m, s]\n",
};

const git = (cwd, ...args) =>
  execFileSync("git", ["-c", "user.name=T", "-c", "user.email=t@example.org", ...args], { cwd, encoding: "utf8" });

function committed(root) {
  for (const line of ["init -q", "add -A", "commit -qm first"]) git(root, ...line.split(" "));
  return root;
}

const edited = (changes, sources = SOURCES) => [makeRegister(sources), makeRegister({ ...sources, ...changes })];
const verdictsOf = ({ blocks }) => Object.fromEntries(blocks.map(({ block, verdict }) => [block, verdict]));

it.each([
  ["same", { type: "integer", minimum: 1 }, { allOf: [{ exclusiveMinimum: 0 }, { type: "number", multipleOf: 1 }] }],
  ["compatible", { enum: ["a", "b"] }, { type: "string", pattern: "^[a-c]$" }],
  ["additive", { properties: { a: true } }, { properties: { a: true, b: { type: "string" } } }],
  ["compatible", { additionalProperties: false }, { properties: { b: true }, additionalProperties: false }],
  ["breaking", { properties: { a: true } }, { properties: { a: { type: "string" } } }],
  ["breaking", { items: { $ref: "#" }, maxItems: 2 }, { items: { items: { maxItems: 1 } }, maxItems: 2 }],
  ["unknown", { type: "string", pattern: "^(a+)b\\1$" }, { type: "string", pattern: "^(a+)b\\1(?:)$" }],
])("%s: %j to %j", async (verdict, before, after) => {
  const result = await diffSchemas(before, after);
  expect([result.verdict, "witness" in result, "stuck" in result]).toEqual([
    verdict,
    /additive|breaking/.test(verdict),
    verdict === "unknown",
  ]);
});

describe("bblocks diff", () => {
  it("names the cause once, with its lines, reach and witness, and leaves the tree and the index alone", async () => {
    const cwd = committed(makeRegister(SOURCES));
    writeTree({ "_sources/person/schema.yaml": `# A person.\n${STRICTER}` }, cwd);
    const before = snapshot(cwd);
    const { code, stdout } = await runCli(["diff", "HEAD"], { cwd });
    expect(snapshot(cwd)).toEqual(before);
    expect(code).toBe(1);
    expect(stdout).toContain(`  breaking: \`name\` is now required
    old: _sources/person/schema.yaml:5
    new: _sources/person/schema.yaml:6
    blocks: person
    profiles: profiles/team
    witness, valid for person before and not now:
      {"age": 40}
`);
    expect(stdout.match(/is now required/g)).toHaveLength(1);
    expect(stdout).toContain("example: person/examplePerson.json");
    expect(stdout).toContain("the version is still `1.0`");

    git(cwd, "commit", "-qam", "second");
    const json = JSON.parse((await runCli(["diff", "HEAD~1", "HEAD", "--json"], { cwd })).stdout);
    expect(verdictsOf(json)).toEqual({ person: "breaking", "profiles/team": "breaking", unit: "same" });
    expect((await runCli(["diff", "HEAD", "HEAD~1"], { cwd })).code).toBe(0);
    expect((await runCli(["diff", "HEAD~1", "-f", "unit"], { cwd })).code).toBe(0);
    expect(await runCli(["diff", "nowhere"], { cwd })).toMatchObject({ code: 2, stdout: "" });
  });

  it("prints what the README shows", async () => {
    const cwd = committed(copyOwnRegister());
    const path = "_sources/types/person/schema.yaml";
    writeTree({ [path]: readText(cwd, path).replace("schema:name]", "schema:name, schema:affiliation]") }, cwd);
    const [, shown] = /\$ npx bblocks diff HEAD\n([^…]+)…/.exec(readText(PROJECT, "README.md"));
    expect((await runCli(["diff", "HEAD"], { cwd })).stdout).toContain(shown);
  });

  it.each([
    ["additive", { "person/schema.yaml": PERSON.replace("  age", "  nick: {type: string}\n  age") }],
    ["unknown", { "person/schema.yaml": "type: [" }],
  ])(
    "fails for %s with --strict, and for broken sources always, and compares the other blocks",
    async (verdict, changes) => {
      const sides = edited(changes);
      expect(verdictsOf(await diff(...sides))).toEqual({ person: verdict, "profiles/team": verdict, unit: "same" });
      const codeOf = async (...flags) => (await runCli(["diff", ...sides, ...flags])).code;
      expect([await codeOf(), await codeOf("--strict")]).toEqual([verdict === "unknown" ? 1 : 0, 1]);
    },
  );

  it("reports blocks that were added, moved or removed", async () => {
    const [old, now] = edited({ "fresh/schema.yaml": "type: boolean\n" });
    renameSync(join(now, "_sources/unit"), join(now, "_sources/measure"));
    rmSync(join(now, "_sources/profiles"), { recursive: true });
    const result = await diff(old, now);
    expect([result.passed, verdictsOf(result)]).toEqual([
      false,
      { fresh: "added", measure: "added", person: "same", "profiles/team": "removed", unit: "removed" },
    ]);
    expect(result.blocks.at(-1).changes[0].message).toBe("moved to `measure`, and accepts the same records");
  });

  it("reports a term's new IRI, and tries changed shapes on the old examples", async () => {
    const context = (name) => ({ "@context": { age: "http://example.org/age", name: `http://example.org/${name}` } });
    const shapes = (most) =>
      `${PREFIXES} ex:S sh:targetSubjectsOf ex:age ; sh:property [ sh:path ex:age ; sh:maxInclusive ${most} ] .`;
    const sides = edited(
      { "person/context.jsonld": context("label"), "person/rules.shacl": shapes(30) },
      { ...SOURCES, "person/context.jsonld": context("name"), "person/rules.shacl": shapes(99) },
    );
    const { blocks, passed } = await diff(...sides);
    expect(blocks[0]).toMatchObject({ verdict: "same", failingExamples: [{ example: "examplePerson.json" }] });
    expect(blocks[0].changes.map(({ kind }) => kind).sort()).toEqual(["shapes", "term", "version"]);
    expect(passed).toBe(false);
  });

  it("compares with a published register, and two schema files", async () => {
    const [old, now] = edited({ "person/schema.yaml": STRICTER });
    const host = await hostUnder("/site/", (await writeSite({ root: old })).folder);
    onTestFinished(() => host.close());
    const result = await diff(host.home, undefined, { root: now });
    expect(verdictsOf(result)).toEqual({ person: "breaking", "profiles/team": "breaking", unit: "same" });
    const files = [old, now].map((root) => join(root, "_sources/person/schema.yaml"));
    expect((await diff(...files)).blocks).toMatchObject([{ verdict: "breaking" }]);
  });

  it("refuses a schema file that cannot be parsed", async () => {
    const cwd = writeTree({ "old.json": {}, "new.yaml": "properties:\n\tname: true\n" });
    const { code, stderr } = await runCli(["diff", "old.json", "new.yaml"], { cwd });
    expect([code, stderr]).toEqual([2, expect.stringContaining("new.yaml:2:1 error syntax")]);
  });

  it("keeps users' text as text in Markdown", async () => {
    const name = "``` <img src=x> [a](b)\n# c";
    const sides = edited(
      { "unit/schema.yaml": { required: [name] } },
      { "unit/schema.yaml": { properties: { [name]: true } } },
    );
    const { stdout } = await runCli(["diff", ...sides, "--markdown"]);
    const html = new MarkdownIt({ html: true }).render(stdout);
    expect(html.replace(/<\/?code>/g, "")).toContain("&lt;img src=x&gt; [a](b)");
    expect(html).not.toMatch(/<img|<a |<h1>c/);
  });
});
