import { cached } from "../../../cache.js";
import { printable } from "../../../diagnostics/format.js";
import type { SchemaNode } from "../../../schema/node.js";

/** Why a keyword has no counterpart. */
export const UNSAID: Record<string, string> = {
  not: "not: what a record lacks as JSON, its graph may still have",
  oneOf: "oneOf: said as at least one branch, since two branches can give the same triples",
  multipleOf: "multipleOf: SHACL has no such constraint",
  format: "format: the schema does not enforce it either",
  prefixItems: "prefixItems: the values of a property have no order",
  uniqueItems: "uniqueItems: a value that is given twice is one triple",
  maxContains: "maxContains: two items can give the same triples",
  minProperties: "minProperties: SHACL counts values, not properties",
  maxProperties: "maxProperties: SHACL counts values, not properties",
  patternProperties: "patternProperties: a shape needs the name of a property",
  propertyNames: "propertyNames: a shape needs the name of a property",
  unevaluatedProperties: "unevaluatedProperties: a shape needs the name of a property",
  unevaluatedItems: "unevaluatedItems: the values of a property have no order",
};

/** What the shapes leave out, each with the lines of the schema that say it. */
export class Gaps {
  /** What the shapes of this block take for granted of a record, beyond what all do. */
  readonly provisos = new Set<string>();
  private readonly lines = new Map<string, Map<string, Set<number | undefined>>>();

  add(what: string, node: SchemaNode | undefined, keyword?: string): void {
    const files = cached(this.lines, what, () => new Map());
    const place = node?.place(keyword);
    if (place) cached(files, place.file, () => new Set()).add(place.line);
  }

  /** Notes the keywords among these that a schema has. */
  addUnsaid(schemas: readonly SchemaNode[], ...keywords: string[]): void {
    for (const node of schemas) {
      for (const keyword of keywords)
        if (node.has(keyword) && node.data(keyword) !== false) this.add(UNSAID[keyword] as string, node, keyword);
    }
  }

  toLines(): string[] {
    return [...this.lines].flatMap(([what, files]) => [
      `- ${printable(what)}`,
      ...[...files].map(([file, lines]) => {
        const numbers = [...lines].flatMap((it) => it ?? []).sort((a, b) => a - b);
        return `    ${printable(file)}${numbers.length > 0 ? `:${numbers.join(", ")}` : ""}`;
      }),
    ]);
  }
}
