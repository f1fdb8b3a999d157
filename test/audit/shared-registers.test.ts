import { join } from "node:path";
import { expect, it } from "vitest";
import { audit, conformsTo } from "../../src/index.js";
import { readJson, snapshot } from "../support/folders.js";
import { copySharedRegister, describeShared, readShared, sharedRegister, URL_MAP } from "../support/shared.js";

const REMOTE = { offline: true, urlMap: URL_MAP };

const placesOf = ({ diagnostics }, wanted) =>
  diagnostics
    .filter(({ code }) => code === wanted)
    .map(({ file, line }) => `${file.split("/").slice(-2).join("/")}:${line}`);

describeShared("the real registers", () => {
  it("cdif-2026-03 has its known mistakes, and --fix changes only their files", async () => {
    const root = copySharedRegister("cdif-2026-03");
    const before = snapshot(root);
    const result = await audit({ root, ...REMOTE, fix: true });
    expect(placesOf(result, "schema-json-differs")).toEqual(["cdifDataDescription/cdifDataDescriptionSchema.json:85"]);
    expect(placesOf(result, "shapes-unknown-term")).toEqual([
      "derivedFrom/rules.shacl:14",
      "additionalProperty/rules.shacl:47",
      ...[45, 46, 51, 52].map((line) => `spatialExtent/rules.shacl:${line}`),
    ]);
    expect(placesOf(result, "schema-violation")).toEqual([]);
    expect(placesOf({ diagnostics: result.fixed }, "lenient-yaml")).toEqual(["action/schema.yaml:76"]);
    expect(placesOf(result, "lenient-yaml")).toEqual([]);
    const touched = Object.entries(snapshot(root)).filter(([name, bytes]) => before[name] !== bytes);
    expect(new Set(touched.map(([name]) => name))).toEqual(new Set(result.fixed.map(({ file }) => join(file))));
  });

  it("cdif-2026-08 has the invalid examples that python-jsonschema finds, no other error, and its known slips", async () => {
    const { diagnostics } = await audit({ root: sharedRegister("cdif-2026-08"), ...REMOTE });
    const invalid = readShared("verdicts", "cdif-2026-08.json").filter(({ valid }) => !valid);
    const withErrors = diagnostics.filter(({ severity }) => severity === "error").map(({ file }) => file);
    expect(new Set(withErrors)).toEqual(new Set(invalid.map(({ block, example }) => `_sources/${block}/${example}`)));
    const texts = diagnostics.filter(({ message }) => message.startsWith('the text "dcat:CatalogRecord"'));
    expect([texts.length, new Set(texts.map(({ file }) => file)).size]).toEqual([12, 7]);
    expect(placesOf({ diagnostics }, "name-misspelt")).toEqual([]);
    expect(placesOf({ diagnostics }, "shape-name-unknown")).toEqual([
      "CoreDiscovery/rules.shacl:212",
      "xasDocument/rules.shacl:1262",
      "xasGeneratedBy/rules.shacl:14",
    ]);
  });

  it("ogc-main, which has none of CDIF's habits, is warned of one property without an IRI", async () => {
    const { diagnostics } = await audit({ dir: join(sharedRegister("ogc-main"), "registereditems"), ...REMOTE });
    const codes = new Set(diagnostics.filter(({ severity }) => severity !== "info").map(({ code }) => code));
    expect([...codes]).toEqual(["fetch-failed", "checks-skipped", "property-unmapped"]);
    expect(placesOf({ diagnostics }, "property-unmapped")).toEqual(["json-link/schema.yaml:13"]);
  });

  it("conforms-to --write makes the examples of dde-2026-03 declare what their profiles require", async () => {
    const root = copySharedRegister("dde-2026-03");
    const invalid = async () =>
      (await audit({ root, ...REMOTE })).diagnostics.filter(({ code }) => code === "schema-violation");
    expect(new Set((await invalid()).map(({ file }) => file)).size).toBe(13);
    const { blocks, written } = await conformsTo({ root, ...REMOTE, write: true });
    expect(written).toHaveLength(13);
    for (const { required, examples } of blocks) {
      for (const { file } of examples) {
        const declared = (base) =>
          readJson(base, file)["schema:subjectOf"]["dcterms:conformsTo"].map((it) => it["@id"]);
        const earlier = declared(sharedRegister("dde-2026-03"));
        expect(declared(root)).toEqual([...new Set([...earlier, ...required.map(({ uri }) => uri)])]);
        expect(declared(root)).toContain("https://w3id.org/cdif/core/1.0");
      }
    }
    expect((await invalid()).filter(({ pointer }) => pointer.includes("conformsTo"))).toEqual([]);
    expect((await conformsTo({ root, ...REMOTE })).blocks.flatMap(({ examples }) => examples)).toEqual([]);
  });
});
