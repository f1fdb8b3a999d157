import { describe, expect, it } from "vitest";
import { audit } from "../../src/index.js";
import { makeRegister, snapshot } from "../support/folders.js";
import { CLEAN, CORE_URI, findingsIn } from "./support.js";

const { name, status, dateTimeAddition, itemClass, version } = JSON.parse(CLEAN["person/bblock.json"]);

/** JSON-LD, with none of CDIF's habits. */
const OTHER = Object.fromEntries(
  ["a", "b", "c"].flatMap((block) => [
    [`${block}/bblock.json`, { name, status, dateTimeAddition, itemClass, version }],
    [`${block}/schema.yaml`, "properties:\n  '@type': true\n  s:name: true\n  s:url: true\n"],
    [`${block}/context.jsonld`, '{"@context": {"s": "https://schema.org/"}}'],
    [`${block}/examples.yaml`, "- snippets: [{language: json, ref: one.json}]\n"],
    [`${block}/one.json`, '{"@type": "s:Thing", "s:name": "Sample"}'],
  ]),
);

const warningsIn = async (root) => (await findingsIn(root)).filter((it) => !it.startsWith("info"));

describe("a habit", () => {
  it("gives no warning, and no fix, in a register that does not follow it", async () => {
    const root = makeRegister(OTHER);
    const before = snapshot(root);
    expect(await warningsIn(root)).toEqual([]);
    await audit({ root, fix: true });
    expect(snapshot(root)).toEqual(before);
  });

  it("applies where the register asks for it", async () => {
    const root = makeRegister(OTHER, "kit:\n  rules:\n    a: {type-not-array: warning, description-missing: error}\n");
    expect(await warningsIn(root)).toEqual([
      "error description-missing a/description.md",
      "warning type-not-array a/one.json:1",
    ]);
  });

  it("is followed or not by itself", async () => {
    const files = Object.entries(CLEAN).filter(([file]) => !file.endsWith("description.md"));
    const root = makeRegister({ ...Object.fromEntries(files), "person/bblock.json": OTHER["a/bblock.json"] });
    expect(await warningsIn(root)).toEqual(["warning metadata-recommended person/bblock.json:1"]);
  });

  it("may be to use https for schema.org, and then http is the slip", async () => {
    const root = makeRegister({ ...OTHER, "b/context.jsonld": '{"@context": {"s": "http://schema.org/"}}' });
    expect(await warningsIn(root)).toEqual(["warning prefix-conflict b/context.jsonld:1"]);
  });

  it("may be to end conformance URIs with a slash", async () => {
    const files = Object.entries(CLEAN).map(([file, text]) => [file, text.replaceAll(CORE_URI, `${CORE_URI}/`)]);
    expect(await warningsIn(makeRegister(Object.fromEntries(files)))).toEqual([]);
  });
});
