import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { serve, writeSite } from "../../src/index.js";
import { describeBrowser, launchBrowser } from "../support/browser.js";
import { makeRegister, readText, writeTree } from "../support/folders.js";
import { copySharedRegister, describeShared, URL_MAP } from "../support/shared.js";
import { checkLinks, downloadBy, hostUnder, watchedPage } from "./support.js";

const MARKUP = `</script></title>"><img src=x onerror="window.ran=1"><script>window.ran=1</script>`;

describeBrowser("the site in Chromium", () => {
  let browser = null;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());

  const downloadRecord = (page) => downloadBy(page, page.getByRole("button", { name: "Download the record" }));

  describeShared("cdif-2026-03 under a sub-path", () => {
    const remote = { urlMap: URL_MAP, offline: true, shacl: false };
    const PERSON = "bblock/cdif.bbr.metadata.schemaorgProperties.person/";
    const PROFILE = "bblock/cdif.bbr.metadata.profiles.cdifProfiles.CDIFDiscoveryProfile/";
    let [root, folder, host] = [];
    beforeAll(async () => {
      root = copySharedRegister("cdif-2026-03");
      ({ folder } = await writeSite({ root, ...remote }));
      host = await hostUnder("/some/where/", folder);
    });
    afterAll(() => host.close());

    it("has no broken link", () => {
      const { followed, broken } = checkLinks(folder);
      expect(broken).toEqual([]);
      expect(followed).toBeGreaterThan(2000);
    });

    it("finds a property from the keyboard, and opens its block at that property", async () => {
      const { page, faults } = await watchedPage(browser, host.url);
      await page.goto(host.home);
      await page.keyboard.type("/affiliation");
      for (const key of ["Enter", "Tab", "Enter"]) await page.keyboard.press(key);
      await page.waitForURL(`${host.home}${PERSON}index.html#p.schema:affiliation`);
      await page.locator(":target details[open] >> text=Defined in").first().waitFor();

      await page.goBack();
      expect(await page.getByRole("searchbox").inputValue()).toBe("affiliation");
      await page.getByRole("searchbox").fill("");
      await page.getByLabel("Group").selectOption("provProperties");
      expect(await page.locator(".card:visible > code").allTextContents()).toEqual([
        "derivedFrom",
        "generatedBy",
        "provActivity",
      ]);
      expect(faults).toEqual([]);
    });

    it("has its styles and its search when it is opened from disk", async () => {
      const page = await browser.newPage();
      await page.goto(pathToFileURL(join(folder, "index.html")).href);
      await page.getByRole("searchbox").fill("affiliation");
      expect(await page.locator(".hits a").first().textContent()).toBe("schema:affiliation");
      expect(await page.locator(".results").evaluate((list) => getComputedStyle(list).display)).toBe("grid");
    });

    it("can be read on a phone without JavaScript", async () => {
      const { page } = await watchedPage(browser, host.url, {
        javaScriptEnabled: false,
        viewport: { width: 360, height: 700 },
      });
      await page.goto(host.home);
      expect(await page.locator(".card:visible").count()).toBe(57);
      await page.locator(`a[href^="${PERSON}"]`).click();
      await page.locator("#schemas summary", { hasText: "Structured" }).click();
      const shown = await page.locator("#schemas pre").last().innerText();
      expect(`${shown}\n`).toBe(readText(folder, "_sources/schemaorgProperties/person/personStructuredSchema.json"));
      expect(await page.locator("#dependencies a:visible text").allTextContents()).toContain("organization");
      for (const path of ["", PERSON, PROFILE]) {
        await page.goto(host.home + path);
        expect(await page.evaluate(() => document.documentElement.scrollWidth), path).toBe(360);
      }
    });

    it("copies and downloads the whole of a schema that the page holds the start of", async () => {
      const { page, faults } = await watchedPage(browser, host.url, {
        permissions: ["clipboard-read", "clipboard-write"],
      });
      await page.goto(host.home + PROFILE);
      const panel = page.locator("#schemas .panel", { hasText: "resolvedSchema.json" });
      await panel.locator("summary").click();
      const { text } = await downloadBy(page, panel.getByRole("link", { name: "Download" }));
      await panel.getByRole("button", { name: "Copy" }).click();
      await panel.getByText("Copied").waitFor();
      expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(
        `${JSON.stringify(JSON.parse(text), null, 2)}\n`,
      );
      expect(faults).toEqual([]);
    });

    it("loads an example into the form, and downloads it unchanged", async () => {
      const { page, faults } = await watchedPage(browser, host.url);
      await page.goto(host.home + PROFILE);
      await page.getByRole("link", { name: "Open the form" }).click();
      await page.getByLabel("Load an example").selectOption({ index: 1 });
      await page.locator("[data-verdict=valid]").waitFor();
      const { name, text } = await downloadRecord(page);
      const example = readText(root, "_sources/profiles/cdifProfiles/CDIFDiscoveryProfile", name);
      expect(text).toBe(example.replaceAll("\r\n", "\n"));

      const field = page.getByLabel("Name", { exact: true }).first();
      expect(await field.inputValue()).toBe(JSON.parse(example)["schema:name"]);
      await field.fill("Edited");
      expect(JSON.parse((await downloadRecord(page)).text)).toEqual({
        ...JSON.parse(example),
        "schema:name": "Edited",
      });
      expect(faults).toEqual([]);
    });

    it("shows an edit under serve, then a build error, then its mending", async () => {
      const server = await serve({ root, ...remote, port: 0 });
      try {
        expect(new URL(server.url).pathname).toBe("/metadataBuildingBlocks/");
        const { page } = await watchedPage(browser, new URL(server.url).origin);
        await page.goto(server.url + PERSON);
        const block = join(root, "_sources/schemaorgProperties/person");
        writeTree({ "description.md": "A *fresh* description." }, block);
        await page.getByText("A fresh description.").waitFor();
        writeTree({ "schema.yaml": "properties: [" }, block);
        await page.getByRole("alert").getByText("person/schema.yaml:").waitFor();
        writeTree({ "schema.yaml": "properties: {shoeSize: {type: number}}" }, block);
        await page.locator("#properties").getByText("shoeSize").waitFor();
        expect(await page.getByRole("alert").count()).toBe(0);

        // The pipeline's entries name files that this copy lacks.
        const { bblocks } = await (await fetch(`${server.url}build/register.json`)).json();
        const schemaUrl = bblocks[0].schema["application/yaml"];
        expect(schemaUrl.startsWith(server.url)).toBe(true);
        expect((await fetch(schemaUrl)).status).toBe(200);
      } finally {
        await server.close();
      }
    });
  });

  describe("a register of our own", () => {
    const FORM = "bblock/test.profiles.card/form.html";
    let host = null;
    beforeAll(async () => {
      const links =
        "[a](javascript:window.ran=1) [b](JaVa&#83;cript:window.ran=1) <javascript:window.ran=1> [c](data:text/html,x)";
      const properties = {
        title: { type: "string", description: MARKUP },
        count: { type: "integer" },
        [MARKUP]: { const: MARKUP },
      };
      const sources = [{ title: MARKUP, link: "javascript:window.ran=1" }];
      const root = makeRegister(
        {
          "profiles/card/bblock.json": {
            name: MARKUP,
            abstract: MARKUP,
            status: MARKUP,
            group: MARKUP,
            [MARKUP]: [MARKUP],
            link: " javascript:1",
            sources,
          },
          "profiles/card/description.md": `# ${MARKUP}\n\n${MARKUP}\n\n${links}\n\n\`\`\`"><img/src=x>\n${MARKUP}\n\`\`\``,
          "profiles/card/schema.yaml": { type: "object", required: ["title"], properties },
          "profiles/card/examples.yaml": [
            {
              title: MARKUP,
              content: MARKUP,
              snippets: [
                { language: "json", code: JSON.stringify({ title: MARKUP }) },
                { language: MARKUP, code: MARKUP },
              ],
            },
          ],
          "profiles/card/exampleWrong.json": { title: "a", count: MARKUP },
          '"><img src=x>/schema.yaml': "$ref: ../profiles/card/schema.yaml",
        },
        `name: ${JSON.stringify(MARKUP)}\ndescription: ${JSON.stringify(`${MARKUP} ${links}`)}`,
      );
      host = await hostUnder("/a/", (await writeSite({ root })).folder);
    });
    afterAll(() => host.close());

    it.each(["?q=onerror", "bblock/test.profiles.card/", `${FORM}?example=1`, "build/tests/report.html"])(
      "shows markup in names and descriptions as text on %s",
      async (path) => {
        // Without the page's policy, so that the escaping is tested on its own.
        const { page, faults } = await watchedPage(browser, host.url, { bypassCSP: true });
        await page.goto(host.home + path);
        if (path.startsWith(FORM)) await page.locator("[data-verdict=valid]").waitFor();
        expect(await page.locator("body").textContent()).toContain(MARKUP);
        expect(await page.locator("img:not(.home img), [onerror]").count()).toBe(0);
        const schemes = await page.evaluate(() => [...new Set([...document.links].map((it) => it.protocol))]);
        expect(schemes.filter((it) => it !== "http:")).toEqual([]);
        expect([await page.evaluate(() => window.ran), faults]).toEqual([undefined, []]);
      },
    );

    it("loads the user's file, shows its errors, and keeps its unknown keys and every digit", async () => {
      const { page, faults } = await watchedPage(browser, host.url);
      await page.goto(host.home + FORM);
      const load = (buffer) =>
        page.locator("input[type=file]").setInputFiles({ name: "mine.json", mimeType: "application/json", buffer });
      await load(Buffer.from('{"count": 1,}'));
      await page.getByRole("alert").getByText("mine.json was not loaded.").waitFor();
      await load(Buffer.from('\ufeff{"count": 12345678901234567891, "extra": ["é"]}', "utf16le"));
      await page.locator("#checks").getByText("Title").waitFor();
      await page.getByLabel(/^Title/).fill("Mended");
      const { name, text } = await downloadRecord(page);
      expect([name, text.replace(/\s/g, "")]).toEqual([
        "mine.json",
        '{"count":12345678901234567891,"extra":["é"],"title":"Mended"}',
      ]);
      await page.locator("[data-verdict=valid]").waitFor();
      expect(faults).toEqual([]);
    });
  });
});
