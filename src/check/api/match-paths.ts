import { type Diagnostic, info } from "../../diagnostics/diagnostic.js";
import type { ApiPath, Definition } from "../../register/openapi/definition.js";

export const segmentsOf = (path: string): string[] => path.split("/").filter(Boolean);

export const isVariable = (segment = ""): boolean => /^\{[^{}]*\}$/.test(segment);

/** Every OGC API has one of these beside its landing page. */
const LANDMARKS = ["conformance", "collections", "processes"];

/** Where the landing page may be, in a document that repeats its path in each of `paths` and not in `servers`. */
function prefixesOf(paths: ApiPath[], expected: { path: string }[], landingPage?: string): string[] {
  const all = paths.map(({ path }) => segmentsOf(path));
  const before = (name: string): string[] =>
    all.filter((it) => it.at(-1) === name).map((it) => it.slice(0, -1).join("/"));
  const candidates = [...new Set(LANDMARKS.map(before).find((found) => found.length > 0))];
  const home = landingPage === undefined ? "" : `/${segmentsOf(new URL(landingPage).pathname).join("/")}`;
  const [named] = candidates.filter((it) => it !== "" && home.endsWith(`/${it}`)).sort((a, b) => b.length - a.length);
  if (named !== undefined) return [named];
  const firsts = new Set([...LANDMARKS, ...expected.flatMap(({ path }) => segmentsOf(path).slice(0, 1))]);
  return all.some(([first]) => firsts.has(first as string)) ? [] : candidates;
}

/** The API's paths, as seen from its landing page. */
export class PathIndex {
  private readonly entries: { path: ApiPath; segments: string[] }[];

  constructor(
    paths: ApiPath[],
    readonly prefix: string[],
  ) {
    this.entries = paths.flatMap((path) => {
      const segments = segmentsOf(path.path);
      return prefix.every((it, index) => it === segments[index])
        ? { path, segments: segments.slice(prefix.length) }
        : [];
    });
  }

  segmentsOf({ path }: ApiPath): string[] {
    return segmentsOf(path).slice(this.prefix.length);
  }

  private select(wanted: string[], fits: (own: string, index: number) => boolean): ApiPath[] {
    const found = this.entries.filter(({ segments }) => segments.length === wanted.length && segments.every(fits));
    return found.map(({ path }) => path);
  }

  /** The templates and the concrete paths that a rule's template stands for. `{id}.json` is neither. */
  matching(template: string): ApiPath[] {
    const wanted = segmentsOf(template);
    return this.select(wanted, (own, index) => fitsVariable(own, wanted[index]));
  }

  /** The path that describes a resource: as in OpenAPI, one that is written out comes before a template. */
  describing(segments: string[]): ApiPath | undefined {
    const variables = (path: ApiPath): number => this.segmentsOf(path).filter(isVariable).length;
    const all = this.select(segments, (own, index) => own === segments[index] || (isVariable(own) && index > 0));
    return all.sort((a, b) => variables(a) - variables(b))[0];
  }

  /** Also a template that serves a path which is written out, as `/collections/{id}` does `/collections/lakes`. */
  serving(path: string): ApiPath[] {
    const exact = this.matching(path);
    if (exact.length > 0) return exact;
    const wanted = segmentsOf(path);
    const namesMember = (index: number): boolean => index % 2 === 1 && !isVariable(wanted[index - 1]);
    return this.select(
      wanted,
      (own, index) => fitsVariable(own, wanted[index]) || (isVariable(own) && namesMember(index)),
    );
  }
}

function fitsVariable(own: string, wanted: string | undefined): boolean {
  return own === wanted || (isVariable(wanted) && (isVariable(own) || !own.includes("{")));
}

/** The index of an API's paths, or why there is none. */
export function indexOf(api: Definition, expected: { path: string }[], landingPage?: string): PathIndex | Diagnostic {
  const paths = api.paths();
  if (!Array.isArray(paths)) return paths;
  const [prefix = "", ...others] = prefixesOf(paths, expected, landingPage);
  if (others.length === 0) return new PathIndex(paths, segmentsOf(prefix));
  const message = `the document describes several APIs, under /${[prefix, ...others].join(", /")}`;
  return info("api-prefix", message, { ...api.root.at("paths").place, hint: "give the URL of one's landing page" });
}
