import { applyEdits, type TextEdit } from "../../../edit/edit.js";
import { addressOf, type Cell, type Row, SHEET_LIMITS, type Sheet } from "../sheet.js";
import { quotedName } from "./sheet-references.js";
import type { Styles } from "./styles.js";
import { adopted, childNamed, encodeCellText, escapeXml, type XmlDocument } from "./xml.js";

/** A worksheet's children in the order that Excel insists on, as far as the last that is written here. */
const ORDER = [
  ...["sheetPr", "dimension", "sheetViews", "sheetFormatPr", "cols", "sheetData", "sheetCalcPr", "sheetProtection"],
  ...["protectedRanges", "scenarios", "autoFilter", "sortState", "dataConsolidate", "customSheetViews", "mergeCells"],
  ...["phoneticPr", "conditionalFormatting", "dataValidations", "hyperlinks"],
];

/** In points. */
const LINE_HEIGHT = 15;

function cellXml(cell: Cell, address: string, styles: Styles): string {
  if ("stored" in cell) {
    const { style, type, xml } = cell.stored;
    const attributes = `${style ? ` s="${escapeXml(style)}"` : ""}${type ? ` t="${escapeXml(type)}"` : ""}`;
    return `<c r="${address}"${attributes}>${xml}</c>`;
  }
  const start = `<c r="${address}" s="${styles.indexOf(cell)}"`;
  if (cell.text === "") return `${start}/>`;
  const space = /^\s|\s$|\n/.test(cell.text) ? ' xml:space="preserve"' : "";
  return `${start} t="inlineStr"><is><t${space}>${encodeCellText(cell.text)}</t></is></c>`;
}

function levelOf({ level = 0 }: Row): number {
  return Math.min(level, SHEET_LIMITS.outlineLevels);
}

/** LibreOffice does not fit a row to its wrapped text on opening, so the height is estimated, on the high side. */
function heightOf({ cells }: Row, widths: readonly number[]): number {
  let most = 1;
  cells.forEach((cell, column) => {
    if (!cell || !("look" in cell) || (cell.look !== "wrapped" && cell.look !== "link")) return;
    const perLine = (widths[column] ?? 10) - 4;
    const lines = cell.text.split("\n").reduce((sum, line) => sum + Math.max(1, Math.ceil(line.length / perLine)), 0);
    most = Math.max(most, lines);
  });
  return Math.min(most * LINE_HEIGHT, SHEET_LIMITS.rowHeight);
}

function rowXml(row: Row, index: number, { widths }: Sheet, styles: Styles): string {
  const cells = row.cells.map((cell, column) => (cell ? cellXml(cell, addressOf(column, index), styles) : ""));
  const height = heightOf(row, widths);
  const attributes =
    (height > LINE_HEIGHT ? ` ht="${height}"` : "") + (row.level ? ` outlineLevel="${levelOf(row)}"` : "");
  return `<row r="${index + 1}"${attributes}>${cells.join("")}</row>`;
}

/** Where each linked cell leads, by the cell's address. */
export function linksOf({ rows }: Sheet): Map<string, string> {
  const links = new Map<string, string>();
  for (const [index, { cells }] of rows.entries()) {
    cells.forEach((cell, column) => {
      if (cell && "link" in cell && cell.link !== undefined)
        links.set(addressOf(column, index), `${quotedName(cell.link)}!${addressOf(0, cell.linkRow ?? 0)}`);
    });
  }
  return links;
}

/** A group's button stands beside the row above it, which is its parent. A tab's colour and the like stay. */
function propertiesXml({ root, source }: XmlDocument): string {
  const old = childNamed(root, "sheetPr");
  const kept = (name: string): string => {
    const element = childNamed(old, name);
    return element ? source.slice(element.start, element.end) : "";
  };
  const codeName = old?.attributes.codeName ? ` codeName="${escapeXml(old.attributes.codeName)}"` : "";
  return `<sheetPr${codeName}>${kept("tabColor")}<outlinePr summaryBelow="0"/>${kept("pageSetUpPr")}</sheetPr>`;
}

/** The elements that a generated sheet decides, by name; "" removes one. */
function ownElements(sheet: Sheet, document: XmlDocument, styles: Styles): Record<string, string> {
  const { rows, widths } = sheet;
  const columnCount = rows.reduce((most, { cells }) => Math.max(most, cells.length), 1);
  const range = `A1:${addressOf(columnCount - 1, rows.length - 1)}`;
  const deepest = rows.reduce((most, row) => Math.max(most, levelOf(row)), 0);
  const columns = widths.map((width, at) => `<col min="${at + 1}" max="${at + 1}" width="${width}" customWidth="1"/>`);
  const links = [...linksOf(sheet)].map(
    ([address, target]) => `<hyperlink ref="${address}" location="${escapeXml(target)}"/>`,
  );
  const frozen = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>';
  return {
    sheetPr: propertiesXml(document),
    dimension: `<dimension ref="${range}"/>`,
    sheetViews: `<sheetViews><sheetView workbookViewId="0">${frozen}</sheetView></sheetViews>`,
    sheetFormatPr: `<sheetFormatPr defaultRowHeight="${LINE_HEIGHT}"${deepest > 0 ? ` outlineLevelRow="${deepest}"` : ""}/>`,
    cols: `<cols>${columns.join("")}</cols>`,
    sheetData: `<sheetData>${rows.map((row, index) => rowXml(row, index, sheet, styles)).join("")}</sheetData>`,
    autoFilter: `<autoFilter ref="${range}"/>`,
    sortState: "",
    mergeCells: "",
    hyperlinks: links.length > 0 ? `<hyperlinks>${links.join("")}</hyperlinks>` : "",
  };
}

/** A worksheet with new cells. Its drawings, comments, validation rules and page setup stay. */
export function fillSheet(document: XmlDocument, sheet: Sheet, styles: Styles): string {
  const { children, contentEnd } = document.root;
  const own = ownElements(sheet, document, styles);
  const removals = children
    .filter(({ name }) => Object.hasOwn(own, name))
    .map(({ start, end }): TextEdit => ({ start, end, text: "" }));
  const insertions = Object.entries(own).map(([name, xml]): TextEdit => {
    const earlier = ORDER.slice(0, ORDER.indexOf(name));
    const at = children.find((child) => !earlier.includes(child.name))?.start ?? contentEnd;
    return { start: at, end: at, text: adopted(document, [xml]) };
  });
  return applyEdits(document.source, [...insertions, ...removals]);
}
