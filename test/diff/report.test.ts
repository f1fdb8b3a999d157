import { rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { diff, diffSchemas } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import { blockOf, edited, messagesOf } from "./support.js";

const TEXT = { type: "string" };
const object = (properties, more = {}) => ({ type: "object", properties, ...more });

describe("a property that is renamed", () => {
  it.each([
    ["additive", object({ a: true, name: TEXT }), object({ a: true, label: TEXT })],
    ["breaking", object({ name: TEXT }, { required: ["name"] }), object({ label: TEXT }, { required: ["label"] })],
    [
      "breaking",
      object({ name: TEXT }, { additionalProperties: false }),
      object({ label: TEXT }, { additionalProperties: false }),
    ],
  ])("is one change, and %s", async (verdict, before, after) => {
    const result = await diffSchemas(before, after);
    expect(result).toMatchObject({
      verdict,
      changes: [{ message: "the property `name` is renamed to `label`", renamed: { from: "name", to: "label" } }],
    });
    expect(result.changes[0].effect).not.toBe("looser");
  });

  it("is followed into a choice, and told apart from its other changes", async () => {
    const schema = (name, most) =>
      object({ [name]: { ...TEXT, maxLength: most } }, { anyOf: [{ required: [name] }, { required: ["id"] }] });
    expect([...new Set(messagesOf(await diffSchemas(schema("ex:title", 9), schema("dc:title", 5))))]).toEqual([
      "the property `ex:title` is renamed to `dc:title`",
      "`dc:title` must now have at most 5 characters, and had to have at most 9 characters",
    ]);
  });

  it("is not any property that goes while another comes", async () => {
    const described = (name, description) => object({ [name]: { ...TEXT, description } });
    const { changes } = await diffSchemas(described("colour", "Its hue."), described("owner", "Who has it."));
    expect(changes.map(({ effect }) => effect).sort()).toEqual(["additive", "looser"]);
  });
});

it("tells a block that was renamed and edited at once as a rename", async () => {
  const lines = ["name", "born", "died", "home"].map((it) => `  ${it}: {type: string}\n`).join("");
  const sides = edited(
    { "person/schema.yaml": `properties:\n${lines}` },
    { "agent/schema.yaml": `properties:\n${lines}required: [name]\n` },
  );
  rmSync(join(sides[1], "_sources/person"), { recursive: true });
  const { code, stdout } = await runCli(["diff", ...sides]);
  expect([code, stdout]).toEqual([
    1,
    expect.stringContaining("the block `person` is renamed to `agent`, with a breaking change"),
  ]);
  expect(stdout).toMatch(/1 block: 1 renamed\n$/);
  expect(stdout).not.toMatch(/removed|added/);
});

it("says what a branch is that has no name", async () => {
  const branches = [{ allOf: [{ minLength: 3 }, { not: { const: "abc" } }] }, { contains: { const: 1 }, minLength: 9 }];
  const messages = messagesOf(
    await diffSchemas({ anyOf: [...branches, { const: "a" }] }, { anyOf: [{ const: "a" }, { const: null }] }),
  );
  expect(messages).toContain("the value may no longer be a value with `minLength: 3` and anything but `abc`");
  expect(messages).toContain("the value may no longer be an array that holds `1`");
});

describe("broken sources", () => {
  const sources = {
    "a/schema.yaml": { $ref: "../b/schema.yaml#/$defs/B" },
    "b/schema.yaml": { required: ["x"], $defs: { B: TEXT } },
  };
  it.each([
    ["a reference that now leads nowhere", { "b/schema.yaml": { required: ["x"] } }, "a"],
    ["a new block that cannot be linked", { "c/schema.yaml": { $ref: "../nowhere.yaml" } }, "c"],
    ["a context that no longer parses", { "b/context.jsonld": "{" }, "b"],
  ])("fail with %s, and pass when it is mended or was there before", async (_, changes, block) => {
    const [old, now] = edited(sources, changes);
    const result = await diff(old, now, { allowVersioned: true });
    expect([result.passed, blockOf(result, block).changes.at(-1).kind]).toEqual([false, "source"]);
    expect([(await diff(now, now)).passed, block === "c" || (await diff(now, old)).passed]).toEqual([true, true]);
  });

  it("warns only of the slips that the change has brought", async () => {
    const sides = edited(
      { "a/schema.yaml": { minimum: "x", type: "object" } },
      { "a/schema.yaml": { type: "Object", minimum: "x" } },
    );
    expect((await diff(...sides)).diagnostics).toMatchObject([
      { code: "invalid-schema", message: expect.stringContaining('"Object"') },
    ]);
  });
});

describe("--allow-versioned", () => {
  const config = "kit:\n  conforms-to-path: conformsTo\n";
  const block = (version, required = [], uri = "https://example.org/a/1") => ({
    "a/bblock.json": { version },
    "a/schema.yaml": object({ conformsTo: { const: uri }, name: TEXT }, { required: ["conformsTo", ...required] }),
  });
  it.each([
    ["a new major version", block("2.0", ["name"]), 0],
    ["a new conformance URI", block("1.4", ["name"], "https://example.org/a/2"), 0],
    ["a new minor version", block("1.5", ["name"]), 1],
    ["the same version", block("1.4", ["name"]), 1],
  ])("with %s", async (_, after, expected) => {
    const sides = edited(block("1.4"), after, config);
    expect([(await runCli(["diff", ...sides, "--allow-versioned"])).code, (await diff(...sides)).passed]).toEqual([
      expected,
      false,
    ]);
  });

  it("asks it of each block that breaks", async () => {
    const user = { "b/bblock.json": { version: "1" }, "b/schema.yaml": object({ a: { $ref: "../a/schema.yaml" } }) };
    const { blocks } = await diff(...edited({ ...block("1.4"), ...user }, block("2.0", ["name"])), {
      allowVersioned: true,
    });
    expect(blocks.map(({ passed }) => passed)).toEqual([true, false]);
  });
});

it("keeps a large change brief, without losing the one widening, and has all with -v", async () => {
  const rules = {
    minLength: 1,
    maxLength: 9,
    minimum: 1,
    maximum: 9,
    multipleOf: 2,
    minItems: 1,
    maxItems: 9,
    pattern: "^a",
    uniqueItems: true,
  };
  const blocks = (isNew) =>
    Object.fromEntries(
      Array.from({ length: 25 }, (_, index) => {
        const properties = Object.entries(rules).map(([keyword, value]) => [
          `${keyword}${"x".repeat(140)}${index}`,
          isNew ? { [keyword]: value } : {},
        ]);
        return [
          `b${index}/schema.yaml`,
          object({
            ...Object.fromEntries(properties),
            unit: { enum: ["m", ...(isNew && index === 17 ? ["slip"] : [])] },
          }),
        ];
      }),
    );
  const sides = edited(blocks(false), blocks(true));
  const [text, markdown, verbose] = await Promise.all(
    [[], ["--markdown"], ["-v"]].map(async (it) => (await runCli(["diff", ...sides, ...it])).stdout),
  );
  expect([text.split("\n").length <= 150, markdown.length <= 65_536]).toEqual([true, true]);
  for (const report of [text, markdown]) expect(report).toMatch(/`unit` may now be `slip`/);
  expect(text.match(/witness,/g).length).toBeLessThanOrEqual(9);
  expect(verbose.match(/^ {2}breaking:/gm)).toHaveLength(225);
});

describe("the words of a report", () => {
  const reportOf = async (before, after, ...flags) =>
    (await runCli(["diff", ...edited({ "a/schema.yaml": before }, { "a/schema.yaml": after }), ...flags])).stdout;

  it.each([
    [object({ x: TEXT, y: TEXT, z: TEXT }), object({}), "the properties `x`, `y` and `z` are no longer declared\n"],
    [{}, { required: ["x", "y", "z"] }, "`x`, `y` and `z` are now required\n"],
    [{}, { type: "object" }, "a record of `a` must now be an object\n"],
    [{ uniqueItems: true }, {}, "may now hold an item twice\n"],
    [{ contains: TEXT }, { contains: TEXT, minContains: 2 }, "at least 2 items of the kind that it must contain\n"],
    [TEXT, { ...TEXT, format: "uri" }, "now has format `uri`\n"],
    [
      { required: ["x"] },
      { required: ["x"], properties: { x: { type: "array", items: TEXT } } },
      "breaking: the property `x` is new, and has to be an array whose items are a string\n",
    ],
    [
      {},
      { anyOf: [{ const: 1 }, { allOf: [TEXT, { anyOf: [{ const: "a" }, { const: "b" }] }] }] },
      "must now be `1` or (a string and (`a` or `b`))\n",
    ],
  ])("say what became of %j with %j", async (before, after, words) => {
    expect(await reportOf(before, after)).toContain(words);
  });

  it("have a slip in Markdown too", async () => {
    expect(await reportOf({ type: "object" }, { type: "Object" }, "--markdown")).toMatch(/### Warnings\n\n.*"Object"/);
  });

  it("name a term once, though a block that uses it has it in a scope", async () => {
    const context = (iri) => ({ "a/context.jsonld": { "@context": { name: `http://example.org/${iri}` } } });
    const sources = {
      "a/schema.yaml": object({ name: TEXT }),
      "b/schema.yaml": object({ part: { $ref: "../a/schema.yaml" } }),
      "b/context.jsonld": { "@context": { part: "http://example.org/part" } },
    };
    const { causes } = await diff(...edited({ ...sources, ...context("name") }, context("label")));
    expect(causes).toMatchObject([
      { message: expect.stringMatching(/^the term `name` now means/), blocks: ["a", "b"] },
    ]);
  });
});
