// Apache matches and escapes bytes. Paths, patterns and targets are therefore held with one character a UTF-8 byte.

export function toBytes(text: string): string {
  return Buffer.from(text).toString("latin1");
}

export function fromBytes(bytes: string): string {
  return Buffer.from(bytes, "latin1").toString();
}

/** Percent-encodes as Apache does for a `Location`: in lower case, and "%", "#" and "?" too. */
export function escapeBytes(bytes: string): string {
  return bytes.replace(/[^\w$\-.+!*'(),:;@&=/~]/g, (byte) => `%${byte.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

export function unescapeBytes(text: string): string {
  return text.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
}
