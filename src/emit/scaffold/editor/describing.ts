/** Short ways to write the schemas that give an editor its completion and hover texts. */
import type { JsonObject } from "../../../json/value.js";

/** Every editor reads this draft in full. */
export const DRAFT = "http://json-schema.org/draft-07/schema#";

export const anything = (description: string): JsonObject => ({ description });
export const text = (description: string): JsonObject => ({ description, type: "string" });
export const flag = (description: string): JsonObject => ({ description, type: "boolean" });
export const oneOf = (description: string, values: readonly string[]): JsonObject => ({
  description,
  enum: [...values],
});
export const listOf = (description: string, items: JsonObject = { type: "string" }): JsonObject => ({
  description,
  type: "array",
  items,
});
export const oneOrMore = (description: string, item: JsonObject = { type: "string" }): JsonObject => ({
  description,
  anyOf: [item, { type: "array", items: item }],
});
export const map = (description: string, properties: JsonObject = {}): JsonObject => ({
  description,
  type: "object",
  properties,
});
