import { readdirSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { once } from "../../src/cache.js";
import { validateRecords } from "../../src/index.js";
import { SchemaChecker } from "../../src/instance/schema-checker.js";
import { demandsOn } from "../../src/records/declared-profiles.js";
import { candidateOf } from "../../src/records/profiles.js";
import { openRegister } from "../../src/register/open-register.js";
import { loadPackage } from "../../src/source/load-package.js";
import { describeBrowser, launchBrowser } from "../support/browser.js";
import { runCli } from "../support/cli.js";
import { readText, writeTree } from "../support/folders.js";
import { copySharedRegister, describeShared, MAP_FLAGS, URL_MAP, verdictsOf } from "../support/shared.js";
import { enterDataset } from "./support/dataset.js";
import { axeFindings, hostForms } from "./support/site-form.js";

/** In each register's Discovery profile. Half are those that the schema accepts, so that the shapes decide. */
const CHANGED_COPIES = 26;

const checker = new SchemaChecker(loadPackage);
const accepts = (schema, value) => checker.accepts(schema, value);

const spread = (list, count) =>
  list.filter((_, index) => index % Math.floor(list.length / count) === 0).slice(0, count);

describeBrowser("the site's form", () => {
  let browser = null;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());

  for (const [name, discovery] of [
    ["cdif-2026-03", "CDIFDiscoveryProfile"],
    ["cdif-2026-08", "CoreDiscovery"],
  ]) {
    describeShared(name, () => {
      let [options, site] = [];
      beforeAll(async () => {
        options = { root: copySharedRegister(name), urlMap: URL_MAP, offline: true };
        site = await hostForms(browser, options);
      });
      afterAll(() => site.close());

      it("takes a dataset in at most 21 clicks, and its download passes validate --shacl", async () => {
        const form = await site.open(discovery);
        expect(await form.listed()).toHaveLength(8);
        expect(await form.listed()).toContain("URL or distribution");
        expect(await form.page.locator("[aria-invalid=true], .bk-error, .failed").count()).toBe(0);

        const clicks = await enterDataset(form);
        expect(await form.verdict()).toBe("valid");
        const text = await form.download();
        expect(clicks + 1).toBeLessThanOrEqual(21);
        const record = JSON.parse(text);
        expect(record["schema:keywords"]).toEqual(["limnology", "temperature", "time series"]);
        expect(record["schema:creator"]["@list"][1]).toEqual({
          "@type": ["schema:Person"],
          "schema:name": "Ben Sample",
          "schema:identifier": "https://orcid.org/0000-0001-5109-3700",
          "schema:affiliation": { "@type": ["schema:Organization"], "schema:name": "Institute of Lakes" },
        });
        expect(record["schema:spatialCoverage"][0]["schema:geo"]["schema:box"]).toBe("47.47 8.86 47.82 9.75");
        const file = join(writeTree({ "record.json": text }), "record.json");
        const { code, stdout } = await runCli(["-C", options.root, ...MAP_FLAGS, "validate", "--shacl", file]);
        expect(code, stdout).toBe(0);

        await form.button("Add person to creator").click();
        expect(await form.listed(":not(.advice)")).toEqual(["Creator 3 › Name or identifier"]);
        expect(await axeFindings(form.page)).toEqual([]);
        expect(form.faults).toEqual([]);
        await form.page.close();
      });

      it("opens with nothing to correct, and gives the verdict of validate --shacl on every profile's examples and on changed copies", async () => {
        const tally = { valid: 0, invalid: 0, byShapes: 0 };
        const register = openRegister(options);
        for (const block of register.blocks.filter((it) => it.isProfile)) {
          const { dir, path, name: profile } = block;
          const texts = readdirSync(dir, { recursive: true })
            .filter((file) => /^(examples?[^/]*|examples\/.*|tests\/.*)\.json(ld)?$/.test(file))
            .map((file) => readText(dir, file));
          const changed =
            profile === discovery
              ? verdictsOf(name)
                  .get(path)
                  .filter(({ change }) => change)
              : [];
          for (const isValid of changed.length > 0 ? [true, false] : []) {
            const some = spread(
              changed.filter(({ valid }) => valid === isValid),
              CHANGED_COPIES / 2,
            );
            texts.push(...some.map(({ document }) => JSON.stringify(document)));
          }
          // No schema limits the length of a name, and the shapes do.
          if (profile === discovery) texts.push(JSON.stringify({ ...JSON.parse(texts[0]), "schema:name": "" }));
          if (texts.length === 0) continue;
          const folder = writeTree(Object.fromEntries(texts.map((text, index) => [`${index}.json`, text])));
          const files = texts.map((_, index) => join(folder, `${index}.json`));
          const candidate = await candidateOf(register, block);
          const [declared, named] = [{}, { profile }].map((more) =>
            once(() => validateRecords({ ...options, ...more, files, shacl: true })),
          );
          const records = [];
          for (const [index, text] of texts.entries()) {
            // A profile that asks no URI of a record has to be named.
            const isNamed = demandsOn(JSON.parse(text), candidate, accepts).length === 0;
            records.push((await (isNamed ? named : declared)()).records[index]);
          }
          const form = await site.open(profile);
          await form.verdict();
          expect(await form.page.locator(".verdict").innerText(), profile).toMatch(/^\d+ still needed$/);
          for (const [index, { valid, diagnostics }] of records.entries()) {
            const verdict = await form.load(texts[index]);
            expect(verdict, `${profile} ${index}`).toBe(valid ? "valid" : "invalid");
            // An invalid record is told why, and a valid one is blamed for nothing.
            expect((await form.listed(":not(.advice)")).length > 0, `${profile} ${index}`).toBe(!valid);
            tally[verdict]++;
            if (!valid && diagnostics.every(({ code }) => code !== "schema-violation")) tally.byShapes++;
          }
          expect([await form.page.getByRole("alert").count(), form.faults]).toEqual([0, []]);
          await form.page.close();
        }
        expect(tally.valid + tally.invalid).toBeGreaterThan(CHANGED_COPIES);
        expect(Math.min(...Object.values(tally))).toBeGreaterThan(0);
      });
    });
  }
});
