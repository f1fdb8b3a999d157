import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { checkRecord, recordsIn } from "../../src/check/records/check-batch.js";
import { RecordChecker } from "../../src/check/records/record-checker.js";
import { SchemaChecker } from "../../src/instance/schema-checker.js";
import { isObject, toPlainJson } from "../../src/json/value.js";
import { graphSyntaxOf } from "../../src/records/frame/syntax.js";
import { contextOf } from "../../src/register/context.js";
import { examplesOf, readExample } from "../../src/register/examples/index.js";
import { openRegister } from "../../src/register/open-register.js";
import { loadPackage } from "../../src/source/load-package.js";
import { describeShared, SHARED, sharedRegister, WEB_REGISTERS, webMap } from "../support/shared.js";

/** Each valid example that loses nothing in RDF, with its six other spellings. */
async function* respelled(register, block, addsContext, { spellings }) {
  const { schema, diagnostics } = await register.link(block);
  if (!schema || diagnostics.some(({ severity }) => severity === "error")) return;
  for (const example of examplesOf(register, block).examples) {
    if (example.kind !== "example" || example.requireFail || example.schemaRef) continue;
    const { document } = await readExample(register, example);
    if (!isObject(document?.value) || !new SchemaChecker(loadPackage).accepts(schema.root, document.value)) continue;
    const record = toPlainJson(document.value);
    const contexts = [example.prefixes, (await contextOf(register, block)).context ?? {}, record["@context"] ?? []];
    const files = await spellings(addsContext ? { ...record, "@context": contexts.flat() } : record).catch(() => ({}));
    if (files["record.nq"]) yield { name: `${block.name}/${example.file}`, files };
  }
}

/** The examples that some spelling does not give back as one valid record. None may come back with another graph. */
async function roundTrips(options, addsContext) {
  const respell = await import(join(SHARED, "tools/respell.mjs"));
  const register = openRegister({ ...options, urlMap: webMap(), offline: true });
  const [failed, counts] = [new Set(), { examples: 0 }];
  for (const block of register.blocks) {
    for await (const { name, files } of respelled(register, block, addsContext, respell)) {
      counts.examples++;
      const checker = await RecordChecker.open(register, { profile: block.path, frame: true });
      for (const [file, text] of Object.entries(files)) {
        const records = [];
        const piece = { origin: { file, url: `file:///${file}` }, text, syntax: graphSyntaxOf(file, text) };
        for await (const read of recordsIn(piece, checker)) records.push(read);
        expect([name, file, records.length]).toEqual([name, file, 1]);
        expect(await respell.canonical(toPlainJson(records[0].document.value)), name).toBe(files["record.nq"]);
        if (!(await checkRecord(file, records[0], checker)).valid) failed.add(name);
      }
    }
  }
  return { ...counts, failed: [...failed] };
}

/** The Turtle that the OGC pipeline made of each valid example, though that has lost the keys that no context defines. */
async function framePublishedTurtle(url) {
  const root = join(SHARED, "web", url.replace("https://", ""));
  const register = openRegister({ root, urlMap: webMap(), offline: true });
  const tests = join(root, "build/tests");
  const files = existsSync(tests) ? readdirSync(tests, { recursive: true }) : [];
  const results = [];
  for (const file of files.filter((it) => it.endsWith(".ttl") && !it.includes("-fail")).sort()) {
    const block = register.blocks.find((it) => it.identifier.endsWith(dirname(file).replace(/[\\/]/g, ".")));
    const [text, json] = [readFileSync(join(tests, file), "utf8"), join(tests, file.replace(/ttl$/, "json"))];
    if (!block || text.trim() === "" || !existsSync(json)) continue;
    const { schema, diagnostics } = await register.link(block);
    if (!schema || diagnostics.some(({ severity }) => severity === "error")) continue;
    if (!new SchemaChecker(loadPackage).accepts(schema.root, JSON.parse(readFileSync(json, "utf8")))) continue;
    const checker = await RecordChecker.open(register, { profile: block.path, frame: true });
    for await (const read of recordsIn({ origin: { file, url: `file:///${file}` }, text, syntax: "rdf" }, checker))
      results.push({ block: block.name, valid: (await checkRecord(file, read, checker)).valid });
  }
  return results;
}

describeShared("the OGC pipeline's own Turtle", () => {
  it("comes back valid, unless it has lost a required key or is malformed", { timeout: 180_000 }, async () => {
    const results = [];
    for (const url of WEB_REGISTERS) results.push(...(await framePublishedTurtle(url)));
    const failed = results.filter(({ valid }) => !valid).map(({ block }) => block);
    expect([results.length, failed.sort()]).toEqual([
      86,
      ["collection", "common", "observationCollection", "prov", "prov-entity", "recordGeoJSON"],
    ]);
  });
});

describeShared("real examples come back valid and with the same graph, in six spellings", () => {
  // Its two actions have one @id, so the graph has one action with two names.
  const webApi = "webAPI/exampleWebAPI.json";
  // An output is valid only where its activity takes a laxer branch, and two of the spellings list the nodes otherwise.
  const provenance = "cdifProvenance/exampleEPMAProvenance.json";

  it.each([
    ["cdif-2026-03", 60, [webApi]],
    ["cdif-2026-08", 124, [provenance, webApi]],
  ])("%s", { timeout: 180_000 }, async (name, examples, failed) => {
    expect(await roundTrips({ root: sharedRegister(name) }, false)).toEqual({ examples, failed });
  });

  it("the OGC registers", { timeout: 180_000 }, async () => {
    const results = [await roundTrips({ root: sharedRegister("ogc-main"), sources: "registereditems" }, true)];
    for (const url of WEB_REGISTERS)
      results.push(await roundTrips({ root: join(SHARED, "web", url.replace("https://", "")) }, true));
    expect(results.flatMap(({ failed }) => failed)).toEqual([]);
    expect(results.reduce((sum, { examples }) => sum + examples, 0)).toBe(36);
  });
});
