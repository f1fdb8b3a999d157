import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { checkRedirects } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import { copyOwnRegister, PROJECT, readJson, readText, writeTree } from "../support/folders.js";
import { describeShared, SHARED } from "../support/shared.js";

const SITE = "https://example.org/starter";
const STARTER = join(PROJECT, "test/redirects/fixtures/starter.htaccess");
const URIS = String.raw`RewriteRule ^(core|coverage|integrity|provenance)/1\.0$ ${SITE}/ [R=303,L]`;

/** A file whose given lines start at line 2, and which redirects the starter register's conformance URIs. */
const fileOf = (...lines) =>
  join(writeTree({ htaccess: ["RewriteEngine On", URIS].toSpliced(1, 0, ...lines).join("\n") }), "htaccess");
const check = (...lines) => checkRedirects(fileOf(...lines), { root: PROJECT });
const faultsOf = async (...lines) => (await check(...lines)).diagnostics.map(({ code, line }) => `${line} ${code}`);
const pathsOf = ({ redirects }, line) => [
  ...new Set(redirects.filter((it) => it.line === line).map(({ url }) => url.replace("https://example.org/spec/", ""))),
];

describe("the list", () => {
  it("gives each conformance URI and block a target for each Accept header", async () => {
    const { code, stdout, stderr } = await runCli(["redirects", STARTER], { cwd: PROJECT });
    expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
    const lines = stdout.split("\n").map((line) => line.trim().replace(/ +/g, " "));
    const person = lines.slice(lines.indexOf("https://example.org/spec/blocks/types/person"));
    expect(person.slice(1, 4)).toEqual([
      "*/* 406 (line 38)",
      `(a browser) 303 ${SITE}/bblock/example.starter.types.person/#schema (line 36)`,
      `application/schema+json 303 ${SITE}/_sources/types/person/personSchema.json (line 32)`,
    ]);
    expect(lines).toContain(`text/turtle 303 ${SITE}/_sources/dataset/fileIntegrity/rules.shacl (line 18)`);
    expect(lines).toContain("(any Accept) 410 (line 43)");
    expect(lines.filter((line) => line.endsWith("(made up)"))).toEqual([
      "https://example.org/spec/releases/1.1 (made up)",
    ]);
    expect(lines.at(-2)).toMatch(/^\d+ URLs, 0 errors, 0 warnings$/);
  });

  it("goes to a file with -o, as JSON with --json, and never over its input", async () => {
    const folder = writeTree({ htaccess: readText(STARTER) });
    const run = (...args) => runCli(["redirects", "htaccess", "-C", PROJECT, ...args], { cwd: folder });
    expect((await run("--json", "-o", "out/list.json")).stdout).toMatch(/^\d+ URLs/);
    const { passed, base, redirects } = readJson(folder, "out/list.json");
    expect({ passed, base }).toEqual({ passed: true, base: "https://example.org/spec/" });
    expect(redirects[0]).toMatchObject({ url: `${base}core/1.0`, accept: "*/*", status: 303, line: 20, faults: [] });
    expect((await run("-o", "htaccess")).code).toBe(2);
    expect(readText(folder, "htaccess")).toBe(readText(STARTER));
  });

  it("is made from the rules alone where there is no register", async () => {
    const cwd = writeTree({ ".htaccess": "RewriteEngine On\nRewriteRule ^a/(.+)$ /b/$1 [R=303,L]\n" });
    const { code, stdout, stderr } = await runCli(["redirects", ".htaccess"], { cwd });
    expect(code).toBe(0);
    expect(stdout).toContain("/a/sample  (made up)\n  (any Accept)  303 /b/sample  (line 2)");
    expect(stderr).toContain("warning redirect-unchecked: there is no register");
  });

  it.each([
    [`^b/profiles/([^/]+)$ ${SITE}/_sources/profiles/$1/`, 3, "b/profiles/archiveProfile"],
    [`^b/(dataset|profiles)/(.+)$ ${SITE}/_sources/$1/$2/`, 7, "b/dataset/core"],
    [`^id/([^/]+)$ ${SITE}/bblock/$1`, 17, "id/example.starter.dataset.core"],
    [String.raw`^(\w+)\.yaml$ ${SITE}/_sources/types/$1/schema.yaml`, 10, "activity.yaml"],
    [String.raw`^v\d+/(.+)/shapes$ ${SITE}/_sources/$1/rules.shacl`, 17, "v1/dataset/core/shapes"],
    [`^raw/(.+)$ ${SITE}/$1`, 3, "raw/_sources/dataset/core/bblock.json"],
    ["^theirs/things/([^/]+)$ https://other.example/things/$1", 1, "theirs/things/sample"],
    ["^theirs/(.+)$ https://other.example/_sources/theirs/$1/schema.yaml", 1, "theirs/sample"],
    ["^theirs/([^/]+)$ https://other.example/bblock/other.$1", 1, "theirs/sample"],
    ["^raw/(.+)$ https://mirror.example/main/_sources/$1/schema.yaml", 17, "raw/dataset/core"],
  ])("fills %s with what fits", async (rule, amount, first) => {
    const result = await check(`RewriteRule ${rule} [R=303,L]`);
    expect(result.diagnostics).toEqual([]);
    expect([pathsOf(result, 2).length, pathsOf(result, 2)[0]]).toEqual([amount, first]);
  });
});

describe("targets under the register's base URL", () => {
  it.each([
    [`^a$ ${SITE}/_sources/types/persn/schema.yaml`, 'did you mean "person"?'],
    [`^a$ ${SITE}/_sources/types/Person/schema.yaml`, 'did you mean "person"?'],
    [`^a$ ${SITE}/bblock/example.starter.types.persons`, 'did you mean "example.starter.types.person"?'],
    [`^a$ ${SITE}/build/jsonforms/types/person/schema.json`, undefined],
    [`^a$ ${SITE}/index.html#top`, 'Apache escapes "#" unless the rule has [NE]'],
    [`^b/(.+)$ ${SITE}/_sources/$1/shema.yaml`, 'did you mean "schema.yaml"?'],
    [`^b/(.+)$ ${SITE}/_source/$1/schema.yaml`, 'did you mean "_sources"?'],
    [String.raw`^b/(\w+)$ ${SITE}/_sources/types/$1/rule.shacl`, 'did you mean "rules.shacl"?'],
  ])("flags %s", async (rule, hint) => {
    const { passed, diagnostics } = await check(`RewriteRule ${rule} [R=303,L]`);
    expect(passed).toBe(false);
    expect(diagnostics.map((it) => [it.code, it.line, it.hint])).toEqual([["redirect-target-missing", 2, hint]]);
  });

  it("names the one block that lacks a file, and exits 1", async () => {
    const root = writeTree(
      { "_sources/types/é t/schema.yaml": "type: object\n", "docs/guide.html": "" },
      copyOwnRegister(),
    );
    const file = fileOf(
      `RewriteRule ^b/(.+)$ ${SITE}/_sources/$1/rules.shacl [R=303,L]`,
      `RewriteRule ^s/(.+)$ ${SITE}/_sources/$1/resolvedSchema.json [R=303,L]`,
      `RewriteRule ^docs/(.+)$ ${SITE}/docs/$1 [R=303,L]`,
    );
    const { code, stdout, stderr } = await runCli(["redirects", file], { cwd: root });
    expect(code).toBe(1);
    expect(stderr).toContain(
      `:2:1 error redirect-target-missing: /b/types/%C3%A9%20t leads to ${SITE}/_sources/types/%c3%a9%20t/rules.shacl,`,
    );
    expect(stdout.match(/FAULT/g)).toHaveLength(1);
  });

  it("flags a conformance URI that needs a last slash", async () => {
    const text = `RewriteEngine On\n${URIS.replace("$ ", "/$ ")}\n`;
    const options = { root: PROJECT, base: "https://example.org/spec" };
    const { diagnostics } = await checkRedirects(join(writeTree({ text }), "text"), options);
    expect(diagnostics).toHaveLength(4);
    expect(diagnostics[0]).toMatchObject({ code: "redirect-missing", file: "_sources/dataset/core/schema.yaml" });
    expect(diagnostics[0].hint).toContain("/?$");
  });
});

describe("hidden rules", () => {
  const rule = (pattern, flags = "R=303,L") => `RewriteRule ${pattern} https://t.example/ [${flags}]`;
  const accept = (pattern) => `RewriteCond %{HTTP_ACCEPT} ${pattern}`;

  it.each([
    ["a repeat", [rule("^a$"), rule("^a$")]],
    ["a general rule first", [rule("^a/([^/]+)/([^/]+)$"), rule("^a/([^/]+)/schema$")]],
    ["a missing anchor", [rule("^a/b"), rule("^a/b/(.+)$")]],
    ["a default before a choice", [rule("^a$"), accept("text/turtle"), rule("^a$")]],
    [
      "a shorter media type",
      [accept("application/yaml"), rule("^a$"), accept('"application/yaml; profile"'), rule("^a$")],
    ],
    ["two rules together", [rule("^a$"), rule("^b$"), rule("^(a|b)$")]],
    ["a last [OR]", [accept("text/html [OR]"), rule("^a$"), rule("^a$")]],
    ["two conditions that both must hold", [rule("^a$"), accept("text/html"), accept("text/n3"), rule("^a$")]],
  ])("finds one behind %s", async (_, lines) => {
    expect(await faultsOf(...lines)).toEqual([`${lines.length + 1} redirect-hidden`]);
  });

  it.each([
    ["a special rule first", [rule("^a/([^/]+)/schema$"), rule("^a/([^/]+)/([^/]+)$")]],
    ["a wider alphabet", [rule("^a/([a-z]+)$"), rule("^a/([^/]+)$")]],
    ["more segments", [rule("^a/([^/]+)/?([^/]*)$"), rule("^a/(.+)$")]],
    ["an optional slash", [rule("^a$"), rule("^a/?$")]],
    ["no anchor", [rule("^a$"), rule("^a")]],
    ["any letter case", [rule("^a$"), rule("^a$", "R=303,NC,L")]],
    ["a longer header", [accept("^text/turtle$"), rule("^a$"), accept("text/turtle"), rule("^a$")]],
    ["another user agent", ["RewriteCond %{HTTP_USER_AGENT} !Robot", rule("^a$"), rule("^a$")]],
    ["a query", ["RewriteCond %{QUERY_STRING} ^$", rule("^a$"), rule("^a$")]],
    ["a language", ["RewriteCond %{HTTP:Accept-Language} ^fr", rule("^a$"), rule("^a$")]],
  ])("raises no alarm for %s", async (_, lines) => {
    expect(await faultsOf(...lines)).toEqual([]);
  });
});

describe("what is not modelled", () => {
  it.each([
    "Redirect 301 /spec/a https://t.example/",
    "RedirectMatch 303 ^/spec/a$ https://t.example/",
    "RewriteOptions Inherit",
    "Options +MultiViews",
    "Header set Location https://t.example/",
    "SetEnv A b",
    "SetEnvIf Remote_Addr ^10 A=b",
    "RewriteRul ^a$ https://t.example/",
    "<If true>\nRewriteRule ^ https://t.example/\n</If>",
    "RewriteRule ^a$ https://t.example/ [P]",
    "RewriteRule ^a$ https://t.example/%{TIME_YEAR} [R=303,L]",
    ["RewriteRule ^a$ https://t.example/$", "{map:key} [R=303,L]"].join(""),
    "RewriteRule ^a$ b [R=303,L]",
    "RewriteRule ^a$ /elsewhere [L]",
    "RewriteRule ^a++$ https://t.example/ [R=303,L]",
  ])("is flagged: %s", async (line) => {
    expect(await faultsOf(line)).toEqual(["2 directive-unmodelled"]);
  });

  it("makes unknown only the answers that rest on it, and fails under --strict", async () => {
    const file = fileOf("RewriteCond %{REQUEST_FILENAME} !-f", "RewriteRule ^a$ https://t.example/ [R=303,L]");
    const { passed, redirects } = await checkRedirects(file, { root: PROJECT });
    expect(passed).toBe(true);
    expect(new Set(redirects.map(({ line, status }) => `${line} ${status}`))).toEqual(new Set(["3 unknown", "4 303"]));
    expect((await runCli(["redirects", file, "--strict"], { cwd: PROJECT })).code).toBe(1);
  });

  it("is only noted, once, where it changes no redirect", async () => {
    const { diagnostics } = await check("AddType text/turtle .ttl", "AddType application/ld+json .jsonld");
    expect(diagnostics).toMatchObject([{ code: "directive-unmodelled", severity: "info", line: 2 }]);
  });
});

describe("bad input", () => {
  it("names a variable that nothing sets", async () => {
    const { diagnostics } = await check(
      "SetEnvIf Accept . PAGES=a",
      "RewriteRule ^a$ https://t.example/%{ENV:PAGE} [R,L]",
    );
    expect(diagnostics).toMatchObject([{ code: "redirect-variable-unset", line: 3, hint: 'did you mean "PAGES"?' }]);
  });

  it("reads past a comment in a legacy code page", async () => {
    const text = Buffer.from(`# Caf\u00e9\nRewriteEngine On\n${URIS}\n`, "latin1");
    expect((await checkRedirects(join(writeTree({ text }), "text"), { root: PROJECT })).diagnostics).toEqual([]);
  });

  it("predicts no redirect with the engine off", async () => {
    const { diagnostics, redirects } = await check("RewriteEngine Off");
    expect(diagnostics[0]).toMatchObject({ code: "redirect-inactive", line: 2 });
    expect(new Set(redirects.map(({ status }) => status))).toEqual(new Set(["none"]));
  });

  it("gives every fault in one run, and exits 2", async () => {
    const { code, stderr } = await runCli(["redirects", fileOf("RewriteRule (a b", "<IfModule mod_rewrite.c>")], {
      cwd: PROJECT,
    });
    expect(code).toBe(2);
    expect(stderr).toMatch(/:2:1 error invalid-htaccess: .* a "\(" is never closed/);
    expect(stderr).toMatch(/:3:1 error invalid-htaccess: <IfModule> is never closed/);
    expect((await runCli(["redirects", "nothing"], { cwd: PROJECT })).stderr).toContain("nothing error file-missing");
  });

  it("stops a pattern that would backtrack for years", async () => {
    await expect(check(String.raw`RewriteRule ^(([\w./]+)*)*\d$ ${SITE}/$1 [R=303,L]`)).rejects.toMatchObject({
      diagnostics: [{ code: "limit-exceeded", line: 2 }],
    });
  });

  it("goes on past a broken block", async () => {
    const root = writeTree({ "_sources/broken/schema.yaml": "a: [" }, copyOwnRegister());
    const { passed, diagnostics } = await checkRedirects(STARTER, { root });
    expect(passed).toBe(true);
    expect(diagnostics.map(({ code }) => code)).toEqual(["redirect-unchecked"]);
  });
});

describeShared("on cdif-2026-03", () => {
  it("finds its host and base URL, and flags just the blocks that have no shapes", async () => {
    const root = join(SHARED, "registers/cdif-2026-03");
    const text = [
      "RewriteEngine On",
      `SetEnvIf Request_URI . SITE=${readJson(root, "build/register.json").baseURL}`,
      String.raw`RewriteRule ^\w+/1\.\d/?$ %{ENV:SITE} [R=303,L]`,
      "RewriteRule ^bbr/metadata/(.+)/shacl$ %{ENV:SITE}_sources/$1/rules.shacl [R=303,L]",
      "RewriteRule ^bbr/metadata/(.+)/schema$ %{ENV:SITE}build/annotated/bbr/metadata/$1/schema.json [R=303,L]",
      "RewriteRule ^bbr/metadata/([^/]+)/([^/]+)$ %{ENV:SITE}bblock/cdif.bbr.metadata.$1.$2 [R=303,L]",
    ].join("\n");
    const { base, redirects, diagnostics } = await checkRedirects(join(writeTree({ text }), "text"), { root });
    expect(base).toBe("https://w3id.org/cdif/");
    expect(diagnostics).toMatchObject([{ code: "redirect-target-missing", line: 4 }]);
    const shapes = redirects.filter(({ line, accept }) => line === 4 && accept === "*/*");
    expect(shapes).toHaveLength(57);
    for (const { target, faults } of shapes) {
      expect(faults.length === 0, target).toBe(existsSync(join(root, target.slice(target.indexOf("_sources")))));
    }
  });
});
