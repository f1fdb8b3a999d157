import { BblocksError, type Diagnostic, warning } from "../diagnostics/diagnostic.js";
import { type ParsedDocument, type Place, placeAtOffset, type Span, type TextDocument } from "../diagnostics/place.js";
import { splitPointer } from "../json/pointer.js";
import { MAX_LISTED } from "./duplicate-keys.js";
import type { Outline } from "./outline.js";
import { surveyYaml } from "./outline-yaml.js";
import { outlineJson, parseJson } from "./parse-json.js";
import { parseYaml } from "./parse-yaml.js";
import { trailingCommasIn } from "./scan-json.js";

export type Syntax = "json" | "yaml";

export interface ParseOptions {
  /** By default from the file's extension; YAML, which includes JSON, where that does not tell. */
  syntax?: Syntax;
  /** Takes duplicate keys as warnings, and the last value wins. Without it they are refused. */
  onDuplicate?: (warning: Diagnostic) => void;
  /** Reads past duplicate keys and trailing commas, as the OGC pipeline does, and keeps them as the document's flaws. */
  lenient?: boolean;
}

/** A space for each trailing comma, so that every offset stays. */
function withoutTrailingCommas(source: TextDocument, flaws: Diagnostic[]): TextDocument {
  if (!/,\s*[\]}]/.test(source.text)) return source;
  const commas = trailingCommasIn(source.text);
  for (const offset of commas.slice(0, MAX_LISTED)) {
    const details = { ...placeAtOffset(source, offset), hint: "remove the comma" };
    flaws.push(warning("syntax", "a trailing comma, which strict JSON parsers refuse", details));
  }
  if (commas.length > MAX_LISTED) {
    const message = `there are ${commas.length - MAX_LISTED} more trailing commas than these ${MAX_LISTED}`;
    flaws.push(warning("syntax", message, { file: source.file }));
  }
  const pieces = [-1, ...commas].map((offset, index) => source.text.slice(offset + 1, commas[index]));
  return { ...source, text: pieces.join(" ") };
}

const flawsByDocument = new WeakMap<ParsedDocument, { flaws: Diagnostic[]; isTaken: boolean }>();

export const asWarning = (flaw: Diagnostic): Diagnostic => ({ ...flaw, severity: "warning" });

/** What a lenient parse read past, for the caller to report. A duplicate key that lost a value is an error. */
export function takeFlaws(document: ParsedDocument): Diagnostic[] {
  const known = flawsByDocument.get(document);
  if (known) known.isTaken = true;
  return known?.flaws ?? [];
}

/** The flaws that no reader has taken, as warnings, so that none goes unsaid. */
export function flawsLeftIn(document: ParsedDocument): Diagnostic[] {
  const known = flawsByDocument.get(document);
  return known && !known.isTaken ? known.flaws.map(asWarning) : [];
}

export function syntaxOf({ url, text }: TextDocument): Syntax {
  const path = url.replace(/[?#].*/, "");
  if (/\.ya?ml(ld)?$/i.test(path)) return "yaml";
  return /\.(json|jsonld|geojson)$/i.test(path) || /^\s*\{\s*"/.test(text) ? "json" : "yaml";
}

/** Parses YAML or JSON. Positions are worked out on the first request for one. */
export function parseDocument(source: TextDocument, options: ParseOptions = {}): ParsedDocument {
  const syntax = options.syntax ?? syntaxOf(source);
  const flaws: Diagnostic[] = [];
  const strict = options.lenient && syntax === "json" ? withoutTrailingCommas(source, flaws) : source;
  const { value, duplicates } = syntax === "json" ? parseJson(strict) : parseYaml(source);
  if (options.onDuplicate) for (const duplicate of duplicates) options.onDuplicate(asWarning(duplicate));
  else if (options.lenient) for (const duplicate of duplicates) flaws.push(duplicate);
  else if (duplicates.length > 0) throw new BblocksError(duplicates.map((it) => ({ ...it, severity: "error" })));

  let root: Outline | undefined;
  const descend = (pointer: string): { outline: Outline; exact: boolean } => {
    root ??= syntax === "json" ? outlineJson(strict) : surveyYaml(source.text).outline;
    let outline = root;
    for (const token of splitPointer(pointer)) {
      const next = outline.members?.get(token);
      if (!next) return { outline, exact: false };
      outline = next;
    }
    return { outline, exact: true };
  };
  const document: ParsedDocument = {
    url: source.url,
    file: source.file,
    path: source.path,
    text: source.text,
    value,
    span(pointer, part = "value"): Span | undefined {
      const { outline, exact } = descend(pointer);
      return exact ? outline[part] : undefined;
    },
    place(pointer, part = "key"): Place {
      const { outline, exact } = descend(pointer);
      const span = part === "value" && exact ? outline.value : (outline.key ?? outline.value);
      return placeAtOffset(source, span.start);
    },
  };
  if (flaws.length > 0) flawsByDocument.set(document, { flaws, isTaken: false });
  return document;
}
