import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { type Document, Extensions, load, MemoryLogger } from "@asciidoctor/core";
import { cached } from "../../cache.js";
import { type Diagnostic, diagnosticsOf, error, warning } from "../../diagnostics/diagnostic.js";
import type { Place } from "../../diagnostics/place.js";
import { isOpenIn } from "../../source/open-paths.js";
import { isFile } from "../../source/read-file.js";
import { type DocumentStore, isUrl } from "../../source/store.js";

/** Where Asciidoctor says that something stands. */
export interface Location {
  file?: string | null;
  lineno?: number;
}

/** As much of Asciidoctor's reader as an include needs; its declarations leave these out. */
interface IncludeReader {
  cursor: Location;
  includeStack: [lines: unknown, file: string][];
  pushInclude(text: string, file: string, path: string, line: number, attributes: object): void;
}

const MAX_INCLUDES = 20_000;
const ASCIIDOC = /\.(adoc|asciidoc|asc|ad|txt)$/i;

/** The repository that a file is in, if it is in one. */
export function repositoryOf(path: string): string | undefined {
  const folder = dirname(path);
  if (folder === path) return undefined;
  return existsSync(join(folder, ".git")) ? folder : repositoryOf(folder);
}

/** A handwritten standard and the files that it includes. */
export class StandardFiles {
  readonly diagnostics: Diagnostic[] = [];
  private readonly lines = new Map<string, string[]>();
  private includes = 0;

  /** @param boundary the folder that includes may not leave */
  constructor(
    private readonly store: DocumentStore,
    private readonly entry: string,
    private readonly boundary: string,
  ) {}

  private linesOf(path: string): string[] {
    return cached(this.lines, path, () => this.store.readText(path).text.split(/\r\n?|\n/));
  }

  /** Whether any file that was read holds a text. */
  mentions(text: string): boolean {
    return [...this.lines.values()].some((lines) => lines.some((line) => line.includes(text)));
  }

  /** @param text what the line holds. Asciidoctor skips comments when it counts, so the nearest such line is taken. */
  place(location: Location | undefined, text = ""): Place {
    const path = resolve(location?.file ?? this.entry);
    const lines = this.lines.get(path) ?? [];
    const from = Math.max((location?.lineno ?? 1) - 1, 0);
    const holds = (line: string): boolean => line.includes(text) && !line.startsWith("//");
    const after = lines.findIndex((line, index) => index >= from && holds(line));
    const before = lines.findLastIndex((line, index) => index < from && holds(line));
    const index = after >= 0 ? after : before >= 0 ? before : from;
    const excerpt = lines[index];
    return {
      file: this.store.nameOf(path),
      line: index + 1,
      column: Math.max(excerpt?.indexOf(text) ?? 0, 0) + 1,
      excerpt,
    };
  }

  private refusalOf(target: string, path: string, reader: IncludeReader): string | undefined {
    if (isUrl(target)) return "is a URL, and is never fetched";
    if (!isOpenIn([this.boundary], path)) return "is hidden, or lies outside the document's repository";
    if (!isFile(path)) return "does not exist";
    const open = [reader.cursor.file, ...reader.includeStack.map(([, file]) => file)];
    if (open.filter((file) => resolve(file ?? this.entry) === path).length > 1) return "includes itself";
    if (++this.includes > MAX_INCLUDES) return `is past the limit of ${MAX_INCLUDES} includes`;
    try {
      this.linesOf(path);
      return undefined;
    } catch (thrown) {
      return `cannot be read: ${diagnosticsOf(thrown)[0]?.message}`;
    }
  }

  /** Asciidoctor reads an include itself only for `tags` and `lines`, and only after the checks here. */
  private guardIncludes(): ReturnType<typeof Extensions.create> {
    const registry = Extensions.create();
    let next: { path: string; refusal?: string; place: Place };
    const handles = (document: Document, target: string): boolean => {
      const reader = document.reader as unknown as IncludeReader;
      const path = resolve(dirname(reader.cursor.file ?? this.entry), target);
      next = { path, refusal: this.refusalOf(target, path, reader), place: this.place(reader.cursor, "include::") };
      return next.refusal !== undefined || !/\[.*\b(tags?|lines)=/.test(next.place.excerpt ?? "");
    };
    const process = (_document: Document, reader: IncludeReader, target: string, attributes: object): void => {
      const { path, refusal, place } = next;
      if (!refusal) reader.pushInclude(this.linesOf(path).join("\n"), path, target, 1, attributes);
      else if (isFile(path) || !("optional-option" in attributes)) {
        // Only an AsciiDoc file can hold requirements; others are listings.
        const report = ASCIIDOC.test(target) ? error : warning;
        this.diagnostics.push(report("spec-include", `"${target}" is not included: it ${refusal}`, place));
      }
    };
    registry.includeProcessor(function (this: { handles(test: unknown): void; process(work: unknown): void }) {
      this.handles(handles);
      this.process(process);
    } as never);
    return registry;
  }

  async parse(): Promise<Document> {
    const logger = MemoryLogger.create();
    const document = await load(this.linesOf(this.entry).join("\n"), {
      safe: "unsafe",
      sourcemap: true,
      logger,
      extension_registry: this.guardIncludes(),
      base_dir: dirname(this.entry),
      attributes: { docfile: this.entry },
    });
    for (const message of logger.getMessages()) {
      // These swallow or hide the blocks that follow. Its other complaints are about layout.
      if (!/^unterminated|^unmatched|^mismatched|include/.test(message.getText())) continue;
      this.diagnostics.push(
        warning("spec-syntax", message.getText(), this.place(message.getSourceLocation() as Location)),
      );
    }
    return document;
  }
}
