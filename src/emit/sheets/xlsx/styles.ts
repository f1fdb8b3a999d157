import { cached } from "../../../cache.js";
import { applyEdits, type TextEdit } from "../../../edit/edit.js";
import type { Look, TextCell } from "../sheet.js";
import { unreadable } from "./archive.js";
import { childNamed, extended, type XmlDocument, type XmlElement } from "./xml.js";

const LOOKS: Record<Look, { emphasis?: string; colour?: string; fill?: string; wraps?: true }> = {
  header: { emphasis: "<b/>", fill: "FFD9E2F3", wraps: true },
  wrapped: { wraps: true },
  link: { emphasis: "<u/>", colour: "FF0563C1", wraps: true },
  plain: {},
  bold: { emphasis: "<b/>" },
  muted: { emphasis: "<i/>", colour: "FF595959" },
};

/** One of the lists in `styles.xml`. Cells refer to its entries by position, so it only ever grows. */
class StyleList {
  private readonly entries: string[];

  constructor(
    private readonly document: XmlDocument,
    readonly element: XmlElement,
  ) {
    const written = element.children.map(({ start, end }) => document.source.slice(start, end));
    this.entries = written.map((xml) => xml.replace(document.declaration, ""));
  }

  indexOf(xml: string): number {
    return this.entries.includes(xml) ? this.entries.indexOf(xml) : this.entries.push(xml) - 1;
  }

  edits(): TextEdit[] {
    const added = this.entries.slice(this.element.children.length);
    return added.length > 0 ? [extended(this.document, this.element, added, { count: this.entries.length })] : [];
  }
}

export class Styles {
  private readonly lists: [fonts: StyleList, fills: StyleList, formats: StyleList];
  private readonly known = new Map<string, number>();

  constructor(
    private readonly document: XmlDocument,
    file: string,
  ) {
    const list = (name: string): StyleList => {
      const element = childNamed(document.root, name);
      if (!element) throw unreadable(file, `its styles have no ${name}`, "open it and save it again");
      return new StyleList(document, element);
    };
    this.lists = [list("fonts"), list("fills"), list("cellXfs")];
  }

  /** With `quotePrefix`, text that starts like a formula stays text even after someone has edited the cell. */
  indexOf({ look, text }: TextCell): number {
    const quoted = /^\s*[=+\-@]/.test(text) ? ' quotePrefix="1"' : "";
    return cached(this.known, look + quoted, () => this.add(look, quoted));
  }

  private add(look: Look, quoted: string): number {
    const [fonts, fills, formats] = this.lists;
    const { emphasis = "", colour = "FF000000", fill, wraps } = LOOKS[look];
    const font = `<font>${emphasis}<sz val="11"/><color rgb="${colour}"/><name val="Calibri"/><family val="2"/></font>`;
    const fillId = fill
      ? fills.indexOf(`<fill><patternFill patternType="solid"><fgColor rgb="${fill}"/></patternFill></fill>`)
      : 0;
    const ids = `numFmtId="0" fontId="${fonts.indexOf(font)}" fillId="${fillId}" borderId="0" xfId="0"`;
    const alignment = `<alignment vertical="top"${wraps ? ' wrapText="1"' : ""}/>`;
    return formats.indexOf(`<xf ${ids}${quoted} applyFont="1" applyFill="1" applyAlignment="1">${alignment}</xf>`);
  }

  toXml(): string {
    return applyEdits(
      this.document.source,
      this.lists.flatMap((list) => list.edits()),
    );
  }
}
