import { join } from "node:path";
import { load } from "js-yaml";
import { expect, it, onTestFinished } from "vitest";
import { assembleContext, postprocess, serve, validateExamples, writeSite } from "../../src/index.js";
import { hostUnder } from "../site/support.js";
import { PREFIXES } from "../support/checks.js";
import { makeRegister, readJson, readText, writeTree } from "../support/folders.js";
import { oracleOfFiles } from "../support/oracle.js";
import { EX, triplesOf } from "./support.js";

const FIRST = {
  "link/bblock.json": {},
  "link/schema.json": { properties: { href: { $ref: "../common/text.yaml" }, type: { $ref: "bblocks://test.word" } } },
  "link/context.jsonld": { "@context": { href: "@id", type: `${EX}mime` } },
  "common/text.yaml": { $ref: "bblocks://test.word" },
  "word/schema.yaml": { type: "string" },
  "doc/schema.yaml": {
    properties: {
      type: {},
      links: { items: { $ref: "bblocks://test.link" } },
      part: { $ref: "bblocks://test.doc#Part" },
    },
    $defs: { Part: { $anchor: "Part", type: "integer" } },
    "x-response": { schema: { $ref: "bblocks://test.word" } },
  },
  "doc/context.jsonld": { "@context": { type: "@type", links: `${EX}link`, Doc: `${EX}Doc` } },
  "doc/shapes.shacl": `${PREFIXES} [] sh:targetClass ex:Doc ; sh:property [ sh:path (ex:link ex:mime) ; sh:minCount 1 ] .`,
};
const GOOD = { type: "Doc", links: [{ href: `${EX}a`, type: "text/html" }], part: 1 };

async function publish(how) {
  const root = makeRegister(FIRST);
  if (how === "serve") {
    const server = await serve({ root, port: 0 });
    onTestFinished(() => server.close());
    return server.url;
  }
  const folder = how === "site" ? join(root, "build/site") : root;
  const { url, close } = await hostUnder("/", folder);
  onTestFinished(close);
  await (how === "site" ? writeSite : postprocess)({ root, baseUrl: `${url}/` });
  return `${url}/`;
}

/** Follows every `$ref`, as a tool that knows nothing of blocks would. */
async function crawl(url, files = {}) {
  const text = await (await fetch(url)).text();
  expect(text).not.toContain("bblocks://");
  files[url] = load(text);
  for (const [, ref] of JSON.stringify(files[url]).matchAll(/"\$ref":"([^"#]+)/g))
    if (!files[new URL(ref, url).href]) await crawl(new URL(ref, url).href, files);
  return files;
}

it.each(["postprocess", "site", "serve"])("a register that %s publishes is imported by a second one", async (how) => {
  const url = await publish(how);
  const root = writeTree({
    "bblocks-config.yaml": { "identifier-prefix": "second.", imports: [`${url}build/register.json`] },
    "_sources/report/schema.yaml": { $ref: "bblocks://test.doc" },
    "_sources/report/tests/good.json": GOOD,
    "_sources/report/tests/shape-fail.json": { type: "Doc", links: [{ href: `${EX}a` }] },
    "_sources/report/tests/schema-fail.json": { ...GOOD, part: "one" },
  });
  const { results } = await postprocess({ root });
  expect(results.map(({ file, passed, schemaValid, shacl }) => [file, passed, schemaValid, shacl.violations])).toEqual([
    ["tests/good.json", true, true, 0],
    ["tests/schema-fail.json", true, false, 0],
    ["tests/shape-fail.json", true, true, 1],
  ]);
  expect(triplesOf(readText(root, "build/tests/report/good.ttl"))).toEqual([
    "_ ex:link ex:a",
    "_ type ex:Doc",
    "ex:a ex:mime text/html",
  ]);

  const { bblocks } = await (await fetch(`${url}build/register.json`)).json();
  const { schema, ldContext } = bblocks.find(({ itemIdentifier }) => itemIdentifier === "test.doc");
  expect(await (await fetch(ldContext)).json()).toEqual((await assembleContext({ root, name: "report" })).document);
  for (const type of ["application/yaml", "application/json"]) {
    const files = await crawl(schema[type]);
    expect(files[schema[type]].properties.links["x-jsonld-id"]).toBe(`${EX}link`);
    const accepts = await oracleOfFiles(files);
    expect([GOOD, { part: "one" }, { links: [{ href: 1 }] }].map(accepts)).toEqual([true, false, false]);
  }
  expect(readJson(root, "build/annotated/report/schema.json").$ref).toBe(schema["application/json"]);
  expect((await validateExamples({ root })).results.every(({ passed }) => passed)).toBe(true);
});
