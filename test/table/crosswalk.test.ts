import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { writeTable } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import { openBook, rowsOf, saveBook } from "../support/exports.js";
import { makeRegister, writeTree } from "../support/folders.js";

const register = () =>
  makeRegister({
    "thing/schema.yaml": {
      properties: { "ex:name": {}, "ex:url": {}, "ex:creator": { $ref: "#/$defs/Agent" } },
      $defs: { Agent: { properties: { "ex:name": {} } } },
    },
  });

async function termsFrom(content) {
  const root = register();
  const crosswalk = join(root, "crosswalk");
  if (typeof content === "function") await saveBook(crosswalk, content);
  else writeTree({ crosswalk: content }, root);
  const { diagnostics } = await writeTable({ root, name: "thing", crosswalk });
  const book = await openBook(root, "_sources/thing/thing_properties.xlsx");
  return {
    diagnostics,
    terms: book.worksheets.flatMap((sheet) =>
      rowsOf(sheet)
        .slice(1)
        .map((row) => row[2]),
    ),
  };
}

const CLEAN = "Property,Content Model\nex:name,Titré\nex:url,Address\n";
const TERMS = ["Titré", "Address", "", "Titré"];

describe("a crosswalk", () => {
  it.each([
    ["clean", CLEAN],
    ["with a byte-order mark and CRLF", `\ufeff${CLEAN.replaceAll("\n", "\r\n")}`],
    ["in UTF-16 with tabs", Buffer.from(`\ufeff${CLEAN.replaceAll(",", "\t")}`, "utf16le")],
    ["with semicolons", CLEAN.replaceAll(",", ";")],
    ["with a sep= line", `sep=|\n${CLEAN.replaceAll(",", "|")}`],
    [
      "with a title, empty rows and padding",
      'Our crosswalk, draft\n\n PROPERTY , content_model\n,\n ex:name\u00a0, "Titré"\nex:url,Address,\n',
    ],
    ["without a header", "Titré,ex:name\nAddress,ex:url\n"],
    ["without prefixes", "Field,Concept\nName,Titré\nhttps://example.org/url,Address\n"],
    [
      "among other standards",
      "Generic element,ACME content model,DC property,ex:Property\na,Titré,dc:title,ex:name\nb,Address,dc:url,ex:url\n",
    ],
  ])("is read %s", async (_, content) => {
    expect(await termsFrom(content)).toEqual({ terms: TERMS, diagnostics: [] });
  });

  it("is read in Excel's code page, with a warning", async () => {
    const { terms, diagnostics } = await termsFrom(Buffer.from(CLEAN.replace("Address", "\x93A\x94"), "latin1"));
    expect(terms.slice(0, 2)).toEqual(["Titré", "“A”"]);
    expect(diagnostics).toMatchObject([{ code: "encoding", severity: "warning", line: 2 }]);
  });

  it("is read from a workbook with a cover sheet, rich text, a formula and merged cells", async () => {
    const { terms, diagnostics } = await termsFrom((book) => {
      book.addWorksheet("About").addRow(["Made for review", "draft"]);
      const sheet = book.addWorksheet("Terms");
      sheet.addRows([
        ["Crosswalk"],
        ["CDIF Content Model", "Property"],
        ["Title", { richText: [{ text: "ex:" }, { text: "name", font: { bold: true } }] }],
        ["", { formula: '"ex:"&"url"', result: "ex:url" }],
        ["Size", "ex:size"],
      ]);
      sheet.mergeCells("A3:A4");
    });
    expect(terms).toEqual(["Title", "Title", "", "Title"]);
    expect(diagnostics).toMatchObject([
      { code: "crosswalk-unmatched", message: expect.stringContaining('row 5 of the sheet "Terms"') },
    ]);
  });

  it("may say where a property stands, list several, and give one two terms", async () => {
    const { terms } = await termsFrom('Property,Term\n"name, url",Label\nex:creator/ex:name,Author\nurl,Link\n');
    expect(terms).toEqual(["Label", "Label; Link", "", "Author"]);
  });

  it("has each row that matches nothing reported with its line", async () => {
    const cwd = writeTree({ "terms.csv": `${CLEAN}\nother:name,"two\nlines"\n,Orphan\n` }, register());
    const { code, stderr } = await runCli(["table", "thing", "--crosswalk", "terms.csv"], { cwd });
    expect(code).toBe(0);
    expect(stderr).toBe(
      'terms.csv:5:1 warning crosswalk-unmatched: this row matches nothing: no property is "other:name"\n' +
        'terms.csv:7:1 warning crosswalk-unmatched: this row matches nothing: it names no property for "Orphan"\n',
    );
  });

  it.each([
    ["", { code: "crosswalk-columns", message: "the crosswalk is empty" }],
    [Buffer.concat([Buffer.from(CLEAN), Buffer.from([0xe9])]), { code: "encoding", line: 4 }],
    ["a,b,c\n1,2,3\n", { code: "crosswalk-columns" }],
    [`${CLEAN}ex:creator,"open\n`, { code: "syntax", line: 4 }],
  ])("is refused where it cannot be understood: %j", async (content, fault) => {
    await expect(termsFrom(content)).rejects.toMatchObject({ diagnostics: [{ file: "crosswalk", ...fault }] });
  });
});
