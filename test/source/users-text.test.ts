import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { runCli } from "../support/cli.js";
import { makeRegister, readText } from "../support/folders.js";

const COMMAND = "##[error]x";

it.each([
  "tree a --text",
  "sample a",
  "resolve a",
  "diff old.json _sources/a/schema.yaml",
  "diff old.json _sources/a/schema.yaml --json",
])("`%s` gives a CI runner no command", async (command) => {
  const schema = { type: "object", required: [COMMAND], properties: { [COMMAND]: { const: COMMAND } } };
  const cwd = makeRegister({ "a/schema.yaml": schema, "../old.json": { type: "object" } });
  const run = (GITHUB_ACTIONS) => runCli(command.split(" "), { cwd, env: { GITHUB_ACTIONS } });
  const [plain, inCi] = [await run(""), await run("true")];
  expect(plain.stdout).toContain(COMMAND);
  expect(inCi.stdout + inCi.stderr).not.toContain("##[");
  if (plain.stdout.startsWith("{")) expect(JSON.parse(inCi.stdout)).toEqual(JSON.parse(plain.stdout));
});

it("`spec` makes no dashes, arrows or curled quotes", async () => {
  const text = "a -- b--c --- d -> e => f <- g <= h ... it's";
  const cwd = makeRegister({ "a/bblock.json": { name: text, abstract: text }, "a/schema.yaml": { required: ["x"] } });
  await runCli(["spec", "--offline"], { cwd });
  const page = readText(cwd, "build/spec/document.html")
    .replace(/&#(\d+);/g, (_, code) => String.fromCodePoint(Number(code)))
    .replaceAll("&gt;", ">")
    .replaceAll("&lt;", "<");
  expect(page).toContain(text);
  expect(page).not.toMatch(/[—→⇒←⇐…]/);
});

it("a validator checks a property whose name has half a surrogate pair", async () => {
  const schema = {
    properties: { "a\ud800": { type: "integer" }, b: true },
    patternProperties: { "^\udc01": { type: "string" } },
    dependentSchemas: { "a\ud800": { required: ["b"] } },
    additionalProperties: false,
  };
  const cwd = makeRegister({ "a/bblock.json": {}, "a/schema.json": JSON.stringify(schema) });
  await runCli(["types", "a", "--validators"], { cwd });
  const { isA } = await import(pathToFileURL(join(cwd, "build/types/a/index.js")).href);
  const records = [
    { "a\ud800": 1, b: 1, "\udc01": "" },
    { "a\ud800": "", b: 1 },
    { "a\ud800": 1 },
    { "\udc01": 1 },
    { a: 1 },
  ];
  expect(records.map(isA)).toEqual([true, false, false, false, false]);
});
