/** The absolute URI without its fragment, or undefined where the base (a URN, say) takes no such reference. */
export function resolveUri(reference: string, base: string): string | undefined {
  const address = splitFragment(reference)[0];
  if (address === "") return base;
  // An identifier is no host name: what follows a colon in it is no port.
  if (address.startsWith("bblocks://")) return address;
  // A local file has no scheme to lend to "//host/path".
  const from = address.startsWith("//") && base.startsWith("file:") ? "https://host/" : base;
  try {
    return new URL(address, from).href;
  } catch {
    return undefined;
  }
}

export function splitFragment(reference: string): [address: string, fragment: string] {
  const at = reference.indexOf("#");
  return at < 0 ? [reference, ""] : [reference.slice(0, at), reference.slice(at + 1)];
}

/** Whether a reference leans on its base's path. */
export function isRelative(reference: string): boolean {
  return !/^([a-z][a-z\d+.-]*:|\/\/)/i.test(reference);
}

/** A stray "%" is taken as itself. */
export function decodeUriPart(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}

/** A JSON pointer as a URI's fragment. Half a surrogate pair has no encoding, and stays. */
export function encodePointer(pointer: string): string {
  return pointer.replace(/\P{Cs}+/gu, encodeURI).replaceAll("#", "%23");
}

/** A reference from `base` to `url`, in the style of `reference` and with its fragment. */
export function respell(reference: string, base: string, url: string): string {
  const fragment = reference.slice(splitFragment(reference)[0].length);
  return (isRelative(reference) ? relativeUri(base, url) : url) + fragment;
}

export function relativeUri(base: string, url: string): string {
  const from = base.split("/").slice(0, -1);
  const to = url.split("/");
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  return [...from.slice(shared).map(() => ".."), ...to.slice(shared)].join("/");
}

/**
 * What a reference means if its author wrote a file's path and not a URL: "#", "?" and "%" may belong to a folder's
 * name, and a file system may hold accents in either Unicode form.
 */
export function spellingsOfPath(reference: string): string[] {
  const lastHash = reference.lastIndexOf("#");
  const ends = lastHash < 0 ? [reference.length] : [lastHash, reference.length];
  return ends.flatMap((end) => {
    const path = reference.slice(0, end);
    const forms = [path, decodeUriPart(path)].flatMap((it) => [it, it.normalize("NFC"), it.normalize("NFD")]);
    return [...new Set(forms)].map((it) => it.replace(/[#?%]/g, encodeURIComponent) + reference.slice(end));
  });
}

/** The block that `bblocks://identifier#fragment` names. */
export function identifierIn(text: string): string {
  // A bare identifier is no URI: its "#" and "%" come from a folder's name.
  if (!text.startsWith("bblocks:")) return text.replace(/\/$/, "");
  return decodeUriPart(splitFragment(text)[0].replace(/^bblocks:\/*|\/$/g, ""));
}
