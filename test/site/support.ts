import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { mediaTypeOf } from "../../src/serve/media-types.js";
import { startServer } from "../support/http.js";

/** A plain static host that has the folder under a path, and nothing anywhere else. */
export async function hostUnder(basePath, folder) {
  const server = await startServer((request, response) => {
    const path = decodeURIComponent(new URL(request.url, "http://host").pathname).replace(/\/$/, "/index.html");
    const file = join(folder, path.slice(basePath.length));
    if (!path.startsWith(basePath) || !existsSync(file)) return response.writeHead(404).end();
    response.writeHead(200, { "Content-Type": mediaTypeOf(file) }).end(readFileSync(file));
  });
  return { ...server, home: server.url + basePath };
}

const unescaped = (text) => text.replaceAll("&quot;", '"').replaceAll("&amp;", "&");

/** Follows each href and src of each page. `broken` lists those that lead to no file or id, or out of the site. */
export function checkLinks(folder) {
  const home = "https://host.test/sub/path/";
  const pages = new Map();
  for (const name of readdirSync(folder, { recursive: true }).filter((it) => it.endsWith(".html"))) {
    const tags = readFileSync(join(folder, name), "utf8")
      .match(/<[a-z][^>]*>/g)
      .join("");
    const valuesOf = (names) =>
      [...tags.matchAll(new RegExp(` (?:${names})="([^"]*)"`, "g"))].map((it) => unescaped(it[1]));
    pages.set(name, { ids: new Set(valuesOf("id")), links: valuesOf("href|src") });
  }
  const result = { followed: 0, broken: [] };
  for (const [name, { links }] of pages) {
    for (const link of links.filter((it) => !/^(https?|mailto|data):/i.test(it))) {
      const url = new URL(link, home + name.split("/").map(encodeURIComponent).join("/"));
      const path = decodeURIComponent(url.pathname)
        .slice("/sub/path/".length)
        .replace(/(^|\/)$/, "$1index.html");
      const isFile = url.href.startsWith(home) && statSync(join(folder, path), { throwIfNoEntry: false })?.isFile();
      const id = decodeURIComponent(url.hash.slice(1));
      if (!isFile || (id && !pages.get(path)?.ids.has(id))) result.broken.push(`${name}: ${link}`);
      result.followed++;
    }
  }
  return result;
}

/** A page that records every error, failed request and request to another origin in `faults`. */
export async function watchedPage(browser, origin, options = {}) {
  const page = await browser.newPage(options);
  page.setDefaultTimeout(120_000);
  const faults = [];
  page.on("pageerror", ({ message }) => faults.push(message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  await page.route(
    (url) => url.origin !== origin,
    (route) => {
      faults.push(`request to ${route.request().url()}`);
      return route.abort();
    },
  );
  return { page, faults };
}

/** Clicks something, and gives the file that the browser saves. */
export async function downloadBy(page, locator) {
  const [download] = await Promise.all([page.waitForEvent("download"), locator.click()]);
  return { name: download.suggestedFilename(), text: readFileSync(await download.path(), "utf8") };
}
