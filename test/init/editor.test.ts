import { join } from "node:path";
import fc from "fast-check";
import { parse } from "jsonc-parser";
import { describe, expect, it } from "vitest";
import { applyEdits } from "../../src/edit/edit.js";
import { mergeJsonc } from "../../src/edit/merge-jsonc.js";
import { CONFIG } from "../../src/emit/scaffold/editor/register-schemas.js";
import { build, initRegister, newBlock } from "../../src/index.js";
import { startCli } from "../support/cli.js";
import { makeRegister, PROJECT, readJson, readText, snapshot, temporaryFolder, writeTree } from "../support/folders.js";
import { helpInJson, settingsOf, yamlServer } from "./editor-support.js";

async function started(root = temporaryFolder()) {
  await initRegister({ root, offline: true });
  return root;
}
const THING = "_sources/types/thing";
const STATION = {
  properties: { height: { type: "number", description: "Above sea level." }, kind: { enum: ["weir"] } },
};

describe("after `init`, with no network", () => {
  it("JSON files are completed and explained, also those of a new block", async () => {
    const root = await started();
    await newBlock("types/place", { root, offline: true });
    for (const dir of [THING, "_sources/types/place"]) {
      const properties = Object.keys(readJson(root, dir, "resolvedSchema.json").properties);
      expect((await helpInJson(root, `${dir}/exampleNext.json`, "{|}")).labels).toEqual(
        expect.arrayContaining(properties),
      );
      const metadata = readText(root, dir, "bblock.json").replace('"status": "', '"status": "|');
      expect(await helpInJson(root, `${dir}/bblock.json`, metadata)).toMatchObject({
        labels: expect.arrayContaining(["stable"]),
        hover: expect.stringContaining("can be relied on"),
        problems: [],
      });
    }
  });

  it("YAML files are completed and explained", async () => {
    const root = await started();
    const help = await yamlServer(root);
    const schema = await help(`${THING}/schema.yaml`, `${readText(root, THING, "schema.yaml")}|`);
    expect(schema).toMatchObject({ labels: expect.arrayContaining(["allOf", "x-ui"]), problems: [] });
    expect((await help("_sources/b/schema.yaml", "items:\n  min|Length: 1")).hover).toContain("fewest characters");
    const examples = await help(
      `${THING}/examples.yaml`,
      readText(root, THING, "examples.yaml").replace("ref:", "r|ef:"),
    );
    expect(examples).toMatchObject({ hover: expect.stringContaining("file that holds"), problems: [] });
    expect((await help("bblocks-config.yaml", "kit:\n  |")).labels).toContain("base-url");
  });

  it("an adopted register's listed examples get their block's schema, and no other file does", async () => {
    const snippets = [
      { ref: "data/one.json" },
      { ref: "data/two.yaml" },
      { ref: "examplePart.json", "json-path": "$.a" },
    ];
    const root = makeRegister({
      "example/bblock.json": { $schema: "metaschema.yaml" },
      "example/schema.yaml": STATION,
      "example/examples.yaml": [{ snippets }],
      "example/data/one.json": {},
      "example/data/two.yaml": {},
      "example/examplePart.json": { a: {} },
    });
    await build({ root: await started(root), offline: true });
    const inJson = (file, text = "{|}") => helpInJson(root, `_sources/example/${file}`, text);
    expect((await inJson("data/one.json", '{"hei|ght": 1}')).hover).toContain("Above sea level");
    for (const file of ["examplePart.json", "exampleSchema.json"])
      expect((await inJson(file)).labels).not.toContain("height");
    const metadata = await inJson("bblock.json", '{"$schema": "metaschema.yaml", |"name": "A"}');
    expect(metadata).toMatchObject({ labels: expect.arrayContaining(["itemClass"]), problems: [] });
    expect((await (await yamlServer(root))("_sources/example/data/two.yaml", "kind: |")).labels).toContain("weir");
  });
});

it("the completed settings are those of the manual", () => {
  const [, table] = readText(PROJECT, "docs/settings.md").split(/^## (?:Under `kit`|Environment)/m);
  const keys = table.match(/^\| [^|]+/gm).flatMap((cell) => [...cell.matchAll(/`(.+?)`/g)].map(([, key]) => key));
  expect(Object.keys(CONFIG.properties.kit.properties).sort()).toEqual(keys.sort());
});

describe("settings that exist", () => {
  it("keep every byte, and a second run adds nothing", async () => {
    const mine =
      '{\r\n\t// mine\r\n\t"json.schemas": [{ "url": "./mine.json" }],\r\n\t"editor.tabSize": 4 // four\r\n}';
    const root = await started(
      writeTree({ ".vscode/settings.json": mine, ".vscode/tasks.json": '{"tasks": [{"label": "mine"},]}' }),
    );
    const text = readText(root, ".vscode/settings.json");
    expect(text).toContain('// mine\r\n\t"json.schemas": [{ "url": "./mine.json" },\r\n');
    expect(text).toContain('"editor.tabSize": 4, // four\r\n\t"yaml.schemas": {\r\n\t\t"');
    expect(settingsOf(root)["json.schemas"].length).toBeGreaterThan(3);
    expect(parse(readText(root, ".vscode/tasks.json")).tasks.map(({ label }) => label)).toEqual([
      "mine",
      "bblocks: watch",
    ]);
    const before = snapshot(root);
    expect(snapshot(await started(root))).toEqual(before);
  });

  it.each(['{"a": ', '{"json.schemas": "none"}'])("stay as they are, with a note, if they read %s", async (text) => {
    const root = writeTree({ ".vscode/settings.json": text });
    const { diagnostics } = await initRegister({ root, offline: true });
    expect(diagnostics).toContainEqual(expect.objectContaining({ code: "left-as-is", file: ".vscode/settings.json" }));
    expect(readText(root, ".vscode/settings.json")).toBe(text);
  });

  it("are added to in any layout", () => {
    const gap = fc.constantFrom("", " ", "\n", "\r\n  ", " /* , */ ", " // ]\n");
    const layouts = ["_", "_{_}_", '_{_"a"_:_[_]_}', '{"a":[_1_]_,_}', '{_"a":[1_,_]_,_"b":{_}_}'];
    fc.assert(
      fc.property(fc.constantFrom(...layouts), fc.infiniteStream(gap), (layout, gaps) => {
        const text = layout.replaceAll("_", () => gaps.next().value);
        const wanted = { a: [1, 2], b: { c: true } };
        expect(parse(applyEdits(text, mergeJsonc({ text }, wanted, [])))).toEqual(wanted);
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});

it("the task finds each fault of `build --watch`, between the lines that start and end a build", async () => {
  const root = await started();
  const [atLine, ofFile] = readJson(root, ".vscode/tasks.json").tasks[0].problemMatcher;
  const lineOf = (pattern) => new RegExp(pattern, "m");
  const run = startCli(["build", "--watch", "--offline"], { cwd: root });
  try {
    await run.until(/Watching/);
    expect(run.output.stdout).toMatch(lineOf(atLine.background.endsPattern));
    writeTree({ "schema.yaml": "type: object\n$ref: gone.yaml\n" }, join(root, THING));
    await run.until(lineOf(atLine.background.beginsPattern));
    const match = await run.until(lineOf(atLine.pattern.regexp));
    const field = (name) => match[atLine.pattern[name]];
    expect(["file", "line", "severity", "code"].map(field)).toEqual([
      `${THING}/schema.yaml`,
      "2",
      "error",
      "ref-unresolved",
    ]);
    expect(match[0]).not.toMatch(lineOf(ofFile.pattern.regexp));
    await run.until(lineOf(atLine.background.endsPattern));
  } finally {
    await run.stop();
  }
});
