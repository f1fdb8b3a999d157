import { execFileSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { runCli } from "../support/cli.js";
import { makeRegister, readJson, readText, snapshot, writeTree } from "../support/folders.js";
import { EX } from "./support.js";

const SOURCES = {
  "a/schema.yaml": "required: [ex:mail]\n",
  "a/context.jsonld": { "@context": { ex: EX } },
  "a/exampleA.json": { "ex:mail": "a" },
  "a/description.md": "Send mail.\n",
  "b/schema.yaml": "$ref: ../a/schema.yaml",
};

it("prints the patch alone on stdout, and ends with what breaks", async () => {
  const { code, stdout, stderr } = await runCli(["-C", makeRegister(SOURCES), "rename", "term", "ex:mail", "ex:email"]);
  expect(code).toBe(0);
  expect(stdout).toContain(
    "--- a/_sources/a/schema.yaml\n+++ b/_sources/a/schema.yaml\n@@ -1,1 +1,1 @@\n-required: [ex:mail]\n+required: [ex:email]\n",
  );
  expect(stderr).toBe(`_sources/a/description.md:1:6 info not-renamed: a mention: Send mail.
2 files to change, 1 example checked, 1 line left as it is; --write does it
What breaks for others:
  Records that use ${EX}mail no longer say what the schemas and shapes ask for; \`bblocks rename term ex:mail ex:email FILE... --write\` changes them.
  Queries, mappings and other registers that use this IRI have to follow.
`);
});

it("gives a patch that git takes where the register is a folder of a repository", async () => {
  const top = writeTree({ "blocks/bblocks-config.yaml": "imports: []", "blocks/_sources/a b/schema.yaml": "title: é" });
  execFileSync("git", ["init", "-q"], { cwd: top });
  const cwd = join(top, "blocks");
  execFileSync("git", ["apply"], { cwd, input: (await runCli(["rename", "block", "a b", "é"], { cwd })).stdout });
  expect(readText(cwd, "_sources/é/schema.yaml")).toBe("title: é");
});

it("exits with 1 where its check fails, and with 2 for wrong usage", async () => {
  const root = makeRegister({ ...SOURCES, "a/schema.yaml": "propertyNames: {pattern: ':mail$'}" });
  const run = async (...args) => (await runCli(["-C", root, "rename", ...args, "--write"])).code;
  expect([
    await run("term", "ex:mail", "ex:email"),
    await run("colour", "a", "b"),
    await run("block", "a", "b"),
  ]).toEqual([1, 2, 2]);
});

describe("a run that stops half way", () => {
  const MOVE = ["rename", "block", "a", "group/c", "--write"];
  /** Runs the command with a fault at the nth time that a file is put in its place. */
  function stopped(root, nth, fault = 'process.kill(process.pid, "SIGKILL")') {
    const hook = `const fs = require("node:fs"); const real = fs.renameSync; let calls = 0;
      fs.renameSync = (...args) => { if (String(args[1]).startsWith(${JSON.stringify(root)}) && ++calls === ${nth}) { ${fault} } return real(...args); };`;
    return runCli(["-C", root, ...MOVE], { nodeFlags: ["-r", join(writeTree({ "hook.cjs": hook }), "hook.cjs")] });
  }

  it.each([1, 2, 4, 6])("is undone by the next command, after a kill at file %i", async (nth) => {
    const root = makeRegister(SOURCES);
    const before = snapshot(root);
    expect((await stopped(root, nth)).signal).toBe("SIGKILL");
    const { code, stderr } = await runCli(["-C", root, "resolve", "b"]);
    expect([code, stderr.includes("change-undone")]).toEqual([0, nth > 1]);
    expect(snapshot(root)).toEqual(before);
    expect(existsSync(join(root, "_sources/group"))).toBe(false);
  });

  it("is finished by running it again", async () => {
    const [root, whole] = [makeRegister(SOURCES), makeRegister(SOURCES)];
    await stopped(root, 3);
    for (const it of [root, whole]) expect((await runCli(["-C", it, ...MOVE])).code).toBe(0);
    expect(snapshot(root)).toEqual(snapshot(whole));
  });

  it("changes no file where one cannot be written", async () => {
    const root = makeRegister(SOURCES);
    const before = snapshot(root);
    const { code, stderr } = await stopped(root, 4, 'throw Object.assign(new Error(), { code: "ENOSPC" })');
    expect([code, stderr]).toEqual([2, expect.stringContaining("no space is left")]);
    expect(snapshot(root)).toEqual(before);
  });

  it.each([
    [
      "a file was edited since",
      (root) => writeFileSync(join(root, "_sources/b/schema.yaml"), "title: mine"),
      "edited since",
    ],
    [
      "the journal is of a later version",
      (root, journal) => writeTree({ ".bblocks-journal/journal.json": { ...journal, journal: 2 } }, root),
      "version 2",
    ],
    [
      "the journal names a file outside the register",
      (root, journal) =>
        writeTree(
          { ".bblocks-journal/journal.json": { ...journal, entries: [{ ...journal.entries[0], file: "../other" }] } },
          root,
        ),
      "no file of this register",
    ],
  ])("is left alone where %s", async (_, change, words) => {
    const root = makeRegister(SOURCES);
    await stopped(root, 3);
    change(root, readJson(root, ".bblocks-journal/journal.json"));
    const before = snapshot(root);
    expect(await runCli(["-C", root, "build"])).toMatchObject({ code: 2, stderr: expect.stringContaining(words) });
    expect(snapshot(root)).toEqual(before);
  });
});
