import { describe, expect, it } from "vitest";
import { validateRecords } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import { makeRegister } from "../support/folders.js";

const requires = (uri) => ({
  properties: {
    "schema:subjectOf": {
      properties: { "dcterms:conformsTo": { contains: { properties: { "@id": { const: uri } } } } },
    },
  },
});
const onCore = (uri, own) => ({ allOf: [{ $ref: "../core/schema.yaml" }, requires(uri), own] });
const properties = {
  "ex:name": { type: "string" },
  "ex:description": { type: "string" },
  "ex:minValue": { type: "number" },
  "ex:parts": { items: { properties: { "ex:label": { type: "string" } } } },
};
const root = makeRegister({
  "profiles/core/schema.yaml": { allOf: [requires("u:core")], properties },
  "profiles/place/schema.yaml": onCore("u:place", {
    required: ["place"],
    properties: { "ex:name": { type: "string" } },
  }),
  "profiles/time/schema.yaml": onCore("u:time", { required: ["time"] }),
  "profiles/both/schema.yaml": { allOf: [requires("u:first"), requires("u:second")] },
});
const record = (names, more) =>
  `${JSON.stringify({ "schema:subjectOf": { "dcterms:conformsTo": names.map((it) => ({ "@id": `u:${it}` })) }, ...more })}\n`;
const check = async (input, options) =>
  (await validateRecords({ root, files: ["-"], stdin: [input], ...options })).records[0];
const verdicts = ({ profiles }) => Object.fromEntries(profiles.map(({ name, valid }) => [name, valid]));

describe("every profile that a record declares", () => {
  const all = ["core", "place", "time"];

  it("has to pass", async () => {
    expect((await check(record(all, { place: 1, time: 1 }))).valid).toBe(true);
    const result = await check(record(all, { place: 1 }));
    expect([result.profile, result.valid]).toEqual(["place", false]);
    expect(verdicts(result)).toEqual({ core: true, place: true, time: false });
  });

  it("tells a shared fault once", async () => {
    const result = await check(record(all, { place: 1, time: 1, "ex:name": 1 }));
    expect(result.diagnostics.map(({ pointer }) => pointer)).toEqual(["/ex:name"]);
    expect(verdicts(result)).toEqual({ core: false, place: false, time: false });
  });

  it("gives way to --profile", async () => {
    expect(verdicts(await check(record(all, { place: 1 }), { profile: "place" }))).toEqual({ place: true });
  });

  it("lists and counts the URIs that were not checked", async () => {
    const input = record(["core", "other", "first"]);
    expect(await check(input)).toMatchObject({ valid: true, unchecked: ["u:other"], incomplete: ["u:first"] });
    const run = async (...flags) =>
      (await runCli(["validate", "-", "-C", root, ...flags], { input: input + input })).stdout;
    expect(await run()).toContain("PASS -:1 (core)\n  not checked, since no profile has it: u:other\n");
    expect(await run("-s")).toContain("Records  Declared and not checked\n      2  u:other\n      2  u:first\n");
  });

  it("--detect names those that it could declare", async () => {
    expect((await check(record(["core"], { time: 1 }), { detect: true })).fits).toEqual(["both", "time"]);
    expect((await check('{"place": 1}', { detect: true })).fits).toEqual(["both", "core", "place"]);
  });
});

it("names the nearest profile of a record that has none", async () => {
  const { diagnostics } = await check(record(["time"]));
  expect(diagnostics[0].message).toBe("no profile fits: the record declares u:time. The nearest, time, needs u:core");
});

describe("a misspelt key", () => {
  it.each([
    [{ "ex:descripton": "a" }, "/ex:descripton", "ex:description"],
    [{ "ex:Name": "a" }, "/ex:Name", "ex:name"],
    [{ "ex:parts": [{}, { "ex:lable": "a" }] }, "/ex:parts/1/ex:lable", "ex:label"],
  ])("gets a warning: %j", async (more, pointer, meant) => {
    expect(await check(record(["core"], more))).toMatchObject({
      valid: true,
      diagnostics: [{ code: "misspelt-key", severity: "warning", pointer, hint: `did you mean "${meant}"?` }],
    });
  });

  it.each([
    ["the name is there too", { "ex:descripton": "a", "ex:description": "a" }],
    ["it is another word", { "ex:maxValue": 1 }],
    ["the name belongs elsewhere", { "ex:lable": "a" }],
  ])("gets none where %s", async (_, more) => {
    expect((await check(record(["core"], more))).diagnostics).toEqual([]);
  });
});
