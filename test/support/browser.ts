import { chromium } from "playwright-core";
import { describe } from "vitest";
import { CHROMIUM } from "./programs.js";

/** A suite that needs Chromium. Its body runs only where there is one. */
export function describeBrowser(name, body) {
  if (CHROMIUM) describe(name, body);
  else describe.skip(`${name} (needs Chromium)`, (it) => it("is skipped", () => {}));
}

export function launchBrowser() {
  const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
  return chromium.launch({ executablePath: CHROMIUM, args });
}
