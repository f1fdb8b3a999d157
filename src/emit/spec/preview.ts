import { load, NullLogger } from "@asciidoctor/core";
import { Html, html } from "../html.js";
import { KINDS, type Kind } from "./model.js";
import { type FrontMatter, MARK } from "./write-asciidoc.js";

const STYLE = `
body { font: 16px/1.5 system-ui, sans-serif; color: #1c2430; max-width: 56rem; margin: 2rem auto; padding: 0 1rem; }
h1, h2, h3 { color: #00335b; line-height: 1.25; } h2 { margin-top: 2.5rem; }
a { color: #0b5cad; } code { background: #f0f3f6; padding: 0 .2em; border-radius: 3px; }
#toc ul { list-style: none; padding: 0; columns: 2 18rem; } #toctitle, caption { font-weight: 600; text-align: left; }
table { border-collapse: collapse; width: 100%; } th, td { border: 1px solid #c9d2dc; padding: .2rem .6rem; text-align: left; }
td p, dd p { margin: 0; } td, dd { overflow-wrap: anywhere; }
.exampleblock { border: 1px solid #c9d2dc; margin: 1.25rem 0; }
.exampleblock > .title { background: #e3ecf5; font-weight: 600; padding: .4rem .6rem; }
.requirements_class > .title, .conformance_class > .title { background: #00335b; color: #fff; }
.title code { background: none; }
dl { display: grid; grid-template-columns: 11.5rem minmax(0, 1fr); margin: 0; }
dt, dd { margin: 0; padding: .3rem .6rem; border-top: 1px solid #e3e8ee; } dt { font-weight: 600; }
dd dl { display: block; counter-reset: step; } dd dt { display: none; }
dd dd { display: list-item; list-style: decimal; margin-left: 1.2rem; padding: 0; border: 0; }
`;

/** One HTML page. Asciidoctor knows nothing of ModSpec, so each block gets its caption here. */
export async function previewOf(asciidoc: string, { title, number, editors }: FrontMatter): Promise<string> {
  const attributes = { toc: "", toclevels: "1", sectnums: "", xrefstyle: "basic", "appendix-caption": "Annex" };
  // The secure mode reads no file and no URL.
  const document = await load(asciidoc, { safe: "secure", logger: new NullLogger(), attributes });
  const counts = new Map<string, number>();
  for (const block of document.findBy({ context: "example" })) {
    const kind = block.getStyle() as Kind;
    counts.set(kind, (counts.get(kind) ?? 0) + 1);
    block.addRole(kind);
    block.setCaption(`${KINDS[kind].replace(/^./, (first) => first.toUpperCase())} ${counts.get(kind)}: `);
  }
  const body = new Html(String(await document.convert({ standalone: false })));
  const byline = [
    number,
    editors.length > 0 && `Edited by ${editors.join(", ")}`,
    "A preview; Metanorma's layout differs",
  ];
  return html`<!doctype html>
    <html lang="en">
    <meta charset="utf-8">
    <meta name="generator" content="${MARK}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
    <title>${title}</title>
    <style>${new Html(STYLE)}</style>
    <h1>${title}</h1>
    <p>${byline.filter(Boolean).join(" · ")}</p>
    ${body}
    </html>
    `.text;
}
