import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { resolveSchema } from "../../src/index.js";
import { CONTEXT, OPENAPI, REGISTER, SCHEMA, SHAPES } from "../../src/register/wanted.js";
import { DocumentStore } from "../../src/source/store.js";
import { runCli } from "../support/cli.js";
import { makeRegister, snapshot, temporaryFolder, writeTree } from "../support/folders.js";
import { answering, faultsOf, serve } from "./support.js";

const SIGN_IN = "\n<!-- portal -->\n<!DOCTYPE html><html><body>Please sign in</body></html>";

function storeWith(options = {}) {
  const store = new DocumentStore(temporaryFolder());
  store.configure({ cacheDir: temporaryFolder(), ...options });
  return store;
}

/** Answers in each way in turn, and then in the last. */
const inTurn =
  (...handlers) =>
  (request, response) =>
    (handlers.length > 1 ? handlers.shift() : handlers[0])(request, response);
const GOOD = answering(200, {}, "type: string");

describe("a passing fault", () => {
  it.each([
    ...[429, 502, 503, 504].map((status) => [status, answering(status)]),
    ["a reset", ({ socket }) => socket.resetAndDestroy()],
    [
      "a cut body",
      ({ socket }, response) =>
        response.writeHead(200, { "content-length": 99 }).write("type: nu", () => socket.destroy()),
    ],
  ])("is retried: %s", async (_, fault) => {
    const server = await serve({ "/a": inTurn(fault, GOOD) });
    expect((await resolveSchema(`${server.url}/a`)).type).toBe("string");
    expect(server.requests).toHaveLength(2);
  });

  it.each([
    [503, 4],
    [500, 1],
    [404, 1],
  ])("status %i is asked for %i times in all", async (status, times) => {
    const server = await serve({ "/a": answering(status) });
    await expect(resolveSchema(`${server.url}/a`)).rejects.toThrow(`the server answered ${status}`);
    expect(server.requests).toHaveLength(times);
  });

  it("is not retried before Retry-After", async () => {
    const from = Date.now();
    const server = await serve({
      "/a": (...it) => (Date.now() < from + 900 ? answering(429, { "retry-after": "1" }) : GOOD)(...it),
    });
    await resolveSchema(`${server.url}/a`);
    expect(server.requests.length).toBeLessThanOrEqual(2);
  });

  it.each(["3600", new Date(Date.now() + 3600_000).toUTCString()])(
    "is not waited for past the time-out",
    async (wait) => {
      const server = await serve({ "/a": answering(503, { "retry-after": wait }) });
      await expect(resolveSchema(`${server.url}/a`)).rejects.toThrow(
        /503 Service Unavailable, and asks to wait 3\d{3} s/,
      );
      expect(server.requests).toHaveLength(1);
    },
  );
});

describe("a 200 answer", () => {
  const WRONG = [
    SIGN_IN,
    "Error: access denied",
    "Access denied",
    '{"message": "Bad credentials", "documentation_url": "https://example.org/"}',
    '{"type": "about:blank", "title": "Forbidden", "status": 403}',
    '{"error": {"type": "OAuthException", "description": "expired"}}',
    "<?xml version='1.0'?><Error><Code>AccessDenied</Code></Error>",
  ];

  it.each([SCHEMA, CONTEXT, SHAPES, REGISTER, OPENAPI])(
    "that is no $name is an error, and is not cached",
    async (wanted) => {
      const server = await serve({ ...Object.fromEntries(WRONG.map((text, at) => [`/${at}`, text])) });
      const cacheDir = temporaryFolder();
      for (const [at, text] of WRONG.entries()) {
        expect(await faultsOf(storeWith({ cacheDir }).loadText(`${server.url}/${at}`, { wanted })), text).not.toEqual(
          [],
        );
      }
      expect(snapshot(cacheDir)).toEqual({});
    },
  );

  it.each(["true", "{}", "description: Anything", "Name: {type: string}", "definitions: {a: {}}", "id: a\nenum: [1]"])(
    "counts as a schema: %j",
    async (text) => {
      const server = await serve({ "/a": answering(200, { "content-type": "text/html" }, text) });
      expect((await storeWith().loadText(`${server.url}/a`, { wanted: SCHEMA })).text).toBe(text);
    },
  );

  it("that is a sign-in page is named at the reference, and leaves the good copy to --offline", async () => {
    const routes = { "/a.yaml": "type: string", "/login": SIGN_IN };
    const server = await serve(routes);
    const cwd = makeRegister({ "a/schema.yaml": `$ref: ${server.url}/a.yaml` });
    const resolve = (...flags) => runCli(["resolve", "a", ...flags], { cwd });
    const { stdout } = await resolve();
    routes["/a.yaml"] = answering(302, { location: "/login" });
    const { code, stderr } = await resolve();
    expect([code, stderr]).toEqual([
      2,
      expect.stringMatching(/schema.yaml:1:7 error fetch-failed: .*\/login, which answered with a web page/),
    ]);
    expect(await resolve("--offline")).toMatchObject({ code: 0, stdout });
  });

  it("that is compressed is unpacked, within the limit", async () => {
    const zipped = (bytes) => answering(200, { "content-encoding": "gzip" }, gzipSync(bytes));
    const server = await serve({ "/a": zipped("type: string"), "/big": zipped(Buffer.alloc(33 * 2 ** 20, " ")) });
    expect((await resolveSchema(`${server.url}/a`)).type).toBe("string");
    expect(await faultsOf(resolveSchema(`${server.url}/big`))).toMatchObject([{ code: "limit-exceeded" }]);
  });
});

describe("asking for what is wanted", () => {
  const CONTEXT_TEXT = '{"@context": {"items": {"@id": "https://example.org/items"}}}';
  const negotiating = ({ headers: { accept } }, response) =>
    response.end(
      accept.includes("schema+json") ? "type: string" : accept.includes("turtle") ? "<a> <b> <c> ." : CONTEXT_TEXT,
    );

  it("gets three files from one address, and keeps each", async () => {
    const [server, cacheDir] = [await serve({ "/id": negotiating }), temporaryFolder()];
    for (const offline of [false, true]) {
      const store = storeWith({ cacheDir, offline });
      const read = await Promise.all(
        [SCHEMA, CONTEXT, SHAPES].map((wanted) => store.loadText(`${server.url}/id`, { wanted })),
      );
      expect(read.map(({ text }) => text)).toEqual(["type: string", CONTEXT_TEXT, "<a> <b> <c> ."]);
    }
    expect(server.requests).toHaveLength(3);
  });

  it("follows a page's alternate link to its context", async () => {
    const link =
      '</feed>; rel=alternate; type="application/rss+xml", </docs/c.jsonld>; title="a, <b>"; rel="alternate"; type="application/ld+json"';
    const server = await serve({
      "/": answering(200, { link, "content-type": "text/html" }, SIGN_IN),
      "/docs/c.jsonld": CONTEXT_TEXT,
    });
    const document = await storeWith().load(`${server.url}/`, { wanted: CONTEXT });
    expect(document).toMatchObject({ url: `${server.url}/docs/c.jsonld`, text: CONTEXT_TEXT });
  });

  it("takes an entry that one Accept list left in the cache only for what it is", async () => {
    const server = await serve({ "/id": negotiating });
    const url = `${server.url}/id`;
    const entry = { format: 1, url, etag: '"1"', body: btoa("type: number") };
    const cacheDir = writeTree({ [`${createHash("sha256").update(url).digest("hex")}.json`]: entry });
    expect((await storeWith({ cacheDir, offline: true }).load(url, { wanted: SCHEMA })).value).toEqual({
      type: "number",
    });
    expect((await storeWith({ cacheDir }).load(url, { wanted: CONTEXT })).text).toBe(CONTEXT_TEXT);
    expect(server.requests[0].headers["if-none-match"]).toBeUndefined();
  });
});

describe("a live request", () => {
  it("gives any status, stays on its origin, reads no more than it may, and keeps nothing", async () => {
    const other = await serve({});
    const { url } = await serve({
      "/near": answering(307, { location: "/long" }),
      "/long": "x".repeat(11),
      "/far": answering(302, { location: other.url }),
      "/gone": answering(410, { "content-type": "text/plain" }, "gone"),
    });
    const cacheDir = temporaryFolder();
    const get = (path, offline) =>
      storeWith({ cacheDir, offline }).fetchLive(url + path, { accept: "*/*", maxBytes: 10 });
    expect(await get("/near")).toEqual({ url: `${url}/long`, status: 200 });
    expect(await get("/far")).toMatchObject({ status: 302 });
    expect(await get("/gone")).toMatchObject({ status: 410, contentType: "text/plain", text: "gone" });
    await expect(get("/gone", true)).rejects.toThrow("offline");
    expect([other.requests, snapshot(cacheDir)]).toEqual([[], {}]);
  });
});
