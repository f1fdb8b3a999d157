import { groupedBy } from "../cache.js";
import type { TurtleDocument } from "../rdf/parse-turtle.js";
import type { Block } from "../register/block.js";
import type { Register } from "../register/register.js";
import { readShapes, shapesOf } from "../register/shapes.js";
import type { Property } from "./describe/description.js";
import type { Meanings } from "./meanings.js";

/** Which properties a shape is about. */
export interface ShapeScope {
  /** The properties that its path starts with. */
  iris: string[];
  /** The classes whose instances it is for. Empty where its targets do not say. */
  classes: string[];
  /** For a shape inside another: the properties whose values it is for. */
  under?: string[];
}

export interface PropertyShapes<T> {
  all: T[];
  /** Those that the block does not inherit. */
  own: T[];
  /** The shapes that concern a property, given what the names around it mean. */
  of(property: Property, meanings: Meanings): T[];
}

/**
 * Joins a block's properties with its shapes, which `read` takes from each file. Where a shape's targets and the
 * object's classes cannot be compared, the shape goes with the block that brings both it and the property.
 */
export async function propertyShapesOf<T extends ShapeScope>(
  register: Register,
  block: Block,
  read: (turtle: TurtleDocument) => Promise<T[]>,
): Promise<PropertyShapes<T>> {
  const shapes: (T & { owner?: Block })[] = [];
  for (const file of (await shapesOf(register, block)).shapes) {
    const { turtle } = await readShapes(register, file);
    for (const shape of turtle ? await read(turtle) : []) shapes.push({ ...shape, owner: file.owner.block });
  }
  const byIri = groupedBy(
    shapes.flatMap((shape) => shape.iris.map((iri) => ({ iri, shape }))),
    ({ iri }) => iri,
  );
  const of: PropertyShapes<T>["of"] = ({ name, origins }, here) => {
    const candidates = byIri.get(here.iriOf(name) ?? "")?.map(({ shape }) => shape) ?? [];
    return candidates.filter(({ classes, under, owner }) => {
      if (under) return under.includes(here.under ?? "");
      if (classes.length > 0 && here.classes.length > 0) return classes.some((it) => here.classes.includes(it));
      const isTop = here.under === undefined;
      return origins.some(({ origin }) => register.blockOf(origin.document) === owner)
        ? isTop || classes.length > 0 || here.classes.length > 0
        : isTop && (classes.length > 0 || !!owner?.isProfile);
    });
  };
  return { all: shapes, own: shapes.filter(({ owner }) => owner === block), of };
}
