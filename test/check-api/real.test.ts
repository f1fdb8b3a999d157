import { join } from "node:path";
import { expect, it } from "vitest";
import { checkApi } from "../../src/api/check-api.js";
import { temporaryFolder } from "../support/folders.js";
import { describeShared, readShared, SHARED } from "../support/shared.js";
import { checkDocument, classOf, faultsOf, features, statusOf } from "./support.js";

const at = (name) => join(SHARED, "standards/api", name);
const check = (name, options) => checkApi(at(name), { root: temporaryFolder(), offline: true, ...options });
const edr = (name) => classOf("edr-1", name, "1.2").replace("http:", "https:");

describeShared("real definitions", () => {
  it("ldproxy meets core and oas30, and none of its three encodings", async () => {
    const result = await check("ldproxy-kataster.json", { conformance: at("conformance/features.json") });
    expect(result.diagnostics).toMatchObject(
      Array(6).fill({ severity: "warning", message: expect.stringContaining("operationId") }),
    );
    expect(result.classes.map(({ status }) => status)).toEqual(["met", "met", "not-met", "not-met", "not-met"]);
    expect(faultsOf(result, features("html"))).toEqual([expect.stringMatching(/GET \/conformance .* not text\/html/)]);
    expect(faultsOf(result, features("geojson"))).toEqual(
      Array(3).fill(expect.stringMatching(/GET \/collections\/\w+ offers .* not application\/json/)),
    );
  });

  it("a declaration with the key conformTo is refused", async () => {
    await expect(
      check("ldproxy-kataster.json", { conformance: at("conformance/wrong-key.json") }),
    ).rejects.toMatchObject({
      diagnostics: [{ code: "invalid-conformance", line: 2, hint: 'did you mean "conformsTo"?' }],
    });
  });

  it("draft versions and dropped classes are not checked", async () => {
    const { classes } = await check("ldproxy-kataster.json", { conformance: at("conformance/draft-versions.json") });
    const drafts = classes.filter(({ uri }) => /\/0\.0\/|records-1\/1.0\/conf\/(core|opensearch)/.test(uri));
    expect(drafts.map(({ status }) => status)).toEqual(Array(21).fill("not-checked"));
  });

  it("the official components lack every path", async () => {
    const result = await check("official/ogcapi-features-1.yaml", { classes: [features("core")] });
    expect(faultsOf(result, features("core"))).toEqual(Array(6).fill(expect.stringContaining("there is no path")));
  });

  it("the official example meets core only once it is mapped, and never oas30", async () => {
    const classes = [features("core"), features("oas30")];
    const urlMap = {
      "https://raw.githubusercontent.com/opengeospatial/ogcapi-features/master/core/openapi/": at("official"),
    };
    const [unmapped, mapped] = [
      await check("official/features-example1.yaml", { classes }),
      await check("official/features-example1.yaml", { classes, urlMap }),
    ];
    expect(unmapped.classes.map(({ status }) => status)).toEqual(["not-checked", "not-met"]);
    expect(mapped.classes.map(({ status }) => status)).toEqual(["met", "not-met"]);
    expect(faultsOf(mapped)).toEqual(["error: the definition is OpenAPI 3.1.1, not 3.0"]);
  });

  it("EDR's own definition meets its classes, until radius loses a parameter", async () => {
    const classes = ["core", "collections", "queries", "instances", "json", "html", "covjson", "geojson", "oas30"].map(
      edr,
    );
    const document = readShared("standards/api/official/edr-1.2-oas30.json");
    const whole = await checkDocument(document, { classes });
    expect(faultsOf(whole)).toEqual([]);
    expect(whole.classes.filter(({ status }) => status !== "met")).toEqual([]);

    const radius = document.paths["/collections/{collectionId}/radius"].get;
    radius.parameters = radius.parameters.filter((it) => !/within$/i.test(it.$ref ?? it.name));
    const cut = await checkDocument(JSON.stringify(document).replaceAll("vnd.cov", "prs.coverage"), { classes });
    expect(faultsOf(cut)).toEqual([expect.stringContaining('radius has no query parameter "within"')]);
    expect(statusOf(cut, edr("covjson"))).toBe("met");
  });
});
