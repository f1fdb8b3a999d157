// Which files hold a graph in another syntax than JSON or YAML.

import type { ParsedDocument, TextDocument } from "../../diagnostics/place.js";

export type GraphSyntax = "rdf" | "html" | "xml";

/** What is framed: JSON or YAML that has been parsed, or a text in another syntax. */
export type GraphInput = { document: ParsedDocument } | { source: TextDocument; syntax: GraphSyntax };

const BY_NAME: [RegExp, GraphSyntax | undefined][] = [
  [/\.(ttl|turtle|trig|nt|ntriples|nq|nquads)(\.gz)?$/i, "rdf"],
  [/\.x?html?(\.gz)?$/i, "html"],
  [/\.ya?ml(ld)?(\.gz)?$/i, undefined],
];

export const isGraphName = (file: string): boolean => BY_NAME.some(([name, syntax]) => syntax && name.test(file));

/** By the file's name, or else by its first characters. */
export function graphSyntaxOf(file: string, opening: string): GraphSyntax | undefined {
  const named = BY_NAME.find(([name]) => name.test(file));
  if (named) return named[1];
  const start = opening.replace(/^(?:\s|#[^\n]*\n)+/, "");
  if (/^(@prefix|@base|prefix\s+[\w.-]*:|base\s*<|_:\S+\s|<([a-z][\w+.-]*:[^\s>]*|#[^\s>]*|)>)/i.test(start))
    return "rdf";
  if (start[0] !== "<") return undefined;
  return /<(!doctype html|html|head|body|script)[\s>]/i.test(start) ? "html" : "xml";
}
