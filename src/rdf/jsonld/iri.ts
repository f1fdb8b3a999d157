const PARTS = /^([a-z][a-z\d+.-]*:)?(\/\/[^/?#]*)?([^?#]*)(\?[^#]*)?(#.*)?$/is;

export const isAbsoluteIri = (text: string): boolean => /^[a-z][a-z\d+.-]*:/i.test(text);

function withoutDots(path: string): string {
  const kept: string[] = [];
  const segments = path.split("/");
  for (const [index, segment] of segments.entries()) {
    if (segment === ".." && (kept.length > 1 || kept[0] !== "")) kept.pop();
    if (segment !== "." && segment !== "..") kept.push(segment);
    else if (index === segments.length - 1) kept.push("");
  }
  return kept.join("/");
}

/** By RFC 3986. `new URL` would also respell the IRI, and RDF compares IRIs letter by letter. */
export function resolveIri(reference: string, base: string | undefined): string {
  if (base === undefined || isAbsoluteIri(reference)) return reference;
  const [, , host, path = "", query, fragment = ""] = PARTS.exec(reference) ?? [];
  const [, scheme = "", baseHost = "", basePath = "", baseQuery = ""] = PARTS.exec(base) ?? [];
  if (host === undefined && path === "") return scheme + baseHost + basePath + (query ?? baseQuery) + fragment;
  const folder = basePath.slice(0, basePath.lastIndexOf("/") + 1) || (baseHost && "/");
  const whole = host !== undefined || path.startsWith("/") ? path : folder + path;
  return scheme + (host ?? baseHost) + withoutDots(whole) + (query ?? "") + fragment;
}
