import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { checkApi } from "../../src/api/check-api.js";
import { readText, temporaryFolder, writeTree } from "../support/folders.js";
import { startServer } from "../support/http.js";
import { describeShared, SHARED } from "../support/shared.js";
import { classOf, faultsOf, features, featuresApi, statusOf } from "./support.js";

/** Serves what `bodyAt` gives: a value as JSON, a number as a status, and else 404. */
async function serve(bodyAt) {
  const methods = new Set();
  const server = await startServer((request, response) => {
    methods.add(request.method);
    const url = new URL(request.url, server.url);
    const body = bodyAt(url.pathname, url, response) ?? 404;
    const text = typeof body === "string" ? body : JSON.stringify(body, null, 1);
    const type = text.startsWith("<") ? "text/html" : "application/json";
    response.writeHead(typeof body === "number" ? body : 200, { "content-type": type }).end(text);
  });
  onTestFinished(server.close);
  return { ...server, methods };
}

const check = (url, options) => checkApi(url, { root: temporaryFolder(), responses: true, ...options });

const FEATURE = { type: "Feature", id: "x/1", geometry: null, properties: {} };
const link = (rel, href) => ({ rel, href });

function featuresServer(changes = {}, ids = ["a"]) {
  const bodies = {
    "/v1/": { links: [link("service-desc", "api"), link("conformance", "conformance"), link("data", "collections")] },
    "/v1/api": featuresApi(["{id}"]),
    "/v1/conformance": { conformsTo: [features("core"), features("geojson")] },
    "/v1/collections": { links: [], collections: ids.map((id) => ({ id, links: [] })) },
    "/v1/collections/a": { id: "a", links: [] },
    "/v1/collections/a/items": { type: "FeatureCollection", features: [FEATURE] },
    "/v1/collections/a/items/x%2F1": FEATURE,
    ...changes,
  };
  return serve((path, ...rest) => (typeof bodies[path] === "function" ? bodies[path](...rest) : bodies[path]));
}

describe("a server", () => {
  it("is asked only for its landing page and two links, unless bodies are wanted", async () => {
    const { url, requests } = await featuresServer();
    expect((await check(`${url}/v1/`, { responses: false })).verdict).toBe("passed");
    expect(requests.map((it) => it.url)).toEqual(["/v1/", "/v1/api", "/v1/conformance"]);
  });

  it("that is sound meets its classes, down to one feature", async () => {
    const { url, requests, methods } = await featuresServer();
    const { classes } = await check(`${url}/v1/`);
    expect(classes).toMatchObject([
      { status: "met", diagnostics: [] },
      { status: "met", diagnostics: [] },
    ]);
    expect(requests.slice(-2).map((it) => it.url)).toEqual([
      "/v1/collections/a/items?limit=2",
      "/v1/collections/a/items/x%2F1",
    ]);
    expect([...methods]).toEqual(["GET"]);
  });

  it("with a wrong body does not, and the fault has the body's URL and line", async () => {
    const { url } = await featuresServer({ "/v1/collections/a/items/x%2F1": { ...FEATURE, type: "feature" } });
    const [core, geojson] = (await check(`${url}/v1/`)).classes;
    expect(core.status).toBe("met");
    expect(geojson.diagnostics).toMatchObject([
      { code: "api-body", file: `${url}/v1/collections/a/items/x%2F1`, line: 2, pointer: "/type" },
    ]);
  });

  it.each([
    ["/v1/collections", 404, "not-met"],
    ["/v1/collections", 401, "not-checked"],
    ["/v1/collections/a", 404, "not-checked"],
    ["/v1/collections/a", "<html>", "not-checked"],
    ["/v1/collections/a", `"${"x".repeat(9 << 20)}"`, "not-checked"],
    ["/v1/collections/a", (url) => (url.search === "?f=json" ? { id: "a", links: [] } : "<html>"), "met"],
  ])("with an odd answer at %s (%#)", async (path, body, status) => {
    const { url } = await featuresServer({ [path]: body });
    expect(statusOf(await check(`${url}/v1/`), features("core"))).toBe(status);
  });

  it("is sampled within bounds, and never leads the sample to another origin", async () => {
    const other = await serve(() => ({}));
    const redirect = (_, response) => response.setHeader("location", other.url) && 302;
    const ids = ["..", "a", `/${other.url.slice(6)}`, ...Array.from({ length: 500 }, (_, index) => `c${index}`)];
    const { url, requests } = await featuresServer({ "/v1/collections/a": redirect }, ids);
    expect(faultsOf(await check(`${url}/v1/`))).toEqual([]);
    expect(other.requests).toEqual([]);
    expect(requests.length).toBeLessThan(16);
    expect(requests.filter((it) => !it.url.startsWith("/v1/"))).toEqual([]);
  });

  it("cannot make us read a local file", async () => {
    const root = writeTree({ "limit.json": { name: "limit", in: "query" } });
    const document = featuresApi(["{id}"]);
    document.paths["/collections/{id}/items"].get.parameters[0] = { $ref: `file://${join(root, "limit.json")}` };
    const { url } = await featuresServer({ "/v1/api": document });
    const [core] = (await check(`${url}/v1/`)).classes;
    expect(core.diagnostics).toMatchObject([{ code: "api-unchecked", message: expect.stringContaining("local file") }]);
  });

  it("is found from its definition's URL", async () => {
    const { url } = await featuresServer({
      "/v1/api": { ...featuresApi(["{id}"]), servers: [{ url: "/v1/" }] },
      "/v1/collections": {},
    });
    expect(faultsOf(await check(`${url}/v1/api`, { classes: [features("core")] }))).toEqual([
      expect.stringContaining('"links" and "collections"'),
    ]);
  });

  it.each([
    [{ "/v1/": { links: [] } }, /no link "service-desc"/],
    [{ "/v1/api": 403 }, /answered 403/],
    [{ "/v1/": "<html>" }, /text\/html, not with JSON/],
  ])("without a definition is bad input: %#", async (changes, message) => {
    await expect(check(`${(await featuresServer(changes)).url}/v1/`)).rejects.toThrow(message);
  });
});

describeShared("pygeoapi, replayed", () => {
  const FILES = {
    "/": "landing",
    "/conformance": "conformance",
    "/openapi": "openapi",
    "/collections": "collections",
    "/collections/obs/items": "obs-items",
    "/processes": "processes",
    "/processes/hello-world": "process-hello-world",
    "/jobs": "jobs",
  };
  const DATETIME =
    'warning: GET /collections/lakes/items has no query parameter "datetime", unless its free-form "vendorSpecificParameters" takes it';

  const QUERYABLES = Array(3).fill(
    expect.stringMatching(/queryables offers application\/json, but not .*schema\+json/),
  );
  const ownFaultsOf = (result) => faultsOf(result).filter((it) => !it.includes("it builds on"));

  /** Both remote hosts are read from a folder, so nothing leaves the machine. */
  async function replay(mirror) {
    const recorded = (name) =>
      readText(SHARED, `standards/api/pygeoapi/${name}.json`).replaceAll("http://127.0.0.1:5917", server.url);
    const server = await serve((path) => FILES[path] && recorded(FILES[path]));
    const folder = writeTree(mirror);
    return check(server.url, {
      urlMap: { "https://schemas.opengis.net/": folder, "https://raw.githubusercontent.com/": folder },
    });
  }

  it("lacks a media type, while its remote parts cannot be read", async () => {
    const result = await replay({});
    expect(ownFaultsOf(result)).toEqual([DATETIME, ...QUERYABLES]);
    expect(result.classes).toHaveLength(26);
    const statuses = [
      features("core"),
      classOf("records-1", "core"),
      classOf("records-1", "opensearch"),
      classOf("features-2", "crs"),
      classOf("processes-1", "core"),
      features("oas30"),
    ];
    expect(statuses.map((uri) => statusOf(result, uri))).toEqual([
      "not-checked",
      "not-checked",
      "not-checked",
      "met",
      "not-checked",
      "met",
    ]);
  });

  it("breaks its own definition at /conformance too, once they can", async () => {
    const official = readText(SHARED, "standards/api/official/ogcapi-features-1.yaml");
    const result = await replay({ "ogcapi/features/part1/1.0/openapi/ogcapi-features-1.yaml": official });
    expect(ownFaultsOf(result)).toEqual([
      DATETIME,
      ...QUERYABLES,
      expect.stringContaining("but not application/ogc-catalog+json"),
      expect.stringMatching(/^warning: .* own definition of GET \/conformance: .*"links"/),
    ]);
    expect(result.verdict).toBe("failed");
  });
});
