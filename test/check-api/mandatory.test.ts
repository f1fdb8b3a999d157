import { describe, expect, it } from "vitest";
import { checkDocument, classOf, faultsOf, features, featuresApi, ok, query, statusOf } from "./support.js";

const ITEMS = "/collections/a/items";
const list = (type) => ({ type: "array", items: { type } });
const texts = (...names) => names.map((name) => query(name, list("string"), { explode: false }));
const offering =
  (path, ...types) =>
  (paths) =>
    Object.assign(paths, { [path]: { get: { responses: ok(...types) } } });
const taking = (path, parameters) => (paths) => {
  paths[path] ??= { get: { parameters: [], responses: ok("application/json") } };
  paths[path].get.parameters.push(...parameters);
};
const bbox = (schema) => (paths) => Object.assign(paths[ITEMS].get.parameters[1], { schema });

async function check(uri, ...changes) {
  const document = featuresApi(["a"]);
  for (const change of changes) change(document.paths, document);
  const result = await checkDocument(document, { classes: [uri] });
  return { status: statusOf(result, uri), own: faultsOf(result, uri), all: faultsOf(result) };
}

describe("a class demands all that its standard does", () => {
  const jobs = ["type", "processID", "status", "minDuration", "maxDuration", "datetime"].map((name) => query(name, {}));
  const limit = query("limit", { type: "integer" });
  const sortable = (type) => (paths) => {
    taking(ITEMS, texts("sortby"))(paths);
    offering("/collections/a/sortables", type)(paths);
  };
  it.each([
    [
      classOf("features-3", "queryables"),
      "application/schema+json",
      ...["text/html", "application/schema+json"].map((it) => offering("/collections/a/queryables", it)),
    ],
    [
      classOf("records-1", "json"),
      "application/ogc-catalog+json",
      () => {},
      offering("/collections/a", "application/ogc-catalog+json"),
    ],
    [
      classOf("records-1", "sorting"),
      "application/schema+json",
      sortable("text/html"),
      sortable("application/schema+json"),
    ],
    [
      classOf("records-1", "record-core-query-parameters"),
      '"ids"',
      taking(ITEMS, texts("q", "type", "externalIds")),
      taking(ITEMS, texts("q", "type", "ids", "externalIds")),
    ],
    [
      classOf("records-1", "record-core-query-parameters"),
      '"externalIds"',
      taking(ITEMS, texts("q", "type", "ids")),
      taking(ITEMS, texts("q", "type", "ids", "externalIds")),
    ],
    [
      classOf("processes-1", "job-list"),
      '"type"',
      taking("/jobs", [limit, ...jobs.slice(1)]),
      taking("/jobs", [limit, ...jobs]),
    ],
    [
      features("gmlsf0"),
      "/conformance offers application/json, but not application/xml",
      () => {},
      offering("/conformance", "application/xml"),
    ],
    [features("core"), "has an item that has the type string, not number", bbox(list("string")), bbox(list("integer"))],
    [
      features("core"),
      "has an item that",
      bbox({ oneOf: [list("string"), list("boolean")] }),
      bbox({ oneOf: [list("string"), list("number")] }),
    ],
  ])("%s: %s", async (uri, fault, lacking, having) => {
    const isNamed = ({ own }) => own.some((it) => it.startsWith("error") && it.includes(fault));
    const without = await check(uri, lacking);
    expect([without.status, isNamed(without), isNamed(await check(uri, having))]).toEqual(["not-met", true, false]);
  });

  it.each([true, false])("and no more: EDR's within-units may have required: %s", async (required) => {
    const parameters = [
      ["coords", true],
      ["within", true],
      ["within-units", required],
    ].map(([name, it]) => query(name, { type: "string" }, { required: it }));
    const { status } = await check(classOf("edr-1", "queries", "1.1"), taking("/collections/a/radius", parameters));
    expect(status).toBe("met");
  });
});

it.each([
  [
    'the operationId "same" stands at',
    (paths) => ["/", ITEMS].map((it) => Object.assign(paths[it].get, { operationId: "same" })),
  ],
  ['the query parameter "limit" stands at', taking(ITEMS, [query("limit", { type: "integer" })])],
  [`a path of the form ${ITEMS}/{} stands at`, (paths) => Object.assign(paths, { [`${ITEMS}/{other}`]: {} })],
  ["has no path parameter for {fid}", (paths) => delete paths[`${ITEMS}/{fid}`].parameters],
  [
    'has the path parameter "x", and no such variable',
    taking(ITEMS, [{ name: "x", in: "path", required: true, schema: {} }]),
  ],
  ['the security scheme "key" is not declared', (_, document) => Object.assign(document, { security: [{ key: [] }] })],
  [
    'the tag "a" stands at',
    (_, document) => Object.assign(document, { tags: [{ name: "a" }, { name: "a", description: "" }] }),
  ],
])("a document is not valid OpenAPI where %s", async (fault, change) => {
  const { all } = await check(features("oas30"), change);
  expect(all).toEqual([expect.stringContaining(fault)]);
});
