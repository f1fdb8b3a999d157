import { readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { expect, it } from "vitest";
import { writeTable, writeTree } from "../../src/index.js";
import { OFFLINE, openBook, partsOf, rowsOf, sheetParts } from "../support/exports.js";
import { temporaryFolder } from "../support/folders.js";
import { copySharedRegister, describeShared, sharedRegister } from "../support/shared.js";

const LISTS = ["[Content_Types].xml", "xl/_rels/workbook.xml.rels", "xl/workbook.xml", "xl/styles.xml"];
const entriesOf = (styles, list) => new RegExp(`<${list}[^>]*>(.*?)</${list}>`, "s").exec(styles)[1];

describeShared("the real registers", () => {
  it("in the ten workbooks, every part but our sheets keeps its bytes, and every style its place", async () => {
    const root = copySharedRegister("cdif-2026-03");
    const files = readdirSync(root, { recursive: true }).filter((name) => name.endsWith(".xlsx"));
    expect(files).toHaveLength(10);
    for (const file of files) {
      const [path, fresh] = [join(root, file), join(temporaryFolder(), "fresh.xlsx")];
      const before = await partsOf(path);
      for (const output of [path, fresh]) {
        const options = { ...OFFLINE, root, name: basename(dirname(file)), output, depth: 2 };
        for (const layout of [1, 2]) await writeTree({ ...options, layout });
        await writeTable(options);
      }
      const after = await partsOf(path);
      const ours = [...sheetParts(await partsOf(fresh)).keys()].map((name) => name.toLowerCase());
      const sheets = [...sheetParts(before)];
      const replaced = sheets.filter(([name]) => ours.includes(name.toLowerCase())).map(([, part]) => part);
      const changed = Object.keys(before).filter((part) => before[part] !== after[part]);
      expect(changed.filter((part) => !replaced.includes(part)).sort(), file).toEqual(LISTS.toSorted());
      expect([...sheetParts(after)].slice(0, sheets.length)).toEqual(sheets);
      for (const list of ["fonts", "fills", "borders", "cellXfs"]) {
        expect(entriesOf(after["xl/styles.xml"], list).startsWith(entriesOf(before["xl/styles.xml"], list))).toBe(true);
      }
      for (const part of replaced)
        expect(after[part].match(/<drawing [^>]*>/)?.[0]).toBe(before[part].match(/<drawing [^>]*>/)?.[0]);
    }
  });

  it.each([
    ["cdif-2026-03", 57],
    ["cdif-2026-08", 93],
  ])("every block of %s has a table and a tree", async (name, count) => {
    const root = copySharedRegister(name);
    expect((await writeTable({ ...OFFLINE, root, all: true })).written).toHaveLength(count);
    expect((await writeTree({ ...OFFLINE, root, all: true })).written).toHaveLength(count);
  });

  it("a profile has the wording of the guide", async () => {
    const output = join(temporaryFolder(), "discovery.xlsx");
    await writeTable({ ...OFFLINE, root: sharedRegister("cdif-2026-03"), profile: "discovery", output });
    const rows = rowsOf((await openBook(output)).getWorksheet("CDIFDiscoveryProfile"));
    expect(Object.fromEntries(rows.map((row) => [row[0], row.slice(3, 5)]))).toMatchObject({
      "schema:creator": ["list of object reference | Person | Organization", "0..1"],
      "schema:license": [
        "array of string | object reference | LabeledLink",
        "0..* (1 of: license, conditionsOfAccess)",
      ],
    });
  });
});
