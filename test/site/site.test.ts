import { existsSync, mkdirSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename, join } from "node:path";
import { runInNewContext } from "node:vm";
import { describe, expect, it } from "vitest";
import { startChecks } from "../../src/api/site/checks-thread.js";
import { writeSiteWith } from "../../src/api/site/index.js";
import { build, resolveBlock, writeSite } from "../../src/index.js";
import { openRegister } from "../../src/register/open-register.js";
import { runCli } from "../support/cli.js";
import {
  copyOwnRegister,
  makeRegister,
  readJson,
  readText,
  snapshot,
  temporaryFolder,
  writeTree,
} from "../support/folders.js";
import { copySharedRegister, describeShared, URL_MAP } from "../support/shared.js";
import { checkLinks } from "./support.js";

const SOURCES = {
  "name/schema.yaml": "type: string\nminLength: 2",
  "name/example.json": '"x"',
  "pérson #1/schema.yaml": "properties:\n  name: {$ref: ../name/schema.yaml}\n  friend: {$ref: '#'}",
  "pérson #1/example.json": { name: "Sample" },
};
const pageOf = (root, identifier) => readText(root, "build/site/bblock", identifier, "index.html");

describe("bblocks site", () => {
  it("writes the starter register with what a build writes, the same on any machine, and changes no source", async () => {
    const [root, other] = [copyOwnRegister(), copyOwnRegister()];
    const before = snapshot(join(root, "_sources"));
    const { folder, failed, diagnostics } = await writeSite({ root, shacl: false });
    expect({ failed, diagnostics }).toEqual({ failed: [], diagnostics: [] });
    expect(snapshot(join(root, "_sources"))).toEqual(before);
    expect(readdirSync(join(root, "build"))).toEqual(["site"]);
    expect(checkLinks(folder).broken).toEqual([]);
    expect(readText(folder, "assets/form/main.js.LICENSES.txt")).toMatch(/^react-dom [\d.]+ \(MIT\)\n\nMIT License/m);

    await build({ root: other });
    const site = snapshot(folder);
    const { "bblocks-config.yaml": _, "build/register.json": entries, ...built } = snapshot(other);
    expect(site).toMatchObject(built);
    // The site's entries lead to the annotated schemas and assembled contexts.
    const rest = (text) => JSON.parse(text).bblocks.map(({ schema, ldContext, ...entry }) => entry);
    expect(rest(site["build/register.json"])).toEqual(rest(entries));
    expect(snapshot((await writeSite({ root: other, shacl: false })).folder)).toEqual(site);
    expect((await writeSite({ root, shacl: false })).written).toEqual([]);
  });

  it("shows a failing example, and still succeeds", async () => {
    const root = makeRegister(SOURCES);
    const { code, stdout, stderr } = await runCli(["site"], { cwd: root });
    expect([code, stdout]).toEqual([0, expect.stringMatching(/^build\/site: 2 blocks/)]);
    expect(stderr).toContain("marks 1 block as failed");
    expect(pageOf(root, "test.name")).toContain("Failed 1 of 1");
    expect(pageOf(root, "test.name")).toContain("_sources/name/example.json:1");
    expect(pageOf(root, "test.pérson #1")).toContain('<span class="badge passed">Passed</span>');
    expect(checkLinks(join(root, "build/site")).broken).toEqual([]);
  });

  it("writes nothing for a register that does not build", async () => {
    const root = makeRegister({ "a/schema.yaml": "$ref: nowhere.yaml" });
    await expect(writeSite({ root })).rejects.toMatchObject({ diagnostics: [{ code: "ref-unresolved", line: 1 }] });
    expect(existsSync(join(root, "build"))).toBe(false);
  });

  it("leads a description's links to pages and files, and warns of one that leads nowhere", async () => {
    const text = [
      "# Use",
      "[block](../name/) [by id](bblocks://test.name) [file](example.json) [top](#use) ![local](a%20b.png)",
      "![remote](https://example.org/a.png)",
      "[gone](../gone/)",
    ];
    const root = makeRegister({ ...SOURCES, "pérson #1/description.md": text.join("\n"), "pérson #1/a b.png": "" });
    const { folder, diagnostics } = await writeSite({ root });
    expect(diagnostics).toMatchObject([{ code: "dead-link", file: "_sources/pérson #1/description.md", line: 4 }]);
    const page = pageOf(root, "test.pérson #1");
    for (const name of ["block", "by id"])
      expect(page).toContain(`<a href="../../bblock/test.name/index.html">${name}</a>`);
    expect(page).toContain('<a href="#doc-use">top</a>');
    expect(page).toContain('<img src="../../_sources/p%C3%A9rson%20%231/a%20b.png" alt="local">');
    expect(page).toContain('<a href="https://example.org/a.png">[remote]</a>');
    expect(checkLinks(folder).broken).toEqual([]);
  });

  it("publishes no dotfile, and nothing that a link or a ref leads to outside", async () => {
    const outside = writeTree({ "secret.json": '"PRIVATE"' });
    const root = makeRegister({
      ...SOURCES,
      "name/.env": "PRIVATE",
      "name/examples.yaml": `- snippets: [{ref: ../../.token.json}, {ref: .env}, {ref: ${outside}/secret.json}]`,
    });
    writeTree({ ".token.json": '"PRIVATE"', "notes.md": "PRIVATE" }, root);
    symlinkSync(join(root, "notes.md"), join(root, "_sources/name/description.md"));
    symlinkSync(".env", join(root, "_sources/name/env.txt"));
    symlinkSync(outside, join(root, "_sources/name/linked"));
    symlinkSync("..", join(root, "_sources/name/loop"));
    symlinkSync("schema.yaml", join(root, "_sources/name/alias.yaml"));
    const { folder, diagnostics } = await writeSite({ root });
    expect(Object.entries(snapshot(folder)).filter(([, text]) => text.includes("PRIVATE"))).toEqual([]);
    expect(readText(folder, "_sources/name/alias.yaml")).toBe(SOURCES["name/schema.yaml"]);
    expect(diagnostics).toContainEqual(
      expect.objectContaining({ code: "not-published", file: "_sources/name/linked" }),
    );
  });

  it("names a mapped file by its URL, not by its path on this machine", async () => {
    const mirror = writeTree({ "short.yaml": "maxLength: 1" });
    const root = makeRegister({ "a/schema.yaml": "$ref: https://example.org/short.yaml", "a/example.json": '"long"' });
    const { folder } = await writeSite({ root, urlMap: { "https://example.org/": mirror }, offline: true });
    expect(pageOf(root, "test.a")).toContain("rule: https://example.org/short.yaml:1");
    const leaks = Object.entries(snapshot(folder)).filter(([, text]) => text.includes(basename(mirror)));
    expect(leaks.map(([name]) => name)).toEqual([]);
  });

  it("keeps a page inside the site whatever the identifier prefix is", async () => {
    const root = writeTree({
      "bblocks-config.yaml": "identifier-prefix: '../../x:'\nimports: []",
      "_sources/a/schema.yaml": "{}",
    });
    const { folder } = await writeSite({ root });
    expect(readdirSync(join(folder, "bblock"))).toEqual(["~2e.~2f..~2fx~3a.a"]);
  });

  it("can be imported as it is, with its URLs under --base-url", async () => {
    const base = "https://example.org/blocks/";
    const { folder } = await writeSite({ root: makeRegister(SOURCES), baseUrl: base, output: temporaryFolder() });
    expect(readJson(folder, "build/register.json").baseURL).toBe(base);
    const root = writeTree({
      "bblocks-config.yaml": `imports: [${base}]`,
      "_sources/a/schema.yaml": "$ref: bblocks://test.name",
    });
    const { text } = await resolveBlock("a", { root, urlMap: { [base]: folder }, offline: true });
    expect(JSON.parse(text)).toMatchObject({ type: "string", minLength: 2 });
  });
});

describe("a site of many blocks", () => {
  const many = Object.fromEntries(
    Array.from({ length: 20 }, (_, index) => [
      [`a${index}/schema.yaml`, `properties: {name: {$ref: ../name/schema.yaml}, n${index}: {}}`],
      [`a${index}/example.json`, { "@context": { name: "urn:name" }, name: "x".repeat(index) }],
      [`profiles/p${index}/schema.yaml`, `$ref: ../../a${19 - index}/schema.yaml`],
    ]).flat(),
  );

  it.each([{}, { "a3/schema.yaml": "[" }])("is the same with a thread and in shares, also with %j", async (broken) => {
    const root = makeRegister({ ...SOURCES, ...many, ...broken });
    const made = [];
    for (const blocksAtATime of [100, 9]) {
      const { folder, failed, skipped } = await writeSiteWith(
        { root, keepGoing: true, output: temporaryFolder() },
        { blocksAtATime },
      );
      made.push({ failed, skipped, files: snapshot(folder) });
    }
    expect(made[1]).toEqual(made[0]);
    expect(made[0].failed).toContain("a1");
    expect(made[0].files["bblock/test.a5/index.html"]).toContain("As Turtle");
  });

  it.skipIf(availableParallelism() < 2)(
    "leaves the checks to the first thread where they need the network",
    async () => {
      const answerFor = (sources) =>
        startChecks(openRegister({ root: makeRegister({ ...SOURCES, ...many, ...sources }) }), {}).answer;
      expect((await answerFor({})).checks).toHaveLength(42);
      expect(
        await answerFor({ "a0/example.json": { "@context": "http://127.0.0.1:1/context.jsonld" } }),
      ).toBeUndefined();
    },
  );
});

describe("the site's folder", () => {
  it("is cleared of all that is no longer in the site, but for the host's files", async () => {
    const [root, elsewhere] = [makeRegister(SOURCES), writeTree({ "site.css": "mine" })];
    const { folder } = await writeSite({ root });
    rmSync(join(root, "_sources/pérson #1"), { recursive: true });
    writeTree({ "old.html": "", CNAME: "example.org", ".git/HEAD": "" }, folder);
    rmSync(join(folder, "assets"), { recursive: true });
    symlinkSync(elsewhere, join(folder, "assets"));
    await writeSite({ root });
    const names = [
      ".bblocks-site",
      ".git",
      ".nojekyll",
      "CNAME",
      "_sources",
      "assets",
      "bblock",
      "build",
      "index.html",
    ];
    expect(readdirSync(folder).sort()).toEqual(names);
    expect(readdirSync(join(folder, "bblock"))).toEqual(["test.name"]);
    expect(snapshot(elsewhere)).toEqual({ "site.css": "mine" });
  });

  it.each(["mine", "mine/index.html", ".", "build", "_sources/site", "link/site"])(
    "is refused at %s",
    async (output) => {
      const root = writeTree({ "mine/index.html": "mine" }, makeRegister(SOURCES));
      symlinkSync("_sources", join(root, "link"));
      const before = snapshot(root);
      await expect(writeSite({ root, output: join(root, output) })).rejects.toMatchObject({
        diagnostics: [{ code: "foreign-folder" }],
      });
      expect(snapshot(root)).toEqual(before);
    },
  );

  it("is not copied into another site", async () => {
    const root = makeRegister(SOURCES);
    mkdirSync(join(root, "build/second"), { recursive: true });
    await writeSite({ root });
    const { folder } = await writeSite({ root, output: join(root, "build/second") });
    expect(readdirSync(join(folder, "build"))).toEqual(["annotated", "register.json", "tests"]);
  });
});

describe("bblocks site --viewer", () => {
  const configOf = (folder) => {
    const window = {};
    runInNewContext(readText(folder, "config.js"), { window });
    return window;
  };

  it("writes the viewer's config and pages in place of ours", async () => {
    const name = `It's "a" </script> register`;
    const root = makeRegister({ ...SOURCES, "name/description.md": "About names." }, `name: ${JSON.stringify(name)}`);
    await writeSite({ root });
    const args = ["site", "--viewer", "https://example.org/viewer", "--base-url", "https://example.org/blocks"];
    expect((await runCli(args, { cwd: root })).code).toBe(0);
    const folder = join(root, "build/site");
    expect(configOf(folder)).toEqual({
      bblocksRegister: "https://example.org/blocks/build/register.json",
      bblocksViewer: { title: name, baseUrl: "/blocks/" },
    });
    const page = readText(folder, "index.html");
    expect(readText(folder, "404.html")).toBe(page);
    for (const part of ['src="/blocks/config.js"', '<div id="app">', "&lt;/script&gt;"]) expect(page).toContain(part);
    for (const asset of ["index.js", "index.css"])
      expect(page).toContain(`"https://example.org/viewer/assets/${asset}"`);
    expect(existsSync(join(folder, "bblock"))).toBe(false);

    const { url } = readJson(folder, "build/register.json").bblocks[0].documentation["json-full"];
    const full = readJson(folder, url.replace("https://example.org/blocks/", ""));
    expect(full).toMatchObject({ itemIdentifier: "test.name", description: "About names.", validationPassed: false });
  });

  it("takes the top of the host where no base URL is known, and says so", async () => {
    const { folder, diagnostics } = await writeSite({
      root: makeRegister(SOURCES),
      viewer: "https://example.org/viewer/",
    });
    expect(diagnostics.map(({ code }) => code)).toEqual(["no-base-url"]);
    expect(configOf(folder).bblocksRegister).toBe("/build/register.json");
    expect(readJson(folder, "build/register.json").bblocks[0].sourceSchema).toBe("/_sources/name/schema.yaml");
  });
});

describeShared("the site of cdif-2026-08", () => {
  it("stays under 50 MB, with no broken link", async () => {
    const root = copySharedRegister("cdif-2026-08");
    const { folder, bytes, blocks } = await writeSite({ root, urlMap: URL_MAP, offline: true });
    expect(blocks).toHaveLength(93);
    expect(bytes).toBeLessThan(50_000_000);
    expect(checkLinks(folder).broken).toEqual([]);
    const compact = readText(folder, "_sources/ddiProperties/ddicdiValueDomain/resolvedSchema.json");
    const { text } = await resolveBlock("ddicdiValueDomain", { root, urlMap: URL_MAP, offline: true });
    expect(compact.length).toBeLessThan(text.length / 2);
    expect(JSON.stringify(JSON.parse(compact))).toBe(JSON.stringify(JSON.parse(text)));
  });
});
