import { rmSync, symlinkSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { afterEach, describe, expect, it } from "vitest";
import { resolveBlock, serve } from "../../src/index.js";
import { runCli, startCli } from "../support/cli.js";
import { makeRegister, readJson, snapshot, temporaryFolder, writeTree } from "../support/folders.js";
import { startServer } from "../support/http.js";

const SOURCES = {
  "name/schema.yaml": "type: string\nminLength: 2",
  "name/rules.shacl": "",
  "name/context.jsonld": { "@context": {} },
  "pérson #1/schema.yaml": "properties:\n  name: {$ref: ../name/schema.yaml}",
  "pérson #1/example.json": { name: "Sample" },
};
const BASE_URL = "kit: {base-url: https://example.org/my blocks/}";
const PATIENCE = { timeout: 120_000, interval: 100 };

const open = [];
afterEach(() => Promise.all(open.splice(0).map((it) => it.close())));

async function serving(root) {
  const server = await serve({ root, port: 0 });
  open.push(server);
  return server.url;
}

/** Sends the path as it is written, which `fetch` would tidy. */
function get(url, path, method = "GET") {
  return new Promise((resolve, reject) => {
    const { hostname, port } = new URL(url);
    const onResponse = async (response) => {
      const text = Buffer.concat(await response.toArray()).toString();
      resolve({ status: response.statusCode, headers: response.headers, text });
    };
    request({ hostname, port, path, method }, onResponse).on("error", reject).end();
  });
}
const textAt = (url, path) => async () => (await get(url, path)).text;

describe("bblocks serve", () => {
  it("says that it writes", async () => {
    const run = startCli(["serve", "--port", "0"], { cwd: makeRegister(SOURCES) });
    open.push({ close: run.stop });
    await run.until(/Serving/);
    expect(run.output.stderr).toMatch(/writes the generated files.*--no-write/);
  });

  it("writes nothing under --no-write, and serves fresh generated files all the same", async () => {
    const cwd = makeRegister({ ...SOURCES, "name/resolvedSchema.json": { title: "stale" } });
    const before = snapshot(cwd);
    const run = startCli(["serve", "--port", "0", "--no-write"], { cwd });
    open.push({ close: run.stop });
    const [, url] = await run.until(/Serving (\S+)/);
    const resolved = textAt(url, "/_sources/name/resolvedSchema.json");
    expect(JSON.parse(await resolved()).minLength).toBe(2);
    const edit = { "_sources/name/schema.yaml": "type: string\nminLength: 3" };
    writeTree(edit, cwd);
    await expect.poll(resolved, PATIENCE).toMatch(/"minLength": 3/);
    expect(snapshot(cwd)).toEqual({ ...before, ...edit });
  });

  it("serves files at their published paths, with CORS and their media types", async () => {
    const url = await serving(makeRegister(SOURCES, BASE_URL));
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/my%20blocks\/$/);
    const types = {
      "": "text/html; charset=utf-8",
      "bblock/test.p%C3%A9rson%20%231/": "text/html; charset=utf-8",
      "_sources/name/schema.yaml": "application/yaml",
      "_sources/name/context.jsonld": "application/ld+json",
      "_sources/name/rules.shacl": "text/turtle; charset=utf-8",
      "_sources/name/resolvedSchema.json?x=1": "application/json",
      "build/register.json": "application/json",
      "build/tests/report.html": "text/html; charset=utf-8",
    };
    for (const [path, type] of Object.entries(types)) {
      const headers = { "content-type": type, "access-control-allow-origin": "*" };
      for (const mount of ["/my%20blocks/", "/"])
        expect(await get(url, mount + path), path).toMatchObject({ status: 200, headers });
    }
    expect((await get(url, "/my%20blocks/bblock/test.name")).headers.location).toBe("/my%20blocks/bblock/test.name/");
    expect(await get(url, "/build/register.json", "OPTIONS")).toMatchObject({ status: 204 });
    expect(await get(url, "/_sources/name/schema.yaml", "HEAD")).toMatchObject({ status: 200, text: "" });
    expect(await get(url, "/_sources/name/schema.yaml", "PUT")).toMatchObject({ status: 405 });
  });

  it("serves no dotfile, and nothing outside the sources folder and build/", async () => {
    const root = makeRegister({ ...SOURCES, "name/.env": "PRIVATE", ".hidden/a.txt": "PRIVATE" });
    writeTree({ "secret.txt": "PRIVATE", "_sources-old/a.txt": "PRIVATE", "build/.key": "PRIVATE" }, root);
    const url = await serving(root);
    symlinkSync(join(root, "secret.txt"), join(root, "_sources/name/link.txt"));
    symlinkSync(".env", join(root, "_sources/name/env.txt"));
    symlinkSync(root, join(root, "build/up"));
    const paths = [
      "/secret.txt",
      "/bblocks-config.yaml",
      "/_sources-old/a.txt",
      "/_sources/name/.env",
      "/_sources/name/%2eenv",
      "/_sources/.hidden/a.txt",
      "/build/.key",
      "/_sources/../secret.txt",
      "/_sources/%2e%2e/secret.txt",
      "/_sources/..%2fsecret.txt",
      "/_sources/name%5c..%5c..%5csecret.txt",
      "/_sources/name/link.txt",
      "/_sources/name/env.txt",
      "/build/up/secret.txt",
      `/${join(root, "secret.txt")}`,
      "/_sources/name/schema.yaml%00",
      "/_sources/name/",
    ];
    for (const path of paths)
      expect(await get(url, path), path).toMatchObject({ status: 404, text: expect.not.stringContaining("PRIVATE") });
    expect((await get(url, "/%E0%A4%A")).status).toBe(400);
    expect((await get(url, "/_sources/name/schema.yaml")).status).toBe(200);
  });

  it.each([
    ["relative URLs", ""],
    ["a base URL", BASE_URL],
  ])("lets another register import one with %s", async (_, config) => {
    const library = makeRegister(SOURCES, config);
    const url = await serving(library);
    const root = writeTree({
      "bblocks-config.yaml": `imports: ["${url}build/register.json"]`,
      "_sources/a/schema.yaml": "$ref: bblocks://test.p%C3%A9rson%20%231",
    });
    const { text } = await resolveBlock("a", { root, cacheDir: temporaryFolder() });
    expect(JSON.parse(text).properties.name).toEqual({ type: "string", minLength: 2 });
    expect(JSON.stringify(readJson(library, "build/register.json"))).not.toContain("127.0.0.1");
  });

  it("follows blocks as they come and go, and results as a change reaches other blocks", async () => {
    const root = makeRegister(SOURCES);
    const url = await serving(root);
    writeTree({ "_sources/name/schema.yaml": "maxLength: 2", "_sources/new/schema.yaml": "{}" }, root);
    await expect.poll(textAt(url, "/bblock/test.p%C3%A9rson%20%231/"), PATIENCE).toContain("Failed 1 of 1");
    await expect.poll(textAt(url, "/build/register.json"), PATIENCE).toContain("test.new");
    rmSync(join(root, "_sources/new"), { recursive: true });
    await expect.poll(async () => (await get(url, "/bblock/test.new/")).status, PATIENCE).toBe(404);
  });

  it("starts on a register that does not build, shows why, and recovers", async () => {
    const root = makeRegister({ "a/schema.yaml": "$ref: <b>.yaml" });
    const run = startCli(["serve", "--port", "0"], { cwd: root });
    open.push({ close: () => run.stop() });
    const [, url] = await run.until(/Serving (\S+)\n/);
    const error = "_sources/a/schema.yaml:1:7 error ref-unresolved";
    expect(await get(url, "/")).toMatchObject({ status: 503, text: expect.stringContaining(error) });
    expect((await get(url, "/")).text).not.toContain("<b>.yaml");
    writeTree({ "_sources/a/schema.yaml": "type: string" }, root);
    await run.until(/1 block: /);
    expect(await get(url, "/")).toMatchObject({ status: 200, text: expect.not.stringContaining("The build failed") });
  });

  it("says that a port is busy", async () => {
    const other = await startServer((_, response) => response.end());
    open.push(other);
    const { port } = new URL(other.url);
    const { code, stderr } = await runCli(["serve", "--port", port], { cwd: makeRegister(SOURCES) });
    expect([code, stderr]).toEqual([2, expect.stringContaining(`port ${port} on 127.0.0.1 is already in use`)]);
  });
});
