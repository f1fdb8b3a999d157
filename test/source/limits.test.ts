import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { startCli } from "../support/cli.js";
import { makeRegister, readJson, readText, writeTree } from "../support/folders.js";
import { startServer } from "../support/http.js";

/** Runs with a small heap, and is killed if it hangs. */
function runCapped(args, cwd) {
  const run = startCli(args, { cwd, nodeFlags: ["--max-old-space-size=256"] });
  const timer = setTimeout(() => run.stop("SIGKILL"), 60_000);
  return run.ended.finally(() => clearTimeout(timer));
}

async function expectRefusal(files, words) {
  const { code, stderr } = await runCapped(["resolve", "--file", Object.keys(files)[0]], writeTree(files));
  expect(stderr).toMatch(words);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(code).toBe(2);
}

const range = (length, make) => Array.from({ length }, (_, index) => make(index));

describe("past a limit, the command refuses clearly", () => {
  it("file size", () => expectRefusal({ "a.yaml": Buffer.alloc(33 * 1024 * 1024, "#") }, /limit-exceeded.*32 MB/));

  it.each(["a.json", "a.yaml"])("nesting in %s", (name) =>
    expectRefusal(
      { [name]: `${'{"not":'.repeat(50_000)}{}${"}".repeat(50_000)}` },
      /:1:\d+ error limit-exceeded.*256 levels/,
    ),
  );

  it("YAML aliases", () => {
    const levels = range(30, (n) => `a${n + 1}: &a${n + 1} [${range(9, () => `*a${n}`)}]`);
    return expectRefusal({ "a.yaml": ["a0: &a0 [x]", ...levels].join("\n") }, /limit-exceeded: YAML aliases/);
  });

  it("files reached", () => {
    const files = range(5002, (n) => [`${n}.json`, n < 5001 ? { items: { $ref: `${n + 1}.json` } } : {}]);
    return expectRefusal(Object.fromEntries(files), /limit-exceeded.*5000 files/);
  });

  it.each([
    [
      "an endless response",
      /limit-exceeded.*32 MB/,
      (response) => {
        const pour = () => response.write(Buffer.alloc(1 << 20, "#"));
        response.on("drain", pour);
        pour();
      },
    ],
    [
      "endless redirects",
      /redirects more than 10/,
      (response) => response.writeHead(302, { location: "/again" }).end(),
    ],
  ])("%s", async (_, words, answer) => {
    const server = await startServer((_, response) => answer(response));
    onTestFinished(server.close);
    await expectRefusal({ "a.yaml": { $ref: `${server.url}/a` } }, words);
  });
});

describe("references that double at each of 40 levels", () => {
  it.each([
    ["properties", (next) => ({ properties: { a: next, b: next } })],
    ["allOf", (next) => ({ allOf: [next, next] })],
    ["anyOf", (next) => ({ anyOf: [next, { items: next }] })],
    [
      "patched properties",
      (next) => ({ properties: { a: { ...next, minProperties: 1 }, b: { ...next, maxProperties: 5 } } }),
    ],
  ])("through %s build into small files", async (_, double) => {
    const $defs = Object.fromEntries(
      range(41, (n) => [`d${n}`, n < 40 ? double({ $ref: `#/$defs/d${n + 1}` }) : { type: "string" }]),
    );
    const root = makeRegister({ "profiles/a/schema.yaml": { properties: { top: { $ref: "#/$defs/d0" } }, $defs } });
    const { code, stderr } = await runCapped(["build"], root);
    expect(code, stderr).toBe(0);
    const path = join(root, "_sources/profiles/a/resolvedSchema.json");
    expect(readJson(path).properties.top).toBeDefined();
    expect(readText(path).length).toBeLessThan(200_000);
  });
});

it.each([
  ["aliases", (next) => next],
  ["items", (next) => ({ items: next })],
  ["allOf", (next) => ({ allOf: [next], minLength: 1 })],
])("resolves a chain of 1,000 %s in every shape", async (_, link) => {
  const $defs = Object.fromEntries(
    range(1001, (n) => [`d${n}`, n < 1000 ? link({ $ref: `#/$defs/d${n + 1}` }) : { const: "end" }]),
  );
  const root = writeTree({ "a.json": { items: { $ref: "#/$defs/d0" }, $defs } });
  for (const flags of [[], ["--flatten-allof"], ["--structured"]]) {
    const { code, stdout, stderr } = await runCapped(["resolve", "--file", "a.json", ...flags], root);
    expect(code, stderr).toBe(0);
    expect(stdout).toContain('"const": "end"');
  }
});
