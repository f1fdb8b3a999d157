import { existsSync } from "node:fs";
import { join } from "node:path";
import jsonld from "jsonld";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { validateRecords } from "../../src/index.js";
import { describeBrowser, launchBrowser } from "../support/browser.js";
import { makeRegister, readText, temporaryFolder, writeTree } from "../support/folders.js";
import { FIREFOX } from "../support/programs.js";
import { CATALOGUE, personNamed, recordOf, SETTINGS, uriOf } from "./support/catalogue.js";
import { launchFirefox } from "./support/firefox.js";
import { axeFindings, hostForms } from "./support/site-form.js";

const CREATORS = {
  "ex:creator": { "@list": ["Ann", "Bo", "Cy"].map((it) => personNamed(it, { "ex:employer": "U" })) },
};
const SLOW = { timeout: 30_000 };

describeBrowser("the form of a catalogue's profile", () => {
  let [browser, root, site, form] = [];
  beforeAll(async () => {
    browser = await launchBrowser();
    root = makeRegister(CATALOGUE, SETTINGS);
    site = await hostForms(browser, { root });
  });
  afterEach(async () => {
    const { faults = [], page } = form ?? {};
    form = undefined;
    await page?.context().close();
    expect(faults).toEqual([]);
  });
  afterAll(() => Promise.all([browser.close(), site.close()]));

  const open = async (name = "core", settings = undefined) => {
    form = await site.open(name, settings);
    return form;
  };
  const record = async () => JSON.parse(await form.download());
  const focused = () => form.page.evaluate(() => document.activeElement.closest("[data-pointer]")?.dataset.pointer);
  const passesCommand = async (text, profile = undefined) => {
    const files = [join(writeTree({ "record.json": text }), "record.json")];
    return (await validateRecords({ root, files, profile, shacl: true })).records[0].valid;
  };

  describe("loses no work:", () => {
    it("Undo after a reload takes back the last edit only, and Redo outlives a reload", async () => {
      const { page, field, button, load } = await open();
      await load(recordOf(CREATORS));
      await button("Remove Creator 2").click();
      for (const name of ["Name", "Description", "Modified"]) await field(name).fill(`My ${name}`);
      const whole = await record();
      await page.reload();
      await button("Undo").click();
      await page.getByText("Undone: the change to Modified").waitFor();
      expect(await record()).toEqual({ ...whole, "ex:modified": undefined });
      await page.reload();
      await button("Redo").click();
      expect(await record()).toEqual(whole);

      await button("New record").click();
      for (const name of ["Name", "Description"]) await field(name).fill("Anew");
      await page.reload();
      await field("Name").press("Control+z");
      expect([await field("Name").inputValue(), await field("Description").inputValue()]).toEqual(["Anew", ""]);
    });

    it("Ctrl+Z brings back a text that was deleted or typed over", async () => {
      const { page, field } = await open();
      await field("Name").fill("Reef");
      await field("Description").pressSequentially("Corals");
      for (const key of ["Delete", "x"]) {
        for (const press of ["Control+a", key, "Control+z"]) await page.keyboard.press(press);
        expect([await field("Name").inputValue(), await field("Description").inputValue()]).toEqual(["Reef", "Corals"]);
      }
      await page.keyboard.press("Control+y");
      expect(await field("Description").inputValue()).toBe("x");
    });

    it("two tabs each keep their version, and tell of the other's", async () => {
      const { page, field, button } = await open();
      const stored = () => page.evaluate(() => Object.values(localStorage).join());
      await field("Name").fill("Reef");
      await expect.poll(stored, SLOW).toContain("Reef");
      const second = await form.newTab();
      await second.field("Description").fill("From the second");
      await expect.poll(stored, SLOW).toContain("From the second");
      expect(await second.page.getByRole("alert").count()).toBe(0);
      await second.page.close();
      await field("Modified").fill("2026-01");
      await page.getByRole("alert").getByText("Both are kept").waitFor();
      await expect.poll(stored, SLOW).toContain("2026-01");

      const third = await form.newTab();
      const shown = () => Promise.all(["Name", "Description", "Modified"].map((it) => third.field(it).inputValue()));
      expect(await shown()).toEqual(["Reef", "", "2026-01"]);
      await third.button("Open that version").click();
      expect(await shown()).toEqual(["Reef", "From the second", ""]);
      await third.page.close();
      await button("Discard it").click();
      await expect.poll(() => page.getByRole("alert").count(), SLOW).toBe(0);
      await button("Undo").click();
      expect(await field("Description").inputValue()).toBe("From the second");
    });

    it("a draft of format 1 opens whole, with its steps, and stays as it was", async () => {
      const { page, button, field } = await open();
      const [older, newer] = [recordOf(CREATORS), recordOf({ "ex:depth": 1 })].map((it) => JSON.stringify(it));
      const drafts = [
        { fileName: "a.json", text: older, isJudged: true, note: "Removed Creator" },
        { fileName: "a.json", text: newer.replace(":1}", ":1.0}"), isJudged: true },
      ];
      const entry = [
        `bblocks-kit draft 1 ${new URL(site.pageOf("core")).pathname}form`,
        JSON.stringify({ version: 1, drafts }),
      ];
      await page.evaluate((it) => localStorage.setItem(...it), entry);
      await page.reload();
      expect(await form.download()).toBe(drafts[1].text);
      await field("Name").fill("Renamed");
      await page.reload();
      await button("Undo").click();
      await button("Undo").click();
      expect(await form.download()).toBe(older);
      expect(await page.evaluate((key) => localStorage.getItem(key), entry[0])).toBe(entry[1]);
    });

    it("a key on a closed menu chooses nothing, and a double click removes one row", async () => {
      const { page, field, button, load } = await open();
      const loaded = recordOf({ ...CREATORS, "ex:keywords": ["aa", "bb", "cc"], "ex:access": "open" });
      await load(loaded);
      await page.getByRole("button", { name: "Creator 1:" }).click();
      for (const menu of ["Kind of Creator 1", "Load an example", "Access"]) {
        for (const key of ["ArrowDown", "End", "c"]) {
          await field(menu).press(key);
          await page.keyboard.press("Escape");
        }
      }
      expect(await record()).toEqual(loaded);
      await field("Access").focus();
      for (const key of ["ArrowDown", "ArrowDown", "Enter"]) await page.keyboard.press(key);
      expect((await record())["ex:access"]).toBe("closed");
      await page.getByRole("button", { name: "Creator 1:" }).click();
      await button("Remove Creator 1").dblclick();
      await button("Remove aa").dblclick();
      const { "ex:creator": creator, "ex:keywords": keywords } = await record();
      expect([creator["@list"].map((it) => it["ex:name"]), keywords]).toEqual([
        ["Bo", "Cy"],
        ["bb", "cc"],
      ]);
    });
  });

  describe("answers rightly:", () => {
    it("goes by each profile that a record declares, as the command does", async () => {
      const { page, load, listed, button } = await open("layered");
      const variable = { "ex:variable": [{ "@type": ["ex:Variable"] }] };
      const cases = [
        [recordOf({}, ["layered"]), false],
        [recordOf({}, []), false],
        [recordOf(variable, ["core", "layered", "measured"]), true],
        [recordOf({ "ex:note": 1 }, ["core", "layered", "extra"]), false],
        [recordOf({}, ["core", "layered", "measured"]), false],
      ];
      for (const [loaded, isValid] of cases) {
        expect([await load(loaded), await passesCommand(JSON.stringify(loaded))]).toEqual([
          isValid ? "valid" : "invalid",
          isValid,
        ]);
      }
      expect(await listed()).toEqual(["Variable: From measured, which the record declares."]);

      expect(await load(recordOf({}, ["core", "unknown"]))).toBe("valid");
      expect(await listed(".advice")).toEqual([
        "Entry › Follows 2 ID: No profile here has this URI, so it is not checked.",
      ]);
      await page.getByText("does not declare this form's profile, layered").waitFor();
      await button("Declare it").click();
      expect(await record()).toEqual(recordOf({}, ["core", "unknown", "layered"]));
    });

    it("calls nothing valid that declares no profile, or that no shape has seen", async () => {
      const { page, verdict, button, load, listed } = await open("extra");
      expect([await verdict(), await listed(), await passesCommand(await form.download())]).toEqual([
        "invalid",
        ["Entry"],
        false,
      ]);
      await verdict();
      await button("Declare it").click();
      expect([await verdict(), await page.locator(".verdict").innerText()]).toEqual(["invalid", "Not fully checked"]);
      expect(await load({ ...(await record()), "@id": "https://example.org/n", "@type": "ex:Note" })).toBe("valid");

      const spaced = recordOf({ "@id": "https://example.org/reef ", "ex:modified": "banana" });
      await page.goto(`${site.pageOf("core")}form.html`);
      expect([await load(spaced), await passesCommand(JSON.stringify(spaced))]).toEqual(["invalid", false]);
      expect(await listed(":not(.advice)")).toEqual([
        expect.stringMatching(/^Dataset ID: .* Remove the space at its end or start\.$/),
      ]);
    });

    it("mends slips of form at a click, and takes that back", async () => {
      const { page, load, verdict, button } = await open();
      const people = [personNamed("Ann"), personNamed("Bo")];
      const slipped = recordOf({
        "ex:keywords": "coral",
        "ex:creator": people,
        "ex:publisher": { "ex:name": "Cy" },
        "ex:descripton": "Kept",
      });
      expect(await load(slipped)).toBe("invalid");
      await page.getByText("3 slips of form can be mended").click();
      expect(await axeFindings(page)).toEqual([]);
      await button("Mend").click();
      expect([await verdict(), await page.locator(".bk-raw:visible").count()]).toEqual(["valid", 0]);
      const mended = { "ex:keywords": ["coral"], "ex:creator": { "@list": people }, "ex:publisher": personNamed("Cy") };
      expect(await record()).toEqual({ ...slipped, ...mended });
      expect(await form.listed(".advice")).toEqual([expect.stringContaining("Did you mean “Description”?")]);
      await button("Undo").click();
      expect(await form.download()).toBe(JSON.stringify(slipped));
    });

    it("asks what an object without its type is, where mending would be a guess", async () => {
      const { page, load, verdict, button } = await open();
      const creators = (first) => ({ "ex:creator": { "@list": [{ ...first, "ex:name": "Otters" }] } });
      expect(await load(recordOf(creators({})))).toBe("invalid");
      expect(await page.locator(".bk-row .bk-summary").allTextContents()).toEqual(["Otters"]);
      expect(await page.locator(".notices button").allTextContents()).toEqual(["Mend as person", "Mend as club"]);
      await button("Mend as club").click();
      expect([await verdict(), await record()]).toEqual(["valid", recordOf(creators({ "@type": ["ex:Club"] }))]);
    });

    it("takes one answer for all the items of a list that lack their type", async () => {
      const { page, load, verdict, button, field } = await open();
      const named = (name, type) => ({ ...(type && { "@type": [type] }), "ex:name": name });
      const creators = (type) => ({
        "ex:creator": {
          "@list": [named("Ann", type), named("Otters", "ex:Club"), named("Bo", type), named("Cy", type)],
        },
      });
      await load(recordOf(creators()));
      await field("The same for 2 other items of the list").check();
      expect(await axeFindings(page)).toEqual([]);
      await button("Mend as person").click();
      expect([await verdict(), await record()]).toEqual(["valid", recordOf(creators("ex:Person"))]);
    });

    it("loads a record in other spellings, through frame", async () => {
      const { page, load, choose, verdict, field } = await open();
      const context = { "@context": { ex: "https://example.org/v/" } };
      const whole = recordOf({ ...context, "ex:keywords": ["coral"], "ex:creator": { "@list": [personNamed("Ann")] } });
      const other = JSON.parse(JSON.stringify(whole).replaceAll("example.org/reef", "example.org/second"));
      const quadsOf = (json) => jsonld.toRDF(json, { format: "application/n-quads" });
      const vocabulary = { "@vocab": "https://example.org/v/" };
      const compacted = await jsonld.compact(whole, vocabulary);
      for (const spelling of [await jsonld.expand(whole), await jsonld.flatten(whole, vocabulary), compacted]) {
        expect([await load(spelling), await record()]).toEqual(["valid", whole]);
      }
      const files = {
        "page.html": `<html><script type="application/ld+json">${JSON.stringify(compacted)}</script></html>`,
        "two.ttl": await quadsOf([whole, other]),
      };
      for (const [name, text] of Object.entries(files)) {
        await choose(name, text);
        await page.getByText(`${name} was in another spelling`).waitFor();
        expect([await verdict(), await record()]).toEqual(["valid", whole]);
      }
      await field("Record of the file").selectOption("2 of 2 records: https://example.org/second");
      expect(await record()).toEqual(other);
      await choose("broken.ttl", "\n<a> <b> .");
      await page.getByRole("alert").getByText("Line 2").waitFor();
      expect(await record()).toEqual(other);
    });

    it("declares each prefix in use, so that jsonld.js reads the same graph", async () => {
      const { page, button, field, load } = await open();
      await load(recordOf());
      await button("Add eras to period").click();
      await page.keyboard.type("Devonian");
      await button("Add variable").click();
      await button("Add symbol to variable 1").click();
      await field("Symbol").fill("m");
      const quads = await jsonld.toRDF(await record(), { format: "application/n-quads" });
      for (const name of ["time#Span>", 'time#firstEra> "Devonian"', 'unit/symbol> "m"'])
        expect(quads).toContain(`<https://example.org/${name}`);
    });

    it("declares a prefix that only other blocks define, unless they disagree on it", async () => {
      const { page, button, field, load } = await open();
      await load(recordOf());
      await button("Add variable").click();
      for (const name of ["method", "code"]) {
        await button(`Add ${name} to variable 1`).click();
        await field(new RegExp(`^${name}$`, "i"), page.getByRole("group", { name: "Variable 1" })).fill("x");
      }
      expect((await record())["@context"]).toEqual({ ex: "https://example.org/v/", lab: "https://example.org/lab/" });
    });

    it("starts as an object, offers only kinds that can be valid, and names a command that works", async () => {
      const { page, verdict, field } = await open("twin");
      expect([await verdict(), await record()]).toEqual(["valid", { type: "Dot" }]);
      expect(await field("Kind of Record").locator("option").allTextContents()).toEqual(["Text", "Dot", "Line"]);
      const profile = "profiles/our shapes/twin";
      expect(await page.locator("#checks code").innerText()).toBe(`bblocks validate --shacl --profile '${profile}'`);
      expect(await passesCommand(await form.download(), profile)).toBe(true);
    });

    it("of two properties that would do, blames the one that is there", async () => {
      const { load, listed } = await open();
      await load(recordOf({ "ex:publisher": personNamed("A") }));
      expect(await listed()).toEqual(["Person › Name: Expected at least 2 characters."]);
    });

    it("gives the real reason, at the field to change, and a sample in place of a pattern", async () => {
      const { page, load, listed } = await open();
      const identifier = { "ex:value": "42", "ex:schemeID": { "@id": "https://example.org/doi" } };
      await load(recordOf({ "ex:identifier": identifier, "ex:modified": "banana", "ex:station": "x" }));
      expect(await listed()).toEqual([
        "Modified: Expected text such as “2026-01-31”.",
        "Station: Expected text such as “AA-000”.",
        "Identifier › Scheme ID: Expected text, found a reference to <https://example.org/doi>.",
      ]);
      await page.locator("#checks").getByRole("button", { name: "Scheme ID" }).click();
      expect(await focused()).toBe("/ex:identifier/ex:schemeID/@id");
      expect(await page.getByText("ID ID").count()).toBe(0);
    });

    it("adds the kind that was chosen, though another starts the same", async () => {
      const { page, button, field, listed, load } = await open();
      await load(recordOf());
      await button("Add dates to period").click();
      expect(await listed()).toEqual(["Period 1 › Start or end"]);
      for (const _ of ["shut", "open"]) await page.getByRole("button", { name: "Period 1:" }).click();
      await field("Start").fill("2010");
      expect((await record())["ex:period"]).toEqual([{ "@type": ["time:Span"], "time:start": "2010" }]);
    });

    it("shows a free text's default as a placeholder, and titles no row by a flag", async () => {
      const { page, button, field } = await open();
      await button("Add variable").click();
      const description = field("Description", page.getByRole("group", { name: "Variable 1" }));
      expect([await description.inputValue(), await description.getAttribute("placeholder")]).toEqual(["", "missing"]);
      expect(await page.locator(".bk-row .bk-summary").allTextContents()).toEqual(["Nothing entered yet"]);
      expect((await record())["ex:variable"]).toEqual([{ "@type": ["ex:Variable"], "ex:isKey": false }]);
    });

    it.each([1440, 375])("refuses a broken file in view at %d px, and not beside 'Valid'", async (width) => {
      const { page, load, field, verdict } = await open("core", { viewport: { width, height: 600 } });
      expect(await load(recordOf())).toBe("valid");
      await field("Station").scrollIntoViewIfNeeded();
      await form.choose("broken.json", '{"a": ');
      const { y, height } = await page.getByRole("alert").boundingBox();
      expect([y > 0, y + height < 600, await page.evaluate(() => scrollY > 300)]).toEqual([true, true, true]);
      expect(await page.locator(".verdict").innerText()).toBe("File not loaded");
      expect(await axeFindings(page)).toEqual([]);
      await field("Name").fill("On we go");
      expect([await verdict(), await page.getByRole("alert").count()]).toEqual(["valid", 0]);
    });

    it("starts with a URI that is demanded under a condition", async () => {
      const { listed } = await open("layered");
      expect(await listed()).toEqual(["Name", "Dataset ID", "Entry › About"]);
      expect((await record())["ex:entry"]["ex:follows"]).toContainEqual({ "@id": uriOf("layered") });
    });

    it("finds a field by its help, by a near spelling and by 'title', and changes nothing", async () => {
      const { page, button, field } = await open();
      const before = await record();
      const found = { ORCID: "/ex:creator/@list/0/ex:code", licence: "/ex:license", title: "/ex:name" };
      for (const [query, pointer] of Object.entries(found)) {
        await field("Find a field").fill(query);
        await page.keyboard.press("Enter");
        expect([await focused(), await record()]).toEqual([pointer, before]);
      }
      expect(await button("Undo").getAttribute("aria-disabled")).toBe("true");
      await field("Find a field").fill("town");
      await page.keyboard.press("Enter");
      await field("Description").fill("Elsewhere");
      expect(await record()).toEqual({ ...before, "ex:description": "Elsewhere" });
    });

    it("drops an emptied keyword, and lets another be typed in its place", async () => {
      const { page, field, load } = await open();
      await load(recordOf({ "ex:keywords": ["a", "b", "c"] }));
      await field("Keywords 2").fill("");
      await page.keyboard.type("B");
      await field("Keywords 1").fill("");
      const [download] = await Promise.all([page.waitForEvent("download"), page.keyboard.press("Control+s")]);
      expect(JSON.parse(readText(await download.path()))["ex:keywords"]).toEqual(["B", "c"]);
      await field("Keywords 2").focus();
      expect(await page.evaluate(() => document.activeElement.value)).toBe("B");
    });

    it("trims the ID, and has the catalogue entry's reference follow it unless that was set otherwise", async () => {
      const { field } = await open();
      await field("Dataset ID").pressSequentially("https://example.org/a ");
      const { "@id": id, "ex:entry": entry } = await record();
      expect([id, entry["ex:about"]]).toEqual(["https://example.org/a", { "@id": "https://example.org/a" }]);
      await field("About ID").fill("https://example.org/other");
      await field("Dataset ID").fill("https://example.org/b");
      expect(await field("About ID").inputValue()).toBe("https://example.org/other");
    });

    it("has Download one Tab from the last field", async () => {
      const { page } = await open();
      await page.locator(".bk-fields :is(input, textarea, select, button)").last().press("Tab");
      expect(await page.evaluate(() => document.activeElement.textContent)).toBe("Download the record");
    });
  });

  it.skipIf(!FIREFOX)("is filled in, reloaded, undone and downloaded in Firefox", async () => {
    const downloads = temporaryFolder();
    const firefox = await launchFirefox(downloads);
    try {
      const page = await firefox.newPage();
      page.setDefaultTimeout(60_000);
      const faults = [];
      page.on("pageerror", ({ message }) => faults.push(message));
      const at = (pointer) => page.waitForSelector(`[data-pointer="${pointer}"] :is(input, textarea)`);
      const press = (text) => page.locator(`button::-p-text(${text})`).click();
      const waitFor = (verdict) => page.waitForSelector(`[data-verdict=${verdict}]`);
      const withControl = async (key) => {
        await page.keyboard.down("Control");
        await page.keyboard.press(key);
        await page.keyboard.up("Control");
      };
      await page.goto(`${site.pageOf("core")}form.html`);
      await waitFor("invalid");
      await (await at("/ex:name")).type("Reef");
      await (await at("/@id")).type("https://example.org/reef");
      await (await at("/ex:keywords")).type("coral\nfish");
      await press("Add person");
      await page.keyboard.type("Ann");
      await waitFor("valid");
      await page.focus("[aria-label='Kind of Creator 1']");
      await page.keyboard.press("ArrowDown");
      await (await at("/ex:modified")).type("x");
      await page.waitForSelector("#checks ::-p-text(2026-01-31)");
      await page.reload();
      await waitFor("invalid");
      await (await at("/ex:name")).focus();
      await withControl("z");
      await waitFor("valid");
      await press("Download the record");
      const file = join(downloads, "core.json");
      await expect.poll(() => existsSync(file) && readText(file), SLOW).toContain("Reef");
      const entered = { "ex:keywords": ["coral", "fish"], "ex:creator": { "@list": [personNamed("Ann")] } };
      expect(JSON.parse(readText(file))).toEqual(recordOf(entered));
      expect([await passesCommand(readText(file)), faults]).toEqual([true, []]);
    } finally {
      await firefox.close();
    }
  });
});
