import { resolve } from "node:path";
import { BblocksError, type Diagnostic, error, usageError } from "../../diagnostics/diagnostic.js";
import { LIMITS } from "../../diagnostics/limits.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { didYouMean, nearest } from "../../diagnostics/suggest.js";
import { Part } from "../../register/openapi/part.js";
import { resolveUri } from "../../schema/link/uri.js";
import { type DocumentStore, isUrl } from "../../source/store.js";
import { get, urlUnder } from "./server.js";
import { requireOpenApi } from "./validity.js";

const JSON_TYPES = "application/json";
const DEFINITION_TYPES =
  "application/vnd.oai.openapi+json;version=3.0, application/vnd.oai.openapi+json, application/json;q=0.9, application/vnd.oai.openapi;q=0.8, application/yaml;q=0.8, */*;q=0.1";

/** What is checked. */
export interface Target {
  definition: Part;
  /** The URL of the server's landing page, where it is known. */
  landingPage?: string;
  /** Each URI of the conformance declaration, where there is one. */
  declared?: Map<string, Part>;
}

const isLive = (store: DocumentStore, location: string): boolean =>
  /^https?:\/\//i.test(location) && URL.canParse(location) && store.pathOf(location) === undefined;

/** A server is asked anew each time, since a cached copy says nothing about it. */
async function read(store: DocumentStore, location: string, accept: string): Promise<ParsedDocument> {
  if (!isLive(store, location)) return store.load(isUrl(location) ? location : resolve(location));
  const { body } = await get(store, location, accept, LIMITS.responseBytes);
  if ("severity" in body) throw new BblocksError(body);
  return body;
}

function declaredIn(document: ParsedDocument): Map<string, Part> {
  const root = new Part(document);
  const list = Array.isArray(root.value) ? root : root.at("conformsTo");
  if (!list.exists) {
    const slip = root.entries.find(([key]) => nearest(key, ["conformsTo"]));
    const message = `a conformance declaration needs a list "conformsTo"${slip ? `; this has "${slip[0]}"` : ""}`;
    const details = { ...(slip?.[1] ?? root).place, hint: didYouMean(slip && "conformsTo") };
    throw new BblocksError(error("invalid-conformance", message, details));
  }
  const wrong = Array.isArray(list.value) ? list.entries.find(([, { value }]) => typeof value !== "string")?.[1] : list;
  if (wrong) throw new BblocksError(error("invalid-conformance", "conformsTo should be a list of URIs", wrong.place));
  return new Map(list.entries.map(([, part]) => [part.value as string, part]));
}

/** The http(s) targets of a relation, JSON first and HTML last. OGC's own relations are also written as URIs. */
function linksOf(page: Part, relation: string): { url: string; type?: string }[] {
  const rank = (type = ""): number => (/json/i.test(type) ? 0 : /html|xml/i.test(type) ? 2 : 1);
  const links = page.at("links").entries.flatMap(([, link]) => {
    const url = resolveUri(link.text("href") ?? "", page.document.url) ?? "";
    const fits = link.text("rel")?.replace(/^.*[/:]|\]$/g, "") === relation && /^https?:/.test(url);
    return fits && link.text("href") ? { url, type: link.text("type") } : [];
  });
  return links.sort((a, b) => rank(a.type) - rank(b.type));
}

async function definitionLinkedFrom(store: DocumentStore, page: Part): Promise<Part> {
  const faults: Diagnostic[] = [];
  for (const { url, type } of [...linksOf(page, "service-desc"), ...linksOf(page, "service")].slice(0, 3)) {
    try {
      const accept =
        type && /^[ -~]+$/.test(type) && !/html/i.test(type) ? `${type}, ${DEFINITION_TYPES}` : DEFINITION_TYPES;
      const definition = new Part(await read(store, url, accept));
      requireOpenApi(definition);
      return definition;
    } catch (thrown) {
      if (!(thrown instanceof BblocksError)) throw thrown;
      faults.push(...thrown.diagnostics);
    }
  }
  const details = { ...page.at("links").place, hint: "give the URL of the OpenAPI document" };
  throw new BblocksError(
    faults.length > 0 ? faults : error("invalid-openapi", 'the landing page has no link "service-desc"', details),
  );
}

const sameOrigin = (a: string, b: string): boolean => new URL(a).origin === new URL(b).origin;

/** The first of a fetched definition's `servers` that lies at the definition's own origin. */
function serverOf(definition: Part): string | undefined {
  const { url } = definition.document;
  const servers = definition.at("servers").entries.map(([, server]) => {
    const fill = (_: string, name: string): string => server.at("variables").at(name).text("default") ?? "";
    return (server.text("url") ?? "/").replace(/\{([^}]*)\}/g, fill);
  });
  const urls = (servers.length > 0 ? servers : ["/"]).flatMap((it) => resolveUri(it, url) ?? []);
  return urls.find((it) => sameOrigin(it, url));
}

/** Reads an OpenAPI document, or a landing page and what it links to. Throws where one cannot be read. */
export async function readTarget(store: DocumentStore, location: string, conformance?: string): Promise<Target> {
  if (location === "") throw usageError("give an OpenAPI document, or the URL of a landing page");
  const first = new Part(await read(store, location, `${JSON_TYPES}, application/yaml;q=0.5, */*;q=0.1`));
  const isLandingPage = isUrl(location) && first.at("links").exists && !first.at("openapi").exists;
  if (!isLandingPage) requireOpenApi(first);
  const definition = isLandingPage ? await definitionLinkedFrom(store, first) : first;
  const { url } = first.document;
  const landingPage = !isLive(store, location) ? undefined : isLandingPage ? url : serverOf(definition);
  const linked = linksOf(first, "conformance")[0]?.url ?? urlUnder(url, ["conformance"]);
  const declaration = conformance ?? (isLandingPage ? linked : undefined);
  const declared = declaration === undefined ? undefined : declaredIn(await read(store, declaration, JSON_TYPES));
  return { definition, landingPage, declared };
}
