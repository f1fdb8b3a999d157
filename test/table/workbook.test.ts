import { chmodSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { writeTable, writeTree } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import { editBook, openBook, partsOf, rowsOf, saveBook, sheetParts, zipOf } from "../support/exports.js";
import { makeRegister, snapshot, writeTree as writeFolder } from "../support/folders.js";

const FILE = "_sources/thing/thing_properties.xlsx";
const schemaWith = (...names) => ({
  properties: {
    ...Object.fromEntries(names.map((name) => [name, { type: "string" }])),
    owner: { $ref: "#/$defs/Owner" },
  },
  $defs: { Owner: { properties: { name: { type: "string" } } } },
});

function setUp() {
  const root = makeRegister({ "thing/schema.yaml": schemaWith("a", "b"), "other/schema.yaml": {} });
  const change = (...names) => writeFolder({ "_sources/thing/schema.yaml": schemaWith(...names) }, root);
  return { root, path: join(root, FILE), options: { root, name: "thing" }, change };
}

async function expectRefusal({ root }, code, message, write = writeTable) {
  const before = snapshot(root);
  await expect(write({ root, all: true })).rejects.toMatchObject({
    diagnostics: [{ code, file: FILE, message: expect.stringContaining(message) }],
  });
  expect(snapshot(root)).toEqual(before);
}

describe("a user's workbook", () => {
  it("keeps its own sheets, their styles and their order", async () => {
    const { path, options, change } = setUp();
    await saveBook(path, (book) => {
      const notes = book.addWorksheet("Notes");
      notes.addRow(["kept", { formula: "1+1", result: 2 }]).font = { bold: true, size: 20 };
      notes.getCell("A1").note = "a comment";
      book.addWorksheet("propertyTree_2").addRow(["old"]);
      book.addWorksheet("owner").addRow(["who owns what"]);
    });
    const before = await partsOf(path);
    await writeTable(options);
    change("c");
    await writeTable(options);
    await writeTree(options);
    const after = await partsOf(path);
    expect([...sheetParts(after).keys()]).toEqual(["Notes", "propertyTree_2", "owner", "thing", "Owner (2)"]);
    expect(
      Object.keys(before)
        .filter((name) => before[name] !== after[name])
        .sort(),
    ).toEqual([
      "[Content_Types].xml",
      "xl/_rels/workbook.xml.rels",
      "xl/styles.xml",
      "xl/workbook.xml",
      "xl/worksheets/sheet2.xml",
    ]);
    const book = await openBook(path);
    expect(book.getWorksheet("Notes").getCell("A1").font).toMatchObject({ bold: true, size: 20 });
    expect(rowsOf(book.getWorksheet("thing")).map(([field]) => field)).toEqual(["Field Name", "c", "owner"]);
  });

  it("is not touched by a run with nothing new, even while it is open or after it was restyled", async () => {
    const { root, path, options } = setUp();
    await writeTable(options);
    await writeTree(options);
    writeFolder({ "_sources/thing/~$thing_properties.xlsx": "" }, root);
    const { mtimeMs } = statSync(path);
    for (const write of [writeTable, writeTree])
      expect(await write(options)).toMatchObject({ written: [], unchanged: [FILE] });
    expect(statSync(path).mtimeMs).toBe(mtimeMs);
    await editBook(path, (book) =>
      Object.assign(book.getWorksheet("propertyTree_2").getCell("B3"), { font: { strike: true } }),
    );
    expect((await writeTree(options)).written).toEqual([]);
  });

  it("is the same bytes wherever and whenever it is made", async () => {
    const [first, second] = [setUp(), setUp()];
    await runCli(["table", "thing"], { cwd: first.root, env: { TZ: "Pacific/Auckland" } });
    await runCli(["table", "thing"], { cwd: second.root, env: { TZ: "America/Denver" } });
    expect(readFileSync(first.path)).toEqual(readFileSync(second.path));
  });

  it("keeps a reviewer's column and the typed terms with their rows", async () => {
    const { path, options, change } = setUp();
    await writeTable(options);
    await editBook(path, (book) => {
      const sheet = book.getWorksheet("thing");
      sheet.getCell("H1").value = "Review";
      sheet.getCell("C3").value = "Title";
      Object.assign(sheet.getCell("H3"), { value: "unclear", style: { font: { italic: true } } });
    });
    change("new", "a", "b");
    await writeTable(options);
    const sheet = (await openBook(path)).getWorksheet("thing");
    expect(rowsOf(sheet)[0][7]).toBe("Review");
    expect(rowsOf(sheet)[3]).toEqual(["b", "thing", "Title", "string", "0..1", "", "", "unclear"]);
    expect(sheet.getCell("H4").font.italic).toBe(true);
    expect((await writeTable(options)).written).toEqual([]);
  });

  it("keeps a picture on a sheet that is replaced", async () => {
    const { path, options } = setUp();
    await saveBook(path, (book) => {
      const image = book.addImage({ buffer: Buffer.from("sample"), extension: "png" });
      book.addWorksheet("propertyTree_2").addImage(image, "H2:J6");
    });
    await writeTree(options);
    const sheet = (await openBook(path)).getWorksheet("propertyTree_2");
    expect([sheet.getImages().length, sheet.getCell("B3").value]).toEqual([1, "a -- string"]);
  });

  it("may have a prefix on every element, as some libraries write it", async () => {
    const { path, options, change } = setUp();
    await writeTree(options);
    const prefixed = (xml) => xml.replace(/<(\/?)(?=[a-z])/g, "<$1x:").replace("xmlns=", "xmlns:x=");
    const entries = Object.entries(await partsOf(path));
    writeFileSync(
      path,
      await zipOf(
        Object.fromEntries(entries.map(([name, xml]) => [name, /^xl\/.*xml$/.test(name) ? prefixed(xml) : xml])),
      ),
    );
    change("c");
    expect((await writeTree(options)).written).toEqual([FILE]);
    const xml = (await partsOf(path))["xl/worksheets/sheet1.xml"];
    expect(xml).toMatch(/<sheetData xmlns="[^"]*spreadsheetml[^"]*">.*c -- string.*<x:pageSetup /);
    expect((await writeTree(options)).written).toEqual([]);
  });
});

describe("nothing is written where", () => {
  it.each([
    [
      "a formula",
      (sheet) => Object.assign(sheet.getCell("H2"), { value: { formula: "LEN(A2)", result: 1 } }),
      "the formula in H2",
    ],
    [
      "a note on a row that is gone",
      (sheet) => Object.assign(sheet.getCell("H3"), { value: "ask" }),
      'thing!H3 would be lost: the new sheet has no row for "b"',
    ],
    [
      "an Excel table",
      (sheet) => sheet.addTable({ name: "T", ref: "J1", columns: [{ name: "x" }], rows: [[1]] }),
      "an Excel table",
    ],
  ])("%s would be lost", async (_, edit, message) => {
    const made = setUp();
    await writeTable(made.options);
    await editBook(made.path, (book) => edit(book.getWorksheet("thing")));
    made.change("a");
    await expectRefusal(made, "workbook-content", message);
  });

  it("a chart has the name of our sheet", async () => {
    const made = setUp();
    await writeTree(made.options);
    const parts = await partsOf(made.path);
    parts["xl/_rels/workbook.xml.rels"] = parts["xl/_rels/workbook.xml.rels"].replace('/worksheet"', '/chartsheet"');
    parts["xl/worksheets/sheet1.xml"] = "<chartsheet/>";
    writeFileSync(made.path, await zipOf(parts));
    await expectRefusal(made, "workbook-content", "its chart would be lost", writeTree);
  });

  it.each([
    ["cut short", (bytes) => bytes.subarray(0, 900), "corrupt or cut short"],
    ["damaged inside", (bytes) => Buffer.from(bytes).fill(7, 200, 230), "corrupt"],
    ["empty", () => "", "the file is empty"],
    ["text", () => "a,b\n", "is no .xlsx file"],
    ["encrypted", () => Buffer.from("d0cf11e0a1b11ae1", "hex"), "password"],
    ["another zip file", () => zipOf({ "a.txt": "a" }), "no .xlsx file"],
  ])("the file is %s", async (_, corrupt, message) => {
    const made = setUp();
    await writeTree(made.options);
    writeFileSync(made.path, await corrupt(readFileSync(made.path)));
    await expectRefusal(made, "workbook-unreadable", message);
  });

  it.each([
    ["open in Excel", ({ path }) => writeFileSync(join(path, "../~$thing_properties.xlsx"), ""), "has it open"],
    [
      "open in LibreOffice",
      ({ path }) => writeFileSync(join(path, "../.~lock.thing_properties.xlsx#"), ""),
      "has it open",
    ],
    ["read-only", ({ path }) => chmodSync(path, 0o444), "read-only"],
    [
      "protected",
      ({ path }) => editBook(path, (book) => book.getWorksheet("thing").protect("", {})),
      '"thing" is protected',
    ],
  ])("the file is %s", async (_, lock, message) => {
    const made = setUp();
    await writeTable(made.options);
    await lock(made);
    made.change("c");
    await expectRefusal(made, "workbook-locked", message);
  });
});
