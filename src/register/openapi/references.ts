import { $RefParser, type FileInfo } from "@apidevtools/json-schema-ref-parser";
import { BblocksError, type Diagnostic, diagnosticsOf, error } from "../../diagnostics/diagnostic.js";
import { LIMITS } from "../../diagnostics/limits.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { didYouMean, nearest } from "../../diagnostics/suggest.js";
import { splitPointer } from "../../json/pointer.js";
import { decodeUriPart, resolveUri, splitFragment } from "../../schema/link/uri.js";
import { Part } from "./part.js";

/** Reads a URL or `bblocks://identifier`. Failures are thrown as `BblocksError`. */
export type LoadDocument = (url: string) => Promise<ParsedDocument>;

/** The keys of these maps are names, and may be any word. */
const NAME_MAPS = /^(parameters|responses|headers|examples|requestBodies|links|callbacks|pathItems|securitySchemes)$/;
/** Schemas are the linker's, and a `$ref` in an example is data. */
const NOT_FOLLOWED = /^(schemas?|examples?|value)$/;
const POSITION = "@position";

function targetOf(reference: Part): { url?: string; pointer: string } {
  const text = reference.reference ?? "";
  const [address, fragment] = splitFragment(text);
  return {
    url: address.startsWith("bblocks:") ? address : resolveUri(text, reference.document.url),
    // Real sources write "#paths/~1jobs".
    pointer: decodeUriPart(fragment).replace(/^(?=[^/])/, "/"),
  };
}

/**
 * OpenAPI's own references: to path items, parameters, responses and the like. The library gathers the files and
 * follows the pointers, also through other references. It sees only outlines of the files, whose maps say where they
 * are written, so that what it finds has a line.
 */
export class References {
  private readonly parser = new $RefParser();
  private readonly urls: string[] = [];
  private readonly documents = new Map<string, ParsedDocument | Diagnostic>();
  private readonly parts: Part[] = [];

  private constructor(private readonly load: LoadDocument) {}

  /** Reads all that a document leads to. A file that cannot be read is a fault only of the references to it. */
  static async from(entry: ParsedDocument, load: LoadDocument): Promise<References> {
    const references = new References(async (url) => (url === entry.url ? entry : load(url)));
    const read = ({ url }: FileInfo): Promise<object> => references.read(url);
    await references.parser.resolve(references.aliasOf(entry.url), {
      resolve: { file: false, http: false, store: { order: 1, canRead: true, read } },
      parse: { outline: { order: 1, canParse: true, allowEmpty: true, parse: ({ data }: FileInfo) => data } },
    });
    return references;
  }

  /** The library respells paths and URLs, so it knows the files by their numbers. */
  private aliasOf(url: string): string {
    if (!this.urls.includes(url)) this.urls.push(url);
    return `https://outline.invalid/${this.urls.indexOf(url)}`;
  }

  private async read(alias: string): Promise<object> {
    const index = Number(alias.replace(/.*\//, ""));
    const url = this.urls[index] as string;
    try {
      if (index >= LIMITS.filesReached) {
        throw new BblocksError(error("limit-exceeded", `the references reach more than ${LIMITS.filesReached} files`));
      }
      const document = await this.load(url);
      this.documents.set(url, document);
      return this.outline(new Part(document), false);
    } catch (thrown) {
      this.documents.set(url, diagnosticsOf(thrown)[0] as Diagnostic);
      return {};
    }
  }

  private outline(part: Part, hasNames: boolean): object {
    const outline: Record<string, unknown> = Object.create(null);
    outline[POSITION] = this.parts.push(part);
    for (const [key, child] of part.entries) {
      if (typeof child.value !== "object" || key.startsWith("$") || key === POSITION) continue;
      const holdsNames = !hasNames && NAME_MAPS.test(key);
      if (hasNames || holdsNames || !NOT_FOLLOWED.test(key)) outline[key] = this.outline(child, holdsNames);
    }
    const { url, pointer } = targetOf(part);
    if (part.reference !== undefined && url !== undefined && !isForbidden(part, url)) {
      outline.$ref = `${this.aliasOf(url)}#${pointer}`;
    }
    return { ...outline };
  }

  /** What the `$ref` of a map names, which may be another reference. */
  step(reference: Part): Part | Diagnostic {
    const fail = (cause: string, hint?: string, code: Diagnostic["code"] = "ref-unresolved"): Diagnostic => {
      const place = reference.document.place(`${reference.pointer}/$ref`, "value");
      return error(code, `cannot resolve $ref "${reference.reference}": ${cause}`, { ...place, hint });
    };
    const { url, pointer } = targetOf(reference);
    if (url && isForbidden(reference, url))
      return fail("a fetched document cannot refer to a local file", undefined, "ref-forbidden");
    const document = url === undefined ? undefined : this.documents.get(url);
    if (!url || !document) return fail("it is no file or http(s) address");
    if ("severity" in document) {
      const { file, line, message, hint, code } = document;
      const cause = [file === url ? "it" : file && `${file}${line ? `:${line}` : ""}:`, message]
        .filter(Boolean)
        .join(" ");
      return fail(cause, hint, code === "fetch-failed" ? code : undefined);
    }
    const written = new Part(document, pointer);
    const found = written.exists ? written : this.throughReferences(url, pointer);
    if (found) return found;
    const siblings = new Part(document, pointer.replace(/\/[^/]*$/, "")).entries.map(([key]) => key);
    const meant = nearest(splitPointer(pointer).at(-1) ?? "", siblings);
    return fail(`${document.file} has nothing at ${pointer}`, didYouMean(meant));
  }

  private throughReferences(url: string, pointer: string): Part | undefined {
    try {
      return this.parts[Number(this.parser.$refs.get(`${this.aliasOf(url)}#${pointer}/${POSITION}`)) - 1];
    } catch {
      return undefined;
    }
  }

  /** The part itself, or the end of its chain of references. */
  follow(start: Part): Part | Diagnostic {
    const passed = new Set<string>();
    let part: Part | Diagnostic = start;
    while (part instanceof Part && part.reference !== undefined) {
      if (passed.has(part.address)) return loopAt(start);
      passed.add(part.address);
      part = this.step(part);
    }
    return part;
  }
}

function isForbidden({ document }: Part, url: string): boolean {
  return url.startsWith("file:") && !document.url.startsWith("file:");
}

export function loopAt({ place }: Part): Diagnostic {
  return error("ref-loop", "the references from here lead round in a loop", place);
}
