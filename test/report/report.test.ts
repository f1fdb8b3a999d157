import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { validateExamples, writeReport } from "../../src/index.js";
import { describeBrowser, launchBrowser } from "../support/browser.js";
import { CONTEXT, PREFIXES } from "../support/checks.js";
import { runCli } from "../support/cli.js";
import { makeRegister, readJson, readText, temporaryFolder, writeTree } from "../support/folders.js";
import { describeShared, readShared, sharedRegister } from "../support/shared.js";

const MARKUP = '<img src=x onerror="document.title=1">&amp;';
const block = (name, example, ...severities) => ({
  [`${name}/bblock.json`]: { name },
  [`${name}/schema.yaml`]: "properties: {'ex:name': {type: integer}}",
  [`${name}/context.jsonld`]: CONTEXT,
  [`${name}/example.json`]: { "@type": "ex:Thing", ...example },
  [`${name}/rules.shacl`]:
    PREFIXES +
    severities
      .map((it) => `[] sh:targetClass ex:Thing ; sh:path ex:p ; sh:minCount 1 ; sh:severity sh:${it} .`)
      .join("\n"),
});
const SOURCES = {
  ...block("clean", {}),
  "clean/tests/name-fail.json": { "ex:name": "" },
  ...block("noted", {}, "Info"),
  ...block("warned", {}, "Warning", "Info", "Info"),
  ...block("wrong", { "ex:name": `${MARKUP}\u0007` }, "Violation", "Warning"),
  "wrong/bblock.json": { name: MARKUP },
};
const PIPELINE_REPORT = "registers/cdif-2026-03/build/tests/report.json";

describeBrowser("the report in a browser", () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());

  async function open(path) {
    const page = await browser.newPage();
    const requests = [];
    page.on("request", (request) => requests.push(request.url()));
    await page.goto(pathToFileURL(path).href);
    return { page, requests };
  }

  /** Each badge's text, and its colour as it is painted. */
  const badgesOf = (page, selector) =>
    page.$$eval(`${selector} .badge`, (badges) =>
      badges.map((badge) => {
        const [red, green, blue] = getComputedStyle(badge).backgroundColor.match(/\d+/g).map(Number);
        const brightest = ["red", "green", "blue"][[red, green, blue].indexOf(Math.max(red, green, blue))];
        return `${red > 180 && green > 180 ? "yellow" : brightest}: ${badge.textContent}`;
      }),
    );

  it("shows the badges, failures first, filters, and keeps text as text", async () => {
    const root = makeRegister(SOURCES);
    await validateExamples({ root });
    const { page, requests } = await open(join(root, "build/tests/report.html"));
    const shown = () =>
      page.$$eval(".block:not([hidden])", (blocks) => blocks.map(({ id, dataset }) => `${id} ${dataset.passed}`));
    expect(await shown()).toEqual(["test.wrong false", "test.warned true", "test.noted true", "test.clean true"]);
    expect(await badgesOf(page, ".item")).toEqual([
      "red: JSON Schema Fail",
      "red: SHACL: 1 Violation, 1 Warning",
      "yellow: SHACL: 1 Warning, 2 Info",
      "blue: SHACL: 1 Info",
      "green: Passed",
      "green: Passed (expected fail)",
    ]);
    expect(await page.textContent(".block b")).toBe(MARKUP);
    expect([await page.title(), await page.locator("img").count(), requests.length]).toEqual([
      "Validation report",
      0,
      1,
    ]);

    await page.fill("#filter", "WARNED");
    expect(await shown()).toEqual(["test.warned true"]);
    await page.fill("#filter", "");
    await page.check("#failures");
    expect(await shown()).toEqual(["test.wrong false"]);
  });

  it("puts violations first, shows nothing else under Failures only, and follows dark mode", async () => {
    const root = makeRegister({ ...block("mixed", {}, "Info", "Warning", "Violation"), "mixed/example2.json": {} });
    await validateExamples({ root });
    const { page } = await open(join(root, "build/tests/report.html"));
    const shown = () => page.locator(".item:visible :is(span[title], li:visible b)").allTextContents();
    expect(await shown()).toEqual(["example.json", "SHACL Violation", "SHACL Warning", "SHACL Info", "example2.json"]);
    await page.check("#failures");
    expect(await shown()).toEqual(["example.json", "SHACL Violation"]);

    await page.emulateMedia({ colorScheme: "dark" });
    const brightness = (selector, name) =>
      page.$eval(selector, (it, key) => Math.max(...getComputedStyle(it)[key].match(/\d+/g).map(Number)), name);
    expect(await brightness(".block", "backgroundColor")).toBeLessThan(60);
    expect(await brightness(".item p", "color")).toBeGreaterThan(200);
  });

  it("writes JUnit XML that a parser accepts", async () => {
    const junit = join(temporaryFolder(), "junit.xml");
    await validateExamples({ root: makeRegister({ ...SOURCES, "broken/schema.yaml": "[" }), junit });
    const read = (text) => {
      const xml = new DOMParser().parseFromString(text, "text/xml");
      const counts = ["tests", "failures", "errors"].map((name) => xml.documentElement.getAttribute(name));
      return [xml.querySelector("parsererror"), counts, xml.querySelector("[classname=wrong] failure").textContent];
    };
    expect(await (await browser.newPage()).evaluate(read, readText(junit))).toEqual([
      null,
      ["6", "1", "1"],
      expect.stringContaining("<img src=x"),
    ]);
  });

  describeShared("of the OGC pipeline", () => {
    it("passes the block that the pipeline fails for Info alone", async () => {
      const output = join(temporaryFolder(), "report.html");
      const input = join(sharedRegister("cdif-2026-03"), "build/tests/report.json");
      expect(await writeReport({ input, output })).toMatchObject({ passed: 51, failed: 0 });
      const { page } = await open(output);
      const badges = await badgesOf(page, ".item");
      expect(badges.filter((it) => it === "green: Passed (expected fail)")).toHaveLength(35);
      expect(badges.filter((it) => !it.startsWith("green"))).toEqual(["blue: SHACL: 2 Info", "blue: SHACL: 3 Info"]);
    });
  });
});

describeShared("report.json", () => {
  it("has the keys of the OGC pipeline's", async () => {
    const root = makeRegister(SOURCES);
    await validateExamples({ root });
    const keysOf = (report) => {
      const [first] = Object.values(report.bblocks);
      return [report, report.summary, first, first.counts, first.items[0], first.items[0].sections[0]].map(Object.keys);
    };
    expect(keysOf(readJson(root, "build/tests/report.json"))).toEqual(keysOf(readShared(PIPELINE_REPORT)));
  });
});

describe("bblocks report", () => {
  it("makes the page that examples made", async () => {
    const root = makeRegister(SOURCES);
    await validateExamples({ root, strict: true });
    const { stdout } = await runCli(["report", "--output", "build/tests/again.html"], { cwd: root });
    expect(stdout).toBe("build/tests/again.html: 4 blocks, 2 passed, 2 failed\n");
    expect(readText(root, "build/tests/again.html")).toBe(readText(root, "build/tests/report.html"));
  });

  it("counts the results of a graph, not words that look like them, and fails a graph that it cannot read", async () => {
    const reportOf = (graph) => ({
      items: [{ result: false, sections: [{ name: "SHACL", entries: [{ isError: true, graph }] }] }],
    });
    const result = `s:resultSeverity s:Info ; s:resultMessage "sh:resultSeverity sh:Violation" ; s:detail [ s:resultSeverity s:Violation ]`;
    const bblocks = {
      a: reportOf(`@prefix s: <http://www.w3.org/ns/shacl#> . [] s:result [ ${result} ] .`),
      b: reportOf("["),
    };
    const cwd = writeTree({ "in.json": { bblocks } });
    expect((await runCli(["report", "--input", "in.json"], { cwd })).stdout).toBe(
      "report.html: 2 blocks, 1 passed, 1 failed\n",
    );
    expect(readText(cwd, "report.html")).toContain(">SHACL: 1 Info<");
  });

  it("refuses a file that is missing or is no report", async () => {
    const root = makeRegister({ "list.json": { bblocks: [] } });
    await expect(writeReport({ root })).rejects.toMatchObject({
      diagnostics: [{ code: "file-missing", hint: "`bblocks examples` writes it" }],
    });
    await expect(writeReport({ root, input: join(root, "_sources/list.json") })).rejects.toMatchObject({
      diagnostics: [{ code: "invalid-report" }],
    });
  });
});

describe("the report's links", () => {
  const linksIn = (page) => [...readText(page).matchAll(/<a href="([^"]*)"/g)].map(([, href]) => href);

  it("lead from each result to its block, file and rule, wherever the page is written", async () => {
    const root = makeRegister(block("two words#1", {}, "Violation"));
    await validateExamples({ root });
    const elsewhere = join(temporaryFolder(), "page.html");
    await writeReport({ root, output: elsewhere });
    for (const page of [join(root, "build/tests/report.html"), elsewhere]) {
      const targets = linksIn(page).map((href) => fileURLToPath(new URL(href, pathToFileURL(page))));
      const expected = ["/", "example.json", "example.json", "rules.shacl"];
      expect(targets).toEqual(expected.map((name) => join(root, "_sources/two words#1", name)));
    }
  });

  it("are only web addresses and paths inside the register", async () => {
    const sources = [
      { url: "javascript:alert(1)" },
      { filename: "../../secret" },
      { url: "https://example.org/a.json" },
    ];
    const root = writeTree({
      "build/tests/report.json": { bblocks: { a: { items: sources.map((source) => ({ source })) } } },
    });
    const output = join(root, "page.html");
    await writeReport({ input: join(root, "build/tests/report.json"), output });
    expect(linksIn(output)).toEqual(["https://example.org/a.json"]);
  });
});
