import { posix } from "node:path";
import { cached, once } from "../../../cache.js";
import { applyEdits } from "../../../edit/edit.js";
import { type Sheet, sheetKey } from "../sheet.js";
import { Archive, type Relationship, relationshipsPartOf, unreadable } from "./archive.js";
import { blankArchive, blankSheet, blankStyles, CONTENT_TYPE } from "./blank.js";
import { readSheet, type StoredSheet, textOfItem } from "./read-sheet.js";
import { quotedName, referencesTo } from "./sheet-references.js";
import { Styles } from "./styles.js";
import { fillSheet } from "./write-sheet.js";
import {
  childNamed,
  decodeCellText,
  encodeCellText,
  escapeXml,
  extended,
  parseXml,
  type XmlDocument,
  type XmlElement,
} from "./xml.js";

const CONTENT_TYPES = "[Content_Types].xml";

export interface Tab {
  name: string;
  part: string;
  /** "worksheet", or "chartsheet" and the like. */
  kind: string;
  hidden: boolean;
}

/** An .xlsx file in which sheets are replaced or added. Nothing else in it is rewritten, so nothing else is lost. */
export class Workbook {
  readonly tabs: Tab[];
  private readonly stored = new Map<Tab, Promise<StoredSheet>>();
  /** The names that renamed sheets had. */
  private readonly formerNames = new Map<Tab, string>();
  private readonly sharedStrings = once(() => this.readSharedStrings());
  /** The entries that new parts need in the file's three lists. */
  private readonly added = { sheets: [] as string[], relationships: [] as string[], types: [] as string[] };

  private constructor(
    readonly archive: Archive,
    private readonly main: Relationship,
    readonly document: XmlDocument,
    private readonly relationships: Relationship[],
  ) {
    const listed = childNamed(document.root, "sheets");
    if (!listed) throw unreadable(archive.file, "it is another kind of document");
    this.tabs = listed.children.map(({ attributes: { name = "", id, state = "visible" } }) => {
      const target = relationships.find((relationship) => relationship.id === id);
      if (!target || !archive.has(target.part)) throw unreadable(archive.file, `its sheet "${name}" is missing`);
      return { name: decodeCellText(name), part: target.part, kind: target.kind, hidden: state !== "visible" };
    });
  }

  /** @param bytes undefined for a new workbook */
  static async open(bytes: Buffer | undefined, file: string): Promise<Workbook> {
    const archive = bytes ? await Archive.open(bytes, file) : blankArchive(file);
    const main = (await archive.relationships("")).find(({ kind }) => kind === "officeDocument");
    if (!main?.part.endsWith(".xml")) throw unreadable(file, "it is no .xlsx file", "save it as .xlsx");
    return new Workbook(archive, main, await archive.xml(main.part), await archive.relationships(main.part));
  }

  tabNamed(name: string): Tab | undefined {
    return this.tabs.find((tab) => sheetKey(tab.name) === sheetKey(name));
  }

  read(tab: Tab): Promise<StoredSheet> {
    return cached(this.stored, tab, () => this.sharedStrings().then((all) => readSheet(this.archive, tab.part, all)));
  }

  get hasRenamed(): boolean {
    return this.formerNames.size > 0;
  }

  /** Takes effect in the workbook's own lists. See `namedByUser` for what else may name a sheet. */
  rename(tab: Tab, name: string): void {
    this.formerNames.set(tab, tab.name);
    tab.name = name;
  }

  /**
   * Those of the sheets that a formula, a link, a chart or the like names.
   * @param replaced the sheets whose links are about to be written anew
   */
  async namedByUser(tabs: readonly Tab[], replaced: readonly Tab[]): Promise<Tab[]> {
    const texts: string[] = [];
    const parts = tabs.length > 0 ? this.archive.parts : [];
    for (const part of parts.filter((it) => it !== this.main.part && !it.startsWith("docProps/"))) {
      const text = await this.archive.text(part);
      texts.push(replaced.some((tab) => tab.part === part) ? text.replace(/<(\w+:)?hyperlink [^>]*>/g, "") : text);
    }
    return tabs.filter(({ name }) => texts.some((text) => referencesTo(name).test(text)));
  }

  /** The list of sheets, and the named ranges, with the new names. */
  private withNewNames(xml: string): string {
    const document = parseXml(xml);
    const renamed = [...this.formerNames];
    const sheets = childNamed(document.root, "sheets")?.children ?? [];
    const edits = renamed.map(([tab]) =>
      extended(document, sheets[this.tabs.indexOf(tab)] as XmlElement, [], { name: encodeCellText(tab.name) }),
    );
    for (const { contentStart: start, contentEnd: end } of childNamed(document.root, "definedNames")?.children ?? []) {
      for (const [tab, former] of renamed) {
        for (const { index, 0: old } of xml.slice(start, end).matchAll(referencesTo(former))) {
          edits.push({ start: start + index, end: start + index + old.length, text: escapeXml(quotedName(tab.name)) });
        }
      }
    }
    return applyEdits(document.source, edits);
  }

  private partOfKind(kind: string): string | undefined {
    return this.relationships.find((it) => it.kind === kind && this.archive.has(it.part))?.part;
  }

  private async readSharedStrings(): Promise<string[]> {
    const part = this.partOfKind("sharedStrings");
    return part === undefined ? [] : (await this.archive.xml(part)).root.children.map(textOfItem);
  }

  /** Strict workbooks have namespaces of their own. */
  private get namespace(): string {
    return this.main.type.includes("purl.oclc.org")
      ? "http://purl.oclc.org/ooxml/spreadsheetml/main"
      : "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
  }

  private addPart(kind: string, targetOf: (serial: number) => string, content: string): Relationship {
    const partOf = (serial: number): string => posix.join(posix.dirname(this.main.part), targetOf(serial));
    const serial = firstFree((it) => !this.archive.has(partOf(it)));
    const id = `rId${firstFree((it) => this.relationships.every((other) => other.id !== `rId${it}`))}`;
    const added = { id, kind, type: this.main.type.replace(/[^/]*$/, kind), part: partOf(serial) };
    this.relationships.push(added);
    this.archive.write(added.part, content);
    this.added.relationships.push(`<Relationship Id="${id}" Type="${added.type}" Target="${targetOf(serial)}"/>`);
    this.added.types.push(`<Override PartName="/${added.part}" ContentType="${CONTENT_TYPE}.${kind}+xml"/>`);
    return added;
  }

  private addSheet(sheet: Sheet, styles: Styles): void {
    const content = fillSheet(parseXml(blankSheet(this.namespace)), sheet, styles);
    const { id, type } = this.addPart("worksheet", (serial) => `worksheets/sheet${serial}.xml`, content);
    const taken = childNamed(this.document.root, "sheets")?.children.map(({ attributes }) =>
      Number(attributes.sheetId),
    );
    const sheetId = Math.max(0, ...(taken ?? [])) + this.added.sheets.length + 1;
    const relation = `xmlns:r="${type.replace(/\/[^/]*$/, "")}" r:id="${id}"`;
    this.added.sheets.push(`<sheet name="${encodeCellText(sheet.name)}" sheetId="${sheetId}" ${relation}/>`);
  }

  private async appendTo(part: string, elements: string[]): Promise<void> {
    if (elements.length === 0) return;
    const document = await this.archive.xml(part);
    this.archive.write(part, applyEdits(document.source, [extended(document, document.root, elements)]));
  }

  /** The file with these sheets in place of those of their names, and the new ones last. Call it once. */
  async bytesWith(sheets: readonly Sheet[]): Promise<Uint8Array> {
    const stylesPart =
      this.partOfKind("styles") ??
      this.addPart("styles", (serial) => `styles${serial > 1 ? serial : ""}.xml`, blankStyles(this.namespace)).part;
    const styles = new Styles(await this.archive.xml(stylesPart), this.archive.file);
    for (const sheet of sheets) {
      const tab = this.tabNamed(sheet.name);
      if (tab) this.archive.write(tab.part, fillSheet((await this.read(tab)).document, sheet, styles));
      else this.addSheet(sheet, styles);
    }
    this.archive.write(stylesPart, styles.toXml());

    const { document } = this;
    const edits = document.root.children.flatMap((element) => {
      if (element.name === "sheets") return extended(document, element, this.added.sheets);
      // Formulas on other sheets may read the cells that have changed.
      const recalculates = element.name === "calcPr" && this.partOfKind("calcChain") !== undefined;
      return recalculates ? extended(document, element, [], { fullCalcOnLoad: 1 }) : [];
    });
    this.archive.write(this.main.part, this.withNewNames(applyEdits(document.source, edits)));
    await this.appendTo(relationshipsPartOf(this.main.part), this.added.relationships);
    await this.appendTo(CONTENT_TYPES, this.added.types);
    return this.archive.bytes();
  }
}

function firstFree(isFree: (serial: number) => boolean): number {
  let serial = 1;
  while (!isFree(serial)) serial++;
  return serial;
}
