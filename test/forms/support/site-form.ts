import { existsSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { writeSite } from "../../../src/index.js";
import { downloadBy, hostUnder, watchedPage } from "../../site/support.js";
import { readText } from "../../support/folders.js";

const AXE = readText(createRequire(import.meta.url).resolve("axe-core/axe.min.js"));

/** A register's site on a plain host. `open` gives a new visitor on the form of a profile. */
export async function hostForms(browser, options) {
  const { folder } = await writeSite({ shacl: false, ...options });
  const host = await hostUnder("/site/", folder);
  const withForms = readdirSync(join(folder, "bblock")).filter((it) =>
    existsSync(join(folder, "bblock", it, "form.html")),
  );
  const pageOf = (name) => `${host.home}bblock/${withForms.find((it) => it.endsWith(`.${name}`))}/`;
  const open = async (name, settings) => {
    // The tabs of one context share their storage.
    const context = await browser.newContext({ viewport: { width: 1440, height: 900 }, ...settings });
    return openTab(context, name);
  };
  const openTab = async (context, name) => {
    const { page, faults } = await watchedPage(context, host.url);
    page.setDefaultTimeout(60_000);
    const requests = [];
    page.on("request", (request) => requests.push(request.url()));
    await page.goto(`${pageOf(name)}form.html`);
    return { page, faults, requests, ...visitorOf(page), newTab: () => openTab(context, name) };
  };
  return { open, pageOf, folder, close: () => host.close() };
}

export async function axeFindings(page) {
  await page.evaluate(AXE);
  const { violations } = await page.evaluate(() => window.axe.run());
  return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 160)}`));
}

function visitorOf(page) {
  const button = (name) => page.getByRole("button", { name, exact: true });
  const verdict = () => page.locator("[data-verdict]:not([data-verdict=checking])").getAttribute("data-verdict");
  const choose = (name, text) =>
    page.locator("input[type=file]").setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
  let loads = 0;
  return {
    button,
    verdict,
    choose,
    field: (name, within = page) => within.getByLabel(name, { exact: true }),
    download: async () => (await downloadBy(page, button("Download the record"))).text,
    /** The items of the checklist, once it is up to date. */
    listed: async (kind = "") => {
      await verdict();
      return page
        .locator(`#checks ul${kind} button`)
        .evaluateAll((all) => all.map((it) => [...it.childNodes].map((part) => part.textContent).join(": ")));
    },
    async load(record) {
      const name = `record${++loads}.json`;
      await choose(name, typeof record === "string" ? record : JSON.stringify(record));
      await page.getByText(`Loaded ${name}`).waitFor();
      return verdict();
    },
  };
}
