import type { Json, JsonObject } from "../../json/value.js";
import type { EffectiveSchema } from "./effective-schema.js";

/** Where a value stands in a form. */
export interface Site {
  label?: string;
  description?: string;
  /** For a property: whether its object can do without it. */
  isOptional?: boolean;
  /** The UI schema has a control for it, and so can put a label above its tabs. */
  hasLabel?: boolean;
  /** It is shown, and its schema must not limit it, because it holds only in some cases. */
  isLenient?: boolean;
  /**
   * The objects around it, where the UI schema lays it out. Missing on the tabs of a union and far down, where JSON
   * Forms makes up the layout from the schema alone.
   */
  within?: readonly EffectiveSchema[];
}

export interface View {
  /** Accepts exactly what the effective schema does, and is written so that the Material renderers can draw it. */
  schema: JsonObject;
  /** For its control in the UI schema. */
  options?: JsonObject;
  /** It is drawn as tabs, which show no label. */
  hasTabs?: boolean;
}

export function annotationsOf({ label, description }: Site): JsonObject {
  return { ...(label !== undefined && { title: label }), ...(description !== undefined && { description }) };
}

export function descriptionOf(effective: EffectiveSchema): string | undefined {
  const description = effective.annotation("description");
  return typeof description === "string" ? description.trim() : undefined;
}

/** Rules that validate and that JSON Forms does not draw. */
export function unseen(rules: Json): JsonObject {
  return rules === true ? {} : { if: true, then: rules };
}

/** Makes JSON Forms take a schema for an object without fields, and limits nothing. */
export const BLANK: JsonObject = { additionalProperties: { $comment: "any value" } };
