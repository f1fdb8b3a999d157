import { createHash } from "node:crypto";
import { worstFirst } from "../../diagnostics/diagnostic.js";
import { count, describeTally } from "../../diagnostics/format.js";
import type { JsonObject } from "../../json/value.js";
import { type Badge, badgesOfBlock, badgesOfItem, COLOURS, tallyOf } from "./badges.js";
import { escaped } from "./escape-markup.js";
import { hrefOf, type ReportLayout } from "./links.js";
import { type Report, type ReportBlock, type ReportedResult, type ReportItem, readReport } from "./read-report.js";
import { SCRIPT, STYLE } from "./report-assets.js";

const ORDER = ["red", "yellow", "blue", "green", "grey"];

/** Failures first, then warnings, then notes; otherwise as listed. */
function byBadges<T extends { passed: boolean }>(entries: T[], badgesOf: (entry: T) => Badge[]): T[] {
  const rankOf = (entry: T): number =>
    entry.passed ? Math.min(...badgesOf(entry).map(({ colour }) => ORDER.indexOf(colour))) : -1;
  return entries.toSorted((a, b) => rankOf(a) - rankOf(b));
}

function row(tag: "summary" | "div", name: string, aside: string | undefined, badges: Badge[]): string {
  const shown = badges.map(({ text, colour }) => `<span class="badge ${colour}">${escaped(text)}</span>`);
  return `<${tag} class="row"><span class="name">${name}${aside ? ` <small>${escaped(aside)}</small>` : ""}</span> ${shown.join(" ")}</${tag}>`;
}

function link(markup: string, href: string | undefined): string {
  return href === undefined ? markup : `<a href="${escaped(href)}">${markup}</a>`;
}

function list(findings: ReportedResult[], layout: ReportLayout): string {
  const items = worstFirst(findings).map(({ severity, label, message, details }) => {
    const lines = details.map(({ text, file }) => `<small>${link(escaped(text), hrefOf(layout, file))}</small>`);
    return `<li class="${COLOURS[severity]}"><p><b>${escaped(label)}</b> ${escaped(message)}</p> ${lines.join(" ")}</li>`;
  });
  return items.length > 0 ? `\n<ul>\n${items.join("\n")}\n</ul>\n` : "";
}

function itemHtml(item: ReportItem, layout: ReportLayout): string {
  const name = `<span title="${escaped(item.name)}">${escaped(item.name.replace(/^.*[/\\](?=.)/s, ""))}</span>`;
  const head = (tag: "summary" | "div"): string =>
    row(tag, link(name, hrefOf(layout, item.file)), item.title, badgesOfItem(item));
  const attributes = `class="item" data-passed="${item.passed}"`;
  if (item.findings.length === 0) return `<div ${attributes}>${head("div")}</div>`;
  return `<details ${attributes}${item.passed ? "" : " open"}>${head("summary")}${list(item.findings, layout)}</details>`;
}

function blockHtml(block: ReportBlock, layout: ReportLayout): string {
  const { id, name, passed, errors, items } = block;
  const href = hrefOf(layout, layout.blocks.get(id));
  return [
    // The OGC viewer links to this anchor.
    `<a id="bblock-${escaped(id)}"></a>`,
    `<details class="block" id="${escaped(id)}" data-passed="${passed}"${passed ? "" : " open"}>`,
    row("summary", link(`<b>${escaped(name)}</b>`, href), id, badgesOfBlock(block)),
    list(
      errors.map((message) => ({ severity: "error", label: "Error", message, details: [] })),
      layout,
    ),
    ...byBadges(items, badgesOfItem).map((item) => itemHtml(item, layout)),
    "</details>",
  ]
    .filter(Boolean)
    .join("\n");
}

export function renderReport({ blocks, strict }: Report, layout: ReportLayout): string {
  const ofBlocks = tallyOf(blocks.map(({ passed, items }) => ({ passed, isUnchecked: tallyOf(items).passed === 0 })));
  const items = blocks.flatMap((block) => block.items);
  const rule = strict
    ? "there is no SHACL Violation or Warning, as this run was strict. An Info is shown, and does not cause failure"
    : "there is no SHACL Violation. SHACL Warnings and Info are shown, and do not cause failure";
  const scriptHash = createHash("sha256").update(SCRIPT).digest("base64");
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${scriptHash}'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<link rel="icon" href="data:,">
<title>Validation report</title>
<style>${STYLE}</style>
</head>
<body>
<h1>Validation report</h1>
<p id="summary">${count(blocks.length, "building block")}: ${describeTally(ofBlocks)}. ${count(items.length, "example or test", "examples and tests")}: ${describeTally(tallyOf(items))}.</p>
<p class="note">A building block passes when JSON Schema passes and ${rule}. A test that is expected to fail passes when it does. What no schema or shape applies to is not checked.</p>
<div class="controls">
<input id="filter" type="search" placeholder="Filter by block, file or message" aria-label="Filter" autocomplete="off">
<label><input id="failures" type="checkbox" autocomplete="off"> Failures only</label>
<small id="shown" role="status"></small>
</div>
<main>
${byBadges(blocks, badgesOfBlock)
  .map((block) => blockHtml(block, layout))
  .join("\n")}
</main>
<script>${SCRIPT}</script>
</body>
</html>
`;
}

/** One page that needs no other file, from our `report.json` or the OGC pipeline's. */
export async function reportHtml(json: JsonObject, layout: ReportLayout = { blocks: new Map() }): Promise<string> {
  return renderReport(await readReport(json), layout);
}
