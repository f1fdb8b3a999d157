import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { audit, build, compare, resolveAll } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import { readJson, readText, writeTree } from "../support/folders.js";
import { builtThen, CLEAN, findingsIn, registerWith } from "./support.js";

function edit(root, name, change) {
  const path = join(root, "_sources", name);
  writeFileSync(path, change(readText(path)));
  return root;
}

describe("generated files", () => {
  it("are a note before the first build, and nothing after it", async () => {
    const root = registerWith();
    const { diagnostics, passed } = await audit({ root, strict: true });
    expect([passed, ...diagnostics.map(({ code }) => code)]).toEqual([true, "not-built", "not-built", "not-built"]);
    await build({ root });
    expect((await audit({ root })).diagnostics).toEqual([]);
  });

  it("are stale in every block that a changed value reaches, though no key has changed", async () => {
    const found = await findingsIn(await builtThen({ "person/schema.yaml": ["minLength: 1", "minLength: 2"] }));
    expect(found[0]).toBe("error schema-json-differs person/personSchema.json:12");
    expect(found).toContain("error stale-file person/resolvedSchema.json:13");
    for (const file of [
      "core/coreStructuredSchema.json",
      "basic/resolvedSchema.json",
      "jsonforms/profiles/basic/schema.json",
    ]) {
      expect(found.join("\n")).toContain(file);
    }
  });

  it("include register.json, unless a block has never been built", async () => {
    const root = await builtThen({ "person/bblock.json": ["A sample block.", "Another."] });
    expect(await findingsIn(root)).toEqual([expect.stringMatching(/^error stale-file build\/register.json:\d+$/)]);
    const copies = Object.entries(CLEAN).filter(([name]) => name.startsWith("person/"));
    writeTree(Object.fromEntries(copies.map(([name, text]) => [`_sources/new/${name}`, text])), root);
    expect(await findingsIn(root)).toEqual([]);
  });

  it("include the forms, types and OpenAPI documents that were written on request", async () => {
    const root = await builtThen();
    const requests = ["forms person --relax", "types person --validators", "openapi person --oas 3.0", "openapi --all"];
    await Promise.all(requests.map((line) => runCli(["-C", root, ...line.split(" ")])));
    await build({ root });
    expect(await findingsIn(root)).toEqual([]);
    await build({
      root: edit(root, "person/schema.yaml", (text) =>
        text.replace("type: string\nreq", "type: [string, number]\nreq"),
      ),
    });
    expect(await findingsIn(root)).toEqual(
      [
        "jsonforms/person/schema.json",
        "openapi/openapi.json",
        "openapi/person/openapi.json",
        "types/person/index.d.ts",
      ].map((name) => `warning stale-export build/${name}`),
    );
  });

  it("are checked though a broken block stops the document about all blocks", async () => {
    const root = registerWith({}, "kit: {outputs: [openapi]}");
    await build({ root });
    writeTree({ "_sources/broken/schema.yaml": "[", "_sources/core/resolvedSchema.json": "{}" }, root);
    expect(await findingsIn(root)).toContain("error stale-file core/resolvedSchema.json:1");
  });

  it("are missed once the block has others", async () => {
    const root = await builtThen({ "person/resolvedSchema.json": null });
    expect(await findingsIn(root)).toEqual(["warning missing-output person/resolvedSchema.json"]);
  });

  it("are told apart from what resolve --all --flatten-allof writes", async () => {
    const root = await builtThen();
    await resolveAll({ root, shape: "flat" });
    expect(await findingsIn(root)).toEqual(["warning output-shape profiles/basic/resolvedSchema.json"]);
  });

  it("may have CRLF, and another layout is only a note", async () => {
    const root = edit(await builtThen(), "core/resolvedSchema.json", (text) => text.replaceAll("\n", "\r\n"));
    edit(root, "person/resolvedSchema.json", (text) => JSON.stringify(JSON.parse(text)));
    expect(await findingsIn(root)).toEqual(["info output-layout person/resolvedSchema.json"]);
  });

  it("are stale when only a digit past a double's precision differs", async () => {
    const root = registerWith({ "person/schema.yaml": ["minLength: 1", "maximum: 9007199254740993"] });
    await build({ root });
    edit(root, "person/resolvedSchema.json", (text) => text.replace("993", "992"));
    expect(await findingsIn(root)).toEqual(["error stale-file person/resolvedSchema.json:13"]);
  });

  it("are stale when they are not JSON", async () => {
    const root = await builtThen({ "person/personSchema.json": "{\n<<<<<<< HEAD" });
    expect(await findingsIn(root)).toEqual(["error stale-file person/personSchema.json:2"]);
  });
});

describe("compare", () => {
  it("finds no difference in the references that the copy rewrites, however it spells them", async () => {
    const root = await builtThen();
    expect(await runCli(["-C", root, "compare"])).toMatchObject({ code: 0, stdout: "3 blocks: 3 same\n" });
    edit(root, "core/coreSchema.json", (text) => text.replace("../person/personSchema", "./../person/schema"));
    expect((await compare({ root, name: "core" })).blocks[0].status).toBe("same");
  });

  it("lists each difference by its pointer", async () => {
    const root = await builtThen();
    const copy = readJson(root, "_sources/core/coreSchema.json");
    copy.$defs.Person.$ref = "../other/otherSchema.json";
    copy.required.push("a/b");
    delete copy.type;
    writeTree({ "_sources/core/coreSchema.json": copy }, root);
    const { code, stdout } = await runCli(["-C", root, "compare", "core"]);
    expect(code).toBe(1);
    expect(stdout.split("\n")).toEqual([
      "_sources/core/coreSchema.json: 3 differences",
      '  /type: only in schema.yaml:1: "object"',
      '  /required/1: only in coreSchema.json:24: "a/b"',
      '  /$defs/Person/$ref: "../person/schema.yaml" in schema.yaml:17, "../other/otherSchema.json" in coreSchema.json:28',
      "1 block: 0 same, 1 different",
      "",
    ]);
  });

  it("goes on past a missing and an unreadable copy", async () => {
    const root = await builtThen({ "core/coreSchema.json": null, "person/personSchema.json": "{,}" });
    const { code, stdout, stderr } = await runCli(["-C", root, "compare"]);
    expect(code).toBe(2);
    expect(stdout).toContain("3 blocks: 1 same, 1 missing, 1 unreadable");
    expect(stderr).toContain("_sources/person/personSchema.json:1:2 error syntax");
  });
});
