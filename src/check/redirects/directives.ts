import { type Diagnostic, error } from "../../diagnostics/diagnostic.js";
import type { Place, TextDocument } from "../../diagnostics/place.js";
import { toBytes } from "./bytes.js";

export interface Directive {
  /** As written; a section's name keeps its "<". */
  name: string;
  /** What follows the name, one character a byte. */
  rest: string;
  place: Place & { line: number };
}

const STOCK_MODULES = /^(?:mod_)?(?:rewrite|setenvif|headers|mime|alias|env|dir|negotiation)(?:\.c|_module)$/;

function linesOf({ file, text }: TextDocument): Directive[] {
  const lines = text.split(/\r\n?|\n/);
  const directives: Directive[] = [];
  for (let index = 0; index < lines.length; index++) {
    const excerpt = lines[index] ?? "";
    const place = { file, line: index + 1, column: excerpt.search(/[^ \t]/) + 1, excerpt };
    let line = excerpt;
    while (line.endsWith("\\") && index + 1 < lines.length) line = line.slice(0, -1) + lines[++index];
    const [, name, rest = ""] = /^[ \t]*([^ \t#][^ \t>]*)[ \t]*(.*)$/s.exec(line) ?? [];
    if (name !== undefined) directives.push({ name, rest: toBytes(rest.trimEnd()), place });
  }
  return directives;
}

/**
 * The directives that are in force. `<IfModule>` for a stock module is decided here; any other section is given as
 * its opening line alone.
 */
export function readDirectives(document: TextDocument, diagnostics: Diagnostic[]): Directive[] {
  const inForce: Directive[] = [];
  const open: { start: Directive; applies: boolean }[] = [];
  for (const directive of linesOf(document)) {
    const name = directive.name.toLowerCase();
    const applies = open.at(-1)?.applies ?? true;
    if (name.startsWith("</")) {
      if (open.pop()?.start.name.toLowerCase() === name.replace("/", "")) continue;
      diagnostics.push(error("invalid-htaccess", `${directive.name}> closes no section of that name`, directive.place));
    } else if (name.startsWith("<")) {
      const [, negation, module = ""] = /^"?(!?)([\w.]+)"?\s*>$/.exec(directive.rest) ?? [];
      const isDecided = name === "<ifmodule" && STOCK_MODULES.test(module);
      if (applies && !isDecided) inForce.push(directive);
      open.push({ start: directive, applies: applies && isDecided && !negation });
    } else if (applies) inForce.push(directive);
  }
  for (const { start } of open) {
    diagnostics.push(error("invalid-htaccess", `${start.name}> is never closed`, start.place));
  }
  return inForce;
}

/** Splits arguments as most directives do: a backslash escapes a backslash, or the quote around the word. */
export function wordsOf(rest: string): string[] {
  const words = rest.matchAll(/"((?:\\.|[^"])*)"?|'((?:\\.|[^'])*)'?|([^ \t]+)/gs);
  return [...words].map(
    ([, double, single, bare = ""]) =>
      double?.replace(/\\([\\"])/g, "$1") ?? single?.replace(/\\([\\'])/g, "$1") ?? bare.replaceAll("\\\\", "\\"),
  );
}

/** Splits arguments as mod_rewrite does: every backslash stays, and one before a space keeps the word together. */
export function rewriteWordsOf(rest: string): string[] {
  const words = rest.matchAll(/"([^"]*)"?|'([^']*)'?|((?:\\[ \t]|[^ \t])+)/g);
  return [...words].map(([, double, single, bare]) => double ?? single ?? bare ?? "");
}
