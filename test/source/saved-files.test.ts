import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { stringify } from "yaml";
import { build, resolveSchema } from "../../src/index.js";
import { encodeSharedJson } from "../../src/json/encode-shared.js";
import { joinPointer } from "../../src/json/pointer.js";
import { stringifyJson } from "../../src/json/stringify.js";
import { parseDocument } from "../../src/source/parse.js";
import { makeRegister, readJson, readText, writeTree } from "../support/folders.js";

const SOURCES = {
  "a/schema.yaml": "title: Café ☕\ndescription: |\n  one\n  two\nitems:\n  $ref: part.json\n$defs:\n  Kept: true\n",
  "a/part.json": '{\n  "const": "é"\n}\n',
  "a/bblock.json": '{\n  "name": "Café",\n  "isTypeLibrary": true\n}\n',
};

describe("files as people save them give the same result", () => {
  const generated = async (encode) => {
    const root = makeRegister(Object.fromEntries(Object.entries(SOURCES).map(([name, text]) => [name, encode(text)])));
    return (await build({ root })).written.map((file) => readText(root, file));
  };

  it.each([
    ["a byte-order mark", (text) => `\ufeff${text}`],
    ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
    ["CR", (text) => text.replaceAll("\n", "\r")],
    ["UTF-16 LE", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
    ["UTF-16 BE", (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
    ["UTF-16 without a mark", (text) => Buffer.from(text, "utf16le")],
  ])("%s", async (_, encode) => {
    expect(await generated(encode)).toEqual(await generated((text) => text));
  });

  it.each([
    ["my block", "my block"],
    ["my block", "my%20block"],
    ["données", "données"],
    ["données".normalize("NFD"), "données"],
    ["c#", "c%23"],
    ["c#", "c#"],
    ["50%", "50%"],
  ])("the folder %j, referred to as %j", async (folder, written) => {
    const root = makeRegister({
      "a/schema.yaml": { items: { $ref: `../${written}/schema.yaml#/$defs/b` } },
      [`${folder}/schema.yaml`]: { $defs: { b: { $ref: "part.yaml" } } },
      [`${folder}/part.yaml`]: "const: 1",
    });
    await build({ root });
    expect(readJson(root, "_sources/a/resolvedSchema.json").items).toEqual({ const: 1 });
    const copy = readJson(root, "_sources/a/aSchema.json").items.$ref;
    expect(copy.split("#").map(decodeURIComponent)).toEqual([`../${folder}/${folder}Schema.json`, "/$defs/b"]);
  });
});

it("reads YAML scalars by the core schema", async () => {
  const path = join(writeTree({ "a.yaml": "enum: [on, no, 2026-01-02, 1.10, +1, .5, 0x10, 1e3, ~, 1_000]" }), "a.yaml");
  expect((await resolveSchema(path)).enum).toEqual(["on", "no", "2026-01-02", 1.1, 1, 0.5, 16, 1000, null, "1_000"]);
});

it.each([
  ["yaml", (value) => stringify(value)],
  ["yaml", (value) => stringify(value, { collectionStyle: "flow" })],
  ["json", stringifyJson],
])("reads random %s back, with every key's line", (syntax, write) => {
  const readsBack = (random) => {
    const value = JSON.parse(JSON.stringify({ random }));
    const document = parseDocument({ url: `file:///a.${syntax}`, file: "a", text: write(value) });
    expect(JSON.stringify(document.value)).toBe(JSON.stringify(value));
    const visit = (item, pointer) => {
      for (const [key, inner] of typeof item === "object" && item ? Object.entries(item) : []) {
        const { excerpt, column } = document.place(joinPointer(pointer, key));
        if (!Array.isArray(item) && /^\w+$/.test(key))
          expect(excerpt.slice(column - 1)).toMatch(new RegExp(`^"?${key}"?:`));
        visit(inner, joinPointer(pointer, key));
      }
    };
    visit(value, "");
  };
  fc.assert(fc.property(fc.jsonValue({ maxDepth: 4 }), readsBack), { seed: 2026, numRuns: 500 });
});

it("writes a value with repeated parts to the same bytes as any other", () => {
  const same = (random) => {
    const part = JSON.parse(JSON.stringify({ random, padding: "é".repeat(800), list: [random, {}, []] }));
    const value = { a: part, b: [part, { c: part }], d: part };
    expect(encodeSharedJson(value).toString()).toBe(`${JSON.stringify(value, null, 2)}\n`);
  };
  fc.assert(fc.property(fc.jsonValue({ maxDepth: 3, stringUnit: "binary" }), same), { seed: 2026 });
});
