import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { writeTable } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import { openBook, partsOf, rowsOf, sheetParts } from "../support/exports.js";
import { copyOwnRegister, makeRegister, writeTree } from "../support/folders.js";

const HEADER = [
  "Field Name",
  "Containing Class",
  "CDIF Content Model",
  "Data Type(s)",
  "Cardinality",
  "Enum/Const Values",
  "Description",
];

async function tableOf(schema, others = {}) {
  const root = makeRegister({ "thing/schema.yaml": schema, ...others });
  const { diagnostics } = await writeTable({ root, name: "thing" });
  const path = join(root, "_sources/thing/thing_properties.xlsx");
  const book = await openBook(path);
  const column = (index, sheet = "thing") =>
    Object.fromEntries(
      rowsOf(book.getWorksheet(sheet))
        .slice(1)
        .map((row) => [row[0], row[index] ?? ""]),
    );
  return { book, path, diagnostics, column, names: book.worksheets.map(({ name }) => name) };
}

const text = { type: "string" };
const strings = (...names) => Object.fromEntries(names.map((name) => [name, text]));

describe("the table of our own register", () => {
  it("has exactly these rows, and a linked sheet for each type", async () => {
    const root = copyOwnRegister();
    const run = await runCli(["table", "person"], { cwd: root });
    expect(run).toMatchObject({
      code: 0,
      stdout: "_sources/types/person/person_properties.xlsx: 1 file written, 0 unchanged\n",
    });
    const path = join(root, "_sources/types/person/person_properties.xlsx");
    const book = await openBook(path);
    expect(book.worksheets.map(({ name }) => name)).toEqual(["person", "identifier", "organization"]);
    expect(rowsOf(book.worksheets[0]).map((row) => row.join(" ¦ "))).toEqual([
      HEADER.join(" ¦ "),
      "@id ¦ schema:Person ¦  ¦ string (uri) ¦ 0..1 ¦  ¦ An IRI for the person, by which other records can refer to it.",
      "@type ¦ schema:Person ¦  ¦ array of string ¦ 1..* ¦ must contain: schema:Person ¦ The classes of the node, which include schema:Person.",
      "schema:name ¦ schema:Person ¦  ¦ string ¦ 1 ¦  ¦ The full name, as the person writes it.",
      "schema:identifier ¦ schema:Person ¦  ¦ identifier | string ¦ 0..1 ¦  ¦ A lasting identifier of the person, such as an ORCID.",
      "schema:email ¦ schema:Person ¦  ¦ string (email) ¦ 0..1 ¦  ¦ An address for questions about the data.",
      "schema:affiliation ¦ schema:Person ¦  ¦ organization ¦ 0..1 ¦  ¦ The organization for which the person did the work.",
    ]);
    const parts = await partsOf(path);
    expect(parts[sheetParts(parts).get("person")].match(/<hyperlink [^>]*>/g)).toEqual([
      `<hyperlink ref="D5" location="'identifier'!A1"/>`,
      `<hyperlink ref="D7" location="'organization'!A1"/>`,
    ]);
    const [sheet] = book.worksheets;
    expect(sheet.views[0]).toMatchObject({ state: "frozen", ySplit: 1 });
    expect(sheet.autoFilter).toBe("A1:G7");
    expect(sheet.getCell("G2").alignment.wrapText).toBe(true);
    expect(sheet.getColumn(7).width).toBeGreaterThan(sheet.getColumn(5).width);
  });

  it("merges a profile's blocks, and a patch into each option of a union", async () => {
    const root = copyOwnRegister();
    await writeTable({ root, profile: "complete" });
    const book = await openBook(root, "_sources/profiles/completeProfile/completeProfile_properties.xlsx");
    const fields = (name) => rowsOf(book.getWorksheet(name)).map(([field]) => field);
    expect(fields("completeProfile")).toEqual(
      expect.arrayContaining(["schema:name", "schema:keywords", "prov:wasGeneratedBy"]),
    );
    expect(fields("dataDownload")).toEqual(expect.arrayContaining(["schema:contentUrl", "spdx:checksum"]));
  });
});

describe("a table's wording", () => {
  it("of types", async () => {
    const reference = { type: "object", properties: { "@id": text } };
    const { column, names } = await tableOf({
      properties: {
        reference,
        list: { properties: { "@list": { type: "array", items: { anyOf: [reference, { $ref: "#/$defs/Agent" }] } } } },
        mixed: { anyOf: [{ type: "array", items: text }, { type: ["number", "null"] }] },
        dates: { type: "string", anyOf: [{ format: "date" }, { format: "date-time" }] },
        code: { enum: ["a", 1] },
        nested: { type: "object", properties: strings("inner") },
        loop: { $ref: "#/$defs/Loop" },
        free: {},
        banned: false,
      },
      patternProperties: { "^x-": text },
      $defs: { Agent: { properties: strings("name") }, Loop: { type: "array", items: { $ref: "#/$defs/Loop" } } },
    });
    expect(column(3)).toEqual({
      reference: "object reference",
      list: "list of object reference | Agent",
      mixed: "number | null | array of string",
      dates: "string (date) | string (date-time)",
      code: "string | integer",
      nested: "object",
      loop: "array of array of array of array",
      free: "any",
      "/^x-/": "string",
    });
    expect(column(5).code).toBe("a, 1");
    expect(names).toEqual(["thing", "Agent", "nested"]);
  });

  it("of cardinality", async () => {
    const { column } = await tableOf({
      properties: {
        ...strings("ex:license", "ex:conditionsOfAccess", "a", "b", "c", "card", "address", "kind", "x:same", "y:same"),
        pair: { type: "array", minItems: 2, maxItems: 2 },
        few: { type: "array", minItems: 2, maxItems: 5 },
      },
      required: ["pair"],
      allOf: [
        { anyOf: [{ required: ["ex:license"] }, { required: ["ex:conditionsOfAccess"] }] },
        { anyOf: [{ required: ["x:same"] }, { required: ["y:same"] }] },
      ],
      oneOf: [{ required: ["a", "b"] }, { required: ["c"] }],
      dependentRequired: { card: ["address"] },
      ...JSON.parse('{"if": {"properties": {"kind": {"const": "file"}}}, "then": {"required": ["size"]}}'),
    });
    expect(column(4)).toMatchObject({
      "ex:license": "0..1 (1 of: license, conditionsOfAccess)",
      "x:same": "0..1 (1 of: x:same, y:same)",
      c: "0..1 (exactly 1 of: a + b, c)",
      address: "0..1 (required if card is present)",
      size: "0..1 (required if kind is file)",
      pair: "2",
      few: "0 or 2..5",
    });
  });

  it("of a block that is no object, and of a type library", async () => {
    expect((await tableOf({ enum: ["red", "green"] })).column(5)).toEqual({ "(value)": "red, green" });
    const library = await tableOf({ $defs: { Point: { properties: strings("x") }, Code: { const: "c" } } });
    expect(library.names).toEqual(["thing", "Point"]);
    expect(library.column(3)).toEqual({ Point: "Point", Code: "string" });
  });

  it("gives a type that is narrowed in one place a second sheet", async () => {
    const { column } = await tableOf({
      properties: { editor: { $ref: "#/$defs/Agent" }, author: { $ref: "#/$defs/Agent", required: ["name"] } },
      $defs: { Agent: { type: "object", properties: strings("name") } },
    });
    expect(column(3)).toEqual({ editor: "Agent", author: "Agent_author" });
    expect([column(4, "Agent"), column(4, "Agent_author")]).toEqual([{ name: "0..1" }, { name: "1" }]);
  });
});

describe("a table's cells and sheets", () => {
  it("keep text that looks like a formula, or that XML cannot hold, as text", async () => {
    const descriptions = ["=SUM(A1:A2)", "+1", "-x", "@home", "a\r\nb <&> 😀"];
    const properties = Object.fromEntries(
      [...descriptions, "bell\u0007 _x0041_"].map((description, at) => [`p${at}`, { description }]),
    );
    const { column, path } = await tableOf({ properties });
    expect(Object.values(column(6)).slice(0, 5)).toEqual(descriptions);
    const parts = await partsOf(path);
    expect(parts["xl/worksheets/sheet1.xml"]).toContain("bell_x0007_ _x005F_x0041_");
    expect(parts["xl/worksheets/sheet1.xml"]).not.toContain("<f>");
    expect(parts["xl/styles.xml"]).toContain('quotePrefix="1"');
  });

  it("cut a text that no cell can hold, and say so", async () => {
    const { column, diagnostics } = await tableOf({ properties: { long: { description: "x".repeat(40_000) } } });
    expect(column(6).long).toHaveLength(32_767);
    expect(diagnostics).toMatchObject([{ code: "cell-cut", message: expect.stringContaining("thing!G2") }]);
  });

  it("have legal and unique names", async () => {
    const long = "AVeryLongNameOfATypeThatGoesOnAndOn";
    const keys = [`${long}1`, `${long}2`, "History", "Thing", "propertyTree", "'a*b?'"];
    const { names } = await tableOf({
      properties: Object.fromEntries(keys.map((key) => [key, { properties: strings("x") }])),
    });
    expect(names).toEqual([
      "thing",
      "Index",
      long.slice(0, 31),
      `${long.slice(0, 27)} (2)`,
      "History (2)",
      "Thing (2)",
      "propertyTree (2)",
      "_a_b__",
    ]);
  });
});

describe("bblocks table", () => {
  it("takes the path of a schema that is in no register", async () => {
    const cwd = writeTree({ "shapes/circle.yaml": "properties: {radius: {type: number}}" });
    expect((await runCli(["table", "shapes/circle.yaml"], { cwd })).code).toBe(0);
    expect(rowsOf((await openBook(cwd, "shapes/circle_properties.xlsx")).worksheets[0])[1]).toEqual([
      "radius",
      "circle",
      "",
      "number",
      "0..1",
    ]);
  });

  it.each([
    [{}, "give one of"],
    [{ name: "a", all: true }, "give one of"],
    [{ all: true, output: "x.xlsx" }, "takes one block"],
    [{ name: "a", output: "x.csv" }, "does not end in .xlsx"],
    [{ name: "c" }, 'no block is named "c"'],
  ])("refuses %j", async (options, message) => {
    const root = makeRegister({ "a/schema.yaml": {}, "b/schema.yaml": {} });
    await expect(writeTable({ root, ...options })).rejects.toThrow(message);
  });
});
