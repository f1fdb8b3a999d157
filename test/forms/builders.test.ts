import { readdirSync } from "node:fs";
import fc from "fast-check";
import { afterAll, afterEach, beforeAll, expect, it } from "vitest";
import { convertForm } from "../../src/index.js";
import { openRegister } from "../../src/register/open-register.js";
import { describeBrowser, launchBrowser } from "../support/browser.js";
import { PROJECT, readJson } from "../support/folders.js";
import { describeShared, sharedRegister } from "../support/shared.js";
import { anyDocument, anySchema } from "./support/arbitraries.js";
import { bundle } from "./support/form-page.js";
import { object, text } from "./support/forms.js";

const RUNS = Number(process.env.FORM_RUNS ?? 40);

describeBrowser("other form builders", () => {
  let [browser, page] = [];
  const crashes = [];
  beforeAll(async () => {
    browser = await launchBrowser();
    page = await browser.newPage();
    page.on("pageerror", ({ message }) => crashes.push(message));
    await page.setContent('<div id="form"></div>');
    await page.addScriptTag({ content: await bundle("builders.tsx") });
  });
  afterEach(() => expect(crashes.splice(0)).toEqual([]));
  afterAll(() => browser.close());

  const show = (builder, { schema, uischema, data }, more) =>
    page.evaluate(
      ([name, json]) => window.show(name, json),
      [builder, JSON.stringify({ schema, uischema, data, ...more })],
    );
  const record = async () =>
    JSON.parse(await (await page.waitForFunction(() => JSON.stringify(window.record))).jsonValue());
  const field = (name) => page.getByLabel(name, { exact: true });

  async function submitted(form, more) {
    await show("rjsf", form, more);
    await page.locator("[type=submit]").dispatchEvent("click");
    return record();
  }

  /** Each example of a profile, with the form. */
  async function examplesOf({ dir, schemaPath }) {
    const form = await convertForm(schemaPath);
    return readdirSync(dir)
      .filter((name) => /^example.*\.json$/.test(name))
      .map((name) => ({ ...form, data: readJson(dir, name) }));
  }

  it("react-jsonschema-form gives the starter register's examples back unchanged", async () => {
    const profiles = openRegister({ root: PROJECT }).blocks.filter(({ isProfile }) => isProfile);
    const forms = (await Promise.all(profiles.map(examplesOf))).flat();
    expect(forms.length).toBeGreaterThan(2);
    for (const form of forms) expect(await submitted(form)).toEqual(form.data);
  });

  describeShared("CDIF's Discovery profile", () => {
    it.each([
      ["cdif-2026-03", "CDIFDiscoveryProfile"],
      ["cdif-2026-08", "CoreDiscovery"],
    ])("of %s round-trips in react-jsonschema-form, and only with the documented settings", async (name, profile) => {
      const [form] = await examplesOf(openRegister({ root: sharedRegister(name) }).find(profile));
      expect(await submitted(form)).toEqual(form.data);
      expect(await submitted(form, { isDefault: true })).not.toEqual(form.data);
    });
  });

  it("our renderers work in a plain JSON Forms, with one of Ajv's errors for each field", async () => {
    const kind = (name, more) =>
      object({ kind: { const: name }, ...more }, { title: name, required: ["kind", ...Object.keys(more)] });
    const pet = { anyOf: [kind("Cat", { lives: { type: "integer", maximum: 9 } }), kind("Dog", { breed: text })] };
    const schema = object(
      { pet, isOld: { type: "boolean" } },
      { if: { required: ["isOld"] }, then: object({ age: text }) },
    );
    await show("renderers", await convertForm(schema));
    await page.getByRole("button", { name: "Add cat" }).click();
    await page.keyboard.type("10");
    await page.keyboard.press("Tab");
    expect(await page.locator(".bk-error").allTextContents()).toEqual(["This must be <= 9."]);
    expect(await field("Age").count()).toBe(0);
    await field("No").check();
    await field("Age").fill("3");
    await expect.poll(record).toEqual({ pet: { kind: "Cat", lives: 10 }, isOld: false, age: "3" });
  });

  it("our renderers follow an author's own UI schema into an object", async () => {
    const { schema } = await convertForm(
      object({ place: object({ kind: { const: "Port" }, town: text }, { required: ["kind"] }) }),
    );
    const control = {
      type: "Control",
      scope: "#/properties/place/properties/town",
      label: "Where",
      options: { multi: true },
    };
    await show("renderers", { schema, uischema: { type: "HorizontalLayout", elements: [control] }, data: {} });
    await page.locator("textarea").and(field("Where")).fill("Kiel");
    await expect.poll(record).toEqual({ place: { kind: "Port", town: "Kiel" } });
  });

  it("our renderers draw random values under random schemas unchanged, and survive every button", async () => {
    for (const [schema, data] of fc.sample(fc.tuple(anySchema, anyDocument), { seed: 15, numRuns: RUNS })) {
      const form = await convertForm(schema).catch(() => undefined);
      if (!form) continue;
      await show("renderers", { ...form, data });
      expect(await record()).toEqual(data);
      const drawn = await page.evaluate(async () => {
        const pressed = new WeakSet();
        for (let count = 0; count < 25; count++) {
          const next = [...document.querySelectorAll("#form :is(button, select)")].findLast((it) => !pressed.has(it));
          if (!next) break;
          pressed.add(next);
          if (next.options) next.selectedIndex = next.options.length - 1;
          next.dispatchEvent(new Event(next.options ? "change" : "click", { bubbles: true }));
          await Promise.resolve();
        }
        return [
          document.body.textContent,
          ...[...document.querySelectorAll("input, textarea")].map((it) => it.value),
        ].join();
      });
      expect([crashes, await page.locator(".bk-form").count()], JSON.stringify([schema, data])).toEqual([[], 1]);
      expect(drawn).not.toMatch(/\[object Object\]|undefined|No applicable/);
    }
  });
});
