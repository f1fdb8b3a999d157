import { join } from "node:path";
import { Validator } from "@seriousme/openapi-schema-validator";
import { load } from "js-yaml";
import { expect, it } from "vitest";
import { newBlock, validateExamples, writeOpenApi } from "../../src/index.js";
import { checkDocument, classOf, faultsOf, statusOf } from "../check-api/support.js";
import { makeRegister, readJson, readText, snapshot, writeTree } from "../support/folders.js";
import { describeShared, SHARED } from "../support/shared.js";

const collection = (id, crs, more) => ({ id, links: [], extent: { spatial: { bbox: [[0, 0, 1, 1]], crs } }, ...more });
const PROFILE = { name: "rain", title: "Rain", collections: [collection("a", "CRS84")] };

async function convert(profile, root = makeRegister({})) {
  const from = typeof profile === "string" ? profile : join(writeTree({ "p.yaml": profile }), "p.yaml");
  const { diagnostics } = await newBlock("made", { root, from, offline: true });
  const unconverted = diagnostics
    .filter(({ code }) => code === "not-converted")
    .map(({ message }) => message.split(" ")[0]);
  return { root, diagnostics, unconverted };
}

const passes = async (root) => (await validateExamples({ root, offline: true })).results.map(({ passed }) => passed);

it("a profile's lists and whole-string patterns both hold for its collections", async () => {
  const parameter = { observedProperty: {}, unit: {} };
  const { root, diagnostics } = await convert({
    ...PROFILE,
    collection_id_pattern: "[a-z]|xy",
    parameter_name_pattern: "(?i)T",
    extent_requirements: {
      allowed_crs: ["CRS84", "EPSG"],
      crs_pattern: "CRS.*",
      supported_crs: { allowed: ["CRS84"] },
    },
    collections: [
      collection("a", "CRS84", { parameter_names: { t: parameter } }),
      collection("ab", "CRS84"),
      collection("b", "EPSG"),
      collection("c", "CRS27"),
      collection("d", "CRS84", { parameter_names: { tt: parameter } }),
      collection("e", "CRS84", { parameter_names: { t: { observedProperty: {} } } }),
      collection("f", "CRS84", { crs: ["EPSG"] }),
    ],
  });
  expect(await passes(root)).toEqual([true, false, false, false, false, false, false]);
  expect(diagnostics.filter(({ code }) => code === "profile-unfinished")).toHaveLength(6);
});

it("every key that is not converted is named, at any depth", async () => {
  const { unconverted } = await convert({
    ...PROFILE,
    pubsub: { broker_host: "x" },
    processes: [{ id: "p", inputs: { a: 1 } }],
    requirements: [{ id: "r", statement: "It SHOULD.", level: "recommendation", note: "x" }],
  });
  expect(unconverted).toEqual(["pubsub", "processes.0.inputs", "requirements.0.note"]);
});

it("every type of query gives a valid document that meets EDR's own class", async () => {
  const types = ["position", "radius", "area", "cube", "trajectory", "corridor", "items", "locations", "instances"];
  const queries = "http://www.opengis.net/spec/ogcapi-edr-1/1.1/conf/queries";
  const { root } = await convert({
    ...PROFILE,
    allow_post_queries: true,
    required_conformance_classes: [queries],
    collections: [collection("a", "CRS84", { data_queries: Object.fromEntries(types.map((type) => [type, {}])) })],
  });
  const { written, diagnostics } = await writeOpenApi({ root, name: "made", oas: "3.0" });
  expect(diagnostics.filter(({ severity }) => severity !== "info")).toEqual([]);
  const document = readJson(root, written[0]);
  expect(document.paths["/collections/a/instances/{instanceId}/radius"].post).toBeDefined();
  const result = await checkDocument(document, { root, profile: "made" });
  expect(result.classes.filter(({ status }) => status !== "met")).toEqual([]);
});

it.each([
  [{ hello: 1 }, /no file of the profile builder/],
  [{ ...PROFILE, title: undefined }, /title is missing/],
  [{ ...PROFILE, collections: "all" }, /:4: collections should be a list/],
  [{ ...PROFILE, collections: [{ id: "a" }, { id: "a" }] }, /"a" stands twice/],
  [{ ...PROFILE, collections: [{ id: "../a" }] }, /cannot be a segment/],
  [{ ...PROFILE, collection_id_pattern: "(" }, /no regular expression/],
  [{ ...PROFILE, abstract_tests: [{ id: "t", requirement_id: "gone" }] }, /names no requirement/],
  [{ ...PROFILE, parameter_schema: { $ref: "gone.yaml" } }, /gone.yaml/],
])("a faulty profile is refused, and leaves nothing: %#", async (profile, message) => {
  const root = makeRegister({});
  const before = snapshot(root);
  await expect(convert(profile, root)).rejects.toThrow(message);
  expect(snapshot(root)).toEqual(before);
});

describeShared("the builder's own profiles", () => {
  const at = (name) => join(SHARED, "standards/profile", name);
  const countsOf = (root) => {
    const {
      normative_statements_classes: [own],
      conformance_classes: [tests],
    } = load(readText(root, "_sources/made/requirements.yaml"));
    return [own.normative_statements.length, tests.tests.length];
  };

  it("the minimal one has one collection, one requirement and one test", async () => {
    const { root } = await convert(at("minimal_profile.yaml"));
    expect([await passes(root), countsOf(root)]).toEqual([[true], [1, 1]]);
  });

  it("nwsviz makes the round trip, which one missing path breaks", async () => {
    const { root, unconverted } = await convert(at("nwsviz_profile.yaml"));
    expect(unconverted).toEqual([
      "extent_requirements.minimum_bbox",
      "output_formats.0.schema_ref",
      "output_formats.1.schema_ref",
      "document_metadata",
    ]);
    expect([await passes(root), countsOf(root)]).toEqual([Array(13).fill(true), [7, 7]]);
    const [file] = (await writeOpenApi({ root, name: "made", offline: true })).written;
    expect(await new Validator().validate(join(root, file))).toEqual({ valid: true });
    const document = readJson(root, file);
    const theirs = load(readText(at("nwsviz-output/openapi.yaml")));
    // A definition may be served anywhere, so its own path is not demanded.
    expect([...Object.keys(document.paths), "/openapi"].sort()).toEqual(Object.keys(theirs.paths).sort());

    const check = (it) => checkDocument(it, { root, profile: "made" });
    expect((await check(document)).classes.map(({ status }) => status)).toEqual(Array(5).fill("met"));
    // Their list of processes has no "limit".
    expect(statusOf(await check(theirs), classOf("processes-1", "core"))).toBe("not-checked");
    expect(faultsOf(await check(theirs))).toEqual([]);
    delete document.paths["/collections/petss_test/position"];
    expect(faultsOf(await check(document))).toEqual(["error: there is no path /collections/petss_test/position"]);
  });
});
