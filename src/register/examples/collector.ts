import { extname, join } from "node:path";
import { diagnosticsOf, warning } from "../../diagnostics/diagnostic.js";
import type { Place } from "../../diagnostics/place.js";
import { nearest } from "../../diagnostics/suggest.js";
import { isObject, member, stringsOf } from "../../json/value.js";
import { asWarning, takeFlaws } from "../../source/parse.js";
import { relativePath } from "../../source/paths.js";
import { isFolder, listFolder } from "../../source/read-file.js";
import { isUrl } from "../../source/store.js";
import { type Block, generatedPathsOf } from "../block.js";
import { type FileReference, locationOf } from "../references.js";
import type { Register } from "../register.js";
import type { BlockExamples, DataFormat, Example } from "./example.js";
import { Listing } from "./listing.js";

const FORMATS: [RegExp, DataFormat][] = [
  [/^(json-?ld|ld\+json)$/, "jsonld"],
  [/^(geo-?json|json-?fg|(.*\+)?json)$/, "json"],
  [/^((x-)?ya?ml(-?ld)?|.*\+yaml)$/, "yaml"],
  [/^((x-)?turtle|ttl|nt|n-triples)$/, "turtle"],
];

function formatOf(language: string): DataFormat | undefined {
  const name = language
    .normalize("NFKC")
    .trim()
    .toLowerCase()
    .replace(/^\w+\/|\s*;.*|\W+$/g, "");
  return FORMATS.find(([pattern]) => pattern.test(name))?.[1];
}

/** The language that a slip such as "jsno" stands for. It would otherwise go unchecked in silence. */
function meantLanguage(language: string): string | undefined {
  const isOther = formatOf(language) || /^(json[a-z5]|[bc]son|js[a-z]?)$/i.test(language);
  return isOther ? undefined : nearest(language, ["json", "jsonld", "turtle"]);
}

const extensionOf = (location: string): string =>
  extname(isUrl(location) ? location.replace(/[?#].*/, "") : location).slice(1);
const numberOf = (pointer: string): number => Number(pointer.split("/").at(-1)) + 1;
export const hasFailName = (location: string): boolean => /-fail\.[^./\\]+$/i.test(location);
const settingsOf = ({ kind, position, format, requireFail, baseUri, closures }: Example): string =>
  JSON.stringify([kind, position?.example, format, requireFail, baseUri, closures.map(({ location }) => location)]);

/** Finds what a block has to check, by its two lists and by the names of its files. */
export class Collector {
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
    if (!name) return undefined;
    try {
      const document = this.register.store.read(join(this.block.dir, name));
      this.found.diagnostics.push(...takeFlaws(document).map(asWarning));
      return new Listing(document, this.found.diagnostics);
    } catch (thrown) {
      this.found.diagnostics.push(...diagnosticsOf(thrown));
      return undefined;
    }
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

  /** A file that is named again is another example, unless one entry says just the same of it twice. */
  private add(example: Example): void {
    const { source, jsonPath, schemaRef } = example;
    const namesakes = this.found.examples.filter(
      (it) =>
        source && it.source?.location === source.location && it.jsonPath === jsonPath && it.schemaRef === schemaRef,
    );
    const same = namesakes.findIndex((it) => settingsOf(it) === settingsOf(example));
    example.repeat = same < 0 ? namesakes.length : same;
    if (same < 0) this.found.examples.push(example);
  }

  private addFile(kind: Example["kind"], location: string): void {
    // A snippet may check only a part of a test, or check it against another schema.
    const covers = (it: Example): boolean =>
      it.source?.location === location && (kind === "example" || (it.jsonPath ?? it.schemaRef) === undefined);
    if (isFolder(location) || this.found.examples.some(covers)) return;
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
    for (const pointer of listing.items(isMap ? "/examples" : "", "examples")) {
      const own = listing.prefixes(pointer);
      ofEntries = { ...own, ...ofEntries };
      const title = listing.text(`${pointer}/title`);
      const snippets = listing.items(`${pointer}/snippets`, "snippets").flatMap((at) => {
        const snippet = this.readSnippet(listing, at);
        if (!snippet) return [];
        const baseUri = snippet.baseUri ?? listing.text(`${pointer}/base-uri`);
        const position = { example: numberOf(pointer), snippet: numberOf(at) };
        return { ...snippet, title, baseUri, position, prefixes: { ...shared, ...own } };
      });
      listing.noteSlips(pointer, ["snippets", "prefixes", "base-uri"]);
      const stray = ["ref", "code"].find((key) => listing.at(`${pointer}/${key}`) !== undefined);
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
    const source =
      ref === undefined ? undefined : { ...this.reference(listing, `${pointer}/ref`, ref), mayHaveDotName: true };
    const language = listing.text(`${pointer}/language`) ?? ((source && extensionOf(source.location)) || "plaintext");
    const snippet = this.describe("example", source?.location ?? (listing.document.path as string), language);
    const meant = meantLanguage(language);
    if (meant)
      listing.refuse(`${pointer}/language`, `"${language}" is not checked; is it meant to be ${meant}?`, warning);
    listing.noteSlips(pointer, ["language", "json-path", "schema-ref", "base-uri", "shacl-closure"]);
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
      listing.noteSlips(pointer, ["require-fail"]);
      const flag = listing.text(`${pointer}/require-fail`);
      if (flag !== undefined && !/^(true|yes|on|false|no|off)$/i.test(flag)) {
        listing.refuse(`${pointer}/require-fail`, "require-fail should be true or false");
      }
      const requireFail = flag === undefined ? test.requireFail || hasFailName(output) : /^(true|yes|on)$/i.test(flag);
      return { ...test, source, listed: { document: listing.document, pointer }, requireFail };
    });
  }
}
