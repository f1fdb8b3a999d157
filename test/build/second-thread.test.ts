import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { planBuild } from "../../src/emit/plan-build.js";
import { SecondThread } from "../../src/emit/second-thread/second-thread.js";
import { audit, build } from "../../src/index.js";
import { openRegister } from "../../src/register/open-register.js";
import { BLOCK_OUTPUTS } from "../../src/register/outputs.js";
import { writeTree } from "../support/folders.js";

/** Enough blocks for a second thread: a ring of types, and profiles of it. */
function ring(extra = {}) {
  const types = Array.from({ length: 45 }, (_, at) => [
    `_sources/types/t${at}/schema.yaml`,
    `type: object\nproperties:\n  name${at}: {type: string}\n  next: {$ref: ../t${(at + 1) % 45}/schema.yaml}\n`,
  ]);
  const profile = "allOf:\n  - $ref: ../../types/t0/schema.yaml\nrequired: [name0]\n";
  const profiles = [..."pqrstuvw"].map((name) => [`_sources/profiles/${name}/schema.yaml`, profile]);
  return writeTree({ ...Object.fromEntries([...types, ...profiles]), ...extra });
}

async function opened(root) {
  const register = openRegister({ root });
  const { linked } = await register.linkAll(register.blocks);
  const start = () => {
    const thread = new SecondThread(register, {}, register.blocks, BLOCK_OUTPUTS);
    onTestFinished(() => thread.stop());
    return thread;
  };
  return { register, linked, start };
}

const texts = ({ files }) => files.map(({ path, block, content }) => [path, block?.path, String(content())]);

describe("the second thread", () => {
  it("makes the files that the first one would", async () => {
    const { register, linked, start } = await opened(ring());
    const secondThread = start();
    expect([...(await secondThread.generated(linked, [])).keys()]).toEqual(BLOCK_OUTPUTS);
    expect(texts(await planBuild(register, linked, { secondThread }))).toEqual(
      texts(await planBuild(register, linked)),
    );
  });

  it("is not believed where it has read other sources", async () => {
    const root = ring();
    const { register, linked, start } = await opened(root);
    writeFileSync(join(root, "_sources/types/t7/schema.yaml"), "title: Changed meanwhile\n", { flag: "a" });
    const secondThread = start();
    expect((await secondThread.generated(linked, [])).size).toBe(0);
    expect(JSON.stringify(texts(await planBuild(register, linked, { secondThread })))).not.toContain("meanwhile");
  });

  it("lets neither `build --check` nor `audit` pass a stale file", async () => {
    const root = ring();
    await build({ root });
    expect((await build({ root, check: true })).stale).toEqual([]);
    const stale = ["_sources/types/t3/resolvedSchema.json", "build/jsonforms/profiles/p/schema.json"];
    for (const file of stale)
      writeFileSync(join(root, file), readFileSync(join(root, file), "utf8").replace('"string"', '"number"'));
    expect((await build({ root, check: true })).stale).toEqual(stale);
    const found = (await audit({ root })).diagnostics.filter(({ code }) => code === "stale-file");
    expect(found.map(({ file }) => file).sort()).toEqual(stale);
  });

  it("has a form's fault told with its place, and nothing written", async () => {
    const root = ring({ "_sources/profiles/p/uischema.json": "[]\n" });
    await expect(build({ root })).rejects.toMatchObject({
      diagnostics: [{ code: "invalid-uischema", file: "_sources/profiles/p/uischema.json", line: 1 }],
    });
    expect((await build({ root, filter: "types/t0", check: true })).unchanged).toEqual([]);
  });
});
