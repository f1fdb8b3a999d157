import { readdirSync } from "node:fs";
import fc from "fast-check";
import { afterAll, beforeAll, expect, it } from "vitest";
import { convertForm } from "../../src/index.js";
import { openRegister } from "../../src/register/open-register.js";
import { describeBrowser } from "../support/browser.js";
import { runCli } from "../support/cli.js";
import { copyOwnRegister, PROJECT, readJson, writeTree } from "../support/folders.js";
import { oracle } from "../support/oracle.js";
import { describeShared, sharedRegister, URL_MAP, verdictsOf } from "../support/shared.js";
import { anyDocument, anySchema } from "./support/arbitraries.js";
import { openFormPage } from "./support/form-page.js";
import { text, typed } from "./support/forms.js";

const RUNS = Number(process.env.FORM_RUNS ?? 40);

const profilesOf = (root) => openRegister({ root }).blocks.filter(({ isProfile }) => isProfile);

describeBrowser("stock JSON Forms", () => {
  let form = null;
  beforeAll(async () => {
    form = await openFormPage();
  });
  afterAll(() => form.close());

  const box = (name) => form.page.getByRole("textbox", { name, exact: typeof name === "string" });
  const tab = (name) => form.page.getByRole("tab", { name, exact: true });
  const add = (label) => form.page.getByRole("button", { name: `Add to ${label}` }).click();
  const settled = (part) => expect.poll(async () => (await form.state())[part], { timeout: 30_000 });
  const selectedTabs = () => form.page.locator("[role=tab][aria-selected=true]").allTextContents();

  async function expectSound(files, record, { isValid }) {
    await form.show(files, record);
    await form.onEveryTab(async (label) => expect(await form.faults(), label).toEqual([]));
    const { data, errors } = await form.state();
    expect(data).toEqual(record);
    if (isValid) expect(errors).toEqual([]);
  }

  async function expectProfileSound({ schemaPath }, examples) {
    const files = await convertForm(schemaPath, { urlMap: URL_MAP, offline: true });
    await expectSound(files, files.data, { isValid: false });
    for (const example of examples) await expectSound(files, example, { isValid: true });
  }

  it.each(profilesOf(PROJECT))("draws our $name, empty and with its examples", async (block) => {
    const examples = readdirSync(block.dir).filter((name) => /^example.*\.json$/.test(name));
    expect(examples.length).toBeGreaterThan(0);
    await expectProfileSound(
      block,
      examples.map((name) => readJson(block.dir, name)),
    );
  });

  describeShared("the CDIF registers", () => {
    const chosen = /^(CoreDiscovery|cdifComplete|cdifCodelist|cdifConceptScheme|cdifDataStructure|cdifManifest)$/;
    for (const name of ["cdif-2026-03", "cdif-2026-08"]) {
      const verdicts = verdictsOf(name);
      const isChosen = (block) => name === "cdif-2026-03" || process.env.FORM_RUNS || chosen.test(block.name);
      it.each(profilesOf(sharedRegister(name)).filter(isChosen))(`${name} $name, empty and filled`, async (block) => {
        const examples = verdicts.get(block.path).filter(({ change, valid }) => valid && !change);
        const sizeOf = ({ document }) => JSON.stringify(document).length;
        const [fullest] = examples.sort((a, b) => sizeOf(b) - sizeOf(a));
        await expectProfileSound(block, [fullest.document]);
      });
    }
  });

  it.each([
    ["alone", true],
    ["with form-data", false],
  ])("%s, lets a user fill in a record that passes `bblocks validate`", async (_name, isStock) => {
    const root = copyOwnRegister();
    expect((await runCli(["forms", "discoveryProfile"], { cwd: root })).code).toBe(0);
    const read = (name) => readJson(root, "build/jsonforms/profiles/discoveryProfile", `${name}.json`);
    await form.show({ schema: read("schema"), uischema: read("uischema") }, read("data"), { isStock });
    expect((await form.state()).errors).not.toEqual([]);

    await box("Title").fill("Sample snow depths");
    await form.page.getByRole("spinbutton", { name: "Year" }).first().click();
    await form.page.keyboard.type("20260301");
    await add("Keywords");
    await form.page.locator(".MuiAccordionSummary-root").click();
    await box("Text").fill("snow");
    await tab("People").click();
    await add("Creators");
    await form.page.locator(".MuiAccordionSummary-root").click();
    await box("Name").fill("A name on the wrong tab");
    await form.switchTo(tab("Organization").first());
    await box("Name").fill("Sample Institute");
    await box("Name").blur();

    await settled("record").toMatchObject({
      "schema:name": "Sample snow depths",
      "schema:dateModified": "2026-03-01",
      "schema:keywords": ["snow"],
      "schema:creator": [{ "@type": ["schema:Organization"], "schema:name": "Sample Institute" }],
    });
    const { data, record, errors } = await form.state();
    expect([errors, await form.faults()]).toEqual([[], []]);
    writeTree({ "record.json": isStock ? data : record }, root);
    const result = await runCli(["validate", "record.json", "--json"], { cwd: root });
    expect(JSON.parse(result.stdout)).toMatchObject({ valid: true, profile: "discoveryProfile" });
  });

  it("opens a union on the tab that a value looks like, valid or not", async () => {
    const agent = (name, more) => ({
      title: name,
      type: "object",
      properties: { "@type": typed(name), "@id": text, name: text, ...more },
      required: ["@type", "name"],
    });
    const reference = { type: "object", properties: { "@id": text } };
    const branches = [
      reference,
      text,
      agent("Person"),
      agent("Team"),
      { ...agent("Team", { lead: text }), title: "Led" },
    ];
    const files = await convertForm({ properties: { who: { anyOf: branches } } });
    const cases = [
      ["Text", "somebody"],
      ["Reference", { "@id": "#me" }],
      ["Person", { "@type": ["Person"] }],
      ["Team", { "@type": ["Team"], "@id": "#us", name: "Sample" }],
      ["Led", { "@type": ["Team"], lead: "Sample" }],
    ];
    for (const [title, who] of cases) {
      await form.show(files, { who });
      expect([await selectedTabs(), await form.faults()]).toEqual([[title], []]);
    }
  });

  it("draws a recursive object one level at a time, with its constants", async () => {
    const part = {
      title: "Part",
      type: "object",
      properties: { kind: { const: "part" }, name: text, parent: { $ref: "#" } },
    };
    const files = await convertForm({ ...part, required: ["kind"] });
    await form.show(files, files.data);
    await form.switchTo(tab("Part"));
    await box("Name").last().fill("outer");
    await settled("data").toEqual({ kind: "part", parent: { kind: "part", name: "outer" } });
    expect(await selectedTabs()).toEqual(["Part", "Parent: None"]);
  });

  it("shows a conditional field once it applies", async () => {
    const files = await convertForm({
      type: "object",
      properties: { restricted: { type: "boolean" } },
      if: { properties: { restricted: { const: true } }, required: ["restricted"] },
      then: { properties: { reason: text }, required: ["reason"] },
    });
    await form.show(files, {});
    expect(await box("Reason").count()).toBe(0);
    await form.page.getByRole("checkbox").check();
    await form.page.getByText("is a required property").waitFor();
    await box("Reason").fill("embargo");
    await settled("data").toEqual({ restricted: true, reason: "embargo" });
  });

  it("edits properties whose names JSON Forms would split", async () => {
    const iri = "http://example.org/terms/size";
    const files = await convertForm({ properties: { [iri]: text, "a.b": text }, required: [iri] });
    await form.show(files, { [iri]: "large" }, { isStock: false });
    expect(await box(/^Size/).inputValue()).toBe("large");
    await box("A b").fill("typed");
    await settled("record").toEqual({ [iri]: "large", "a.b": "typed" });
    expect((await form.state()).errors).toEqual([]);
  });

  it("draws random schemas with valid values, and after each button and tab", async () => {
    const values = fc.array(anyDocument, { minLength: 12, maxLength: 12 });
    const found = [];
    for (const [inner, candidates] of fc.sample(fc.tuple(anySchema, values), { seed: 6, numRuns: RUNS })) {
      const source = {
        type: "object",
        properties: { one: inner, many: { type: "array", items: { anyOf: [text, inner] } } },
      };
      const [files, accepts] = [await convertForm(source), await oracle(source)];
      const valid = candidates.map((value) => ({ one: value, many: [value] })).filter(accepts);
      const fullest = valid.sort((a, b) => JSON.stringify(b).length - JSON.stringify(a).length).slice(0, 1);
      for (const record of [...fullest, files.data]) {
        await form.show(files, record);
        for (const fault of await form.faults()) found.push(JSON.stringify([fault, inner, record.one]));
      }
      for (const fault of await form.pressEverything(10)) found.push(JSON.stringify([fault, inner]));
    }
    expect(found).toEqual([]);
  });
});
