// What a reader sees on the pages, and where their links lead.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { serve, writeSite } from "../../src/index.js";
import { describeBrowser, launchBrowser } from "../support/browser.js";
import { PREFIXES } from "../support/checks.js";
import { makeRegister, temporaryFolder, writeTree } from "../support/folders.js";
import { describeShared, SHARED, webMap } from "../support/shared.js";
import { checkLinks, hostUnder, watchedPage } from "./support.js";

const kinds = (...names) => ({
  oneOf: names.map((name) => ({
    title: name,
    type: "object",
    required: ["type"],
    properties: { type: { const: name } },
  })),
});
const fields = (amount, name = "field") =>
  Object.fromEntries(Array.from({ length: amount }, (_, index) => [`${name}${index}`, { type: "string" }]));
const CONTEXT = { "@context": { ex: "https://example.org/ns/", "@vocab": "https://example.org/ns/" } };
const OTHER = "https://other.test/";

const SOURCES = {
  "bblock.json": {},
  "types/person/context.jsonld": CONTEXT,
  "types/person/schema.yaml": `type: object
properties:
  "@type": {const: "ex:Human"}
  name: {type: string}
  code:
    description: An ORCID is best.
    type: string
  friend: {$ref: "#/$definitions/Friend"}
anyOf: [{required: [name]}, {required: [code]}]
$definitions:
  Friend: {properties: {since: {type: string}}}`,
  "types/person/rules.shacl": `${PREFIXES}
@prefix ns: <https://example.org/ns/> .
[] sh:targetClass ns:Human ;
  sh:sparql [ sh:message "A name has to be unique" ; sh:select "SELECT $this { $this ns:name ?it . ?other ns:name ?it FILTER (?other != $this) }" ] ,
    [ sh:message "Nobody is alone in {?value}" ; sh:select "SELECT $this { $this ?p $this }" ] ;
  sh:property [ sh:path ( [ sh:zeroOrMorePath [ sh:inversePath ns:member ] ] ns:code ) ; sh:minCount 1 ; sh:message "A person or their group needs a code" ] .`,
  "types/person/exampleGood.json": { "@type": "ex:Human", code: "1" },
  "types/person/exampleLong.json": JSON.stringify({ ...fields(40), "@type": "ex:Human", name: "A" }, null, 1),
  "others/person/schema.yaml": { properties: { ...fields(2), age: { type: "integer" } } },
  "others/person/examples.yaml": `- snippets:
    - language: json
      code: |
        {
          "age": "old"
        }
    - language: json
      code: {field0: a, age: young}
    - {language: json, code: '{"age": 1}'}`,
  "profiles/staff/schema.yaml": {
    allOf: [{ $ref: "../../types/person/schema.yaml" }, { $ref: "bblocks://other.dated" }],
    properties: {
      desk: { allOf: [kinds("A", "B", "C"), kinds("C", "B", "A"), { anyOf: [{ $ref: "#/$defs/NotC" }] }] },
    },
    $defs: { NotC: { properties: { type: { not: { enum: ["C"] } } } } },
  },
  "unshaped/bblock.json": {},
  "unshaped/examples.yaml": "- snippets: [{language: turtle, code: '<a> <b> <c> .'}]",
  "large/schema.yaml": {
    properties: { a: { $ref: "#/$defs/Many" }, b: { $ref: "#/$defs/Many" } },
    $defs: { Many: { properties: fields(200) } },
  },
};

describeBrowser("the site's pages in Chromium", () => {
  let browser = null;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterEach(() => Promise.all(browser.contexts().map((context) => context.close())));
  afterAll(() => browser.close());

  async function visit(host, path, options = {}) {
    const { page } = await watchedPage(browser, host.url, options);
    await page.goto(host.home + path);
    return page;
  }
  const textsOf = (page, selector) => page.locator(`${selector} >> visible=true`).allTextContents();
  const row = (name) => `[id="p.${name}"]`;
  const isInView = (locator) =>
    locator.evaluate((it) => {
      const { left, top, height } = it.getBoundingClientRect();
      return it.contains(document.elementFromPoint(left + 8, top + height / 2));
    });
  async function search(page, text) {
    await page.getByRole("searchbox").fill(text);
    return textsOf(page, ".results .card > code");
  }

  describe("a register of our own", () => {
    const [PERSON, STAFF] = ["bblock/test.types.person/index.html", "bblock/test.profiles.staff/index.html"];
    let [host, folder] = [];
    beforeAll(async () => {
      const entry = {
        itemIdentifier: "other.dated",
        schema: { "application/yaml": `${OTHER}dated.yaml` },
        documentation: { "bblocks-viewer": { url: `${OTHER}bblock/other.dated/` } },
      };
      const other = writeTree({ "register.json": { bblocks: [entry] }, "dated.yaml": "\nproperties:\n  born: {}" });
      const config = `identifier-prefix: test.\nimports: [${OTHER}register.json]\nkit: {max-inline-size: 20000}`;
      const root = writeTree({ "bblocks-config.yaml": config }, makeRegister(SOURCES));
      ({ folder } = await writeSite({ root, urlMap: { [OTHER]: other }, offline: true }));
      host = await hostUnder("/a/", folder);
    });
    afterAll(() => host.close());

    it("has no broken link", () => expect(checkLinks(folder).broken).toEqual([]));

    it("never counts what is not checked as passed", async () => {
      const page = await visit(host, "");
      const tally = "6 examples and tests: 2 passed, 3 failed, 1 not checked";
      expect(await page.textContent(".figures a")).toBe(tally);
      await page.getByLabel("Validation").selectOption("Not checked");
      expect(await textsOf(page, ".card :is(code, .badge)")).toEqual(["unshaped", "Not checked"]);
      await page.click(".figures a");
      expect(await page.textContent("#summary")).toBe(
        `6 building blocks: 0 passed, 2 failed, 4 not checked. ${tally}.`,
      );
      expect(await textsOf(page, '[id="test.unshaped"] > summary .badge')).toEqual(["Not checked"]);
    });

    it("leads from a badge to the failing example, its hint and its line", async () => {
      const page = await visit(host, "");
      await page.click('[data-block="types/person"] a.badge');
      await page.waitForLoadState();
      expect(await isInView(page.locator(":target .hint").first())).toBe(true);
      expect(await page.textContent(":target .hint")).toBe("hint: expected at least 1 value");
      await page.goto(`${host.home}bblock/test.others.person/index.html`);
      await page.click(".hero a.badge");
      await page.click(":target .findings a");
      expect(await isInView(page.locator("mark:target"))).toBe(true);
      expect(await textsOf(page, "mark")).toEqual(['  "age": "old"', '  "age": "young"']);
      expect(await textsOf(page, ".findings a")).toEqual([
        "_sources/others/person/examples.yaml:5",
        "_sources/others/person/examples.yaml:8, line 3 below",
      ]);
      const numbers = await page.$eval("#example-1 pre", (it) => getComputedStyle(it, "::before").content);
      expect(numbers).toMatch(/^"4\\a 5\\a 6"/);
    });

    it.each([360, 1280])("links each property to its block and its line, %i px wide", async (width) => {
      const page = await visit(host, STAFF, { viewport: { width, height: 700 } });
      expect(await textsOf(page, `:is(${row("code")}, ${row("born")}) > .origin`)).toEqual([
        "from types/person schema.yaml:5",
        "from other.dated dated.yaml:3",
      ]);
      const imported = await page.$$eval(`${row("born")} .origin a`, (all) => all.map(({ href }) => href));
      expect(imported).toEqual([`${OTHER}bblock/other.dated/#p.born`, `${OTHER}dated.yaml`]);
      await page.click(`${row("friend")} > .origin a`);
      await page.waitForURL(`${host.home}${PERSON}#p.friend`);
      await page.goBack();
      await page.click(`${row("code")} > .origin a >> nth=1`);
      await page.waitForURL(/#source-L5/);
      expect(await page.textContent(":target")).toBe("  code:");
      expect(await isInView(page.locator(":target"))).toBe(true);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    });

    it("shows the rules of queries and of complex paths by their messages", async () => {
      const page = await visit(host, PERSON);
      expect(await textsOf(page, `${row("name")} .shape q`)).toEqual(["A name has to be unique"]);
      expect(await textsOf(page, `${row("code")} .shape q`)).toEqual(["A person or their group needs a code"]);
      expect(await textsOf(page, ".other-rules q")).toEqual(["Nobody is alone in …"]);
    });

    it("words a choice and names a type as a reader would", async () => {
      const page = await visit(host, PERSON);
      expect(await page.textContent(`${row("name")} .required`)).toBe("at least one is required: name, code");
      expect(await page.textContent(`${row("friend")} .type`)).toBe("Friend");
    });

    it("lists only the kinds that a value can have where unions meet", async () => {
      const page = await visit(host, STAFF);
      await page.getByText("Expand all").click();
      expect(await textsOf(page, `${row("desk")} .kinds .rule`)).toEqual(["const: A", "const: B"]);
    });

    it.each(["ex:Human", "ex:code", "https://example.org/ns/code", "<http://example.org/ns/Human>", "orcid"])(
      "finds a block by %s",
      async (text) => expect((await search(await visit(host, ""), text))[0]).toBe("types/person"),
    );

    it("gives each block a name of its own", async () => {
      const page = await visit(host, "");
      const names = ["large", "others/person", "staff", "test", "types/person", "unshaped"];
      expect((await textsOf(page, ".card > code")).sort()).toEqual(names);
      expect(await page.textContent("main")).not.toContain("_sources");
    });

    it("says where the resolved file has the structured shape", async () => {
      const titleOn = async (path) => (await visit(host, path)).textContent("#schemas summary:has-text('Resolved')");
      expect(await titleOn("bblock/test.large/")).toBe("Resolved one file, here in the structured shape");
      expect(await titleOn(PERSON)).toBe("Resolved one file, with references filled in");
    });

    it("keeps each filter in force after Back", async () => {
      const page = await visit(host, "index.html");
      await page.click("nav >> text=Blocks");
      await page.getByLabel("Group").selectOption("types");
      await page.click(".results h3 a");
      await page.getByRole("searchbox").fill("orcid");
      await page.click("nav >> text=Validation");
      await page.check("#failures");
      await page.click("text=← ");
      await page.goBack();
      expect([await page.isChecked("#failures"), await page.textContent("#shown")]).toEqual([true, "2 of 6 shown"]);
      await page.goBack();
      expect(await page.getByRole("searchbox").inputValue()).toBe("orcid");
      expect(await textsOf(page, ".tree code")).toEqual(["code"]);
      await page.goBack();
      const shown = async () => [await page.getByLabel("Group").inputValue(), (await textsOf(page, ".card")).length];
      expect(await shown()).toEqual(["types", 1]);
      await page.goBack();
      await expect.poll(shown).toEqual(["", 6]);
    });
  });

  describe("under serve", () => {
    async function serving(sources, run) {
      const root = makeRegister(sources);
      const server = await serve({ root, port: 0 });
      try {
        await run(root, { url: new URL(server.url).origin, home: server.url });
      } finally {
        await server.close();
      }
    }

    it("keeps the open rows and the place after a save", () => {
      const schemaWith = (added) => ({
        properties: { ...added, ...fields(30), deep: { properties: fields(40, "inner") } },
      });
      return serving({ "a/schema.yaml": schemaWith({}) }, async (root, host) => {
        const page = await visit(host, "bblock/test.a/#p.field3");
        await page.click(`${row("deep")} summary`);
        await page.click("#schemas summary");
        const inner = page.locator(row("deep.inner9"));
        await inner.evaluate((it) => it.scrollIntoView());
        const { y } = await inner.boundingBox();
        writeTree({ "_sources/a/schema.yaml": schemaWith(fields(5, "added")) }, root);
        await page.locator(row("added4")).waitFor();
        await page.waitForLoadState();
        await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 100)));
        expect((await inner.boundingBox()).y).toBeCloseTo(y, -1);
        expect(await page.locator("#schemas details[open]").count()).toBe(0);
      });
    });

    it.each(["../../late.yaml", "../../new/folder/late.yaml"])("notices the new file %s that mends a $ref", (ref) =>
      serving({ "a/schema.yaml": { $ref: ref } }, async (root, host) => {
        const page = await visit(host, "bblock/test.a/");
        await page.getByRole("alert").getByText("late.yaml").waitFor();
        mkdirSync(join(root, "_sources/a", ref, ".."), { recursive: true });
        writeTree({ [ref.slice("../../".length)]: "properties: {mended: {}}" }, root);
        await page.locator(row("mended")).waitFor();
      }),
    );
  });

  describeShared("SOSA", () => {
    let host = null;
    beforeAll(async () => {
      const root = join(SHARED, "web/opengeospatial.github.io/ogcapi-sosa");
      const { folder } = await writeSite({ root, output: temporaryFolder(), urlMap: webMap(), offline: true });
      host = await hostUnder("/", folder);
    });
    afterAll(() => host.close());

    it("counts as `examples` does, and finds a property by its IRI", async () => {
      const page = await visit(host, "");
      expect(await page.textContent(".figures a")).toBe("69 examples and tests: 32 passed, 37 not checked");
      expect(await search(page, "sosa:resultTime")).toContain("properties/observation");
    });

    it("shows what an observation needs, and seven kinds of geometry", async () => {
      const page = await visit(host, "bblock/ogc.sosa.properties.observation/");
      for (const name of ["resultTime", "observedProperty", "hasFeatureOfInterest"]) {
        expect((await textsOf(page, `${row(name)} .shape q`)).join(), name).toContain("is required");
      }
      for (const name of ["observation", "observationCollection"]) {
        await page.goto(`${host.home}bblock/ogc.sosa.features.${name}/`);
        const geometry = page.locator('li[id$=".geometry"]').first();
        expect(await geometry.locator("> details > .kinds > li").count()).toBe(7);
      }
    });
  });
});
