import { cached } from "../../cache.js";
import { BblocksError, type Diagnostic, diagnosticsOf, error } from "../../diagnostics/diagnostic.js";
import { type ParsedDocument, type Place, placeAtOffset, type TextDocument } from "../../diagnostics/place.js";
import { valueAt } from "../../json/pointer.js";
import { stringifyJson } from "../../json/stringify.js";
import type { Json } from "../../json/value.js";
import { parseDocument } from "../../source/parse.js";
import { faultsOfReading, requireInRegister } from "../references.js";
import type { Register } from "../register.js";
import type { Example } from "./example.js";
import { selectByJsonPath } from "./json-path.js";

export interface ExampleContent {
  /** To show: the file's text, the inline code, or the part that `json-path` selects. Missing if it cannot be read. */
  text?: string;
  /** For JSON and YAML that can be parsed. Its places lie in the file that the author edits. */
  document?: ParsedDocument;
  /** Turns a line and column of `text` into a place in the file that the author edits. */
  locate(place: Place): Place;
  /** Errors where it cannot be read or parsed; warnings for duplicate keys. */
  diagnostics: Diagnostic[];
}

/** A part of a document, as a document of its own. */
function partOf(whole: ParsedDocument, pointer: string): ParsedDocument {
  return {
    ...whole,
    value: valueAt(whole.value, pointer) as Json,
    span: (inner, part) => whole.span(pointer + inner, part),
    place: (inner, part) => whole.place(pointer + inner, part),
  };
}

/** Only a literal block (`code: |`) keeps its lines, so any other string is one place. */
export function locatorOfCode(host: ParsedDocument, pointer: string): ExampleContent["locate"] {
  return ({ line = 1, column = 1, excerpt = "" }) => {
    const start = host.span(pointer)?.start;
    if (start === undefined || host.text[start] !== "|") return host.place(pointer, "value");
    const hostLine = (placeAtOffset(host, start).line ?? 1) + line;
    const written = host.text.split(/\r\n?|\n/)[hostLine - 1] ?? "";
    if (!written.endsWith(excerpt) || excerpt === "") return host.place(pointer, "value");
    return { file: host.file, line: hostLine, column: column + written.length - excerpt.length, excerpt: written };
  };
}

async function fill(register: Register, example: Example, content: ExampleContent): Promise<void> {
  const { source, listed, format, block, jsonPath } = example;
  let raw: TextDocument;
  if (source) {
    requireInRegister(register, block, source);
    raw = await register.ownAddresses.loadText(source.location).catch((thrown) => {
      throw new BblocksError(faultsOfReading(thrown, source));
    });
  } else {
    const { document: host, pointer } = listed as NonNullable<Example["listed"]>;
    const code = partOf(host, `${pointer}/code`);
    if (typeof code.value !== "string") {
      // YAML has already read what was written without `|`.
      Object.assign(content, { text: stringifyJson(code.value), document: format === "turtle" ? undefined : code });
      return;
    }
    raw = { url: host.url, file: host.file, text: code.value };
    content.locate = locatorOfCode(host, `${pointer}/code`);
  }
  if (jsonPath === undefined) content.text = raw.text;
  if (jsonPath === undefined && (format === undefined || format === "turtle")) return;

  const { locate, diagnostics } = content;
  const located = (fault: Diagnostic): Diagnostic => ({ ...fault, ...locate({ file: raw.file, ...fault }) });
  let parsed: ParsedDocument;
  try {
    const isYaml = format === "yaml" || (source !== undefined && /\.ya?ml$/i.test(source.location));
    const onDuplicate = (fault: Diagnostic): void => void diagnostics.push(located(fault));
    parsed = parseDocument(raw, { syntax: isYaml ? "yaml" : "json", onDuplicate });
  } catch (thrown) {
    throw new BblocksError(diagnosticsOf(thrown).map(located));
  }
  const document: ParsedDocument = { ...parsed, place: (pointer, part) => locate(parsed.place(pointer, part)) };
  if (jsonPath === undefined) {
    content.document = document;
    return;
  }
  const { pointers, fault } = await selectByJsonPath(document.value, jsonPath);
  const [pointer] = pointers;
  if (pointer === undefined) {
    const place = listed?.document.place(`${listed.pointer}/json-path`, "value");
    throw new BblocksError(error("invalid-examples", fault ?? `json-path selects nothing in ${example.file}`, place));
  }
  const part = partOf(document, pointer);
  const isData = format !== undefined && format !== "turtle";
  content.text = typeof part.value === "string" && !isData ? part.value : stringifyJson(part.value);
  if (isData) content.document = part;
  else content.locate = () => part.place("");
}

const known = new WeakMap<Example, Promise<ExampleContent>>();

/** Reads an example once. Never throws for a fault in the input, and never reads a file outside the register. */
export function readExample(register: Register, example: Example): Promise<ExampleContent> {
  return cached(known, example, () => {
    const content: ExampleContent = { locate: (place) => place, diagnostics: [] };
    return fill(register, example, content)
      .catch((thrown) => content.diagnostics.push(...diagnosticsOf(thrown)))
      .then(() => content);
  });
}
