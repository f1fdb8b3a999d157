import { basename } from "node:path";
import { type Diagnostic, isError, worstFirst } from "../../../diagnostics/diagnostic.js";
import type { Block } from "../../../register/block.js";
import {
  type Example,
  type ExampleContent,
  examplesOf,
  placeOfExample,
  readExample,
} from "../../../register/examples/index.js";
import { isOwnDotFile } from "../../../register/references.js";
import { isFile } from "../../../source/read-file.js";
import { isUrl } from "../../../source/store.js";
import { html, link, type Markup, webUrl } from "../../html.js";
import { renderMarkdown } from "../markdown.js";
import type { Site } from "../site.js";
import { type ExampleVerdict, exampleBadges, exampleId, exampleKey, findings, type ListedLine } from "../verdicts.js";
import { codePanel, type LineMark, takesMarks } from "./code-panel.js";
import { exampleLinesOf } from "./example-lines.js";
import type { BlockView } from "./view.js";

const EXTENSIONS = { json: "json", jsonld: "jsonld", yaml: "yaml", turtle: "ttl" };

/** The examples that a form can load, in the order of its list. */
export function formExamplesOf({ register }: Site, block: Block): Example[] {
  return examplesOf(register, block).examples.filter(
    ({ kind, format, requireFail, schemaRef }) =>
      kind === "example" && format !== "turtle" && !requireFail && schemaRef === undefined,
  );
}

/** Undefined for a file that may not be shown. */
export async function contentOf(site: Site, example: Example): Promise<ExampleContent | undefined> {
  const { block, source, format } = example;
  // Data such as `.zattrs`, and never a file such as `.env`.
  const isNamedDotFile = format && source?.mayHaveDotName && isOwnDotFile(site.register, block, source.location);
  if (source && !isNamedDotFile && isFile(source.location) && !site.mayQuote(block, source.location)) return undefined;
  return readExample(site.register, example);
}

export function fileNameOf({ source, position, format }: Example): string {
  if (source) return basename(source.location);
  return `example-${position?.example}-${position?.snippet}.${format ? EXTENSIONS[format] : "txt"}`;
}

class ExampleWriter {
  private readonly verdicts: Map<string, ExampleVerdict & { id: string }>;
  private readonly inForm: string[];

  constructor(
    private readonly view: BlockView,
    private readonly formHref: string | undefined,
  ) {
    const { site, block } = view;
    const checked = site.parts.verdicts.blocks.get(block.path);
    this.verdicts = new Map(checked?.results.map((it) => [it.key, { ...it, id: exampleId(checked, it) }]));
    this.inForm = formExamplesOf(site, block).map(exampleKey);
  }

  /** The numbers of an example's listing, and a mark on each line that has a fault. */
  private linesOf(example: Example, content: ExampleContent | undefined, id: string | undefined, faults: Diagnostic[]) {
    const [marks, listed] = [new Map<number, LineMark>(), new Map<Diagnostic, ListedLine>()];
    if (content?.text === undefined) return { listed };
    const { firstLine, lineOf } = exampleLinesOf(
      example,
      content,
      placeOfExample(this.view.site.register, example).file,
    );
    for (const fault of id !== undefined && takesMarks(content.text) ? worstFirst(faults) : []) {
      const line = fault.code === "not-checked" ? undefined : lineOf(fault);
      if (line === undefined) continue;
      if (!marks.has(line)) marks.set(line, { id: `${id}-L${line}`, severity: fault.severity });
      listed.set(fault, { line, id: `${id}-L${line}` });
    }
    return { firstLine, marks, listed };
  }

  async panel(example: Example, open = false): Promise<Markup> {
    const { site, links } = this.view;
    const { source, format, language, jsonPath, kind } = example;
    const verdict = this.verdicts.get(exampleKey(example));
    const name = fileNameOf(example);
    const remote = source && isUrl(source.location) ? source.location : undefined;
    const content = remote !== undefined && kind === "test" ? undefined : await contentOf(site, example);
    const number = this.inForm.indexOf(exampleKey(example)) + 1;
    const isInForm = this.formHref !== undefined && number > 0 && content?.document !== undefined;
    const turtle = content?.document && verdict?.turtle;
    const faults = verdict?.diagnostics ?? content?.diagnostics ?? [];
    const { listed, ...lines } = this.linesOf(example, content, verdict?.id, faults);
    const panel = codePanel({
      ...lines,
      id: verdict?.id,
      title: html`<b>${source ? name : language}</b> ${verdict && exampleBadges(verdict)}`,
      name,
      text: content?.text,
      language: format === "jsonld" ? "json" : (format ?? "text"),
      href: source && remote === undefined && jsonPath === undefined ? site.hrefOf(links, source.location) : undefined,
      open: open || verdict?.passed === false,
      notes: [
        remote !== undefined && html`<p class="rest">From ${link(webUrl(remote), remote)}</p>`,
        findings(site.parts.verdicts, faults, listed),
      ],
      actions: isInForm && html`<a class="button" href="${this.formHref}?example=${number}">Open in the form</a>`,
    });
    const asTurtle = { title: "As Turtle", name: name.replace(/(\.\w+)?$/, ".ttl"), language: "turtle" };
    return [panel, turtle && codePanel({ ...asTurtle, text: turtle })];
  }
}

export async function examplesSection(view: BlockView, formHref: string | undefined): Promise<Markup> {
  const { site, block, links } = view;
  const { entries, examples } = examplesOf(site.register, block);
  const { verdicts } = site.parts;
  // A warning about an inherited file belongs on the page of that file's block.
  const isOurs = (fault: Diagnostic): boolean =>
    isError(fault) || !fault.file || site.register.blockAt(site.register.store.pathNamed(fault.file)) === block;
  const faults = verdicts.blocks.get(block.path)?.diagnostics.filter(isOurs) ?? [];
  if (entries.length + examples.length + faults.length === 0) return undefined;

  const writer = new ExampleWriter(view, formHref);
  const parts: Markup[] = [findings(verdicts, faults)];
  for (const [index, { title, content, snippets }] of entries.entries()) {
    parts.push(html`<h3>${title ?? `Example ${index + 1}`}</h3>`);
    if (content) parts.push(renderMarkdown(content, { site, links, dir: block.dir, level: 4 }));
    for (const snippet of snippets) parts.push(await writer.panel(snippet, snippet === entries[0]?.snippets[0]));
  }
  const unlisted = examples.filter(({ kind, listed }) => kind === "example" && !listed);
  if (unlisted.length > 0 && entries.length > 0) parts.push(html`<h3>More examples</h3>`);
  for (const example of unlisted)
    parts.push(await writer.panel(example, entries.length === 0 && example === unlisted[0]));
  const tests = examples.filter(({ kind }) => kind === "test");
  if (tests.length > 0) parts.push(html`<h3>Tests</h3>`);
  for (const test of tests) parts.push(await writer.panel(test));
  return parts;
}
