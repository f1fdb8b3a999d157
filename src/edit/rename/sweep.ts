import { basename } from "node:path";
import { cached } from "../../cache.js";
import { type Diagnostic, diagnosticsOf, info, warning } from "../../diagnostics/diagnostic.js";
import { placeAtOffset, type Span } from "../../diagnostics/place.js";
import { type Json, member } from "../../json/value.js";
import type { Block } from "../../register/block.js";
import { examplesOf } from "../../register/examples/index.js";
import { transformProgramsOf, upliftStepsOf } from "../../register/programs.js";
import type { Register } from "../../register/register.js";
import { ownShapesOf } from "../../register/shapes.js";
import { jsonc } from "../../source/parse-json.js";
import { isReallyInside } from "../../source/paths.js";
import { readBytes } from "../../source/read-file.js";
import type { Edit } from "../edit.js";
import { type Language, Passage } from "./passage.js";
import { type FileRole, listRegisterFiles } from "./register-files.js";

export interface SourceFile {
  path: string;
  passage: Passage;
  language: Language;
  /** The block whose example it is, or else whose folder holds it. */
  block?: Block;
  isExample: boolean;
  /** Named on the command line. */
  isRecord: boolean;
  /** Written by another tool. Its references follow, and its mentions are no news. */
  isOutput?: boolean;
}

/** The records that are to follow a rename. */
export interface Records {
  /** Absolute. */
  paths: string[];
  /** Of the files that a folder holds beside them. */
  diagnostics: Diagnostic[];
  blockOf(record: Json): Block | undefined;
}

const LANGUAGES: [RegExp, Language][] = [
  [/^(jsonl|ndjson|jsonlines|ldjson)$/, "json-lines"],
  [/^(json-?ld|geo-?json|json-?fg|(.*\+)?json|jsonld-frame)$/, "json"],
  [/^((x-)?ya?ml(-?ld)?|.*\+yaml)$/, "yaml"],
  [/^((x-)?turtle|ttl|nt|n-triples|nq|n-quads|trig|shacl(-af-rule)?|rq|ru|sparql(-\w+)?)$/, "turtle"],
  [/^(jq|py|python|[cm]?[jt]s|javascript|node|sh|bash|ps1|bat|r|java|xslt?|ipynb|htaccess)$/, "program"],
];
const BINARY =
  /\.(xls[xm]?|docx?|pptx?|pdf|png|jpe?g|gif|webp|ico|zip|gz|tar|woff2?|ttf|pyc|nc|h5|tiff?|parquet|mp4)$/i;

export const isBinaryName = (path: string): boolean => BINARY.test(path);

/** @param name an extension, a media type, a snippet's language or a step's type */
export function languageOf(name: string): Language {
  const bare = name
    .toLowerCase()
    .replace(/^\w+\/|\s*;.*/g, "")
    .trim();
  return LANGUAGES.find(([pattern]) => pattern.test(bare))?.[1] ?? "prose";
}

/** The lines of a JSON Lines file, each as a passage. Any other JSON or YAML is one. */
export function documentsIn({ passage, language }: Pick<SourceFile, "passage" | "language">): Passage[] {
  return language === "json-lines" ? passage.lines() : [passage];
}

export const EDITOR_SETTINGS = ".vscode/settings.json";

/** `init` puts the schema of `bblock.json` into the editor's settings, under its address. It holds no name of the register's. */
function settleInlineSchemas(passage: Passage): void {
  const { findNodeAtLocation, parseTree } = jsonc();
  const tree = parseTree(passage.text);
  for (const entry of (tree && findNodeAtLocation(tree, ["json.schemas"])?.children) ?? []) {
    const [url, schema, fileMatch] = ["url", "schema", "fileMatch"].map((key) => findNodeAtLocation(entry, [key]));
    if (url && schema && !fileMatch) passage.settle(schema.offset, schema.offset + schema.length);
  }
}

/** The texts that one rename goes through, and what it finds in them. */
export class Sweep {
  readonly files = new Map<string, SourceFile>();
  /** Files of known faults. They follow once the changed register has been checked. */
  readonly baselines: Passage[] = [];
  readonly diagnostics: Diagnostic[] = [];
  /** Files that are no Unicode text, read byte by byte to list their mentions. */
  private readonly undecoded: Passage[] = [];

  private constructor(
    readonly register: Register,
    readonly listing: Map<string, FileRole>,
    private readonly records?: Records,
  ) {}

  static async of(register: Register, given?: Records): Promise<Sweep> {
    const sweep = new Sweep(register, listRegisterFiles(register), given);
    const records = new Set(given?.paths);
    sweep.diagnostics.push(...(given?.diagnostics ?? []));
    const stated = new Map<string, Language>();
    const examples = new Map<string, Block>();
    for (const block of register.blocks) {
      for (const { location } of ownShapesOf(register, block)) stated.set(location, "turtle");
      for (const steps of [await upliftStepsOf(register, block), await transformProgramsOf(register, block)])
        for (const { location, written } of steps.listed)
          if (location) stated.set(location, stepLanguageOf(written.type));
      for (const { source, format } of examplesOf(register, block).examples) {
        if (source) cached(examples, source.location, () => block);
        if (source && format) stated.set(source.location, languageOf(format));
      }
    }
    for (const [path, role] of sweep.listing) {
      if (role !== "link" || isReallyInside(register.root, path)) continue;
      const message = "not searched: this link leads out of the register";
      sweep.diagnostics.push(warning("not-renamed", message, { file: register.store.nameOf(path) }));
    }
    const sources = [...sweep.listing].flatMap(([path, role]) => (role === "source" ? path : []));
    for (const path of new Set([...sources, ...records])) {
      const passage = isBinaryName(path) ? undefined : sweep.read(path);
      if (!passage) continue;
      const byName = languageOf(basename(path).replace(/.*\./, ""));
      const isHidden = /^\.\w/.test(register.store.nameOf(path)) && !records.has(path);
      const isTool = isHidden || /^package(-lock)?\.json$/.test(basename(path));
      const language = isTool
        ? "program"
        : byName === "prose"
          ? (stated.get(path) ?? (records.has(path) ? "json" : byName))
          : byName;
      const isRecord = records.has(path) && !examples.has(path);
      const block = examples.get(path) ?? register.blockAt(path);
      const isBaseline =
        passage.text.includes('"baseline"') && Array.isArray(member(passage.parse("json")?.value, "faults"));
      if (register.store.nameOf(path) === EDITOR_SETTINGS) settleInlineSchemas(passage);
      if (isBaseline) sweep.baselines.push(passage);
      else sweep.files.set(path, { path, passage, language, block, isExample: examples.has(path), isRecord });
    }
    return sweep;
  }

  /** Adds a file that another tool has generated, and that cannot be made anew here. */
  addOutput(path: string, isWanted: (text: string) => boolean): void {
    const language = languageOf(basename(path).replace(/.*\./, ""));
    const passage = /json|yaml/.test(language) ? this.read(path) : undefined;
    if (passage && isWanted(passage.text))
      this.files.set(path, { path, passage, language, isExample: false, isRecord: false, isOutput: true });
  }

  /** The block that gives one document of a file its schema and its context. */
  blockOf(file: SourceFile, passage: Passage): Block | undefined {
    const value = file.isRecord ? passage.parse(file.language)?.value : undefined;
    return value === undefined ? file.block : this.records?.blockOf(value);
  }

  private read(path: string): Passage | undefined {
    const { store } = this.register;
    const file = store.nameOf(path);
    try {
      const passage = Passage.ofFile(store.readText(path));
      return passage.text.includes("\0") ? undefined : passage;
    } catch (thrown) {
      const [fault] = diagnosticsOf(thrown) as [Diagnostic];
      if (fault.code === "encoding") {
        const text = readBytes(path, file).toString("latin1");
        if (!text.includes("\0")) this.undecoded.push(Passage.ofFile({ url: file, file, text }));
      } else this.diagnostics.push(warning("not-renamed", `not searched: ${fault.message}`, { file }));
      return undefined;
    }
  }

  get edits(): Edit[] {
    return [...this.files.values()]
      .map(({ passage }) => passage)
      .concat(this.baselines)
      .flatMap(({ findings }) => findings.edits);
  }

  /** What stays and may need a change: what the scans have listed, and each line with a mention that none has dealt with. */
  left(mention: RegExp, isWanted = (_file: SourceFile): boolean => true): Diagnostic[] {
    const listed = (passage: Passage, reason: string): Diagnostic[] => {
      const { document, edits, settled, left } = passage.findings;
      const byLine = new Map(left.map((it) => [it.line, it]));
      const isKnown = coverOf(edits, settled);
      for (const { index, 0: text } of passage.text.matchAll(mention)) {
        if (isKnown(index, index + text.length)) continue;
        const place = placeAtOffset(document, index);
        cached(byLine, place.line, () => info("not-renamed", reason, place));
      }
      return [...byLine.values()].sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
    };
    const reasonFor = ({ language }: SourceFile): string => (language === "program" ? IN_PROGRAM : "a mention");
    return [
      ...[...this.files.values()].flatMap((file) =>
        isWanted(file) && !file.isOutput ? listed(file.passage, reasonFor(file)) : file.passage.findings.left,
      ),
      ...this.baselines.flatMap((passage) => passage.findings.left),
      ...this.undecoded.flatMap((passage) => listed(passage, "in a file that is not UTF-8")),
    ];
  }
}

export const IN_PROGRAM = "in a program";

/** A step of a type that is not run is a script in some language. */
export function stepLanguageOf(type: unknown): Language {
  const language = languageOf(String(type));
  return language === "prose" ? "program" : language;
}

/** Tells whether a span touches one of these. It is asked in the order of the text. */
function coverOf(...lists: Span[][]): (start: number, end: number) => boolean {
  const spans = lists.flat().sort((a, b) => a.start - b.start);
  let [next, reach] = [0, -1];
  return (start, end) => {
    for (; next < spans.length && (spans[next] as Span).start < end; next++)
      reach = Math.max(reach, (spans[next] as Span).end);
    return reach > start;
  };
}
