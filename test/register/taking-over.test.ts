import { existsSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { settingsFromCommitted } from "../../src/emit/scaffold/committed-outputs.js";
import { PublishedFiles } from "../../src/emit/site/published-files.js";
import { build, postprocess, resolveSchema, validateExamples, writeSite, writeTypes } from "../../src/index.js";
import { openRegister } from "../../src/register/open-register.js";
import { codesOf, PREFIXES } from "../support/checks.js";
import { runCli } from "../support/cli.js";
import { makeRegister, readJson, readText, writeTree } from "../support/folders.js";

const [BASE, OTHER] = ["https://example.org/ours/", "https://example.org/other/"];
const registerOf = (root) => readJson(root, "build/register.json");
const snippet = (ref) => [{ snippets: [{ language: "json", ref }] }];

/** Options for a register that imports another, whose files are mapped. */
function importing(sources, files, entry = `${OTHER}build/register.json`) {
  const root = writeTree(
    { "bblocks-config.yaml": `identifier-prefix: test.\nimports: [${entry}]\n` },
    makeRegister(sources),
  );
  const other = writeTree(files);
  return { root, offline: true, urlMap: { [OTHER]: other, "https://schemas.example.net/": other } };
}

describe("imported registers", () => {
  it.each(["build/register.json", "register.json"])(
    "publishes the address of %s for an imported home",
    async (name) => {
      const options = importing({ "a/schema.yaml": {} }, { [name]: { bblocks: [] } }, OTHER.slice(0, -1));
      await build(options);
      expect(registerOf(options.root).imports).toEqual([OTHER + name]);
      // The file stays the same where the import is out of reach.
      expect((await build({ root: options.root, offline: true, check: true })).stale).toEqual([]);
    },
  );

  it.each(["other.tool:Gpu", "other.a@b:c", "other.a[1]"])("finds the block %s", async (itemIdentifier) => {
    const options = importing(
      { "a/schema.yaml": { $ref: `bblocks://${itemIdentifier}#/$defs/n` } },
      {
        "build/register.json": { bblocks: [{ itemIdentifier, schema: `${OTHER}n.json` }] },
        "n.json": { $defs: { n: { minimum: 3 } } },
      },
    );
    await postprocess(options);
    expect(readText(options.root, "_sources/a/resolvedSchema.json")).toContain('"minimum": 3');
    expect(registerOf(options.root).bblocks[0].dependsOn).toEqual([itemIdentifier]);
  });

  it("lists a block that is used by its source's address, and inherited shapes under their owner", async () => {
    const shaclShapes = { "other.base": [`${OTHER}base.shacl`], "other.middle": [`${OTHER}middle.shacl`] };
    const sourceSchema = "https://schemas.example.net/middle.json";
    const options = importing(
      { "a/schema.yaml": { $ref: sourceSchema } },
      {
        "build/register.json": { bblocks: [{ itemIdentifier: "other.middle", sourceSchema, shaclShapes }] },
        "middle.json": { type: "object" },
        "base.shacl": PREFIXES,
        "middle.shacl": PREFIXES,
      },
    );
    await postprocess(options);
    const [entry] = registerOf(options.root).bblocks;
    expect([entry.dependsOn, entry.shaclShapes]).toEqual([["other.middle"], shaclShapes]);
    expect((await build({ ...options, check: true })).stale).toEqual([]);
  });
});

describe("an example with a dot name", () => {
  it("is checked and shown where examples.yaml names it", async () => {
    const root = makeRegister({
      "a/schema.yaml": { required: ["shape"] },
      "a/examples.yaml": snippet("store/.zarray"),
      "a/store/.zarray": { chunkiness: 1 },
    });
    expect((await validateExamples({ root })).results).toMatchObject([{ schemaValid: false }]);
    await writeSite({ root });
    expect(readText(root, "build/site/bblock/test.a/index.html")).toContain("chunkiness");
    // The report links to it.
    expect(readJson(root, "build/site/_sources/a/store/.zarray")).toEqual({ chunkiness: 1 });
    const files = new PublishedFiles(openRegister({ root }));
    expect(files.find("_sources/a/store/.zarray")).toBe(join(root, "_sources/a/store/.zarray"));
  });

  it("is not published unless it is data", () => {
    const root = makeRegister({
      "a/schema.yaml": {},
      "a/examples.yaml": [{ snippets: [{ ref: ".env" }, { language: "shell", ref: ".profile" }] }],
      "a/.env": "A=1",
      "a/.profile": "A=1",
    });
    const published = [...new PublishedFiles(openRegister({ root })).list([]).keys()];
    expect(published).toContain("_sources/a/examples.yaml");
    expect(published.filter((path) => path.includes("/."))).toEqual([]);
  });

  it("is refused anywhere else", async () => {
    const refs = ["../b/.own", "inner/.own", ".git/config", ".link", "link.json"];
    const root = makeRegister({
      "a/schema.yaml": {},
      "a/examples.yaml": refs.flatMap(snippet),
      "a/tests.yaml": [{ ref: ".own" }],
      ...Object.fromEntries(
        ["a/.own", "b/.own", "a/inner/.own", "a/.git/config", "a/inner/schema.yaml"].map((it) => [it, {}]),
      ),
    });
    for (const name of [".link", "link.json"])
      symlinkSync(join(root, "_sources/a/.own"), join(root, "_sources/a", name));
    const { results } = await validateExamples({ root });
    expect(results.map(({ diagnostics }) => codesOf(diagnostics))).toEqual(Array(6).fill(["outside-register"]));
    const published = [...new PublishedFiles(openRegister({ root })).list([]).keys()];
    expect(published.filter((path) => path.includes("/."))).toEqual([]);
  });
});

describe("what the OGC viewer and pipeline read", () => {
  const sources = {
    "a/bblock.json": {},
    "a/schema.json": {},
    "a/example.json": {},
    "a/examples.yaml": snippet("example.json"),
  };

  it("has an address for the YAML of a JSON schema", async () => {
    const root = makeRegister(sources);
    await build({ root });
    expect(registerOf(root).bblocks[0].schema["application/yaml"]).toBe("../_sources/a/schema.json");
  });

  it("leads from testOutputs to the block's anchor in the report, and keeps the depth of imports", async () => {
    const root = makeRegister(sources, "viewer: {show-imported-depth: -1}\n");
    await postprocess({ root, baseUrl: BASE });
    const link = `${BASE}build/tests/report.html#bblock-test.a`;
    expect(registerOf(root).bblocks[0].testOutputs).toBe(link);
    writeTree(
      { "build/register.json": readText(root, "build/register.json").replace(link, `${BASE}build/tests/a/`) },
      root,
    );
    await writeSite({ root, viewer: "https://example.org/viewer/" });
    expect(registerOf(join(root, "build/site")).bblocks[0].testOutputs).toBe(link);
    expect(readText(root, "build/site/build/tests/report.html")).toContain('id="bblock-test.a"');
    expect(readText(root, "build/site/config.js")).toContain('"showImported": -1');
  });
});

describe("--keep-going", () => {
  const sources = {
    "good/schema.yaml": { type: "string" },
    "broken/schema.yaml": { $ref: "gone.yaml" },
    "garbled/schema.yaml": "a: [",
    "profiles/user/schema.yaml": { properties: { a: { $ref: "../../broken/schema.yaml" } } },
  };
  const skipped = ["broken", "garbled", "profiles/user"];

  it("writes the types of the sound blocks", async () => {
    const root = makeRegister(sources);
    await expect(writeTypes({ root })).rejects.toThrow(/gone.yaml/);
    expect(await writeTypes({ root, keepGoing: true })).toMatchObject({
      skipped,
      written: ["build/types/good/index.d.ts"],
    });
    expect((await runCli(["types", "--keep-going"], { cwd: root })).code).toBe(2);
  });

  it("writes a site in which the broken blocks show their errors", async () => {
    const root = makeRegister(sources);
    await expect(writeSite({ root })).rejects.toThrow(/gone.yaml/);
    expect(await writeSite({ root, keepGoing: true })).toMatchObject({ skipped, failed: skipped });
    expect(readText(root, "build/site/bblock/test.profiles.user/index.html")).toContain("gone.yaml");
    const built = skipped
      .concat("good")
      .filter((it) => existsSync(join(root, "build/site/_sources", it, "resolvedSchema.json")));
    expect(built).toEqual(["good"]);
    expect(JSON.stringify(registerOf(join(root, "build/site"))).match(/\w+\/resolvedSchema.json/g)).toEqual([
      "good/resolvedSchema.json",
    ]);
    expect((await runCli(["site", "--keep-going"], { cwd: root })).code).toBe(2);
  });
});

describe("the shape of resolvedSchema.json", () => {
  const part = { $ref: "../part/schema.yaml" };
  const sources = {
    "part/schema.yaml": { type: "object", properties: { a: { type: "string" }, b: { type: "number" }, c: {} } },
    "a/schema.yaml": { allOf: [{ properties: { one: part } }, { properties: { two: part, three: part } }] },
  };

  it.each(["inline", "flat", "structured"])("can be %s, which init tells from the files", async (shape) => {
    const root = makeRegister(sources, `kit: {resolved-shape: ${shape}}\n`);
    expect((await build({ root })).diagnostics).toEqual([]);
    const expected = await resolveSchema(join(root, "_sources/a/schema.yaml"), { shape });
    expect(readJson(root, "_sources/a/resolvedSchema.json")).toEqual(expected);
    writeTree({ "bblocks-config.yaml": "imports: []\n" }, root);
    expect(await settingsFromCommitted(openRegister({ root }))).toEqual(
      shape === "inline" ? {} : { "resolved-shape": shape },
    );
  });
});
