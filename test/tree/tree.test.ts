import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { writeOpenApi, writeTable, writeTree, writeTypes } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import { openBook, partsOf, rowsOf } from "../support/exports.js";
import { copyOwnRegister, makeRegister, snapshot } from "../support/folders.js";

const text = { type: "string" };
const reference = { type: "object", properties: { "@id": text } };
const typed = (name, properties) => ({
  type: "object",
  properties: { "@type": { type: "array", items: text, contains: { const: name } }, ...properties },
});

async function sheetOf(root, name, options = {}) {
  const output = join(root, "tree.xlsx");
  await writeTree({ root, name, output, ...options });
  return (await openBook(output)).worksheets[0];
}
const linesOf = (sheet) => rowsOf(sheet).map((cells) => cells.join("¦"));

describe("the tree of our own register", () => {
  it("has exactly these rows and groups, and expands a type once a branch", async () => {
    const sheet = await sheetOf(copyOwnRegister(), "person");
    expect(sheet.name).toBe("propertyTree_2");
    expect(linesOf(sheet)).toEqual([
      "object¦property¦options¦property¦options¦property",
      "schema:Person",
      "¦@id -- string(uri)",
      "¦@type -- [string](contains schema:Person)",
      "¦schema:name -- string",
      "¦schema:identifier -- CHOICE",
      "¦¦@type -- [string](contains schema:PropertyValue)",
      "¦¦¦schema:propertyID -- string",
      "¦¦¦schema:value -- string",
      "¦¦¦schema:url -- string(uri)",
      "¦¦string",
      "¦schema:email -- string(email)",
      "¦schema:affiliation -- object¦@type -- [string](contains schema:Organization)",
      "¦¦¦@id -- string(uri)",
      "¦¦¦schema:name -- string",
      "¦¦¦schema:identifier -- CHOICE",
      "¦¦¦¦@type -- [string](contains schema:PropertyValue)",
      "¦¦¦¦¦schema:propertyID -- string",
      "¦¦¦¦¦schema:value -- string",
      "¦¦¦¦¦schema:url -- string(uri)",
      "¦¦¦¦string",
      "¦¦¦schema:url -- string(uri)",
      "¦¦¦schema:member -- [object]¦@type -- [string](contains schema:Person)",
    ]);
    expect(
      sheet
        .getRows(1, 23)
        .map((row) => row.outlineLevel)
        .join(""),
    ).toBe("00000012221001112333211");
    expect(sheet.properties.outlineLevelRow).toBe(3);
  });

  it("prints as text, and writes nothing", async () => {
    const cwd = copyOwnRegister();
    const before = snapshot(cwd);
    const { code, stdout } = await runCli(["tree", "place", "--text", "--depth", "1"], { cwd });
    expect(code).toBe(0);
    expect(stdout).toBe(`schema:Place
├─ @id -- string(uri)
├─ @type -- [string](contains schema:Place)
├─ schema:name -- string
└─ schema:geo -- CHOICE
   ├─ @type -- [string](contains schema:GeoCoordinates) …
   └─ @type -- [string](contains schema:GeoShape) …
`);
    expect(snapshot(cwd)).toEqual(before);
  });
});

describe("a tree's layouts", () => {
  const root = () =>
    makeRegister({
      "link/schema.yaml": typed("ex:Link", { url: { ...text, format: "uri" } }),
      "thing/schema.yaml": {
        properties: {
          "@context": { type: "object", properties: { ex: { const: "https://example.org/" } } },
          day: { ...text, format: "date" },
          flag: { type: "boolean" },
          sizes: { type: "array", items: { type: "number" } },
          about: reference,
          colour: { enum: ["red", "green"] },
          rights: { type: "array", items: { anyOf: [reference, { $ref: "../link/schema.yaml" }] } },
          tags: { anyOf: [{ enum: ["a", "b"] }, { type: "array", items: text }] },
          authors: { properties: { "@list": { type: "array", items: text } } },
        },
      },
    });

  it("2 has every suffix", async () => {
    expect(linesOf(await sheetOf(root(), "thing")).slice(1)).toEqual([
      "thing",
      "¦@context -- standard context",
      "¦day -- string(date)",
      "¦flag -- boolean",
      "¦sizes -- [number]",
      "¦about -- object reference",
      '¦colour -- string(enum "red", "green")',
      "¦rights -- [CHOICE]",
      "¦¦object reference",
      "¦¦@type -- [string](contains ex:Link)",
      "¦¦¦url -- string(uri)",
      "¦tags -- CHOICE",
      '¦¦enum -- "a", "b"',
      "¦¦[string]",
      "¦authors -- object",
      "¦¦¦@list -- [string]",
    ]);
  });

  it("1 gives the data type a column of its own", async () => {
    const sheet = await sheetOf(root(), "thing", { layout: 1, depth: 1 });
    expect(sheet.name).toBe("propertyTree");
    expect(linesOf(sheet).slice(0, 11)).toEqual([
      "object¦property¦object/data type¦property¦object/data type",
      "thing",
      "¦@context",
      "¦day¦string(date)",
      "¦flag¦boolean",
      "¦sizes¦[number]",
      "¦about¦object reference¦@id¦string",
      "¦colour¦string",
      "¦rights",
      "¦¦[object reference]¦@id¦string",
      "¦¦[link]¦¦object",
    ]);
  });
});

describe("a type without a class", () => {
  it("is expanded once a branch too", async () => {
    const root = makeRegister({ "node/schema.yaml": { properties: { next: { $ref: "#" } } } });
    expect((await writeTree({ root, name: "node", text: true })).text).toBe("node\n└─ next -- object  node …\n");
  });
});

describe("--profile", () => {
  const root = () =>
    makeRegister({
      "discoveryNotes/schema.yaml": {},
      "profiles/TESTDiscoveryProfile/schema.yaml": {},
      "profiles/CoreDiscovery/schema.yaml": {},
      "profiles/TESTDataDescriptionProfile/schema.yaml": {},
    });

  it.each([
    ["discovery", ["TESTDiscoveryProfile"]],
    ["data_description", ["TESTDataDescriptionProfile"]],
    ["all", ["CoreDiscovery", "TESTDataDescriptionProfile", "TESTDiscoveryProfile"]],
  ])("%s", async (profile, names) => {
    const { written } = await writeTree({ root: root(), profile });
    expect(written).toEqual(names.map((name) => `_sources/profiles/${name}/${name}_properties.xlsx`));
  });

  it("says what else a part of a name matched", async () => {
    const notesFor = async (profile) => (await writeTable({ root: root(), profile })).diagnostics;
    const message =
      '"discovery" is taken to mean profiles/TESTDiscoveryProfile; it also matches profiles/CoreDiscovery';
    expect(await notesFor("discovery")).toMatchObject([{ code: "also-matched", severity: "warning", message }]);
    expect(await notesFor("TESTDiscoveryProfile")).toEqual([]);
  });

  it("lists the candidates of an unclear or unknown name", async () => {
    await expect(writeTree({ root: root(), profile: "disco" })).rejects.toThrow(
      /could mean .*CoreDiscovery, .*TESTDiscovery/,
    );
    await expect(writeTree({ root: root(), profile: "notes" })).rejects.toThrow('no profile is named "notes"');
  });
});

describe("a tree that nobody could read", () => {
  const fanning = () => {
    const level = (at) => Object.fromEntries([..."abcdef"].map((name) => [name, { $ref: `#/$defs/T${at + 1}` }]));
    const $defs = Object.fromEntries([1, 2, 3, 4, 5].map((at) => [`T${at}`, { properties: level(at) }]));
    return makeRegister({ "big/schema.yaml": { properties: level(0), $defs: { ...$defs, T6: text } } });
  };

  it("shows each type once, and each link leads to its type's row", async () => {
    const root = fanning();
    const lines = linesOf(await sheetOf(root, "big"));
    expect(lines).toHaveLength(1 + 6 * 7);
    expect(lines.slice(7, 10)).toEqual(["¦f -- object¦T1¦→ T1", "T1", "¦a -- object¦T2¦→ T2"]);
    const xml = (await partsOf(join(root, "tree.xlsx")))["xl/worksheets/sheet1.xml"];
    const links = [...xml.matchAll(/<hyperlink ref="D(\d+)" location="'propertyTree_2'!A(\d+)"/g)];
    expect(links).toHaveLength(30);
    for (const [, from, to] of links) expect(lines[from - 1].split("→ ")[1]).toBe(lines[to - 1]);
    const again = await writeTree({ root, name: "big", output: join(root, "tree.xlsx") });
    expect(again).toMatchObject({ written: [], diagnostics: [{ code: "tree-folded" }] });
  });

  it("is unfolded by --depth", async () => {
    const { text: tree } = await writeTree({ root: fanning(), name: "big", text: true, depth: 5 });
    expect(tree.trimEnd().split("\n")).toHaveLength((6 ** 6 - 1) / 5);
  });
});

describe("--all", () => {
  it("writes each new workbook before the next is begun", async () => {
    const root = makeRegister({ "a/schema.yaml": {}, "b/schema.yaml": {} });
    const seen = [];
    const onProgress = (...at) => seen.push([...at, existsSync(join(root, "_sources/a/a_properties.xlsx"))]);
    await writeTree({ root, all: true, onProgress });
    expect(seen).toEqual([
      [0, 2, "_sources/a/schema.yaml", false],
      [1, 2, "_sources/b/schema.yaml", true],
    ]);
  });
});

describe("references that double at each of 40 levels", () => {
  const doubling = (level) => {
    const $defs = Array.from({ length: 40 }, (_, at) => [`T${at}`, level({ $ref: `#/$defs/T${at + 1}` })]);
    return makeRegister({
      "big/schema.yaml": { $ref: "#/$defs/T0", $defs: { ...Object.fromEntries($defs), T40: text } },
    });
  };
  const inProperties = (next) => ({ type: "object", properties: { a: next, b: next } });

  it("are cut at six levels by default", async () => {
    const { text: tree } = await writeTree({ root: doubling(inProperties), name: "big", text: true });
    expect(tree.trimEnd().split("\n")).toHaveLength(2 ** 7 - 1);
  });

  it("stop a tree that no sheet holds, with a depth that fits", async () => {
    const cwd = doubling(inProperties);
    const before = snapshot(cwd);
    const { code, stderr } = await runCli(["tree", "big", "--depth", "40"], { cwd });
    expect(code).toBe(2);
    expect(stderr).toContain("tree-too-large: at depth 40, the tree of big has more than the 1,048,576 rows");
    expect(stderr).toContain("try --depth 19, which gives 1,048,576 rows");
    expect(snapshot(cwd)).toEqual(before);
  });

  it.each([
    ["properties", inProperties],
    ["anyOf", (next) => ({ anyOf: [next, next] })],
    ["allOf", (next) => ({ allOf: [next, next] })],
    [
      "items",
      (next) => ({
        anyOf: [
          { type: "array", items: next },
          { type: "array", minItems: 1, items: next },
        ],
      }),
    ],
  ])("in %s export in every other way", async (_, level) => {
    const options = { root: doubling(level), name: "big" };
    for (const write of [writeTable, writeTree, writeOpenApi]) expect((await write(options)).written).toHaveLength(1);
    expect((await writeTypes({ ...options, validators: true })).written).toHaveLength(3);
  });
});
