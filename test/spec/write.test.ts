import { readdirSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import yaml from "js-yaml";
import { expect, it } from "vitest";
import { code, paragraph, plain } from "../../src/emit/spec/asciidoc-text.js";
import { previewOf } from "../../src/emit/spec/preview.js";
import { lintSpec, writeSpec } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import { copyOwnRegister, makeRegister, readText, temporaryFolder, writeTree } from "../support/folders.js";
import { describeShared, SHARED, sharedRegister, URL_MAP } from "../support/shared.js";

async function written(options) {
  const output = temporaryFolder();
  const result = await writeSpec({ ...options, output });
  const linted = await lintSpec(join(output, "document.adoc"));
  return { ...result, linted, text: readText(output, "document.adoc"), html: readText(output, "document.html") };
}

it("the starter register passes the lint, and a second run changes nothing", async () => {
  const cwd = copyOwnRegister();
  expect((await runCli(["spec", "--check"], { cwd })).code).toBe(1);
  expect((await runCli(["spec"], { cwd })).code).toBe(0);
  expect((await runCli(["spec", "--check"], { cwd })).code).toBe(0);
  const { counts, diagnostics } = await lintSpec(join(cwd, "build/spec/document.adoc"));
  expect([counts.requirementsClasses, counts.conformanceClasses, diagnostics]).toEqual([17, 17, []]);
});

it("a profile's standard has what it builds on, inherits what it composes, and keeps its conformance URI", async () => {
  const root = makeRegister(
    {
      "unit/schema.yaml": { enum: ["m", "ft"] },
      "other/schema.yaml": { type: "string" },
      "gaugeReading/schema.yaml": {
        type: "object",
        required: ["level"],
        properties: {
          level: { type: "number", minimum: 0 },
          site: { anyOf: [{ type: "string" }, { type: "integer" }] },
          tags: { minItems: 1, contains: { const: "river" } },
          units: { type: "array", items: { $ref: "../unit/schema.yaml" } },
        },
        anyOf: [{ required: ["time"] }, { required: ["day"] }],
      },
      "profiles/river/schema.yaml": {
        allOf: [{ $ref: "../../gaugeReading/schema.yaml" }],
        properties: { conformsTo: { const: "https://example.org/river/1" } },
      },
    },
    "kit:\n  spec-base: https://example.org/s\n  spec-number: 26-001\n  conforms-to-path: conformsTo\n",
  );
  const { text, linted } = await written({ root, name: "river" });
  expect(linted).toMatchObject({ counts: { requirementsClasses: 3 }, diagnostics: [] });
  expect(text.split("\n")).toEqual(
    expect.arrayContaining([
      ":docnumber: 26-001",
      "identifier:: https://example.org/river/1",
      "inherit:: https://example.org/s/req/gauge-reading",
      "inherit:: https://example.org/s/conf/gauge-reading",
      "part:: The member `level` SHALL be a number that is at least 0.",
      "part:: The member `units`, if present, SHALL be an array in which every item is a valid <<clause-unit,unit>>.",
      "part:: The member `site`, if present, SHALL be either a string or an integer.",
      'part:: If the member `tags` is an array, it SHALL be non-empty and contain `+"river"+`.',
      "part:: The object SHALL have at least one of the members `time` or `day`.",
    ]),
  );
});

it("each operation of an API gives a requirement and a test", async () => {
  const get = {
    parameters: [
      { $ref: "#/components/parameters/coords" },
      { name: "f", in: "query", schema: {}, "x-optional": true },
    ],
    responses: { 200: { description: "", content: { "application/json": {} } }, 404: { description: "" } },
  };
  const coords = { name: "coords", in: "query", required: true, schema: { type: "string" } };
  const paths = { "/gauges/{id}": { get, delete: { responses: { 204: { description: "" } } } } };
  const root = makeRegister({
    "api/bblock.json": { name: "Gauges", itemClass: "api" },
    "api/openapi.yaml": { openapi: "3.1.0", paths, components: { parameters: { coords } } },
  });
  const { text, linted } = await written({ root });
  expect(linted).toMatchObject({ counts: { requirements: 2, tests: 2 }, diagnostics: [] });
  expect(text).toContain(
    [
      "identifier:: /req/api/get-gauges-id",
      "statement:: The server SHALL support the HTTP GET operation at the path `+/gauges/{id}+`.",
      "part:: The operation SHALL require the query parameter `coords`.",
      "part:: A successful response SHALL have the status code `200`.",
    ].join("\n"),
  );
});

it("a fault in requirements.yaml is named by its line", async () => {
  const requirements =
    "normative_statements_classes:\n- identifier: /req/a\n  normative_statements:\n  - identifier: /req/a/x\n    statment: It SHALL.\n";
  const root = makeRegister({ "a/schema.yaml": { type: "string" }, "a/requirements.yaml": requirements });
  const { diagnostics } = await written({ root });
  expect(diagnostics.filter(({ file }) => file)).toMatchObject([
    { code: "invalid-requirements", line: 5, hint: 'did you mean "statement"?' },
    { code: "spec-untested", file: "_sources/a/requirements.yaml", line: 4 },
  ]);
});

it("leaves a handwritten document, and refuses a register with nothing to specify", async () => {
  const output = writeTree({ "document.adoc": "= Mine\n" });
  await expect(writeSpec({ root: makeRegister({ "a/schema.yaml": {} }), output })).rejects.toThrow(/did not write/);
  expect(readdirSync(output)).toEqual(["document.adoc"]);
  await expect(writeSpec({ root: makeRegister({ "a/bblock.json": {} }) })).rejects.toThrow(/no block has/);
});

it("any text comes out of the preview as it went in", async () => {
  const pieces = [
    "a",
    "b c",
    " ",
    "::",
    ";",
    ";;",
    "{toc}",
    "====",
    "$$",
    "+",
    "++",
    "`",
    "*",
    "_",
    "#",
    "\\",
    "<b>",
    "&amp;",
    "[",
    "]",
    "pass:[<i>]",
    "<<x>>",
    "((",
    "))",
    "(C)",
    "NOTE: ",
    "1. ",
    ".",
    "//",
    "|",
    "^",
    "~",
    '"',
  ];
  const texts = fc
    .sample(fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 6 }), { seed: 16, numRuns: 600 })
    .map((it) => it.join("").replace(/ +/g, " ").trim())
    .filter((it) => it !== "" && !it.includes("..."));
  const source = texts.flatMap((it) => [paragraph(plain(it)), `Then ${code(it)} and ${code(it)}.`]).join("\n\n");
  const html = await previewOf(source, { title: "", editors: [], base: "" });
  const named = { lt: "<", gt: ">", amp: "&" };
  const shown = [...html.matchAll(/<p>(.*)<\/p>/g)].slice(1).map(([, it]) =>
    it
      .replace(/<\/?code>/g, "")
      .replaceAll("<", "TAG")
      .replace(/&(?:#(\d+)|(\w+));/g, (_, point, name) => named[name] ?? String.fromCodePoint(point)),
  );
  expect(shown).toEqual(texts.flatMap((it) => [it, `Then ${it} and ${it}.`]));
});

describeShared("real registers", () => {
  it.each([
    ["cdif-2026-03", 57],
    ["cdif-2026-08", 93],
  ])("%s passes the lint", async (name, classes) => {
    const { linted } = await written({ root: sharedRegister(name), urlMap: URL_MAP, offline: true });
    expect(linted).toMatchObject({ counts: { requirementsClasses: classes }, diagnostics: [] });
  });

  it("GeoPose's requirements keep their counts as AsciiDoc", async () => {
    const folder = join(SHARED, "standards/modspec/geopose-yaml");
    const files = readdirSync(folder).map((name) => yaml.load(readText(folder, name)));
    const keys = ["normative_statements_classes", "conformance_classes"];
    const joined = Object.fromEntries(keys.map((key) => [key, files.flatMap((it) => it[key] ?? [])]));
    const { linted, diagnostics } = await written({
      root: makeRegister({ "a/bblock.json": {}, "a/requirements.yaml": joined }),
    });
    expect(linted.counts).toMatchObject({
      requirementsClasses: 21,
      conformanceClasses: 21,
      requirements: 47,
      tests: 47,
    });
    expect([...diagnostics, ...linted.diagnostics].filter(({ severity }) => severity === "error")).toEqual([]);
  });
});
