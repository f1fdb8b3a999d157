export const NO_BASE_SCHEME = "relative-iri:";

/** Stands in where no base is known, so that a relative IRI can be written again as it came. It has room for `../`. */
export const NO_BASE = `${NO_BASE_SCHEME}//_/_/_/_/_/_/_/_/_/_`;

/** A reference from the base to the IRI, where one is plain to see. */
export function relativeTo(base: string | undefined, iri: string): string | undefined {
  if (base === undefined) return undefined;
  if (iri.startsWith(base) && /^([#?]|$)/.test(iri.slice(base.length))) return iri.slice(base.length);
  let folder = base.slice(0, base.lastIndexOf("/") + 1);
  if (iri.startsWith(folder)) return iri.slice(folder.length).replace(/^(?=[^/?#]*:|[#?@]|$)/, "./");
  if (base !== NO_BASE || !iri.startsWith(NO_BASE_SCHEME)) return undefined;
  for (let up = "../"; folder.endsWith("/_/_/"); up += "../") {
    folder = folder.slice(0, -2);
    if (iri.startsWith(folder)) return (folder.endsWith("//_/") ? "/" : up) + iri.slice(folder.length);
  }
  return iri.slice(NO_BASE_SCHEME.length);
}
