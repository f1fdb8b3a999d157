import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it, onTestFinished } from "vitest";
import { resolveBlock, resolveFile, resolveSchema } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import { makeRegister, temporaryFolder, writeTree } from "../support/folders.js";
import { startServer } from "../support/http.js";
import { oracle, SHAPES } from "../support/oracle.js";
import { describeShared, URL_MAP } from "../support/shared.js";

/** Routes are texts to serve, or handlers. */
async function serve(routes) {
  const server = await startServer((request, response) => {
    const route = routes[request.url];
    if (typeof route === "function") route(request, response);
    else response.writeHead(route === undefined ? 404 : 200).end(route);
  });
  onTestFinished(server.close);
  return server;
}

function referring($ref) {
  const root = writeTree({ "schema.yaml": `properties:\n  a:\n    $ref: ${$ref}\n` });
  const cacheDir = temporaryFolder();
  return (options) => resolveFile(join(root, "schema.yaml"), { root, cacheDir, ...options });
}
const propertyOf = ({ text }) => JSON.parse(text).properties.a;
const faultsOf = (promise) =>
  promise.then(
    () => [],
    ({ diagnostics }) => diagnostics,
  );

describe("references to URLs", () => {
  it.each(SHAPES)("follows a redirect, and relative references from where it led (%s)", async (shape) => {
    const { url } = await serve({
      "/latest": (_, response) => response.writeHead(302, { location: "/v2/list.yaml" }).end(),
      "/v2/list.yaml": "items: {$ref: 'item.json#/$defs/Item'}",
      "/v2/item.json": '{"$defs": {"Item": {"type": "string"}}}',
    });
    expect(propertyOf(await referring(`${url}/latest`)({ shape }))).toEqual({ items: { type: "string" } });
  });

  it("reads a protocol-relative URL", async () => {
    const { url } = await serve({ "/a.yaml": "type: string" });
    expect(propertyOf(await referring(`${url.replace("http:", "")}/a.yaml`)())).toEqual({ type: "string" });
  });

  it("names the line of a URL that answers 404", async () => {
    const { url } = await serve({});
    expect(await faultsOf(referring(`${url}/gone.yaml`)())).toMatchObject([
      { code: "fetch-failed", file: "schema.yaml", line: 3, column: 11, message: expect.stringContaining("404") },
    ]);
  });

  it("revalidates, takes a 304 from the cache, and sees a change", async () => {
    let type = "string";
    const statuses = [];
    const { url } = await serve({
      "/a.yaml": (request, response) => {
        statuses.push(request.headers["if-none-match"] === `"${type}"` ? 304 : 200);
        response.writeHead(statuses.at(-1), { etag: `"${type}"` }).end(`type: ${type}`);
      },
    });
    const resolve = referring(`${url}/a.yaml`);
    const seen = [propertyOf(await resolve()), propertyOf(await resolve())];
    type = "number";
    seen.push(propertyOf(await resolve()));
    expect(seen).toEqual([{ type: "string" }, { type: "string" }, { type: "number" }]);
    expect(statuses).toEqual([200, 304, 200]);
  });

  it("serves the cache offline without asking, and with a warning when the server is gone", async () => {
    const server = await serve({ "/a.yaml": "type: string" });
    const resolve = referring(`${server.url}/a.yaml`);
    expect(await faultsOf(resolve({ offline: true }))).toMatchObject([{ message: expect.stringContaining("offline") }]);
    await resolve();
    expect(propertyOf(await resolve({ offline: true }))).toEqual({ type: "string" });
    expect(server.requests).toHaveLength(1);
    await server.close();
    expect((await resolve()).diagnostics).toMatchObject([{ code: "stale-cache", severity: "warning" }]);
  });

  it("opens a cache entry of format 1", async () => {
    const { createHash } = await import("node:crypto");
    const url = "http://127.0.0.1:1/a.yaml";
    const entry = { format: 1, url, etag: '"1"', body: btoa("type: string") };
    const cacheDir = writeTree({ [`${createHash("sha256").update(url).digest("hex")}.json`]: entry });
    expect(propertyOf(await referring(url)({ cacheDir, offline: true }))).toEqual({ type: "string" });
  });

  it.each([
    ["never answers", () => {}],
    ["stalls in the body", (_, response) => response.writeHead(200).write("type:")],
  ])("times out on a server that %s", async (_, route) => {
    const { url } = await serve({ "/a.yaml": route });
    const faults = await faultsOf(referring(`${url}/a.yaml`)({ timeout: 0.2 }));
    expect(faults).toMatchObject([{ code: "fetch-failed", line: 3, message: expect.stringContaining("timed out") }]);
  });

  it("fetches side by side, and each file once", async () => {
    const waiting = [];
    // Nothing is answered until all three have been asked for.
    const held = (_, response) => waiting.push(response) === 3 && waiting.map((it) => it.end("type: string"));
    const server = await serve({ "/1": held, "/2": held, "/3": held });
    const root = writeTree({ "schema.yaml": { anyOf: [1, 2, 3, 1].map((n) => ({ $ref: `${server.url}/${n}` })) } });
    expect((await resolveSchema(join(root, "schema.yaml"))).anyOf).toEqual(Array(4).fill({ type: "string" }));
    expect(server.requests).toHaveLength(3);
  });

  it.each([
    ["directly", (url) => ({ $ref: url })],
    ["through its $id", (url) => ({ $id: url.replace("secret", "other"), allOf: [{ $ref: "secret.yaml" }] })],
  ])("refuses a fetched schema that refers to a local file %s", async (_, schemaFor) => {
    const secret = pathToFileURL(join(writeTree({ "secret.yaml": "const: hidden" }), "secret.yaml")).href;
    const { url } = await serve({ "/a.json": JSON.stringify(schemaFor(secret)) });
    const faults = await faultsOf(referring(`${url}/a.json`)({ allowUnresolved: true }));
    expect(faults).toMatchObject([{ code: "ref-forbidden", file: `${url}/a.json` }]);
  });

  it("takes the file beside one with a web $id, without asking the web", async () => {
    const server = await serve({});
    const root = writeTree({
      "a/schema.yaml": { $id: `${server.url}/schemas/a.json`, items: { $ref: "../b/schema.yaml" } },
      "b/schema.yaml": "type: string",
    });
    expect((await resolveSchema(join(root, "a/schema.yaml"))).items).toEqual({ type: "string" });
    expect(server.requests).toEqual([]);
  });

  it("reads url-mappings, and lets --map win", async () => {
    const root = makeRegister({ "a/schema.yaml": { $ref: "https://example.org/x/b.yaml" } });
    writeTree(
      {
        "bblocks-config-local.yml": "url-mappings:\n  https://example.org/x/: one\n",
        "one/b.yaml": "const: 1",
        "two/b.yaml": "const: 2",
      },
      root,
    );
    const constant = async (...flags) =>
      JSON.parse((await runCli(["resolve", "a", "--offline", ...flags], { cwd: root })).stdout).const;
    expect([await constant(), await constant("--map", "https://example.org/x/=two")]).toEqual([1, 2]);
  });
});

describe("bblocks:// references", () => {
  it("finds a local block, and suggests one for a slip", async () => {
    const root = makeRegister({
      "a/schema.yaml": { items: { $ref: "bblocks://test.types.name#/$defs/Short" } },
      "b/schema.yaml": { items: { $ref: "bblocks://test.types.nmae" } },
      "types/name/schema.yaml": { $defs: { Short: { maxLength: 3 } } },
    });
    expect(JSON.parse((await resolveBlock("a", { root })).text).items).toEqual({ maxLength: 3 });
    expect(await faultsOf(resolveBlock("b", { root }))).toMatchObject([
      { hint: 'did you mean "bblocks://test.types.name"?' },
    ]);
  });

  it("follows imports of imports, past one that is down", async () => {
    const { url } = await serve({
      "/one/build/register.json": JSON.stringify({ bblocks: [], imports: ["../../two/register.json"] }),
      "/two/register.json": JSON.stringify({
        bblocks: [{ itemIdentifier: "two.b", schema: { "application/yaml": "b.yaml" } }],
      }),
      "/two/b.yaml": "type: string",
    });
    const root = writeTree({
      "bblocks-config.yaml": `imports: [${url}/down.json, ${url}/one]`,
      "_sources/a/schema.yaml": { items: { $ref: "bblocks://two.b" } },
    });
    expect(JSON.parse((await resolveBlock("a", { root })).text).items).toEqual({ type: "string" });
  });
});

describeShared("the OGC main register", () => {
  it.each(SHAPES)("serves a bblocks:// reference (%s)", async (shape) => {
    const root = writeTree({
      "bblocks-config.yaml": "imports: [default]",
      "_sources/a/schema.yaml": { properties: { box: { $ref: "bblocks://ogc.geo.common.data_types.bounding_box" } } },
    });
    const { text } = await resolveBlock("a", { root, shape, urlMap: URL_MAP, offline: true });
    expect([{ box: [1, 2, 3, 4] }, { box: [1, 2, 3] }].map(await oracle(JSON.parse(text)))).toEqual([true, false]);
  });
});
