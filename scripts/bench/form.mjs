// A keystroke in the site's largest form, with its largest example loaded: from the key to the frame that shows it.
import { statSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { serve, writeForms } from "../../dist/index.js";
import { openRegister } from "../../dist/register/open-register.js";
import { median } from "./measure.mjs";

const TARGET_MS = 50;
const WORDS = "the quick brown fox jumps over the lazy dog and back again".split(" ");

/** Types as a person does, with pauses in which the checks and the record's view catch up. */
async function timeKeys(page, input) {
  await input.focus();
  await page.evaluate(() => {
    window.times = [];
    document.onkeydown = ({ timeStamp }) =>
      requestAnimationFrame(() => setTimeout(() => window.times.push(performance.now() - timeStamp)));
  });
  for (const word of WORDS) {
    await page.keyboard.type(`${word} `, { delay: 80 });
    await page.waitForTimeout(300);
  }
  return (await page.evaluate(() => window.times)).toSorted((a, b) => a - b);
}

/** @param options of a register that may be written in */
export async function keystrokeReport(options) {
  await writeForms(options);
  const sizeOf = ({ path }) => statSync(join(options.root, "build/jsonforms", path, "schema.json")).size;
  const profiles = openRegister(options).blocks.filter(({ isProfile }) => isProfile);
  const [largest] = profiles.toSorted((a, b) => sizeOf(b) - sizeOf(a));
  if (!largest) return "A keystroke: this register has no profile, and so no form.";
  const server = await serve({ ...options, shacl: false, port: 0 });
  try {
    const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
    const browser = await chromium.launch({ executablePath: process.env.CHROMIUM || "/usr/bin/chromium", args });
    try {
      const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
      page.setDefaultTimeout(120_000);
      await page.setContent("<input>");
      const bare = median(await timeKeys(page, page.locator("input")));
      const url = `${server.url}bblock/${largest.identifier}/form.html`;
      await page.goto(url);
      const { examples } = JSON.parse(await page.locator("#form-config").textContent());
      const [example] = examples.toSorted((a, b) => b.text.length - a.text.length);
      if (example) await page.goto(`${url}?example=${example.number}`);
      await page.locator("[data-verdict]:not([data-verdict=checking])").waitFor();
      const times = await timeKeys(page, page.locator(".bk-fields input[type=text]").first());
      const [middle, slow] = [median(times), times[Math.floor(times.length * 0.95)]];
      return [
        `A keystroke in ${largest.name} (${Math.round(sizeOf(largest) / 1000)} KB of schema,`,
        `${Math.round((example?.text.length ?? 0) / 1000)} KB of record): ${middle.toFixed(1)} ms at the median of ${times.length},`,
        `at most ${TARGET_MS}${middle > TARGET_MS ? " (missed)" : ""}; 95% within ${slow.toFixed(1)} ms;`,
        `${(middle / bare).toFixed(1)} × a bare text box (${bare.toFixed(1)} ms).`,
      ].join(" ");
    } finally {
      await browser.close();
    }
  } finally {
    await server.close();
  }
}
