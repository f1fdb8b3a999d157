import { type Diagnostic, error } from "../../diagnostics/diagnostic.js";
import { isObject } from "../../json/value.js";
import { BLOCK_REF } from "../../schema/link/dialect.js";
import { Part } from "./part.js";
import { loopAt, type References } from "./references.js";

export interface PathItem {
  /** Each field with all that is written for it, nearest first. */
  fields: Map<string, Part[]>;
  /** Why there may be more. */
  faults: Diagnostic[];
}

/** Gathers a path item, whose fields may stand beside a `$ref`, and in real registers in the parts of an `allOf`. */
export function pathItemOf(references: References, ...starts: Part[]): PathItem {
  const item: PathItem = { fields: new Map(), faults: [] };
  const gathered = new Set<string>();
  const gather = (part: Part, above: string[]): void => {
    if (above.includes(part.address)) return void item.faults.push(loopAt(part));
    if (gathered.has(part.address)) return;
    gathered.add(part.address);
    if (!isObject(part.value))
      return void item.faults.push(error("invalid-openapi", "a path item should be a map", part.place));
    const further: (Part | Diagnostic)[] = part.reference === undefined ? [] : [references.step(part)];
    for (const [key, field] of part.entries) {
      if (key === "$ref" || key === BLOCK_REF) continue;
      if (key === "allOf") further.push(...field.entries.map(([, each]) => each));
      else item.fields.set(key, [...(item.fields.get(key) ?? []), field]);
    }
    for (const next of further) {
      if (next instanceof Part) gather(next, [...above, part.address]);
      else item.faults.push(next);
    }
  };
  for (const start of starts) gather(start, []);
  return item;
}
