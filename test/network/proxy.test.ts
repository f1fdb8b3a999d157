import { execFileSync } from "node:child_process";
import { createServer } from "node:https";
import { createServer as createSilentServer } from "node:net";
import { join } from "node:path";
import { afterEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { resolveSchema } from "../../src/index.js";
import { proxyFor } from "../../src/source/http/proxies.js";
import { runCli } from "../support/cli.js";
import { makeRegister, readText, temporaryFolder, writeTree } from "../support/folders.js";
import { answering, faultsOf, serve, startProxy } from "./support.js";

afterEach(() => vi.unstubAllEnvs());

async function listening(server) {
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close());
  return server.address().port;
}

async function tlsServer() {
  const folder = temporaryFolder();
  const flags = "-x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -days 1 -subj /CN=localhost";
  execFileSync("openssl", ["req", ...flags.split(" "), "-addext", "subjectAltName=DNS:localhost"], {
    cwd: folder,
    stdio: "ignore",
  });
  const [key, cert] = ["key.pem", "cert.pem"].map((name) => readText(folder, name));
  const port = await listening(createServer({ key, cert }, answering(200, {}, "type: string")));
  return { host: `localhost:${port}`, authority: join(folder, "cert.pem") };
}

const resolving = ($ref, env, config) =>
  runCli(["resolve", "a"], { cwd: makeRegister({ "a/schema.yaml": { $ref } }, config), env });

describe("a proxy", () => {
  it("gets plain http as a request, with its password, and nothing is printed about it", async () => {
    const [server, proxy] = [await serve({ "/a.yaml": "type: string" }), await startProxy("me:p@ss")];
    const run = await resolving(`${server.url}/a.yaml`, { http_proxy: `me:p%40ss@${proxy.address}` });
    expect(run).toMatchObject({ code: 0, stderr: "", stdout: expect.stringContaining('"string"') });
    expect(proxy.seen).toEqual([`GET ${server.url}/a.yaml`]);
  });

  it("gets https as a tunnel, in which the certificate is checked", async () => {
    const [{ host, authority }, proxy] = [await tlsServer(), await startProxy()];
    const env = { HTTPS_PROXY: `http://${proxy.address}` };
    const refused = await resolving(`https://${host}/a.yaml`, env);
    expect(refused).toMatchObject({ code: 2, stderr: expect.stringContaining("NODE_EXTRA_CA_CERTS") });
    expect((await resolving(`https://${host}/a.yaml`, { ...env, NODE_EXTRA_CA_CERTS: authority })).code).toBe(0);
    expect(proxy.seen).toEqual([`CONNECT ${host}`, `CONNECT ${host}`]);
  });

  it.each(["http", "https"])("that turns %s down is named by its variable", async (scheme) => {
    const [server, proxy] = [await serve({}), await startProxy("me:right")];
    const url = `${server.url.replace("http", scheme)}/a.yaml`;
    const { code, stderr } = await resolving(url, { HTTP_PROXY: `http://me:wr0ng@${proxy.address}` });
    expect([code, stderr]).toEqual([2, expect.stringContaining("the proxy in HTTP_PROXY answered 407")]);
    expect(stderr).not.toContain("wr0ng");
  });

  it("that never answers ends the command with the time-out", async () => {
    const port = await listening(createSilentServer((socket) => socket.resume().on("error", () => {})));
    const run = await resolving(
      `https://localhost:${port}/a.yaml`,
      { HTTPS_PROXY: `127.0.0.1:${port}` },
      "kit: {timeout: 0.3}",
    );
    expect(run).toMatchObject({ code: 2, stderr: expect.stringContaining("timed out after 0.3 s") });
  });

  it("is chosen anew after a redirect, and passed by for NO_PROXY", async () => {
    const inner = await serve({ "/a.yaml": "type: string" });
    const [outer, proxy] = [
      await serve({ "/a": answering(302, { location: `${inner.url}/a.yaml` }) }),
      await startProxy(),
    ];
    vi.stubEnv("HTTP_PROXY", proxy.address);
    vi.stubEnv("NO_PROXY", new URL(inner.url).host);
    expect((await resolveSchema(`${outer.url}/a`)).type).toBe("string");
    expect(proxy.seen).toEqual([`GET ${outer.url}/a`]);
  });

  it("is used by `redirects`, which adds no header", async () => {
    const [server, proxy] = [await serve({ "/target": "here" }), await startProxy()];
    const cwd = writeTree(
      { ".htaccess": `RewriteEngine On\nRewriteRule ^a$ ${server.url}/target [R=302,L]\n` },
      makeRegister({}),
    );
    const run = await runCli(["redirects", ".htaccess", "--base", `${server.url}/id/`, "--follow"], {
      cwd,
      env: { HTTP_PROXY: proxy.address },
    });
    expect([run.code, proxy.seen]).toEqual([0, [`GET ${server.url}/target`]]);
    expect(Object.keys(server.requests[0].headers).sort()).toEqual(["accept", "connection", "host", "user-agent"]);
  });

  it("that cannot be used is named without its password", async () => {
    const server = await serve({});
    vi.stubEnv("HTTP_PROXY", "socks5://me:s3cret@127.0.0.1:1080");
    const [fault] = await faultsOf(resolveSchema(`${server.url}/a.yaml`));
    expect(fault.message).toBe("cannot be fetched: HTTP_PROXY is not the address of an http(s) proxy");
  });
});

// No request is sent here.
it.each([
  ["*", "http://a.test/", true],
  ["other.test, A.test", "http://x.a.test/", true],
  [".a.test", "https://a.test/", true],
  ["*.a.test", "http://x.a.test/", true],
  ["a.test", "http://nota.test/", false],
  ["a.test:443", "https://a.test/", true],
  ["a.test:443", "http://a.test/", false],
  ["127.0.0.0/8", "http://127.1.2.3/", true],
  ["127.0.0.0/24", "http://127.1.2.3/", false],
  ["0.0.1", "http://127.0.0.1/", false],
  ["::1", "http://[::1]:8080/", true],
  ["127.0.0.1/99", "http://127.0.0.1/", false],
])("NO_PROXY=%s and %s: direct is %s", (list, url, isDirect) => {
  vi.stubEnv("HTTP_PROXY", "127.0.0.1:3128");
  vi.stubEnv("no_proxy", list);
  expect(proxyFor(new URL(url)) === undefined).toBe(isDirect);
});
