import { BblocksError, error } from "../diagnostics/diagnostic.js";
import { placeAtOffset } from "../diagnostics/place.js";

export interface Encoding {
  name: "utf-8" | "utf-16le" | "utf-16be" | "utf-32le" | "utf-32be";
  /** Length in bytes of the byte-order mark; 0 without one. */
  markLength: number;
}

/** By the byte-order mark or, as YAML specifies, by the zero bytes of a first ASCII character. */
export function detectEncoding(bytes: Uint8Array): Encoding {
  const [a, b, c, d] = bytes;
  if (a === 0xef && b === 0xbb && c === 0xbf) return { name: "utf-8", markLength: 3 };
  if (a === 0xff && b === 0xfe) {
    return c === 0 && d === 0 ? { name: "utf-32le", markLength: 4 } : { name: "utf-16le", markLength: 2 };
  }
  if (a === 0xfe && b === 0xff) return { name: "utf-16be", markLength: 2 };
  if (a === 0 && b === 0) return { name: "utf-32be", markLength: c === 0xfe && d === 0xff ? 4 : 0 };
  if (a === 0) return { name: "utf-16be", markLength: 0 };
  if (b === 0) return { name: c === 0 && d === 0 ? "utf-32le" : "utf-16le", markLength: 0 };
  return { name: "utf-8", markLength: 0 };
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  let text = "";
  for (let at = 0; at < bytes.length; at += 4) text += String.fromCodePoint(view.getUint32(at, littleEndian));
  return text;
}

function notUtf8(bytes: Uint8Array, file: string): BblocksError {
  const text = new TextDecoder().decode(bytes);
  const again = new TextEncoder().encode(text);
  let at = 0;
  while (at < bytes.length && bytes[at] === again[at]) at++;
  const offset = new TextDecoder().decode(bytes.subarray(0, at)).replace(/\ufffd$/, "").length;
  const byte = (bytes[at] ?? 0).toString(16).toUpperCase();
  const message = `the file is not UTF-8 (byte 0x${byte}); it looks like a legacy code page such as Windows-1252`;
  const place = placeAtOffset({ file, text }, offset);
  return new BblocksError(error("encoding", message, { ...place, hint: "save the file with the encoding UTF-8" }));
}

/** A legacy code page is refused: the bytes do not tell which one it is, and a guess would change constants. */
export function decodeText(bytes: Uint8Array, file: string): string {
  const { name, markLength } = detectEncoding(bytes);
  const body = bytes.subarray(markLength);
  try {
    if (name === "utf-32le" || name === "utf-32be") return decodeUtf32(body, name === "utf-32le");
    return new TextDecoder(name, { fatal: true }).decode(body);
  } catch {
    if (name === "utf-8") throw notUtf8(body, file);
    const message = `the file starts like ${name.toUpperCase()} text, but is cut short or is not text`;
    throw new BblocksError(error("encoding", message, { file, line: 1, column: 1, hint: "save the file as UTF-8" }));
  }
}

/** The inverse of `decodeText`, so that an edited file keeps its encoding and its byte-order mark. */
export function encodeText(text: string, { name, markLength }: Encoding): Uint8Array {
  const marked = markLength > 0 ? `\ufeff${text}` : text;
  if (name === "utf-8") return Buffer.from(marked);
  if (name === "utf-16le") return Buffer.from(marked, "utf16le");
  if (name === "utf-16be") return Buffer.from(marked, "utf16le").swap16();
  const points = [...marked];
  const bytes = Buffer.alloc(points.length * 4);
  for (const [index, point] of points.entries()) bytes.writeUInt32LE(point.codePointAt(0) ?? 0, index * 4);
  return name === "utf-32le" ? bytes : bytes.swap32();
}
