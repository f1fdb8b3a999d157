import { afterAll, afterEach, beforeAll, expect, it } from "vitest";
import { describeBrowser, launchBrowser } from "../support/browser.js";
import { makeRegister } from "../support/folders.js";
import { object, text } from "./support/forms.js";
import { axeFindings, hostForms } from "./support/site-form.js";

const kind = (name, properties, more) =>
  object({ kind: { const: name }, ...properties }, { title: name, required: ["kind"], ...more });

const SCHEMA = object(
  {
    "@type": { const: "Survey" },
    title: text,
    page: { type: "string", format: "uri" },
    phone: text,
    tags: { type: "array", items: text },
    depth: { type: "number", maximum: 100 },
    "a.b": text,
    colours: { type: "array", uniqueItems: true, items: { enum: ["red", "green"] } },
    owner: { anyOf: [text, kind("Club", { name: text, town: text })] },
    crew: {
      type: "array",
      items: {
        anyOf: [
          kind(
            "Diver",
            { name: text, boat: object({ name: text, berth: { ...text, description: "Where it is moored" } }) },
            { required: ["kind", "name"] },
          ),
          kind("Robot", { name: text, serial: text }),
        ],
      },
    },
    standards: { type: "array", items: text, contains: { const: "ISO 1" } },
  },
  { required: ["@type", "title", "standards"], anyOf: [{ required: ["page"] }, { required: ["phone"] }] },
);
const CONTEXT = {
  "@context": { "@vocab": "https://example.org/v/", crew: { "@context": { name: "https://example.org/called" } } },
};
const SHAPES = `@prefix sh: <http://www.w3.org/ns/shacl#> . @prefix v: <https://example.org/v/> .
  @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
  v:S sh:targetClass v:Survey ;
    sh:property [ sh:path v:title ; sh:minCount 1 ; sh:minLength 3 ] , [ sh:path v:depth ; sh:datatype xsd:double ] ,
      [ sh:path v:tags ; sh:minCount 1 ; sh:severity sh:Warning ; sh:message "tags help others to find it" ] .`;
const RENAME = "PREFIX v: <https://example.org/v/> INSERT { ?s v:title ?o } WHERE { ?s v:name ?o }";
const GOOD = { "@type": "Survey", title: "Reef", phone: "1", standards: ["ISO 1"], tags: ["a"] };

describeBrowser("the site's form", () => {
  let [browser, site, form] = [];
  beforeAll(async () => {
    browser = await launchBrowser();
    const root = makeRegister({
      "profiles/survey/schema.yaml": SCHEMA,
      "profiles/survey/context.jsonld": CONTEXT,
      "profiles/survey/rules.shacl": SHAPES,
      "profiles/survey/exampleReef.json": GOOD,
      "profiles/stepped/schema.yaml": object({
        "@type": { const: "Survey" },
        name: text,
        notes: { type: "object", additionalProperties: text },
      }),
      "profiles/stepped/context.jsonld": CONTEXT,
      "profiles/stepped/rules.shacl": SHAPES,
      "profiles/stepped/semantic-uplift.yaml": { additionalSteps: [{ type: "sparql-update", code: RENAME }] },
      "profiles/broken/schema.yaml": object({ title: text }),
      "profiles/broken/rules.shacl": "this is no Turtle",
    });
    site = await hostForms(browser, { root });
  });
  afterEach(async () => {
    expect(form.faults).toEqual([]);
    await form.page.close();
  });
  afterAll(() => Promise.all([browser.close(), site.close()]));

  const open = async (...args) => {
    form = await site.open(...(args.length > 0 ? args : ["survey"]));
    return form;
  };
  const record = async () => JSON.parse(await form.download());
  const focused = () => form.page.evaluate(() => document.activeElement.closest("[data-pointer]")?.dataset.pointer);
  const red = () => form.page.locator("p.bk-error").allTextContents();

  it("starts calm, with no RDF code, and turns red only where the user has been", async () => {
    const { page, field, listed, requests, button } = await open();
    expect(await listed()).toEqual(["Title", "Page or phone"]);
    expect([await red(), await page.getByRole("textbox", { name: "Standards" }).count()]).toEqual([[], 0]);
    await field("Depth").fill("101");
    expect(await listed()).toEqual(["Depth: Expected at most 100, found the number 101.", "Title", "Page or phone"]);
    expect(await red()).toEqual([]);
    await page.keyboard.press("Tab");
    await expect.poll(red).toEqual(["Expected at most 100, found the number 101."]);
    expect(requests.filter((url) => /shapes-|form-rules/.test(url))).toEqual([]);

    await button("Page or phone").click();
    expect(await focused()).toBe("/page");
    await form.download();
    await expect
      .poll(red)
      .toEqual(["This is needed.", "Page or phone is needed.", "Expected at most 100, found the number 101."]);
    await expect.poll(() => requests.filter((url) => /shapes-|form-rules|oxigraph/.test(url))).toHaveLength(2);
  });

  it("fails what only the shapes fail, and gives warnings and formats as advice", async () => {
    const { page, field, listed, load, verdict, button } = await open();
    expect(await load({ ...GOOD, title: "ab" })).toBe("invalid");
    expect(await listed()).toEqual(["Title: Expected at least 3 characters."]);
    await field("Title").fill("abc");
    await field("Page").fill("no address");
    await button("Remove a").click();
    expect([await verdict(), await listed(".advice")]).toEqual([
      "valid",
      [
        "Page: This does not look like a full address, such as https://example.org/page.",
        "Tags: Tags help others to find it.",
      ],
    ]);
    await button("Turtle").click();
    await page.locator(".record code", { hasText: /title>? "abc"/ }).waitFor();
  });

  it("keeps 1.0 a double, as the command reads it, when another field is edited", async () => {
    const { field, load, verdict } = await open();
    expect(await load({ ...GOOD, depth: 2 })).toBe("invalid");
    expect(await load(JSON.stringify({ ...GOOD, depth: 2 }).replace(":2", ":2.0"))).toBe("valid");
    await field("A b").fill("dotted");
    expect(await verdict()).toBe("valid");
    expect(await form.download()).toContain('"depth": 2.0,\n  "a.b": "dotted"');
  });

  it("applies a block's uplift steps before its shapes, and takes members whose names the user chooses", async () => {
    const { page, field, verdict, button } = await open("stepped");
    expect(await verdict()).toBe("invalid");
    await field("Name").fill("Reef");
    expect(await verdict()).toBe("valid");
    await button("Add notes").click();
    await page.keyboard.type("en\nShallow");
    expect(await record()).toEqual({ "@type": "Survey", name: "Reef", notes: { en: "Shallow" } });
  });

  it("never calls valid what it cannot check", async () => {
    const { page, load } = await open();
    expect(await load({ ...GOOD, "@context": "https://example.org/unknown.jsonld" })).toBe("invalid");
    expect(await page.locator("#checks").innerText()).toMatch(/Not fully checked.*unknown\.jsonld/s);
    await page.goto(`${site.pageOf("broken")}form.html`);
    expect(await form.verdict()).toBe("invalid");
    expect(await page.locator("#checks").innerText()).toContain("shapes or contexts cannot be read");
  });

  it("gives a field to a missing constant, a value of the wrong type and an undeclared member", async () => {
    const { page, field, load, listed, verdict } = await open();
    await load({ ...GOOD, "@type": undefined, tags: "a", standards: ["x"], extra: { deep: 1 } });
    expect(await listed(":not(.advice)")).toHaveLength(3);
    await page.locator("#checks").getByRole("button", { name: "Type", exact: true }).click();
    for (const name of ['Fill in "Survey"', 'Fill in ["ISO 1"]']) await form.button(name).click();
    await field("Tags").fill('["b"]');
    await field("extra").fill('{"deep": 2}');
    expect(await verdict()).toBe("valid");
    expect(await record()).toEqual({ ...GOOD, tags: ["b"], standards: ["x", "ISO 1"], extra: { deep: 2 } });
  });

  it("is filled in by keyboard: lists of texts, rows that take the focus and move, and a text that says more", async () => {
    const { page, field, button } = await open();
    const press = (name) => button(name).press("Enter");
    await field("Tags").focus();
    await page.keyboard.type("one\ntwo\n\nthr ee");
    await field("Tags 1").press("Alt+ArrowDown");
    await field("green").press("Space");
    await field("Owner").fill("Otters");
    await press("Say more about Owner");
    for (const name of ["Ann", "Bo"]) {
      await press("Add diver to crew");
      await page.keyboard.type(name);
    }
    await press("Add boat to crew 2");
    await page.keyboard.type("Gull");
    await press("Move Crew 2 up");
    expect(await page.locator(".bk-row .bk-summary").allTextContents()).toEqual(["Bo · Gull", "Ann"]);
    expect(await page.evaluate(() => document.activeElement.ariaLabel)).toBe("Move Crew 1 up");
    expect(await record()).toEqual({
      "@type": "Survey",
      standards: ["ISO 1"],
      tags: ["two", "one", "thr ee"],
      colours: ["green"],
      owner: { kind: "Club", name: "Otters" },
      crew: [
        { kind: "Diver", name: "Bo", boat: { name: "Gull" } },
        { kind: "Diver", name: "Ann" },
      ],
    });
  });

  it("undoes a switch of kind, a removal and a load, and keeps draft and way back over a reload", async () => {
    const { page, field, button, load } = await open();
    const typed = { ...GOOD, crew: [{ kind: "Diver", name: "Ann", boat: { name: "Gull" } }] };
    await load(typed);
    await page.getByRole("button", { name: "Crew 1:" }).click();
    await field("Kind of Crew 1").selectOption("Robot");
    expect((await record()).crew).toEqual([{ kind: "Robot", name: "Ann" }]);
    await button("Undo").click();
    expect(await field("Kind of Crew 1").locator(":checked").textContent()).toBe("Diver");
    await button("Remove Crew 1").click();
    await button("Take it back").click();
    await field("Title").fill("Typed last");
    await page.reload();
    expect(await record()).toEqual({ ...typed, title: "Typed last" });

    await page.goto(`${page.url()}?example=1`);
    await page.getByText("in place of your draft").waitFor();
    await page.reload();
    expect(await record()).toEqual(GOOD);
    await page.keyboard.press("Control+z");
    expect(await record()).toEqual({ ...typed, title: "Typed last" });
    await button("Redo").click();
    expect(await record()).toEqual(GOOD);
  });

  it("says so when the browser keeps no draft, and starts afresh from one that is damaged", async () => {
    const { page, field } = await open();
    await field("Title").fill("Lost");
    await expect.poll(() => page.evaluate(() => localStorage.length)).toBe(1);
    await page.addInitScript(() => {
      for (const store of [localStorage, sessionStorage])
        for (const key of Object.keys(store)) store.setItem(key, '{"drafts": 1}');
      Storage.prototype.setItem = () => {
        throw new Error("full");
      };
    });
    await page.reload();
    expect(await field("Title").inputValue()).toBe("");
    await field("Title").fill("Unsaved");
    await page.getByRole("alert").getByText("does not keep the draft").waitFor();
  });

  it("finds a field that is not there yet by its help, and adds the way to it once it is typed in", async () => {
    const { page } = await open();
    await page.getByRole("combobox", { name: "Find a field" }).fill("moored");
    expect(await page.getByRole("listbox").innerText()).toBe("Berth\nCrew › Diver › Boat");
    await page.keyboard.type("\nPier 4");
    expect((await record()).crew).toEqual([{ kind: "Diver", boat: { berth: "Pier 4" } }]);
  });

  it.each(["light", "dark"])("fits 375 px and gives axe nothing, empty and failing, when %s", async (colorScheme) => {
    const { page, load, verdict } = await open("survey", { viewport: { width: 375, height: 700 }, colorScheme });
    await verdict();
    expect(await axeFindings(page)).toEqual([]);
    await load({
      ...GOOD,
      title: "",
      page: "x y",
      tags: ["long".repeat(40), 1],
      crew: [{ kind: "Diver", boat: {} }],
      extra: 1,
    });
    await page.locator("#checks").getByRole("button", { name: "Crew 1 › Name" }).click();
    expect(await focused()).toBe("/crew/0/name");
    expect(await axeFindings(page)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
  });

  it("shows on the block's page each property's IRI and shapes, and filters them", async () => {
    const { page } = await open();
    await page.goto(site.pageOf("survey"));
    const line = (id) => page.locator(`[id="${id}"] > div`).textContent();
    expect(await line("p.title")).toMatch(
      /example\.org\/v\/title.*SHACL requires at least 1 value; at least 3 characters\. Applies to each v:Survey/s,
    );
    expect(await line("p.tags")).toContain("SHACL recommends at least 1 value. tags help others to find it");
    expect(await line("p.crew.name")).toContain("https://example.org/called");
    expect(await line("p.phone")).not.toContain("SHACL");
    const shown = () =>
      page
        .locator("#properties .tree > li > * > code:visible, #properties .tree summary > code:visible")
        .allTextContents();
    const before = await shown();
    await page.getByRole("searchbox").fill("MOORED");
    expect(await shown()).toEqual(["crew", "boat", "berth"]);
    await page.getByRole("searchbox").fill("");
    expect(await shown()).toEqual(before);
    expect(await axeFindings(page)).toEqual([]);
  });
});
