import { BblocksError } from "../diagnostics/diagnostic.js";
import type { TextDocument } from "../diagnostics/place.js";

/** What a read is for. It decides what a server is asked for, and which answers are taken and cached. */
export interface Wanted {
  /** One word for messages, the cache and the lock of vendored files. */
  name: string;
  accept: string;
  /** The media type of a `Link: rel=alternate` to follow. */
  alternate?: string;
  /** May also throw a `BblocksError` with the place of a syntax fault. */
  fits(answer: TextDocument): boolean | Promise<boolean>;
}

/** Anything but a web page, unless the address is that of one. */
export const ANY_FILE: Wanted = {
  name: "file",
  accept: "application/ld+json, application/json, application/yaml, text/turtle, */*;q=0.5",
  fits: () => true,
};

/** By the text, since servers call files of every kind `text/html`. */
export function isWebPage(text: string): boolean {
  const start = text.slice(0, 4096).replace(/<!--[\s\S]*?-->|<\?xml[^>]*>/g, "");
  return /^\s*<(!doctype\s+html|html|head|body|meta|title|script|form|h1|div)[\s>]/i.test(start);
}

/** A read that failed, though there is a file at that address. */
export class WrongAnswer extends BblocksError {}

/** A read that failed, since the server says that it has no such file. */
export class NoSuchFile extends BblocksError {}
