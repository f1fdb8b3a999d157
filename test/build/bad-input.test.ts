import { describe, expect, it } from "vitest";
import { build } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import { makeRegister, readJson, snapshot } from "../support/folders.js";

const GOOD = { "good/schema.yaml": "type: string\n$defs:\n  Name: {$anchor: name}\n" };
const faultsOf = (sources) =>
  build({ root: makeRegister({ ...GOOD, ...sources }) }).then(
    () => [],
    ({ diagnostics }) => diagnostics,
  );

describe("a fault names its file, line, column and cause", () => {
  it.each([
    [
      "a missing file",
      "items:\n  $ref: ../god/schema.yaml\n",
      "ref-unresolved",
      2,
      9,
      /does not exist.*"\.\.\/good\/schema\.yaml"/,
    ],
    ["one ../ too many", "$ref: ../../good/schema.yaml\n", "ref-unresolved", 1, 7, /"\.\.\/good\/schema\.yaml"/],
    ["another letter case", "$ref: ../Good/schema.yaml\n", "ref-unresolved", 1, 7, /letter case/],
    ["a folder", "$ref: ../good\n", "ref-unresolved", 1, 7, /is a folder/],
    ["a missing pointer", "$ref: ../good/schema.yaml#/$defs/Nmae\n", "ref-unresolved", 1, 7, /"#\/\$defs\/Name"/],
    ["a missing anchor", "$ref: ../good/schema.yaml#nam\n", "ref-unresolved", 1, 7, /"#name"/],
    ["an unknown URN", "$ref: urn:example:none\n", "ref-unresolved", 1, 7, /no schema has that \$id/],
    ["an unquoted fragment", "items:\n  $ref: #/$defs/a\n", "invalid-schema", 2, 3, /quote/],
    ["a loop", "$defs:\n  a: {$ref: '#/$defs/b'}\n  b: {$ref: '#/$defs/a'}\n", "ref-loop", 2, 13, /:2 -> .*:3 -> /],
    ["a duplicate key", "properties:\n  a: true\n  b: true\n  a: false\n", "duplicate-key", 4, 3, /"a".*line 2/],
    ["a tab", "properties:\n\ta: true\n", "syntax", 2, 1, /tab/],
    ["a no-break space", "type: string\ntitle:\u00a0A\nformat: uri\n", "syntax", 2, 7, /no-break space/],
    ["a code fence", "```yaml\ntype: string\n```\n", "syntax", 1, 1, /code fence/],
    ["an unquoted @", "properties:\n  @id: true\n", "syntax", 2, 3, /quotes/],
    ["an empty file", "", "invalid-schema", 1, 1, /found nothing/],
    ["a property that is no schema", "properties:\n  a: string\n", "invalid-schema", 2, 3, /expected a schema/],
    ["a custom meta-schema", "$schema: https://example.org/meta\n", "unsupported-dialect", 1, 10, /custom/],
    ["a legacy code page", Buffer.from("type: string\ntitle: caf\xe9\n", "latin1"), "encoding", 2, 11, /code page/],
  ])("%s", async (_, text, code, line, column, words) => {
    const faults = await faultsOf({ "bad/schema.yaml": text });
    expect(faults).toMatchObject([
      { code, severity: "error", file: "_sources/bad/schema.yaml", line, column, block: "bad" },
    ]);
    expect(`${faults[0].message} ${faults[0].hint}`).toMatch(words);
  });
});

describe("a run with faults", () => {
  const sources = {
    ...GOOD,
    "a/schema.yaml": "anyOf:\n  - $ref: ../c/schema.yaml\n  - $ref: one.yaml\n",
    "b/schema.yaml": "$ref: ../c/schema.yaml\n",
    "c/schema.yaml": "items:\n  $ref: two.yaml\n",
  };

  it("tells each once, exits 2, and changes no file", async () => {
    const root = makeRegister(sources);
    const before = snapshot(root);
    expect(await runCli(["build"], { cwd: root })).toMatchObject({
      code: 2,
      stdout: "",
      stderr: [
        '_sources/a/schema.yaml:3:11 error ref-unresolved: cannot resolve $ref "one.yaml": _sources/a/one.yaml does not exist',
        "  3 |   - $ref: one.yaml",
        "    |           ^",
        '_sources/c/schema.yaml:2:9 error ref-unresolved: cannot resolve $ref "two.yaml": _sources/c/two.yaml does not exist',
        "  2 |   $ref: two.yaml",
        "    |         ^",
        "2 errors\n",
      ].join("\n"),
    });
    expect(snapshot(root)).toEqual(before);
  });

  it("does not stop a command on a block that reaches none", async () => {
    expect(await runCli(["resolve", "good"], { cwd: makeRegister(sources) })).toMatchObject({ code: 0, stderr: "" });
  });

  it("goes on under --allow-unresolved, with the $ref in place", async () => {
    const root = makeRegister(sources);
    const { code, stderr } = await runCli(["build", "--allow-unresolved"], { cwd: root });
    expect([code, stderr.match(/warning ref-unresolved/g).length]).toEqual([0, 2]);
    expect(readJson(root, "_sources/b/resolvedSchema.json").items).toEqual({ $ref: "two.yaml" });
  });
});

it.each([
  [["resolve"], "give one of"],
  [["resolve", "a", "b"], "too many arguments"],
  [["biuld"], "Did you mean build?"],
  [["resolve", "a", "--merge", "loose"], "strict, override"],
  [["build", "--map", "nonsense"], "URL=DIR"],
  [["build"], "no register here"],
  [["resolve", "--file", "none.yaml"], "none.yaml error file-missing"],
])("wrong usage %j exits 2", async (args, words) => {
  expect(await runCli(args)).toMatchObject({ code: 2, stdout: "", stderr: expect.stringContaining(words) });
});
