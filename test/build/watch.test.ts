import { renameSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { incrementalBuild } from "../../src/api/build/watch.js";
import { build } from "../../src/index.js";
import { openRegister } from "../../src/register/open-register.js";
import { DocumentStore } from "../../src/source/store.js";
import { startCli } from "../support/cli.js";
import { makeRegister, readJson, writeTree } from "../support/folders.js";

it("build --watch rebuilds what a save affects, and survives a broken one", async () => {
  const root = makeRegister({
    "leaf/schema.yaml": "const: 1",
    "user/schema.yaml": "items: {$ref: ../leaf/schema.yaml}",
    "apart/schema.yaml": "$ref: ../../common/outside.yaml",
  });
  writeTree({ "common/outside.yaml": "const: a" }, root);
  const watch = startCli(["build", "--watch"], { cwd: root });
  onTestFinished(() => watch.stop());
  // As editors save: beside the file, then renamed.
  const save = (file, text) => {
    writeTree({ [`${file}~`]: text }, root);
    renameSync(join(root, `${file}~`), join(root, file));
  };
  const resolved = (block) => readJson(root, "_sources", block, "resolvedSchema.json");
  await watch.until(/Watching/);

  save("_sources/leaf/schema.yaml", "const: 2");
  await watch.until(/^2 blocks: [1-9]/m);
  expect(resolved("user").items).toEqual({ const: 2 });

  save("_sources/leaf/schema.yaml", "const: [");
  await watch.until(/leaf\/schema\.yaml:1:\d+ error syntax/);
  expect(resolved("user").items).toEqual({ const: 2 });
  save("_sources/leaf/schema.yaml", "const: 3");
  await watch.until(/^2 blocks: [1-9]/m);
  expect(resolved("user").items).toEqual({ const: 3 });

  save("common/outside.yaml", "const: b");
  await watch.until(/^1 block: [1-9]/m);
  expect(resolved("apart").const).toBe("b");

  save("_sources/new/deep/schema.yaml", "const: 4");
  await watch.until(/^1 block: [1-9]/m);
  expect(await build({ root, check: true })).toMatchObject({ stale: [], missing: [] });
});

it("gives after each save the files of a fresh build, though it keeps the nodes that no change reaches", async () => {
  const ref = (name) => `{$ref: ../${name}/schema.yaml}`;
  const root = makeRegister({
    "name/schema.yaml": "type: string",
    "kept/schema.yaml": "{type: object, properties: {size: {type: integer}}}",
    "person/schema.yaml": `{type: object, properties: {name: ${ref("name")}, team: ${ref("team")}}}`,
    "team/schema.yaml": `{type: object, properties: {lead: ${ref("person")}, kept: ${ref("kept")}}}`,
    "profiles/all/schema.yaml": "allOf: [{$ref: ../../team/schema.yaml}, {$ref: ../../kept/schema.yaml}]",
  });
  const store = new DocumentStore(root);
  const rebuild = incrementalBuild({ root });
  const save = async (file, text) => {
    writeTree({ [file]: text }, join(root, "_sources"));
    store.refresh();
    const { linked, result } = await rebuild(
      () => openRegister({ root }, store),
      new Set([join(root, "_sources", file)]),
    );
    expect(result.written.join()).toContain("jsonforms");
    expect(await build({ root, check: true })).toMatchObject({ stale: [], missing: [] });
    return linked.find(({ block }) => block.path === "kept").schema.root;
  };

  const kept = await save("name/schema.yaml", "{type: string, minLength: 1}");
  expect(await save("name/schema.yaml", "enum: [a, b]")).toBe(kept);
  expect(await save("person/schema.yaml", `{type: object, properties: {alias: ${ref("name")}}}`)).toBe(kept);
  expect(await save("name/schema.yaml", `{type: array, items: ${ref("team")}}`)).toBe(kept);
  expect(await save("kept/bblock.json", '{"name": "Another tab"}')).toBe(kept);
  expect(await save("kept/schema.yaml", "{type: object, properties: {size: {type: string}}}")).not.toBe(kept);
});
