import { join } from "node:path";
import { afterEach, describe, expect, it } from "vitest";
import { checkRedirects } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import { makeRegister, writeTree } from "../support/folders.js";
import { startServer } from "../support/http.js";

const servers = [];
async function serve(handle) {
  servers.push(await startServer(handle));
  return servers.at(-1);
}
afterEach(() => Promise.all(servers.splice(0).map(({ close }) => close())));

const blocksOf = (amount) =>
  makeRegister(Object.fromEntries(Array.from({ length: amount }, (_, n) => [`b${n}/schema.yaml`, "type: object\n"])));
const fileOf = (...rules) => {
  const lines = ["RewriteEngine On", ...rules.map((rule) => `RewriteRule ${rule} [R=303,L]`)];
  return join(writeTree({ htaccess: lines.join("\n") }), "htaccess");
};
const errorsOf = ({ diagnostics }) => diagnostics.filter(({ severity }) => severity === "error");

describe("--follow", () => {
  it("asks each real target once, follows it, and names those that fail", async () => {
    const { url, requests } = await serve((request, response) => {
      const answers = {
        "/good": [200],
        "/moved": [301, { location: "/end" }],
        "/end": [200],
        "/loop": [302, { location: "/loop" }],
      };
      response.writeHead(...(answers[request.url] ?? [404])).end();
    });
    const file = fileOf(
      `^(a|b)$ ${url}/good`,
      `^c$ ${url}/moved`,
      `^d$ ${url}/gone`,
      `^e$ ${url}/loop`,
      `^f$ ${url}/bblock/test.b0`,
      String.raw`^v(\d+)$ ${url}/release/$1`,
    );
    const args = [
      "redirects",
      file,
      "--base-url",
      url,
      "-C",
      writeTree({ good: "", moved: "", gone: "", loop: "" }, blocksOf(1)),
    ];
    await runCli(args);
    expect(requests).toEqual([]);

    const { code, stdout, stderr } = await runCli([...args, "--follow"]);
    expect(code).toBe(1);
    expect(stderr.match(/\d+:1 error redirect-target-fails.*/g)).toEqual([
      `4:1 error redirect-target-fails: /d leads to ${url}/gone, which answers 404`,
      `5:1 error redirect-target-fails: /e leads to ${url}/loop, which redirects more than 10 times`,
    ]);
    expect(stdout).toContain("5 targets followed");
    const asked = requests.map((request) => request.url).filter((path) => path !== "/loop");
    expect(asked.sort()).toEqual(["/bblock/test.b0", "/end", "/gone", "/good", "/moved"]);
  });

  it("keeps eight requests under way, and no more", async () => {
    const waiting = [];
    let most = 0;
    const { url } = await serve((_, response) => {
      most = Math.max(most, waiting.push(response));
      if (waiting.length === 8) setTimeout(() => waiting.splice(0).map((it) => it.end()), 50);
    });
    const result = await checkRedirects(fileOf(`^(.+)$ ${url}/_sources/$1/`), {
      root: blocksOf(24),
      baseUrl: url,
      follow: true,
    });
    expect({ most, errors: errorsOf(result) }).toEqual({ most: 8, errors: [] });
  });

  it("gives up on a server that never answers, without waiting for each of its URLs", async () => {
    const { url, requests } = await serve(() => {});
    const options = { root: blocksOf(40), baseUrl: url, follow: true, timeout: 0.3 };
    const errors = errorsOf(await checkRedirects(fileOf(`^(.+)$ ${url}/_sources/$1/`), options));
    expect(errors).toMatchObject([{ message: expect.stringMatching(/gave no answer in 0.3 s \(and 39 more URLs\)/) }]);
    expect(requests.length).toBeLessThan(16);
  });

  it("looks for a mapped target in its folder", async () => {
    const { url, requests } = await serve((_, response) => response.end());
    const options = { root: blocksOf(1), follow: true, urlMap: { [url]: writeTree({ there: "" }) } };
    const result = await checkRedirects(fileOf(`^a$ ${url}/there`, `^b$ ${url}/not`), options);
    expect(errorsOf(result)).toMatchObject([{ code: "redirect-target-fails", line: 3 }]);
    expect(requests).toEqual([]);
  });
});

describe("--live", () => {
  it("compares the status, and takes a relative Location", async () => {
    const { url } = await serve((request, response) => {
      response.writeHead(request.url === "/id/a" ? 303 : 302, { location: "/target" }).end();
    });
    const result = await checkRedirects(fileOf("^a$ /target", "^b$ /target"), {
      root: blocksOf(1),
      base: `${url}/id`,
      live: true,
    });
    expect(errorsOf(result)).toMatchObject([{ code: "redirect-differs", line: 3 }]);
    expect(result.redirects.at(-1).live).toEqual({ status: 302, location: "/target" });
  });

  it("says so when the server is down", async () => {
    const { url, close } = await serve(() => {});
    await close();
    const result = await checkRedirects(fileOf("^a$ /target"), { root: blocksOf(1), base: url, live: true });
    expect(errorsOf(result)[0].message).toContain("the server cannot be reached (ECONNREFUSED)");
  });

  it("asks no server that was not named, and none under --offline", async () => {
    const { url, requests } = await serve((_, response) => response.end());
    const run = (...args) => runCli(["redirects", fileOf(`^a$ ${url}/`), ...args], { cwd: blocksOf(1) });
    expect(await run("--live")).toMatchObject({ code: 2, stderr: expect.stringContaining("--live needs --base") });
    expect((await run("--live", "--base", url, "--offline")).code).toBe(2);
    expect((await run("--follow", "--offline")).code).toBe(2);
    expect(requests).toEqual([]);
  });
});
