import { SaxesParser } from "saxes";
import type { TextEdit } from "../../../edit/edit.js";
import { escapeMarkup } from "../../../source/escape.js";

/** An element with its place in the text, so that an edit leaves all other bytes alone. */
export interface XmlElement {
  /** Without its prefix, as are the keys of `attributes`. */
  name: string;
  /** As written, with its prefix. */
  tag: string;
  attributes: Record<string, string | undefined>;
  children: XmlElement[];
  text: string;
  start: number;
  contentStart: number;
  contentEnd: number;
  end: number;
}

export interface XmlDocument {
  source: string;
  root: XmlElement;
  /** What a new element needs in its start tag to be in the root's namespace. */
  declaration: string;
}

const localOf = (name: string): string => name.slice(name.indexOf(":") + 1);

/** @param take may consume a finished element, which then stays out of the tree: a sheet can have a million rows */
export function parseXml(source: string, take?: (element: XmlElement) => boolean): XmlDocument {
  const parser = new SaxesParser();
  const open: XmlElement[] = [];
  let root: XmlElement | undefined;
  let declaration = "";
  const addText = (text: string): void => {
    const element = open.at(-1);
    if (element) element.text += text;
  };
  parser.on("opentag", ({ name: tag, attributes: written }) => {
    const attributes: XmlElement["attributes"] = {};
    for (const key in written) if (!key.startsWith("xmlns")) attributes[localOf(key)] = written[key] as string;
    const at = parser.position;
    const start = source.lastIndexOf("<", at - 1);
    const name = localOf(tag);
    open.push({ name, tag, attributes, children: [], text: "", start, contentStart: at, contentEnd: at, end: at });
    if (root) return;
    root = open[0];
    if (tag !== name) declaration = ` xmlns="${escapeXml(String(written[`xmlns:${tag.split(":")[0]}`]))}"`;
  });
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("closetag", ({ isSelfClosing }) => {
    const element = open.pop() as XmlElement;
    element.end = parser.position;
    if (!isSelfClosing) element.contentEnd = source.lastIndexOf("<", element.end - 1);
    if (!take?.(element)) open.at(-1)?.children.push(element);
  });
  parser.write(source).close();
  return { source, root: root as XmlElement, declaration };
}

export function childNamed(element: XmlElement | undefined, name: string): XmlElement | undefined {
  return element?.children.find((child) => child.name === name);
}

export function isSet(flag: string | undefined): boolean {
  return flag === "1" || flag === "true";
}

/** A carriage return is written as a reference: an XML reader turns a bare one into a line feed. */
export const escapeXml = (text: string): string => escapeMarkup(text, /[&<>"\r]/g);

/** A spreadsheet writes what XML cannot hold as `_xHHHH_`. */
export function encodeCellText(text: string): string {
  const coded = (character: string): string =>
    `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`;
  return escapeXml(text.replace(/_(?=x[\dA-Fa-f]{4})|(?![\t\n\r\x7f-\x9f])[\p{Cc}\p{Cs}\ufffe\uffff]/gu, coded));
}

export function decodeCellText(text: string): string {
  return text.replace(/_x([\dA-Fa-f]{4})_/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}

/** New elements, each complete, in the namespace of the document. */
export function adopted({ declaration }: XmlDocument, elements: readonly string[]): string {
  return elements.map((xml) => (declaration ? xml.replace(/^<\w+/, (tag) => tag + declaration) : xml)).join("");
}

/** The edit that sets attributes of an element, and adds elements after its last child. */
export function extended(
  document: XmlDocument,
  element: XmlElement,
  added: readonly string[],
  attributes: Record<string, string | number> = {},
): TextEdit {
  const { start, contentStart, contentEnd, end, tag } = element;
  let opening = document.source.slice(start, contentStart).replace(/\s*\/?>$/, "");
  for (const [name, value] of Object.entries(attributes)) {
    opening = `${opening.replace(new RegExp(`\\s${name}\\s*=\\s*("[^"]*"|'[^']*')`), "")} ${name}="${value}"`;
  }
  const content = document.source.slice(contentStart, contentEnd) + adopted(document, added);
  return { start, end, text: `${opening}>${content}</${tag}>` };
}
