import { BblocksError, type Diagnostic } from "../diagnostics/diagnostic.js";
import { type ParsedDocument, type Place, placeAtOffset, type Span, type TextDocument } from "../diagnostics/place.js";
import { splitPointer } from "../json/pointer.js";
import type { Outline } from "./outline.js";
import { surveyYaml } from "./outline-yaml.js";
import { outlineJson, parseJson } from "./parse-json.js";
import { parseYaml } from "./parse-yaml.js";

export type Syntax = "json" | "yaml";

export interface ParseOptions {
  /** By default from the file's extension; YAML, which includes JSON, where that does not tell. */
  syntax?: Syntax;
  /** Takes duplicate keys as warnings, and the last value wins. Without it they are refused. */
  onDuplicate?: (warning: Diagnostic) => void;
}

export function syntaxOf({ url, text }: TextDocument): Syntax {
  const path = url.replace(/[?#].*/, "");
  if (/\.ya?ml(ld)?$/i.test(path)) return "yaml";
  return /\.(json|jsonld|geojson)$/i.test(path) || /^\s*\{\s*"/.test(text) ? "json" : "yaml";
}

/** Parses YAML or JSON. Positions are worked out on the first request for one. */
export function parseDocument(source: TextDocument, options: ParseOptions = {}): ParsedDocument {
  const syntax = options.syntax ?? syntaxOf(source);
  const { value, duplicates } = syntax === "json" ? parseJson(source) : parseYaml(source);
  if (duplicates.length > 0 && !options.onDuplicate) throw new BblocksError(duplicates);
  for (const duplicate of duplicates) options.onDuplicate?.({ ...duplicate, severity: "warning" });

  let root: Outline | undefined;
  const descend = (pointer: string): { outline: Outline; exact: boolean } => {
    root ??= syntax === "json" ? outlineJson(source) : surveyYaml(source.text).outline;
    let outline = root;
    for (const token of splitPointer(pointer)) {
      const next = outline.members?.get(token);
      if (!next) return { outline, exact: false };
      outline = next;
    }
    return { outline, exact: true };
  };
  return {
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
}
