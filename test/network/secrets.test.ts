import { afterEach, describe, expect, it, vi } from "vitest";
import { resolveBlock } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import { makeRegister, snapshot, temporaryFolder, writeTree } from "../support/folders.js";
import { answering, faultsOf, serve } from "./support.js";

const SECRET = "s3cr3t-Value";

afterEach(() => vi.unstubAllEnvs());

const guarded = (authorization, text) => (request, response) =>
  (request.headers.authorization === authorization ? answering(200, {}, text) : answering(401))(request, response);

function registerWith(urls, tokens) {
  const root = makeRegister({ "a/schema.yaml": { anyOf: urls.map(($ref) => ({ $ref })) } });
  return writeTree({ "bblocks-config-local.yml": { "url-tokens": tokens } }, root);
}

describe("a token", () => {
  it("goes to its prefix, and to no other path or origin", async () => {
    const other = await serve({ "/private/c": "type: boolean" });
    const own = await serve({
      "/private/a": guarded(`Bearer ${SECRET}`, "type: string"),
      "/private/c": answering(302, { location: `${other.url}/private/c` }),
      "/private-not/b": "type: number",
    });
    vi.stubEnv("OUR_TOKEN", `${SECRET}\n`);
    const urls = ["/private/a", "/private/../private-not/b", "/private/c"].map((path) => own.url + path);
    const cacheDir = temporaryFolder();
    await resolveBlock("a", { root: registerWith(urls, { [`${own.url}/private`]: "OUR_TOKEN" }), cacheDir });
    const withToken = ({ requests }) =>
      requests.flatMap(({ url, headers }) => (headers.authorization ? url : [])).sort();
    expect([withToken(own), withToken(other), other.requests.length]).toEqual([["/private/a", "/private/c"], [], 1]);
    expect(JSON.stringify(snapshot(cacheDir))).not.toContain(SECRET);
  });

  it.each([
    ["", "OUR_TOKEN, which should hold its token, is not set"],
    [SECRET, "check that the token in OUR_TOKEN may read it"],
    [`${SECRET}\nmore`, "its token holds a character that cannot be sent"],
  ])("that does not work is named by its variable", async (value, words) => {
    const { url } = await serve({ "/a": answering(401, {}, `${SECRET} is wrong`) });
    vi.stubEnv("OUR_TOKEN", value);
    const said = JSON.stringify(
      await faultsOf(resolveBlock("a", { root: registerWith([`${url}/a`], { [url]: "OUR_TOKEN" }) })),
    );
    expect(said).toContain(words);
    expect(said).not.toContain(SECRET);
  });

  it("that stands in place of its variable's name is refused, and not shown", async () => {
    const faults = await faultsOf(
      resolveBlock("a", { root: registerWith([], { "https://example.org/": "ghp_s3cr3t" }) }),
    );
    expect(faults).toMatchObject([{ code: "invalid-setting", line: 3 }]);
    expect(JSON.stringify(faults)).not.toContain("s3cr3t");
  });
});

describe("a secret in a URL", () => {
  async function privateRegister() {
    const basic = `Basic ${btoa(`me:${SECRET}`)}`;
    const { url } = await serve({
      "/p/a.yaml": guarded(basic, "items: {$ref: ../b.yaml}"),
      "/b.yaml": guarded(basic, "type: string"),
      [`/c.yaml?v=1&token=${SECRET}`]: "type: number",
    });
    const home = url.replace("//", `//me:${SECRET}@`);
    const schema = `properties:\n  a: {$ref: "${home}/p/a.yaml"}\n  c: {$ref: "${url}/c.yaml?v=1&token=${SECRET}"}\n`;
    const cwd = makeRegister({ "a/schema.yaml": schema, "a/bblock.json": { name: "A" }, "a/example.json": { c: "x" } });
    return { cwd: writeTree({ "bblocks-config.yaml": { imports: [`${home}/register.json`] } }, cwd), home };
  }

  it("is sent, and stands in no output", async () => {
    const { cwd } = await privateRegister();
    const [sources, cache] = [snapshot(cwd), temporaryFolder()];
    const runs = [];
    for (const command of ["build", "examples", "site", "vendor"]) {
      runs.push(await runCli([command], { cwd, env: { BBLOCKS_CACHE_DIR: cache } }));
    }
    expect(runs.map(({ code }) => code)).toEqual([0, 1, 0, 0]);
    expect(JSON.stringify([runs, snapshot(cache)])).not.toContain(SECRET);
    const outputs = Object.entries(snapshot(cwd)).filter(([name]) => !(name in sources));
    expect(outputs.filter(([, text]) => text.includes(SECRET)).map(([name]) => name)).toEqual([]);
  });

  it("is in no message", async () => {
    const { url } = await serve({});
    const address = `${url.replace("//", `//me:${SECRET}@`)}/gone.yaml?access_token=${SECRET}`;
    const cwd = makeRegister({ "a/schema.yaml": `allOf: [{$ref: "${address}"}, {$ref: "${address}#/x"}]` });
    for (const args of [
      ["resolve", "a"],
      ["resolve", "a", "--allow-unresolved"],
      ["audit", "--json"],
      ["diff", address, address],
      ["check-api", address],
      ["validate", address, "-p", "a"],
      ["resolve", "--file", address],
      ["build", "--map", address.replace(/\?.*/, "")],
    ]) {
      const { stdout, stderr } = await runCli(args, { cwd });
      expect(stdout + stderr, args.join(" ")).toContain("gone.yaml");
      expect(stdout + stderr, args.join(" ")).not.toContain(SECRET);
    }
  });
});
