import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { openRegister } from "../../src/register/open-register.js";
import { runCli } from "../support/cli.js";
import { copyOwnRegister, makeRegister, PROJECT, readText, writeTree } from "../support/folders.js";
import { checkDocument, classOf, faultsOf, features, featuresApi, ok, query, statusOf } from "./support.js";

const ITEMS = "/collections/b/items";
const set = (index, parameter) => (paths) => paths[ITEMS].get.parameters.splice(index, 1, ...[parameter ?? []].flat());
const rename = (change) => (paths) => {
  for (const [path, item] of Object.entries(paths)) {
    delete paths[path];
    paths[change(path)] = item;
  }
};
const respond = (path, responses) => (paths) => Object.assign(paths[path].get, { responses });
const withSchema = (schema) => ({ 200: { description: "", content: { "application/json": { schema } } } });

function checkChanged(change, classes = [features("core"), features("geojson"), features("oas30")]) {
  const document = featuresApi();
  change(document.paths, document);
  return checkDocument(document, { classes });
}

describe("no false alarm", () => {
  const list = (length) => ({ type: "array", minItems: length, maxItems: length, items: { type: "number" } });
  it.each(
    Object.entries({
      "as it is": () => {},
      "bbox as oneOf": set(1, query("bbox", { oneOf: [list(4), list(6)] }, { explode: false })),
      "limit as a number": set(0, query("limit", { type: "number", default: 3 })),
      "limit without a type": set(0, query("limit", {})),
      "a nullable datetime, exploded": set(2, query("datetime", { type: "string", nullable: true }, { explode: true })),
      "parameters as the members of an object": set(2, query("all", { type: "object", properties: { datetime: {} } })),
      "parameters on the path": (paths) =>
        Object.assign(paths[ITEMS], { parameters: paths[ITEMS].get.parameters.splice(0, 2) }),
      "a path's parameter replaced": (paths) =>
        Object.assign(paths[ITEMS], { parameters: [query("limit", { type: "string" })] }),
      "a path item by reference": (paths) =>
        Object.assign(paths, { [ITEMS]: { $ref: "#/paths/~1collections~1a~1items" } }),
      "final slashes": rename((path) => path.replace(/\/?$/, "/")),
      "a prefix in every path": rename((path) => `/ogc/v1${path}`),
      "a collection without items": (paths) => Object.assign(paths, { "/collections/dem": paths["/collections/a"] }),
      "another resource beside an item": (paths) =>
        Object.assign(paths, { [`${ITEMS}/bulk`]: { post: { responses: ok() } } }),
      "a path with a suffix": (paths) =>
        Object.assign(paths, {
          "/collections/{id}.html": {
            parameters: [{ name: "id", in: "path", required: true, schema: {} }],
            get: { responses: ok("text/html") },
          },
        }),
      "2XX": respond("/", { "2XX": ok("application/json")[200] }),
      "only a default": respond("/", { default: ok("application/json")[200] }),
      "a media type in other spelling": respond("/", ok("Application/JSON; charset=UTF-8")),
      "a body of bytes": respond("/", withSchema({ type: "string", format: "binary" })),
      "a $ref in an example": respond("/", withSchema({ example: { $ref: "#/nowhere" } })),
    }),
  )("%s", async (_, change) => {
    const result = await checkChanged(change);
    expect(faultsOf(result)).toEqual([]);
    expect(result.classes.map(({ status }) => status)).toEqual(["met", "met", "met"]);
  });

  it("one path under two names meets its classes, though OpenAPI forbids it", async () => {
    const result = await checkChanged((paths) =>
      Object.assign(paths, { [`${ITEMS}/{id}`]: { put: { responses: ok() } } }),
    );
    expect(faultsOf(result)).toEqual([
      expect.stringContaining(`warning: not valid OpenAPI: a path of the form ${ITEMS}/{}`),
    ]);
    expect(result.classes.map(({ status }) => status)).toEqual(["met", "met", "met"]);
  });
});

describe("a fault in one collection", () => {
  it.each([
    [set(0), `GET ${ITEMS} has no query parameter "limit"`],
    [set(0, query("limit", { type: "string" })), "has the type string, not integer"],
    [set(0, query("limit", { type: "integer" }, { required: true })), "is required, and has to be optional"],
    [set(0, query("limit", { type: "integer" }, { in: "header" })), "is in the header, not in the query"],
    [set(1, query("bbox", { type: "array", items: {} })), "has explode: true by default, not false"],
    [
      set(1, query("bbox", { type: "array", items: {} }, { style: "pipeDelimited" })),
      "has style: pipeDelimited, not form",
    ],
    [(paths) => Object.assign(paths, { [ITEMS]: { post: paths[ITEMS].get } }), `${ITEMS} has no GET`],
    [(paths) => delete paths["/conformance"], "there is no path /conformance"],
    [respond(ITEMS, { 204: { description: "" } }), "answers 204, not 200"],
    [respond("/conformance", withSchema({ type: "array", items: {} })), "has the type array, not object"],
    [respond("/conformance", withSchema({ properties: { conformsTo: { type: "string" } } })), 'member "conformsTo"'],
  ])("is found, with its line: %#", async (change, words) => {
    const result = await checkChanged(change, [features("core")]);
    expect(result.verdict).toBe("failed");
    expect(result.classes[0].diagnostics).toMatchObject([
      { severity: "error", message: expect.stringContaining(words), file: "api.json", line: expect.any(Number) },
    ]);
  });

  it("fails the classes that build on it", async () => {
    const result = await checkChanged(set(0), [features("oas30")]);
    expect(faultsOf(result, features("oas30"))).toEqual([`error: it builds on ${features("core")}, which is not met`]);
  });

  it("is a warning where the collection lacks only one of the paths, and fails under --strict", async () => {
    const document = featuresApi();
    delete document.paths[`${ITEMS}/{fid}`];
    const [lax, strict] = await Promise.all(
      [false, true].map((strict) => checkDocument(document, { classes: [features("core")], strict })),
    );
    expect(faultsOf(lax)).toEqual([`warning: there is ${ITEMS}, but no ${ITEMS}/{featureId}`]);
    expect([lax.verdict, strict.verdict]).toEqual(["passed", "failed"]);
  });
});

describe("not checked, and never passed", () => {
  it.each(
    Object.entries({
      "a remote parameter": set(0, { $ref: "https://example.test/parts.yaml#/pageSize" }),
      "a remote type": set(0, query("limit", { $ref: "https://example.test/limit.json" })),
      "a remote path item": (paths) => Object.assign(paths, { [ITEMS]: { $ref: "https://example.test/items.yaml" } }),
      "a response without content": respond("/", { 200: { description: "" } }),
      "any media type": respond("/", ok("*/*")),
      "several APIs in one document": (paths) => {
        rename((path) => `/v1${path}`)(paths);
        paths["/v2/conformance"] = paths["/v1/conformance"];
      },
    }),
  )("%s", async (_, change) => {
    const result = await checkChanged(change, [features("core"), features("geojson")]);
    expect(faultsOf(result)).toEqual([]);
    expect(result.verdict).toBe("undecided");
  });

  it.each([
    [features("core").replace("http:", "https:"), features("core")],
    [classOf("features-3", "filter", "0.0"), classOf("features-3", "filter")],
    [classOf("edr-1", "core", "1.2"), classOf("edr-1", "core", "1.2").replace("http:", "https:")],
    [features("geojsn"), features("geojson")],
  ])("%s, whose near match is only suggested", async (uri, meant) => {
    const { classes } = await checkDocument(featuresApi(), { classes: [uri] });
    expect(classes).toMatchObject([
      { uri, status: "not-checked", diagnostics: [{ hint: `did you mean "${meant}"?` }] },
    ]);
  });
});

it("an invalid document and a dangling reference fail the run and oas30, each at its place", async () => {
  const result = await checkChanged((paths, document) => {
    delete document.info.version;
    paths["/"].get.responses[404] = { $ref: "#/components/responses/Gone" };
  });
  expect(result.diagnostics.map(({ code, excerpt }) => [code, excerpt.trim()])).toEqual([
    ["invalid-openapi", '"info": {'],
    ["ref-unresolved", '"$ref": "#/components/responses/Gone"'],
  ]);
  expect(result.classes.map(({ status }) => status)).toEqual(["met", "met", "not-met"]);
});

it("a class of catalogues needs only one collection", async () => {
  const sorting = classOf("records-1", "sorting");
  const sortby = query("sortby", { type: "array", items: {} }, { explode: false });
  expect(statusOf(await checkChanged(set(3, sortby), [sorting]), sorting)).toBe("met");
  expect(faultsOf(await checkChanged(() => {}, [sorting]))).toEqual([
    expect.stringContaining('no query parameter "sortby"'),
  ]);
});

it("every shipped class can be read, and none is met by an API without paths", async () => {
  const { blocks } = openRegister({ root: join(PROJECT, "api-classes") });
  const classes = blocks.flatMap(({ metadata }) => metadata.conformanceClasses);
  expect(new Set(classes).size).toBe(classes.length);
  for (const { metadata } of blocks)
    expect(blocks.map(({ identifier }) => identifier)).toEqual(expect.arrayContaining(metadata.dependsOn ?? []));
  const { classes: results } = await checkDocument({ ...featuresApi(), openapi: "3.2.0", paths: {} }, { classes });
  expect(results.filter(({ status }) => status === "met")).toEqual([]);
  expect(results).toHaveLength(classes.length);
});

describe("a user's own class", () => {
  const register = () =>
    makeRegister({
      "base/bblock.json": { itemClass: "api", conformanceClasses: ["urn:base"] },
      "base/openapi.yaml": { paths: { "/status": { get: {} } } },
      "mine/bblock.json": { itemClass: "api", conformanceClasses: ["urn:mine"], dependsOn: ["bblocks://test.base"] },
      "mine/openapi.yaml": {
        paths: { "/collections/lakes/items": { get: { responses: ok("application/geo+json") } } },
      },
      "broken/bblock.json": { itemClass: "api" },
      "broken/openapi.yaml": { paths: { "/": { $ref: "gone.yaml" } } },
      "plain/schema.yaml": {},
    });

  it("is found by a declared URI, is served by a template, and brings its prerequisites", async () => {
    const root = writeTree({ "conformance.json": { conformsTo: ["urn:mine"] } }, register());
    const result = await checkDocument(featuresApi(["{id}"]), { root, conformance: join(root, "conformance.json") });
    expect(faultsOf(result)).toEqual([
      "warning: it builds on urn:base, which the API does not declare",
      "error: it builds on urn:base, which is not met",
      "error: there is no path /status",
    ]);
  });

  it.each([
    ["broken", /cannot resolve \$ref "gone.yaml"/],
    ["plain", /is no api block/],
  ])("that cannot be used (%s) is bad input, and no verdict", async (profile, message) => {
    await expect(checkDocument(featuresApi(), { root: register(), profile })).rejects.toThrow(message);
  });
});

describe("the command", () => {
  const cwd = () =>
    writeTree({ "api.json": featuresApi(), "old.json": { swagger: "2.0" }, "none.json": { conformsTo: [] } });

  it("prints each status, and writes JSON and JUnit", async () => {
    const root = cwd();
    const args = ["check-api", "api.json", "--class", features("html"), "--class", features("geojson")];
    const [text, json] = await Promise.all([
      runCli([...args, "--junit", "out.xml"], { cwd: root }),
      runCli([...args, "--json"], { cwd: root }),
    ]);
    expect([text.code, json.code]).toEqual([1, 1]);
    expect(text.stdout).toBe(
      `met         ${features("geojson")}\nmet         ${features("core")}\nnot met     ${features("html")}\n3 classes: 2 met, 0 not checked, 1 not met\n`,
    );
    expect(text.stderr).toMatch(/^api.json:\d+:\d+ error api-response: the response of GET \/ offers/);
    expect(Object.keys(JSON.parse(json.stdout))).toEqual(["classes", "diagnostics"]);
    expect(readText(root, "out.xml")).toContain('tests="4" failures="1"');
  });

  it.each([
    [["api.json"], "no class to check"],
    [["api.json", "--conformance", "none.json"], "no class to check"],
    [["api.json", "--class", "urn:vendor"], "could not be checked"],
    [["api.json", "--class", features("core"), "--responses"], "needs a server"],
    [["old.json", "--class", features("core")], 'old.json:2:3 error invalid-openapi: this is swagger "2.0"'],
  ])("exits 2 for %j", async (args, words) => {
    expect(await runCli(["check-api", ...args], { cwd: cwd() })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(words),
    });
  });

  it("does what the manual's example says", async () => {
    const page = readText(PROJECT, "docs/apis.md");
    const [, source, path] = /^```yaml\n(# (\S+),.*?)^```/ms.exec(page);
    const root = writeTree({ [path]: source, [join(path, "../bblock.json")]: { itemClass: "api" } }, copyOwnRegister());
    const outputs = [];
    for (const line of /^```sh\n(.*?)\n```/ms.exec(page)[1].split("\n"))
      outputs.push(await runCli(line.replace(/ +#.*/, "").split(" ").slice(1), { cwd: root }));
    expect(outputs).toMatchObject([
      { code: 0, stderr: "" },
      { code: 0, stdout: expect.stringMatching(/^met /) },
    ]);
  });
});
