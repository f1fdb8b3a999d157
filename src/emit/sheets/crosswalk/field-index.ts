import { localName } from "../../../model/describe/conditions.js";
import type { Field } from "../table.js";

export interface Match {
  field: Field;
  /** Whether the row says where the property stands, which outranks a row that gives its name alone. */
  isQualified: boolean;
}

const folded = (name: string): string => name.normalize().toLowerCase();
const hasPrefix = (name: string): boolean => name !== localName(name) && !name.includes("://");

/** `name` and `http://schema.org/name` both mean `schema:name`; `dcterms:name` does not. */
function means(written: string, name: string): boolean {
  if (hasPrefix(written) && hasPrefix(name)) return folded(written) === folded(name);
  return folded(localName(written)) === folded(localName(name));
}

/** The paths in a cell: `a, b`, `a or b`, `creator/name`, `Person.name`, `"schema:name": {string}`. */
function pathsIn(cell: string): string[][] {
  return cell
    .replace(/\{[^{}]*\}|\([^()]*\)|\[[^[\]]*\]|["'`“”]/g, " ")
    .split(/[\n,;|]|\s(?:or|and)\s/i)
    .map((path) => (path.includes("://") ? [path] : path.split(/[/.>]/)))
    .map((steps) => steps.map((step) => step.replace(/^\s+|[\s:-]+$/g, "")).filter((step) => step && step !== "@list"))
    .filter((steps) => steps.length > 0);
}

/** Finds the fields that a crosswalk's cell names. */
export class FieldIndex {
  private readonly byLocalName = new Map<string, Field[]>();

  constructor(fields: readonly Field[]) {
    for (const field of fields) {
      const key = folded(localName(field.property.name));
      if (!this.byLocalName.get(key)?.push(field)) this.byLocalName.set(key, [field]);
    }
  }

  private named(written: string): Field[] {
    const all = this.byLocalName.get(folded(localName(written))) ?? [];
    return all.filter(({ property }) => means(written, property.name));
  }

  find(cell: string, containingClass?: string): Match[] {
    const whole = this.named(cell).filter(({ property }) => folded(property.name) === folded(cell));
    return (whole.length > 0 ? [[cell]] : pathsIn(cell)).flatMap((steps) => {
      const around = steps.at(-2) ?? (containingClass || undefined);
      const isInside = ({ context, containingClass: shown }: Field): boolean =>
        around === undefined || around === shown || context.some((name) => means(around, name));
      const fields = this.named(steps.at(-1) as string).filter(isInside);
      return fields.map((field) => ({ field, isQualified: around !== undefined }));
    });
  }
}
