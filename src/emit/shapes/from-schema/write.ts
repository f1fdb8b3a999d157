import { RDF, SH, XSD } from "../../../rdf/graph.js";
import { Curies } from "../../../rdf/write-turtle.js";
import { type Draft, type Named, type Value, valuesIn } from "./draft.js";

const INDENT = "    ";
/** What fits in so many characters stays on one line. */
const WIDTH = 100;
/** These come first, and the message last. */
const ORDER = ["a", "path", "targetNode", "targetClass", "targetSubjectsOf", "target", "class", "minCount", "maxCount"];

const rankOf = (keyword: string): number => (keyword === "message" ? 99 : ORDER.indexOf(keyword) + 1 || 50);

/** The shapes that are wanted, and those of the others that they lead to. */
export function inUse(wanted: Named[], others: Named[]): Named[] {
  const byName = new Map<Value, Named>(others.map((it) => [it.name, it]));
  const used = new Set(wanted);
  for (const { shape } of used)
    for (const value of valuesIn(shape)) if (byName.has(value)) used.add(byName.get(value) as Named);
  return others.filter((it) => used.has(it));
}

/** Named shapes as Turtle. `namespace` is that of the prefix `shape:`. */
export function writeShapes(shapes: Named[], namespace: string, prefixes: Record<string, string>): string {
  const { shape: _shape, sh: _sh, ...others } = prefixes;
  const curies = new Curies({ ...others, rdf: RDF, xsd: XSD });
  const linesOf = ({ entries }: Draft, margin: string): string[] =>
    entries
      .toSorted(([a], [b]) => rankOf(a) - rankOf(b))
      .map(([keyword, value]) => `${keyword === "a" ? "a" : `sh:${keyword}`} ${written(value, margin)}`);
  const written = (value: Value, margin: string): string => {
    if (typeof value === "string") return value.startsWith('"""') ? value.replaceAll("\n", `\n${margin}`) : value;
    if ("iri" in value) return curies.of(value.iri) ?? `<${value.iri}>`;
    const inner = margin + INDENT;
    const [open, close, joint] = Array.isArray(value) ? ["(", ")", ""] : ["[", "]", " ;"];
    const parts = Array.isArray(value) ? value.map((it) => written(it, inner)) : linesOf(value, inner);
    const line = [open, parts.join(`${joint} `), close].filter(Boolean).join(" ");
    if (line.length <= WIDTH && !line.includes("\n")) return line;
    return `${open}\n${inner}${parts.join(`${joint}\n${inner}`)}\n${margin}${close}`;
  };
  const statements = shapes.map(({ name, shape, comment }) => {
    const lines = [...(name.startsWith("_:") ? [] : ["a sh:NodeShape"]), ...linesOf(shape, INDENT)];
    return `${comment ? `# ${comment}\n` : ""}${name}\n${INDENT}${lines.join(` ;\n${INDENT}`)} .\n`;
  });
  const head = [...curies.used, ["sh", SH], ["shape", namespace]].map(([name, iri]) => `@prefix ${name}: <${iri}> .\n`);
  return [head.sort().join(""), ...statements].join("\n");
}
