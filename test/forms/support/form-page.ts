import { join } from "node:path";
import { build } from "esbuild";
import { launchBrowser } from "../../support/browser.js";
import { PROJECT } from "../../support/folders.js";

const HTML = `<style>*{transition:none!important;animation:none!important}</style>
<body style="font-family:sans-serif;margin:16px"><div id="form"></div>`;

/** A script of this folder, for a browser. */
export async function bundle(name) {
  const { outputFiles } = await build({
    entryPoints: [join(PROJECT, "test/forms/support", name)],
    bundle: true,
    write: false,
    platform: "browser",
    jsx: "automatic",
    define: { "process.env.NODE_ENV": '"production"' },
  });
  return outputFiles[0].text;
}

/** One browser and one page, in which forms are shown in turn. */
export async function openFormPage() {
  const [script, browser] = await Promise.all([bundle("page.tsx"), launchBrowser()]);
  const page = await browser.newPage({ viewport: { width: 1100, height: 900 } });
  page.setDefaultTimeout(30_000);
  let crashes = [];
  page.on("pageerror", ({ message }) => crashes.push(message));
  // JSON Forms only logs this, and then opens a union on the wrong tab.
  page.on("console", (message) => /not self contained/.test(message.text()) && crashes.push(message.text()));
  await page.setContent(HTML);
  await page.addScriptTag({ content: script });

  const faults = async () => [...new Set([...crashes, ...(await page.evaluate(() => window.faults()))])];
  return {
    page,
    faults,
    close: () => browser.close(),
    state: () => page.evaluate(() => window.form),

    /** @param isStock leaves out `toFormData` */
    async show({ schema, uischema }, record, { isStock = true } = {}) {
      crashes = [];
      await page.evaluate((json) => window.show(json), JSON.stringify({ schema, uischema, record, isStock }));
      while (crashes.length === 0 && !(await page.evaluate(() => window.form))) await page.waitForTimeout(20);
    },

    /** Runs `look` on each of the form's own tabs. */
    async onEveryTab(look) {
      const tabs = await page.locator("header [role=tab]").all();
      if (tabs.length === 0) await look("");
      for (const tab of tabs) {
        await tab.dispatchEvent("click");
        await look(await tab.textContent());
      }
    },

    /** Adds rows and switches tabs, up to `limit` times, and gives the first faults that show. */
    async pressEverything(limit) {
      for (let count = 0; count < limit && (await page.evaluate(() => window.pressNext())); count++) {
        const found = await faults();
        if (found.length > 0) return found;
      }
      return [];
    },

    /** Chooses a union's tab, and agrees to lose what the last one held. */
    async switchTo(tab) {
      await tab.dispatchEvent("click");
      const yes = page.getByRole("dialog").getByRole("button", { name: "Yes" });
      if ((await page.locator("[role=dialog]").count()) === 0) return;
      await yes.dispatchEvent("click");
      await page.locator("[role=dialog]").waitFor({ state: "detached" });
    },
  };
}
