import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { resolveBlock, resolveSchema, sampleBlock, sampleSchema } from "../../src/index.js";
import { hasSchema } from "../../src/register/block.js";
import { openRegister } from "../../src/register/open-register.js";
import { writeTree } from "../support/folders.js";
import { oracle, SHAPES } from "../support/oracle.js";
import {
  describeShared,
  readShared,
  SHARED,
  sharedRegister,
  URL_MAP,
  WEB_REGISTERS,
  webMap,
} from "../support/shared.js";
import { oracleOfSources } from "../support/source-oracle.js";

/** What is wrong with the samples of a register's blocks, and the blocks that cannot be linked. */
async function faultsOf(options, checksSources) {
  const [wrong, broken, unsatisfiable] = [[], [], []];
  for (const { path, schemaPath } of openRegister(options).blocks.filter(hasSchema)) {
    const valid = await sampleBlock(path, { ...options, count: 2 }).catch(() => void broken.push(path));
    if (!valid) continue;
    if (valid.diagnostics.some(({ code }) => code === "unsatisfiable") && valid.records.length === 0) {
      unsatisfiable.push(path);
      continue;
    }
    const invalid = await sampleBlock(path, { ...options, count: 3, invalid: true });
    const acceptsAll = /accepts every value/.test(invalid.diagnostics.at(-1)?.message);
    if (valid.records.length < 2 || (invalid.records.length < 3 && !acceptsAll)) wrong.push(`${path}: too few records`);
    const oracles = checksSources ? { sources: await oracleOfSources(schemaPath, options.urlMap) } : {};
    for (const shape of SHAPES)
      oracles[shape] = await oracle(JSON.parse((await resolveBlock(path, { ...options, shape })).text));
    for (const [by, accepts] of Object.entries(oracles)) {
      if (!valid.records.every(accepts) || invalid.records.some(accepts)) wrong.push(`${path}: ${by}`);
    }
  }
  return { wrong, broken, unsatisfiable };
}

describeShared("valid and invalid samples get one verdict from the sources and from all three shapes", () => {
  it.each(["cdif-2026-03", "cdif-2026-08", "dde-2026-03"])("in %s", async (name) => {
    const options = { root: sharedRegister(name), urlMap: URL_MAP, offline: true };
    expect(await faultsOf(options, true)).toEqual({ wrong: [], broken: [], unsatisfiable: [] });
  });

  // The oracle cannot follow bblocks:// addresses. There the sources' verdict is our own, which each sample has passed.
  it.each(WEB_REGISTERS)("in %s", async (address) => {
    const options = { root: join(SHARED, "web", address), urlMap: webMap(), offline: true };
    const { wrong, broken, unsatisfiable } = await faultsOf(options);
    expect(wrong).toEqual([]);
    // This one is a GeoJSON Feature whose own `enum` rules out the type "Feature".
    const clashing = address.endsWith("bblocks-examples")
      ? ["ogcapi/processes/schemas/buffer-geometry/inputSchema"]
      : [];
    expect(unsatisfiable).toEqual(clashing);
    // These lead to a block that the main register has dropped.
    expect(broken.filter((path) => !path.includes("vectorObservation"))).toEqual([]);
  });
});

const SUITE = "json-schema-test-suite";

describeShared("samples of the official suite", () => {
  const options = { urlMap: { "http://localhost:1234/": join(SHARED, SUITE, "remotes") }, offline: true };

  it.each([
    ["draft2020-12", undefined],
    ["draft7", "http://json-schema.org/draft-07/schema#"],
  ])("are valid for every group of %s that has a valid case", async (draft, $schema) => {
    const wrong = [];
    for (const file of readdirSync(join(SHARED, SUITE, "tests", draft)).filter((it) => it.endsWith(".json"))) {
      for (const group of readShared(SUITE, "tests", draft, file)) {
        if (!group.tests.some(({ valid }) => valid)) continue;
        const schema = $schema && typeof group.schema === "object" ? { $schema, ...group.schema } : group.schema;
        const { records } = await sampleSchema(join(writeTree({ "s.json": schema }), "s.json"), {
          ...options,
          count: 2,
        });
        // The oracle fetches nothing, so it gets the resolved schema, which the suite's own cases test elsewhere.
        const { $schema: _, ...standard } = schema;
        const tested = schema.$schema?.startsWith("http://localhost") ? standard : schema;
        const accepts = await oracle(await resolveSchema(join(writeTree({ "s.json": tested }), "s.json"), options));
        if (records.length < 2 || !records.every(accepts)) wrong.push(`${file}: ${group.description}`);
      }
    }
    expect(wrong).toEqual([]);
  });
});
