import type { Term } from "@rdfjs/types";
import { type Graph, OWL_IMPORTS, SH } from "../graph.js";

/** Strings, IRIs and comments, in which a brace means nothing; then words; then any other sign. */
const TOKEN = new RegExp(
  [
    /"""(?:[^\\]|\\.)*?"""|'{3}(?:[^\\]|\\.)*?'{3}/,
    /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/,
    /<[^<>"{}|^`\\\s]*>|#[^\r\n]*/,
    /[?$][\p{L}\p{N}_]+|(?:[\p{L}\p{N}_:-]|\\.)+|\S/u,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gsu",
);

function tokensOf(query: string): RegExpExecArray[] {
  return [...query.matchAll(TOKEN)].filter(([token]) => !token.startsWith("#"));
}

/** Why a query is not run, if it is not. */
export function refusalOf(query: string): string | undefined {
  for (const [token] of tokensOf(query)) {
    if (/^service$/i.test(token)) return "SERVICE would reach the network";
    if (/^[?$](shapesGraph|currentShape)$/.test(token)) return `${token} is not bound`;
  }
  return undefined;
}

/** `sh:prefixes` over the file's own `@prefix` lines, which other validators also let a query use. */
export function prologueOf(shapes: Graph, holder: Term, ofFile: Record<string, string>): string {
  const prefixes = new Map(Object.entries(ofFile));
  const sources = new Map(shapes.objects(holder, `${SH}prefixes`).map((term) => [term.value, term]));
  for (const source of sources.values()) {
    for (const imported of shapes.objects(source, OWL_IMPORTS)) sources.set(imported.value, imported);
    for (const declaration of shapes.objects(source, `${SH}declare`)) {
      const [[name], [iri]] = [
        shapes.objects(declaration, `${SH}prefix`),
        shapes.objects(declaration, `${SH}namespace`),
      ];
      if (name && iri) prefixes.set(name.value, iri.value);
    }
  }
  const usable = [...prefixes].filter(([name, iri]) => /^[\p{L}\p{N}_.-]*$/u.test(name) && !/[\s<>"{}|^`\\]/.test(iri));
  return usable.map(([name, iri]) => `PREFIX ${name}: <${iri}> `).join("");
}

/** oxigraph cannot bind a variable beforehand, so every group of the query starts with the pattern that binds `$this`. */
export function withFocusBound(query: string, pattern: string, path: string | undefined): string {
  const tokens = tokensOf(query);
  let bound = "";
  let copied = 0;
  let opensData = false;
  for (const [position, { 0: token, index }] of tokens.entries()) {
    let replacement: string | undefined;
    if (/^values$/i.test(token)) opensData = true;
    else if (/^[?$]PATH$/.test(token) && path) replacement = `(${path})`;
    else if (token === "{") {
      const opensQuery = /^select$/i.test(tokens[position + 1]?.[0] ?? "");
      if (!opensData && !opensQuery) replacement = `{ ${pattern} `;
      opensData = false;
    }
    if (replacement === undefined) continue;
    bound += query.slice(copied, index) + replacement;
    copied = index + token.length;
  }
  return bound + query.slice(copied);
}
