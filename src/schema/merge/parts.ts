import { keywordOf } from "../keywords.js";
import type { KeywordValue, SchemaNode } from "../node.js";

/** Whether a keyword only brings in other schemas, which a merge then takes the place of. */
export function isComposition(name: string, value: KeywordValue): boolean {
  return name === "allOf" || (name === "$ref" && typeof value !== "string");
}

/** Whether a node has a constraint of its own, beyond those that it brings in. */
export function constrains(node: SchemaNode): boolean {
  if (node.always === false) return true;
  for (const [name, value] of node.keywords)
    if (!isComposition(name, value) && !keywordOf(name).annotation) return true;
  return false;
}

export interface Expansion {
  /** Every schema that has to hold, each after those that it brings in: of two, the later or nearer comes last. */
  parts: SchemaNode[];
  /** Their keywords in the order in which a reader of the files meets them. */
  written: [SchemaNode, string][];
  /** The `$ref` targets on the way, innermost first. */
  types: SchemaNode[];
  /** The closed schemas that were met, and not looked into. */
  closed: SchemaNode[];
}

/** Follows `$ref` and `allOf` from schemas that all apply to one value. */
export function expand(conjuncts: readonly SchemaNode[], closed?: ReadonlySet<SchemaNode>): Expansion {
  const expansion: Expansion = { parts: [], written: [], types: [], closed: [] };
  const seen = new Set<SchemaNode>();
  const types = new Set<SchemaNode>();
  const visit = (node: SchemaNode): void => {
    if (seen.has(node)) return;
    seen.add(node);
    if (closed?.has(node)) return void expansion.closed.push(node);
    const { ref } = node;
    if (ref) {
      visit(ref);
      types.add(ref);
    }
    for (const [name, value] of node.keywords) {
      if (name === "allOf") node.list(name).forEach(visit);
      else if (!isComposition(name, value)) expansion.written.push([node, name]);
    }
    expansion.parts.push(node);
  };
  conjuncts.forEach(visit);
  expansion.types = [...types];
  return expansion;
}

const UNEVALUATED = [
  ["unevaluatedProperties", "properties"],
  ["unevaluatedItems", "items"],
] as const;

/** The parts whose `unevaluated*` would see more than it does now if the others were merged into it. */
export function closedParts({ parts, written }: Expansion): Set<SchemaNode> {
  const closed = new Set<SchemaNode>();
  for (const part of parts) {
    for (const [keyword, kind] of UNEVALUATED) {
      if (!part.has(keyword)) continue;
      const inside = new Set(expand([part]).parts);
      const evaluates = (name: string): boolean => [kind, "both"].includes(keywordOf(name).evaluates ?? "");
      if (written.some(([author, name]) => !inside.has(author) && evaluates(name))) closed.add(part);
    }
  }
  return closed;
}

/** The innermost `$ref` target that already has every constraint of the expansion, with its own parts. */
export function coveringType({ parts, types }: Expansion): { type: SchemaNode; inside: Set<SchemaNode> } | undefined {
  if (types.length === 0) return undefined;
  const constraining = parts.filter(constrains);
  // A type comes after all that it brings in.
  const lastConstraint = parts.lastIndexOf(constraining.at(-1) as SchemaNode);
  const lateEnough = new Set(parts.slice(Math.max(0, lastConstraint)));
  for (const type of types) {
    if (!lateEnough.has(type)) continue;
    const inside = new Set(expand([type]).parts);
    if (constraining.every((part) => inside.has(part))) return { type, inside };
  }
  return undefined;
}
