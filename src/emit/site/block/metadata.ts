import { previewJson } from "../../../json/stringify.js";
import { entriesOf, isObject, type Json } from "../../../json/value.js";
import { html, joined, link, type Markup, webUrl } from "../../html.js";
import { titleOf } from "../site.js";
import type { BlockView } from "./view.js";

/** These have a place of their own on the page, or only name files. */
const SHOWN_ELSEWHERE = [
  "$schema",
  "kit",
  "itemIdentifier",
  "name",
  "abstract",
  "description",
  "schema",
  "ldContext",
  "shaclShapes",
  "shaclRules",
  "shaclClosures",
];
const LABELS = new Map([
  ["dateTimeAddition", "Added"],
  ["dateOfLastChange", "Last changed"],
]);

function labelOf(key: string): string {
  const words = key.replace(/(?<=[a-z])[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
  return LABELS.get(key) ?? words.charAt(0).toUpperCase() + words.slice(1);
}

function shown(view: BlockView, value: Json): Markup {
  if (Array.isArray(value)) {
    const items = value.map((item) => shown(view, item));
    return joined(items, value.some(isObject) ? html`<br>` : ", ");
  }
  if (isObject(value)) {
    const text = value.title ?? value.link;
    return typeof text === "string" ? link(webUrl(value.link), text) : html`<code>${previewJson(value, 2000)}</code>`;
  }
  if (typeof value === "boolean") return value ? "yes" : "no";
  const text = String(value);
  const other = view.site.identified(text);
  if (other && other !== view.block) return link(view.links.toBlock(other), titleOf(other));
  return link(webUrl(text), text.replace(/(?<=^\d{4}-\d\d-\d\d)T00:00:00(Z|\+00:00)$/, ""));
}

export function metadataSection(view: BlockView): Markup {
  const { site, block, links } = view;
  const isEmpty = (value: Json): boolean => value === null || value === "" || (Array.isArray(value) && !value.length);
  const rows = entriesOf(block.metadata)
    .filter(([key, value]) => !SHOWN_ELSEWHERE.includes(key) && !isEmpty(value))
    .map(([key, value]) => html`<dt>${labelOf(key)}</dt><dd>${shown(view, value)}</dd>`);
  const href = block.metadataDocument?.path && site.hrefOf(links, block.metadataDocument.path);
  return html`<dl class="facts">
    <dt>Identifier</dt><dd><code>${block.identifier}</code></dd>
    ${site.schemaOf(block) && html`<dt>To use it</dt><dd><code>$ref: bblocks://${block.identifier}</code></dd>`}
    ${rows}
    ${href && html`<dt>File</dt><dd>${link(href, "bblock.json")}</dd>`}
    </dl>`;
}
