import { extname } from "node:path";

const TEXT: Record<string, string[]> = {
  "text/html": ["html", "htm"],
  "text/css": ["css"],
  "text/javascript": ["js", "mjs"],
  "text/markdown": ["md"],
  "text/csv": ["csv"],
  "text/plain": ["txt", "ts", "sparql", "rq", "py", "jq", ""],
  "text/turtle": ["ttl", "shacl"],
};
/** JSON and YAML define no charset parameter. */
const OTHER: Record<string, string[]> = {
  "application/json": ["json"],
  "application/ld+json": ["jsonld"],
  "application/geo+json": ["geojson"],
  "application/yaml": ["yaml", "yml"],
  "application/xml": ["xml", "xsd"],
  "application/rdf+xml": ["rdf", "owl"],
  "application/n-triples": ["nt"],
  "application/wasm": ["wasm"],
  "application/pdf": ["pdf"],
  "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet": ["xlsx"],
  "image/svg+xml": ["svg"],
  "image/png": ["png"],
  "image/jpeg": ["jpg", "jpeg"],
  "image/gif": ["gif"],
  "image/webp": ["webp"],
};

const byExtension = (types: Record<string, string[]>, suffix: string): [string, string][] =>
  Object.entries(types).flatMap(([type, extensions]) => extensions.map((it): [string, string] => [it, type + suffix]));
const MEDIA_TYPES = new Map([...byExtension(TEXT, "; charset=utf-8"), ...byExtension(OTHER, "")]);

export function mediaTypeOf(path: string): string {
  return MEDIA_TYPES.get(extname(path).slice(1).toLowerCase()) ?? "application/octet-stream";
}
