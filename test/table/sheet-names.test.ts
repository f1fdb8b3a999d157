import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { writeTable } from "../../src/index.js";
import { editBook, openBook, partsOf, rowsOf } from "../support/exports.js";
import { PROJECT, temporaryFolder } from "../support/folders.js";

const TYPES = ["Person", "Person_warden", "Point", "Shape_box", "Shape_line", "used_tool", "used_reagent"];

/** A schema, with its workbook of format 1. */
function formatOne() {
  const root = temporaryFolder();
  cpSync(join(PROJECT, "test/table/format-1"), root, { recursive: true });
  const path = join(root, "site_properties.xlsx");
  const update = (output = path) => writeTable({ root, name: "site.yaml", output });
  return { root, path, update };
}
const namesIn = async (path) => (await openBook(path)).worksheets.map(({ name }) => name);

describe("a new workbook", () => {
  it("names each sheet by what sets its type apart, and has an index that links to each", async () => {
    const { root, update } = formatOne();
    const path = join(root, "new.xlsx");
    await update(path);
    expect(await namesIn(path)).toEqual(["site", "Index", ...TYPES]);
    const rows = rowsOf((await openBook(path)).getWorksheet("Index"));
    expect(rows[0]).toEqual(["Sheet", "Class", "Used by", "Properties"]);
    expect(rows).toContainEqual(["Shape_box", "ex:Shape", "site.geo", "@type, box"]);
    const links = (await partsOf(path))["xl/worksheets/sheet2.xml"].matchAll(/location="'(.*?)'!A1"/g);
    expect([...links].map(([, name]) => name)).toEqual(["site", ...TYPES.toSorted()]);
  });
});

describe("a workbook of format 1", () => {
  it("has its sheets renamed where they stand, and is then left alone", async () => {
    const { path, update } = formatOne();
    expect(await namesIn(path)).toContain("geo_Shape_2");
    expect((await update()).diagnostics).toEqual([]);
    expect(await namesIn(path)).toEqual(["site", ...TYPES, "propertyTree_2", "Index"]);
    const bytes = readFileSync(path);
    expect((await update()).written).toEqual([]);
    expect(readFileSync(path)).toEqual(bytes);
  });

  it("keeps the user's sheets, columns and named ranges", async () => {
    const { path, update } = formatOne();
    await editBook(path, (book) => {
      book.addWorksheet("Index").addRow(["my own index"]);
      book.addWorksheet("Point").addRow(["my own points"]);
      book.getWorksheet("geo_Shape_2").getCell("H1").value = "Remark";
      book.getWorksheet("geo_Shape_2").getCell("H3").value = "check this";
      book.definedNames.add("geo_Shape_2!$A$3", "line");
    });
    await update();
    const book = await openBook(path);
    expect(book.worksheets).toHaveLength(12);
    expect(["Index", "Point"].map((name) => rowsOf(book.getWorksheet(name)))).toEqual([
      [["my own index"]],
      [["my own points"]],
    ]);
    expect(rowsOf(book.getWorksheet("Index (2)")).map(([name]) => name)).toContain("Point (2)");
    expect(book.getWorksheet("Shape_line").getCell("H3").value).toBe("check this");
    expect(book.definedNames.getRanges("line").ranges).toEqual(["'Shape_line'!$A$3"]);
    expect((await update()).written).toEqual([]);
  });

  it("keeps the name of a sheet that a formula reads", async () => {
    const { path, update } = formatOne();
    await editBook(path, (book) => {
      book.addWorksheet("Mine").getCell("A1").value = { formula: "geo_Shape_2!A3" };
    });
    await update();
    const types = TYPES.map((name) => name.replace("Shape_line", "geo_Shape_2"));
    expect(await namesIn(path)).toEqual(["site", ...types, "propertyTree_2", "Mine", "Index"]);
    expect(await update()).toMatchObject({ written: [], diagnostics: [] });
  });
});

describe("a workbook of release 0.2 with combinations that nothing satisfies", () => {
  it("keeps each note with the type that it was written for, on every run", async () => {
    const { root } = formatOne();
    const path = join(root, "crossed_properties.xlsx");
    const update = (output = path) => writeTable({ root, name: "crossed.yaml", output });
    const rowOf = (sheet, field) => rowsOf(sheet).find(([name]) => name === field);
    const before = await namesIn(path);
    await editBook(path, (book) => {
      for (const sheet of book.worksheets.slice(2)) sheet.getCell("H2").value = `about ${sheet.name}`;
    });
    expect((await update()).diagnostics).toMatchObject([{ code: "sheet-left" }]);
    const book = await openBook(path);
    const notes = book.worksheets.flatMap((sheet) => sheet.getCell("H2").value ?? []);
    expect(notes).toEqual(before.slice(2).map((name) => `about ${name}`));
    const inUse = rowsOf(book.getWorksheet("Index"))
      .slice(2)
      .map(([name]) => book.getWorksheet(name));
    expect(inUse.map((sheet) => [rowOf(sheet, "type")[5], sheet.getCell("H2").value])).toEqual([
      ["const: Line", "about Line_type"],
      ["const: Point", "about _definitions_Point"],
      ["const: Ring", "about Ring_type"],
    ]);
    expect((await update()).written).toEqual([]);

    await update(join(root, "new.xlsx"));
    expect(await namesIn(join(root, "new.xlsx"))).toEqual(["crossed", "Point", "Line", "Ring"]);
  });
});
