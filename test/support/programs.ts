import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

function findProgram(names, extraFolders = []) {
  const folders = [...(process.env.PATH ?? "").split(delimiter), ...extraFolders];
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

export const CHROMIUM = process.env.CHROMIUM || findProgram(["chromium", "chromium-browser", "google-chrome"]);
export const FIREFOX = process.env.FIREFOX || findProgram(["firefox-esr", "firefox"]);
export const APACHE = findProgram(["apache2"], ["/usr/sbin"]);
