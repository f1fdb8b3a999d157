import fc from "fast-check";
import { expect, it } from "vitest";
import { parseDocument as parseStrictly } from "yaml";
import { checkYamlFiles } from "../../src/check/audit/checks/lenient-yaml.js";
import { applyEdits } from "../../src/edit/edit.js";
import { parseDocument } from "../../src/source/parse.js";

const indent = fc.nat(6).map((width) => " ".repeat(width));
const value = fc.oneof(
  fc.constantFrom(
    "plain",
    "'#/a'",
    "it's",
    '"a: [b"',
    "[a, {b: c}]",
    "'a'#b",
    "[a]#b",
    "a,#b",
    "[a,#b\n      ]",
    "a # 'b",
    "|\n      'open",
  ),
  fc.tuple(fc.constantFrom("'", '"'), indent).map(([quote, space]) => `${quote}one\n${space}two${quote}`),
  fc.tuple(indent, indent).map(([first, second]) => `[a,\n${first}b\n${second}]`),
  indent.map((space) => `{a: 'b',\n${space}c: d}`),
);
const file = fc.tuple(value, value, value).map(([a, b, c]) => `a: ${a}\nb:\n  c: ${b}\n  d:\n  - ${c}\n`);

// The rule skips the strict parser where it expects nothing, so that guess is checked against the parser itself.
it("reports exactly the files that a strict parser refuses, and a mend keeps their value", async () => {
  const refused = (text) => parseStrictly(text).errors.length > 0;
  let mended = 0;
  const agrees = async (text) => {
    const document = parseDocument({ url: "file:///a.yaml", file: "a.yaml", text });
    const found = await checkYamlFiles({ schemaDocuments: [document], listing: { examples: [] }, samples: [] });
    expect(found.length > 0).toBe(refused(text));
    const after = applyEdits(
      text,
      found.flatMap(({ fix }) => fix?.() ?? []),
    );
    if (after === text || refused(after)) return;
    expect(parseStrictly(after).toJS()).toEqual(document.value);
    mended++;
  };
  await fc.assert(fc.asyncProperty(file, agrees), { seed: 1, numRuns: 400 });
  expect(mended).toBeGreaterThan(100);
});
