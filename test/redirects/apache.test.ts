import fc from "fast-check";
import { afterAll, beforeAll, expect, it } from "vitest";
import { predict } from "../../src/check/redirects/predict.js";
import { readHtaccess } from "../../src/check/redirects/read-htaccess.js";
import { checkRedirects } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import { makeRegister, PROJECT, readText, writeTree } from "../support/folders.js";
import { ask, describeApache, startApache } from "./apache.js";

const STARTER = readText(PROJECT, "test/redirects/fixtures/starter.htaccess");

const DETAILS = {
  "escaping of targets": String.raw`
    RewriteRule ^hash$ https://t.example/a#b [R=303,L]
    RewriteRule ^kept$ https://t.example/a%20b#c [R=303,NE,L]
    RewriteRule ^percent$ https://t.example/a\%20b [R=303,L]
    RewriteRule ^query$ https://t.example/a?url=https://b.example/c?d&e=[f]& [R=303,L]
    RewriteRule ^café/(.+)$ "https://t.example/é è/$1" [R=303,L]
    RewriteRule ^a\ b$ https://t.example/\$1 [R=303,L]
    RewriteRule ^mail$ mailto:someone@example.org [R=303,L]`,
  statuses: `
    RewriteRule ^implicit$ https://t.example/ [L]
    RewriteRule ^plain$ https://t.example/ [R,L]
    RewriteRule ^named$ https://t.example/ [redirect=permanent,last]
    RewriteRule ^other$ https://t.example/ [r=seeother,END]
    RewriteRule ^forbidden$ - [F]
    RewriteRule ^unacceptable$ https://t.example/ [R=406]
    RewriteRule ^dash$ - [R=303,L]
    RewriteRule ^rooted$ /elsewhere/a [R=307,L]`,
  "rules without [L]": `
    RewriteRule ^one/(a|b)$ https://t.example/$1 [R=303]
    RewriteRule ^two$ https://t.example/two?q=1 [R=303]
    RewriteRule /two$ https://t.example/three?r=2 [R=301,QSA]
    RewriteRule ^(.*)/a/a$ https://t.example/again [R=302,L]`,
  "rewrites within the folder": `
    RewriteBase /spec
    SetEnvIf Request_URI latest ASKED=latest
    RewriteRule ^latest$ v2/index [L]
    RewriteRule ^relative$ v2/index [R=303,L]
    RewriteRule ^v2/index$ https://t.example/%{ENV:REDIRECT_ASKED}%{REQUEST_URI} [R=303,L]
    RewriteRule ^ping$ pong [L]
    RewriteRule ^pong$ ping [L]`,
  conditions: String.raw`
    RewriteCond %{HTTP:Accept} =text/plain [NC]
    RewriteRule ^a$ https://t.example/equal [R=303,L]
    RewriteCond %{HTTP_ACCEPT} ^text/(turtle|n3) [OR]
    # A comment, and a blank line, do not part a condition from its rule.

    RewriteCond %{HTTP_ACCEPT} ^application/(rdf)\+xml
    RewriteCond $1 !^b$
    RewriteRule ^(a|b)$ https://t.example/$0.%1 [R=303,L]
    RewriteCond %{HTTP_ACCEPT} "application/yaml; profile"
    RewriteCond %{HTTPS} off
    RewriteRule ^(a|b)$ https://%{SERVER_NAME}/yaml [R=303,L]
    RewriteCond %{HTTP_ACCEPT} never/sent [OR]
    RewriteRule ^c$ https://t.example/always [R=303,L]`,
  variables: `
    SetEnvIf Accept ^.+$ SYNTAX=other FLAG
    SetEnvIf Accept ^.*text/turtle.* SYNTAX=ttl !FLAG
    SetEnvIf SYNTAX ^t(.*) TAIL=$1
    BrowserMatchNoCase ^robot SYNTAX=txt
    SetEnv LATE value
    RewriteRule ^e$ - [E=SET:yes]
    RewriteRule ^(e|f)$ https://t.example/%{ENV:syntax}/%{ENV:FLAG}/%{ENV:TAIL}/%{ENV:SET}/%{ENV:LATE}/%{ENV:LAST} [R=303,L]
    SetEnvIf Request_URI "^/spec/(e)$" "LAST=a $1"`,
  "skips, chains and sections": `
    <IfModule !mod_rewrite.c>
      RewriteRule ^ https://t.example/never [R=303,L]
    </IfModule>
    <IfModule mod_rewrite.c>
      RewriteRule ^skip$ - [S=1]
      RewriteRule ^(skip|stay)$ https://t.example/stayed [R=303,L]
      RewriteRule ^chain - [C]
      RewriteRule (chain|loose)-end$ https://t.example/chained [R=303,L]
      RewriteRule !^s https://t.example/negated [R=303,L]
    </IfModule>`,
  "regular expressions": String.raw`
    RewriteRule (?i)^Case$ https://t.example/case [R=303,L]
    RewriteRule ^(?P<word>[[:alpha:]]+)-(?:x|y)([]\d]{2,3})\z https://t.example/$1/$2 [R=303,L]
    RewriteRule ^(?!no)([a-zA-Z-_0-9]+?)(s?)\.ttl$ https://t.example/$1/$2 [R=303,L]
    RewriteRule ^brace{x}$ https://t.example/brace [R=303,L]`,
};

const REFUSED = [
  "RewriteRule ^a$ https://t.example/ [R=303, L]",
  "RewriteRule ^a$ https://t.example/ # a comment",
  "RewriteRule ^a$ https://t.example/ [R=303,X]",
  "RewriteRule ^a$ https://t.example/ [R=999]",
  "RewriteRule ^(a$ https://t.example/ [R=303]",
  "RewriteRule *.ttl https://t.example/ [R=303]",
  "RewriteRule ^[z-a]$ https://t.example/ [R=303]",
  "RewriteRule ^a$",
  "RewriteCond %{HTTP_ACCEPT} text/html [L]",
  "SetEnvIf Request_URI ^.*$",
  "RewriteEngine maybe",
  "</IfModule>",
];

describeApache("redirects, beside a real Apache", () => {
  let apache = null;
  beforeAll(async () => {
    apache = await startApache();
  });
  afterAll(() => apache?.stop());

  async function expectApacheToAgree(redirects) {
    const answers = [];
    for (const { url, accept, userAgent } of redirects) {
      const { status, location = null } = await ask(url, { accept, userAgent });
      answers.push({ url, accept, status: status === 404 ? "none" : status, target: location });
    }
    expect(redirects.map(({ url, accept, status, target }) => ({ url, accept, status, target }))).toEqual(answers);
  }

  it("predicts every answer for the starter register's .htaccess", async () => {
    const { redirects, diagnostics } = await checkRedirects(apache.serve(STARTER), {
      root: PROJECT,
      base: apache.base,
    });
    expect(diagnostics).toEqual([]);
    const ruleLines = STARTER.split("\n").flatMap((line, index) => (line.startsWith("RewriteRule") ? index + 1 : []));
    expect(new Set(redirects.map(({ line }) => line))).toEqual(new Set(ruleLines));
    await expectApacheToAgree(redirects);
  });

  it.each(Object.entries(DETAILS))("predicts %s", async (_, rules) => {
    const path = apache.serve(`RewriteEngine On\n${rules}\n`);
    const { redirects } = await checkRedirects(path, { root: makeRegister({}), base: apache.base });
    expect(redirects.filter(({ target }) => target !== null).length).toBeGreaterThan(2);
    await expectApacheToAgree(redirects);
  });

  it.each(REFUSED)("refuses, as Apache does, %s", async (line) => {
    const path = apache.serve(`RewriteEngine On\n${line}\n`);
    expect((await ask(`${apache.base}a`)).status).toBe(500);
    await expect(checkRedirects(path, { root: makeRegister({}) })).rejects.toMatchObject({
      diagnostics: [{ code: "invalid-htaccess", line: 2 }],
    });
  });

  it("warns of a byte-order mark, which Apache cannot read, and not of CRLF, which it can", async () => {
    const text = "RewriteEngine On\r\nRewriteRule ^a$ \\\r\n https://t.example/ [R=303,L]\r\n";
    const options = { root: makeRegister({}), base: apache.base };
    await expectApacheToAgree((await checkRedirects(apache.serve(text), options)).redirects);
    const { diagnostics } = await checkRedirects(apache.serve(`\ufeff${text}`), options);
    expect((await ask(`${apache.base}a`)).status).toBe(500);
    expect(diagnostics[0]).toMatchObject({ code: "encoding", severity: "warning", line: 1 });
  });

  it("--live passes against the same file, and names the rule where the server has another", async () => {
    const args = ["--base", apache.base, "--live", "-C", PROJECT];
    const same = await runCli(["redirects", apache.serve(STARTER), ...args]);
    expect(same).toMatchObject({ code: 0, stderr: "" });
    expect(same.stdout).toMatch(/\d{3} requests compared, 0 errors/);

    const edited = writeTree({ htaccess: STARTER.replace("v$1.zip [R=301", "v$1.tgz [R=301") });
    const other = await runCli(["redirects", `${edited}/htaccess`, ...args]);
    expect(other.code).toBe(1);
    expect(other.stderr).toMatch(
      /htaccess:42:1 error redirect-differs: .* should give 301 \S+tgz, but .* answers 301 \S+zip/,
    );
  });

  it("agrees on random files", async () => {
    const some = (...values) => fc.constantFrom(...values);
    const condition = fc
      .tuple(
        some("%{HTTP_ACCEPT}", "%{ENV:X}", "$1", "%{REQUEST_URI}"),
        some("^text/(.*)", "!json", "(a|b)$", "JSON", "=a"),
        some("", "[OR]", "[NC]", "[NC,OR]"),
      )
      .map((words) => `RewriteCond ${words.join(" ")}\n`);
    const rule = fc
      .tuple(
        fc.array(condition, { maxLength: 3 }),
        some("^a$", "^(a|b)/?$", "^([^/]+)/(.+)$", "^(A)", "!^a", "(.*)", "^$", "b$"),
        some("https://t.example/$1", "https://t.example/%1#$2", "https://t.example/?x=%{ENV:X}", "-", "b", "/spec/a/b"),
        fc.subarray(["R=303", "L", "NC", "NE", "QSA", "E=X:$1", "S=1", "C"], { minLength: 1, maxLength: 4 }),
      )
      .map(([conditions, ...words]) => `${conditions.join("")}RewriteRule ${words[0]} ${words[1]} [${words[2]}]\n`);
    let compared = 0;
    const agrees = fc.asyncProperty(fc.array(rule, { minLength: 1, maxLength: 4 }), async (rules) => {
      const text = `RewriteEngine On\nSetEnvIf Accept ^(t)ext X=$1\n${rules.join("")}`;
      apache.serve(text);
      const htaccess = readHtaccess({ url: "", file: ".htaccess", text }, []);
      for (const path of ["", "a", "b/", "a/b", "c/a/d"]) {
        for (const client of ["text/turtle", "application/json"].map((accept) => ({ accept, userAgent: "test" }))) {
          const { status, location } = predict(htaccess, new URL(apache.base), path, client);
          if (status === "unknown") continue;
          const answer = await ask(apache.base + path, client);
          expect({ path, ...client, status: status === "none" ? 404 : status, location }).toEqual({
            path,
            ...client,
            ...answer,
          });
          compared++;
        }
      }
    });
    await fc.assert(agrees, { seed: 6, numRuns: 150 });
    expect(compared).toBeGreaterThan(1200);
  });
});
