import { renameSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { build } from "../../src/index.js";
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
