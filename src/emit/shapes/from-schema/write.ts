import { RDF, SH, XSD } from "../../../rdf/graph.js";
import { Curies, escapedIri } from "../../../rdf/write-turtle.js";
import type { Draft, Value } from "./draft.js";

const INDENT = "    ";
/** What fits in so many characters stays on one line. */
const WIDTH = 90;
/** Counts first, and the message last. */
const ORDER = ["path", "targetClass", "target", "class", "minCount", "maxCount"];

const rankOf = (keyword: string): number => (keyword === "message" ? 99 : ORDER.indexOf(keyword) + 1 || 50);

/** Named shapes as Turtle, under the prefix `shape:`. */
export function writeShapes(
  shapes: [name: string, Draft][],
  namespace: string,
  prefixes: Record<string, string>,
): string {
  const { shape: _shape, sh: _sh, ...others } = prefixes;
  const curies = new Curies({ ...others, rdf: RDF, xsd: XSD });
  const linesOf = ({ entries }: Draft, margin: string): string[] =>
    entries
      .toSorted(([a], [b]) => rankOf(a) - rankOf(b))
      .map(([keyword, value]) => `${keyword === "a" ? "a" : `sh:${keyword}`} ${written(value, margin)}`);
  const written = (value: Value, margin: string): string => {
    if (typeof value === "string") return value;
    if ("iri" in value) return curies.of(value.iri) ?? `<${escapedIri(value.iri)}>`;
    const inner = margin + INDENT;
    const [open, close, joint] = Array.isArray(value) ? ["(", ")", ""] : ["[", "]", " ;"];
    const parts = Array.isArray(value) ? value.map((it) => written(it, inner)) : linesOf(value, inner);
    const line = [open, parts.join(`${joint} `), close].filter(Boolean).join(" ");
    if (line.length <= WIDTH && !line.includes("\n")) return line;
    return `${open}\n${inner}${parts.join(`${joint}\n${inner}`)}\n${margin}${close}`;
  };
  const statements = shapes.map(
    ([name, shape]) =>
      `shape:${name}\n${INDENT}${["a sh:NodeShape", ...linesOf(shape, INDENT)].join(` ;\n${INDENT}`)} .\n`,
  );
  const head = [...curies.used, ["sh", SH], ["shape", escapedIri(namespace)]].map(
    ([name, iri]) => `@prefix ${name}: <${iri}> .\n`,
  );
  return [head.sort().join(""), ...statements].join("\n");
}
