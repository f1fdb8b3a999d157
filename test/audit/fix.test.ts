import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { audit } from "../../src/index.js";
import { makeRegister, readText, snapshot, writeTree } from "../support/folders.js";
import { CLEAN, CORE_URI, changed, findingsIn, registerWith } from "./support.js";

const SLASH = [CORE_URI, `${CORE_URI}/`];
const MINIMAL = "person/examplePersonMinimal.json";

/** Each of these has one right mend, which gives the clean file back. */
const PLANTED = {
  "person/bblock.json": ["2026-01-03", "2026/1/3"],
  "core/bblock.json": ["2026-01-02T00:00:00Z", "2026-01-02"],
  [MINIMAL]: ['["schema:Person"]', '"schema:Person"'],
  "core/examples.yaml": ["exampleCoreMinimal", "examplecoreminimal"],
  "profiles/basic/schema.yaml": ["core/schema.yaml", "core/coreSchema.json"],
};

const SAVED_AS = {
  "UTF-8": (text) => text,
  "UTF-8 with a mark and CRLF": (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`,
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
};

async function afterFix(changes, name) {
  const root = registerWith(changes);
  await audit({ root, fix: true });
  return readText(root, "_sources", name);
}

describe("audit --fix", () => {
  it.each(Object.entries(SAVED_AS))("gives the clean register back, byte for byte, in %s", async (_, save) => {
    const saved = (files) =>
      makeRegister(Object.fromEntries(Object.entries(files).map(([name, it]) => [name, save(it)])));
    const root = saved(changed(PLANTED));
    const before = snapshot(root);
    expect((await audit({ root })).summary.fixable).toBe(Object.keys(PLANTED).length);
    expect(snapshot(root)).toEqual(before);

    const { fixed, passed } = await audit({ root, fix: true, strict: true });
    expect([fixed.length, passed]).toEqual([Object.keys(PLANTED).length, true]);
    expect(snapshot(root)).toEqual(snapshot(saved(CLEAN)));
  });

  it("never changes an IRI", async () => {
    const root = registerWith({
      "person/context.jsonld": ["http://schema.org/", "https://schema.org/"],
      "person/rules.shacl": ["http://schema.org/", "http://schema.org"],
      "core/schema.yaml": SLASH,
      "core/rules.shacl": SLASH,
      "core/exampleCoreMinimal.json": SLASH,
    });
    const before = snapshot(root);
    const { diagnostics } = await audit({ root, fix: true });
    const codes = diagnostics.map(({ code }) => code);
    expect(codes).toEqual(expect.arrayContaining(["schema-org-namespace", "conformance-trailing-slash"]));
    expect(snapshot(root)).toEqual(before);
  });

  it("indents a quoted string, and keeps its value", async () => {
    const schema = (indent) =>
      `${CLEAN["person/schema.yaml"]}description: "one\n${indent}two\n\n${indent}three" # Stays.\n`;
    expect(await afterFix({ "person/schema.yaml": schema("") }, "person/schema.yaml")).toBe(schema("  "));
  });

  it("reaches into inline code, and into the part that json-path selects", async () => {
    const listing = (type) => `${CLEAN["person/examples.yaml"]}      - language: json
        code: |
          {
            "schema:name": "Sample", "@type": ${type}
          }
      - {language: json, ref: all.json, json-path: '$.people[0]'}
`;
    const all = (type) => `{"@type": "Other", "people": [{"@type": ${type}, "schema:name": "Sample"}]}`;
    const root = registerWith({
      "person/examples.yaml": listing('"schema:Person"'),
      "person/all.json": all('"schema:Person"'),
    });
    await audit({ root, fix: true });
    expect(readText(root, "_sources/person/examples.yaml")).toBe(listing('["schema:Person"]'));
    expect(readText(root, "_sources/person/all.json")).toBe(all('["schema:Person"]'));
  });

  it("leaves what would be a guess, what has to fail, and what a rule that is off allows", async () => {
    const root = registerWith(
      {
        "person/bblock.json": ["2026-01-03", "01/03/2026"],
        "person/tests/type-fail.json": '{"@type": "schema:Person"}',
        "person/context.jsonld": PLANTED["person/context.jsonld"],
        "person/humanSchema.json": "{}",
      },
      "kit: {rules: {schema-org-namespace: off}}",
    );
    const before = snapshot(root);
    expect((await audit({ root, fix: true })).fixed).toEqual([]);
    expect(snapshot(root)).toEqual(before);
  });

  it("does not make an array of a @type that the schema wants as a string", async () => {
    const example = changed(PLANTED)[MINIMAL];
    const schema = ["type: array\n    contains:\n      const", "const"];
    expect(await afterFix({ "person/schema.yaml": schema, [MINIMAL]: example }, MINIMAL)).toBe(example);
  });

  it("keeps to the blocks of the filter", async () => {
    const root = registerWith(PLANTED);
    await audit({ root, fix: true, filter: "person" });
    expect(readText(root, "_sources/person/bblock.json")).toBe(CLEAN["person/bblock.json"]);
    expect(await findingsIn(root)).toContain("error metadata-date core/bblock.json:6");
  });

  it("does not write through a link that leads out of the register", async () => {
    const text = changed(PLANTED)["person/bblock.json"];
    const outside = writeTree({ "bblock.json": text });
    const root = registerWith({ "person/bblock.json": null });
    symlinkSync(join(outside, "bblock.json"), join(root, "_sources/person/bblock.json"));
    expect(await findingsIn(root, { fix: true })).toEqual(["error metadata-date person/bblock.json:10"]);
    expect(readText(outside, "bblock.json")).toBe(text);
  });
});
