import { extname, join } from "node:path";
import { type Diagnostic, diagnosticsOf, warning } from "../diagnostics/diagnostic.js";
import type { ParsedDocument, Place } from "../diagnostics/place.js";
import { isObject, member, stringsOf } from "../json/value.js";
import { relativePath } from "../source/paths.js";
import { isFile, isFolder, listFolder } from "../source/read-file.js";
import { isUrl } from "../source/store.js";
import { type Block, generatedPathsOf } from "./block.js";
import { Listing } from "./examples-listing.js";
import { type FileReference, locationOf } from "./references.js";
import type { Register } from "./register.js";

export { type ExampleContent, readExample } from "./examples-content.js";

/** The languages that are checked. A snippet in another one is only shown. */
export type DataFormat = "json" | "jsonld" | "yaml" | "turtle";

/** An example or a test resource. Nothing of it has been read yet: `readExample` does that. */
export interface Example {
  block: Block;
  kind: "example" | "test";
  /** Relative to the block's folder, or a URL. For inline code, the name of `examples.yaml`. */
  file: string;
  /** As written, or else by the file's extension. */
  language: string;
  format: DataFormat | undefined;
  requireFail: boolean;
  prefixes: Record<string, string>;
  /** Missing for inline code. */
  source?: FileReference;
  /** The snippet in `examples.yaml` or the item in `tests.yaml`; missing for a file that neither lists. */
  listed?: { document: ParsedDocument; pointer: string };
  title?: string;
  /** Of the entry in `examples.yaml` and of the snippet in it, from 1. */
  position?: { example: number; snippet: number };
  jsonPath?: string;
  schemaRef?: string;
  baseUri?: string;
  closures: FileReference[];
}

/** One item of `examples.yaml`. */
export interface ExampleEntry {
  title: string | undefined;
  /** Markdown. */
  content: string | undefined;
  snippets: Example[];
}

export interface BlockExamples {
  /** `examples.yaml`, where there is one that can be read. */
  document?: ParsedDocument;
  /** For showing: every item of `examples.yaml`, with its snippets in any language. */
  entries: ExampleEntry[];
  /** For checking: the snippets that hold data, the other `example*.json`, then the tests. Each file once. */
  examples: Example[];
  /** The prefixes of the whole file, and behind them those of its entries. */
  prefixes: Record<string, string>;
  /** What is wrong with `examples.yaml` and `tests.yaml` themselves. */
  diagnostics: Diagnostic[];
}

const FORMATS: [RegExp, DataFormat][] = [
  [/^(json-?ld|ld\+json)$/, "jsonld"],
  [/^(geo-?json|json-?fg|(.*\+)?json)$/, "json"],
  [/^((x-)?ya?ml(-?ld)?|.*\+yaml)$/, "yaml"],
  [/^((x-)?turtle|ttl|nt|n-triples)$/, "turtle"],
];

function formatOf(language: string): DataFormat | undefined {
  const name = language.toLowerCase().replace(/^\w+\/|\s*;.*/g, "");
  return FORMATS.find(([pattern]) => pattern.test(name))?.[1];
}

const extensionOf = (location: string): string =>
  extname(isUrl(location) ? location.replace(/[?#].*/, "") : location).slice(1);
const hasFailName = (location: string): boolean => /-fail\.[^./\\]+$/i.test(location);

class Collector {
  readonly found: BlockExamples = { entries: [], examples: [], prefixes: {}, diagnostics: [] };

  constructor(
    private readonly register: Register,
    private readonly block: Block,
  ) {
    const names = listFolder(block.dir);
    this.readExamples(this.open(names, "examples"));
    const listedTests = this.readTests(this.open(names, "tests"));
    const notExamples = [...Object.values(generatedPathsOf(block)), block.schemaPath];
    const loose = names.filter((name) => /^example.*\.json$/i.test(name)).map((name) => join(block.dir, name));
    const isListedTest = (path: string): boolean => listedTests.some(({ source }) => source?.location === path);
    for (const path of loose) if (!notExamples.includes(path) && !isListedTest(path)) this.addFile("example", path);
    for (const test of listedTests) this.add(test);
    const folder = join(block.dir, "tests");
    // A block may be named "tests".
    if (register.blockAt(folder) !== block) return;
    for (const name of listFolder(folder)) if (!name.startsWith(".")) this.addFile("test", join(folder, name));
  }

  private open(names: string[], stem: string): Listing | undefined {
    const name = [`${stem}.yaml`, `${stem}.yml`].find((it) => names.includes(it));
    try {
      if (name) return new Listing(this.register.store.read(join(this.block.dir, name)), this.found.diagnostics);
    } catch (thrown) {
      this.found.diagnostics.push(...diagnosticsOf(thrown));
    }
    return undefined;
  }

  private reference({ document }: Listing, pointer: string, name: string): FileReference {
    const namedAt = (): Place => document.place(pointer, "value");
    return { location: locationOf(this.register, this.block, name), namedAt };
  }

  private describe(kind: Example["kind"], location: string, language = extensionOf(location)): Example {
    const { block, found } = this;
    const file = isUrl(location) ? location : relativePath(block.dir, location);
    const requireFail = hasFailName(location) && (kind === "test" || file.startsWith("tests/"));
    return {
      block,
      kind,
      file,
      language,
      format: formatOf(language),
      requireFail,
      prefixes: found.prefixes,
      closures: [],
    };
  }

  private add(example: Example): void {
    const isSame = (other: Example): boolean =>
      other.source?.location === example.source?.location &&
      other.jsonPath === example.jsonPath &&
      other.schemaRef === example.schemaRef;
    const same = example.source && this.found.examples.find(isSame);
    if (same) same.requireFail ||= example.requireFail;
    else this.found.examples.push(example);
  }

  private addFile(kind: Example["kind"], location: string): void {
    if (isFolder(location) || this.found.examples.some(({ source }) => source?.location === location)) return;
    const example = { ...this.describe(kind, location), source: { location } };
    if (example.format || !/^(md|txt)?$/i.test(example.language)) this.add(example);
  }

  private readExamples(listing: Listing | undefined): void {
    if (!listing) return;
    this.found.document = listing.document;
    const isMap = isObject(listing.at(""));
    if (isMap && member(listing.at(""), "examples") === undefined) {
      listing.refuse("", 'expected a list of examples, or a map with "examples" and "prefixes"');
    }
    const shared = isMap ? listing.prefixes("") : {};
    let ofEntries: Record<string, string> = {};
    for (const [index, pointer] of listing.items(isMap ? "/examples" : "", "examples").entries()) {
      const own = listing.prefixes(pointer);
      ofEntries = { ...own, ...ofEntries };
      const title = listing.text(`${pointer}/title`);
      const snippets = listing.items(`${pointer}/snippets`, "snippets").flatMap((at, number) => {
        const snippet = this.readSnippet(listing, at);
        if (!snippet) return [];
        const baseUri = snippet.baseUri ?? listing.text(`${pointer}/base-uri`);
        const position = { example: index + 1, snippet: number + 1 };
        return { ...snippet, title, baseUri, position, prefixes: { ...shared, ...own } };
      });
      const stray = ["ref", "code", "snippet"].find((key) => listing.at(`${pointer}/${key}`) !== undefined);
      if (stray)
        listing.refuse(`${pointer}/${stray}`, `"${stray}" is not read here: list it under "snippets"`, warning);
      this.found.entries.push({ title, content: listing.text(`${pointer}/content`), snippets });
      for (const snippet of snippets) if (snippet.format) this.add(snippet);
    }
    this.found.prefixes = { ...ofEntries, ...shared };
  }

  private readSnippet(listing: Listing, pointer: string): Example | undefined {
    const ref = listing.text(`${pointer}/ref`);
    const hasCode = listing.at(`${pointer}/code`) !== undefined;
    if (ref === undefined && !hasCode) return listing.refuse(pointer, 'a snippet needs "ref" or "code"');
    if (ref !== undefined && hasCode) listing.refuse(`${pointer}/code`, 'beside "ref", "code" is not read', warning);
    const source = ref === undefined ? undefined : this.reference(listing, `${pointer}/ref`, ref);
    const language = listing.text(`${pointer}/language`) ?? ((source && extensionOf(source.location)) || "plaintext");
    const snippet = this.describe("example", source?.location ?? (listing.document.path as string), language);
    const closures = `${pointer}/shacl-closure`;
    return {
      ...snippet,
      source,
      listed: { document: listing.document, pointer },
      requireFail: snippet.requireFail || listing.at(`${pointer}/require-fail`) === true,
      jsonPath: listing.text(`${pointer}/json-path`),
      schemaRef: listing.text(`${pointer}/schema-ref`),
      baseUri: listing.text(`${pointer}/base-uri`),
      closures: stringsOf(listing.at(closures)).map((name) => this.reference(listing, closures, name)),
    };
  }

  private readTests(listing: Listing | undefined): Example[] {
    if (!listing) return [];
    return listing.items("", "tests").flatMap((pointer) => {
      const ref = listing.text(`${pointer}/ref`);
      if (ref === undefined) return listing.refuse(pointer, 'a test needs "ref"') ?? [];
      const source = this.reference(listing, `${pointer}/ref`, ref);
      // A URL often has no extension.
      const output = listing.text(`${pointer}/output-filename`) ?? "";
      const test = this.describe(
        "test",
        source.location,
        extensionOf(output) || extensionOf(source.location) || "json",
      );
      const flag = listing.text(`${pointer}/require-fail`);
      if (flag !== undefined && !/^(true|yes|on|false|no|off)$/i.test(flag)) {
        listing.refuse(`${pointer}/require-fail`, "require-fail should be true or false");
      }
      const requireFail = flag === undefined ? test.requireFail || hasFailName(output) : /^(true|yes|on)$/i.test(flag);
      return { ...test, source, listed: { document: listing.document, pointer }, requireFail };
    });
  }
}

const known = new WeakMap<Block, BlockExamples>();

/** Lists a block's examples and test resources. Never throws for a fault in the input. */
export function examplesOf(register: Register, block: Block): BlockExamples {
  const found = known.get(block) ?? new Collector(register, block).found;
  known.set(block, found);
  return found;
}

/** Where an example is: its file, or its snippet in `examples.yaml`. */
export function placeOfExample(register: Register, { source, listed }: Example): Place {
  if (source && !isUrl(source.location) && (!listed || isFile(source.location))) {
    return { file: register.store.nameOf(source.location) };
  }
  return listed ? listed.document.place(listed.pointer) : { file: source?.location ?? "" };
}

/** An example's file, and what tells it from the other snippets of that file. */
export function labelOf({ file, source, position, jsonPath, schemaRef }: Example): string {
  if (source) return [file, jsonPath, schemaRef && `(${schemaRef})`].filter(Boolean).join(" ");
  return `${file} (example ${position?.example}, snippet ${position?.snippet})`;
}
