import type { Block } from "../../../register/block.js";
import { html, link, type Markup } from "../../html.js";
import { titleOf } from "../site.js";
import type { BlockView } from "./view.js";

interface Box {
  label: string;
  /** Shown on hover. */
  title: string;
  href?: string;
  kind: "self" | "local" | "imported";
}

interface Neighbours {
  users: Box[];
  self: Box;
  used: Box[];
}

const HEIGHT = 28;
const STEP = 36;
const CAPTION = 26;
/** Of the 12px monospace type that labels have. */
const CHARACTER_WIDTH = 7.3;

function box({ label, title, href, kind }: Box, x: number, y: number, width: number): Markup {
  const room = Math.floor((width - 16) / CHARACTER_WIDTH);
  const characters = [...label];
  const text = characters.length > room ? `${characters.slice(0, room - 1).join("")}…` : label;
  const shape = html`<title>${title}</title><rect x="${x}" y="${y}" width="${width}" height="${HEIGHT}" rx="6"/><text x="${x + width / 2}" y="${y + 18}">${text}</text>`;
  return html`<g class="${kind}">${link(href, shape)}</g>`;
}

const line = (path: string): Markup => html`<path class="edge" d="${path}"/>`;
const arrowRight = (x: number, y: number): Markup => html`<path class="tip" d="M${x} ${y}l-7 -4v8z"/>`;
const caption = (text: string, x: number, y: number): Markup =>
  html`<text class="caption" x="${x}" y="${y}">${text}</text>`;

function picture(kind: string, width: number, height: number, parts: Markup): Markup {
  return html`<svg class="picture ${kind}" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" role="group" aria-label="What uses this block, and what it uses">${parts}</svg>`;
}

/** Three columns: the users, the block, and what it uses. */
function widePicture({ users, self, used }: Neighbours): Markup {
  const [width, gap] = [224, 56];
  const rows = Math.max(users.length, used.length, 1);
  const top = (index: number, of: number): number => CAPTION + (index + (rows - of) / 2) * STEP;
  const middle = top(0, 1) + HEIGHT / 2;
  const selfX = users.length > 0 ? width + gap : 1;
  const usedX = selfX + width + gap;
  const curve = (x: number, from: number, to: number): Markup =>
    line(`M${x} ${from}C${x + gap / 2} ${from} ${x + gap / 2 - 7} ${to} ${x + gap - 7} ${to}`);
  const left = users.map((it, index) => {
    const y = top(index, users.length);
    return [curve(width, y + HEIGHT / 2, middle), box(it, 1, y, width - 1)];
  });
  const right = used.map((it, index) => {
    const y = top(index, used.length);
    return [curve(selfX + width, middle, y + HEIGHT / 2), arrowRight(usedX, y + HEIGHT / 2), box(it, usedX, y, width)];
  });
  return picture("wide-only", (used.length > 0 ? usedX : selfX) + width + 1, CAPTION + rows * STEP, [
    users.length > 0 && [caption("Used by", width / 2, top(0, users.length) - 10), arrowRight(selfX, middle), left],
    box(self, selfX, top(0, 1), width),
    used.length > 0 && [caption("Uses", usedX + width / 2, top(0, used.length) - 10), right],
  ]);
}

/** One column, for a phone. */
function narrowPicture({ users, self, used }: Neighbours): Markup {
  const [indent, width] = [44, 286];
  const selfY = users.length > 0 ? CAPTION + users.length * STEP + 12 : 1;
  const usedTop = selfY + STEP + CAPTION;
  const above = users.map((it, index) => {
    const y = CAPTION + index * STEP;
    return [line(`M${indent} ${y + HEIGHT / 2}H20V${selfY - 7}`), box(it, indent, y, width)];
  });
  const below = used.map((it, index) => {
    const y = usedTop + index * STEP;
    const middle = y + HEIGHT / 2;
    return [
      line(`M20 ${selfY + HEIGHT}V${middle}H${indent - 7}`),
      arrowRight(indent, middle),
      box(it, indent, y, width),
    ];
  });
  const arrowDown = html`<path class="tip" d="M20 ${selfY}l-4 -7h8z"/>`;
  return picture("narrow-only", indent + width + 1, used.length > 0 ? usedTop + used.length * STEP : selfY + STEP, [
    users.length > 0 && [caption("Used by", indent + width / 2, CAPTION - 10), arrowDown, above],
    box(self, 1, selfY, indent + width - 1),
    used.length > 0 && [caption("Uses", indent + width / 2, usedTop - 10), below],
  ]);
}

export function dependenciesSection({ site, block, links }: BlockView): Markup {
  const boxOf = (other: Block): Box => ({
    label: site.labelOf(other),
    title: `${titleOf(other)} (${other.identifier})`,
    href: links.toBlock(other),
    kind: "local",
  });
  const used = site.uses(block).map((identifier): Box => {
    const other = site.identified(identifier);
    const label = identifier.split(".").slice(-2).join(".");
    return other ? boxOf(other) : { label, title: `${identifier}, in another register`, kind: "imported" };
  });
  const users = site.usedBy(block).map(boxOf);
  if (used.length + users.length === 0) return html`<p>This block uses no other, and no block here uses it.</p>`;
  const neighbours: Neighbours = { users, self: { ...boxOf(block), href: undefined, kind: "self" }, used };
  return [widePicture(neighbours), narrowPicture(neighbours)];
}
