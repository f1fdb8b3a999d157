import { Archive } from "./archive.js";

const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
export const CONTENT_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml";

const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;

export function blankStyles(namespace: string): string {
  return [
    `${XML_DECLARATION}<styleSheet xmlns="${namespace}">`,
    '<fonts count="1"><font><sz val="11"/><name val="Calibri"/><family val="2"/></font></fonts>',
    '<fills count="2"><fill><patternFill patternType="none"/></fill>',
    '<fill><patternFill patternType="gray125"/></fill></fills>',
    '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>',
    '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>',
    '<cellXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/></cellXfs>',
    '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>',
    "</styleSheet>",
  ].join("");
}

/** Wide sheets print across the page. */
export function blankSheet(namespace: string): string {
  return [
    `${XML_DECLARATION}<worksheet xmlns="${namespace}">`,
    '<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr><sheetData/>',
    '<pageSetup orientation="landscape" fitToHeight="0"/></worksheet>',
  ].join("");
}

/** A workbook without sheets, so that a new file and an old one are filled in the same way. */
export function blankArchive(file: string): Archive {
  const relationships = `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">`;
  const parts = {
    "[Content_Types].xml": [
      `<Types xmlns="${SCHEMAS}/package/2006/content-types">`,
      '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
      '<Default Extension="xml" ContentType="application/xml"/>',
      `<Override PartName="/xl/workbook.xml" ContentType="${CONTENT_TYPE}.sheet.main+xml"/></Types>`,
    ],
    "_rels/.rels": [
      relationships,
      `<Relationship Id="rId1" Type="${RELATIONS}/officeDocument" Target="xl/workbook.xml"/></Relationships>`,
    ],
    "xl/workbook.xml": [
      `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews><sheets/></workbook>`,
    ],
    "xl/_rels/workbook.xml.rels": [relationships, "</Relationships>"],
  };
  const archive = new Archive(file);
  for (const [part, lines] of Object.entries(parts)) archive.write(part, XML_DECLARATION + lines.join(""));
  return archive;
}
