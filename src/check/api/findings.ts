import { BblocksError, type Diagnostic, info, isError } from "../../diagnostics/diagnostic.js";
import type { Place } from "../../diagnostics/place.js";
import type { Definition } from "../../register/openapi/definition.js";
import { Part } from "../../register/openapi/part.js";
import type { SchemaNode } from "../../schema/node.js";

export type ClassStatus = "met" | "not-met" | "not-checked";

/** An API, and the rules of one class. */
export interface Comparison {
  api: Definition;
  rules: Definition;
}

export const unchecked = (message: string, details?: Partial<Place> & { hint?: string }): Diagnostic =>
  info("api-unchecked", message, details);

/** What could not be read is neither missing nor met. */
export function unreadable(what: string, { message, file, line, column, excerpt, hint }: Diagnostic): Diagnostic {
  return unchecked(`${what} is not checked: ${message}`, { file, line, column, excerpt, hint });
}

export function statusOf(diagnostics: readonly Diagnostic[]): ClassStatus {
  if (diagnostics.some(isError)) return "not-met";
  return diagnostics.some(({ code }) => code === "api-unchecked") ? "not-checked" : "met";
}

/** Rules that cannot be read are bad input, and no fault of the API. */
export function followRule({ references }: Definition, rule: Part): Part {
  const found = references.follow(rule);
  if (found instanceof Part) return found;
  throw new BblocksError(found);
}

/** The schema, or the first reason why not all of it can be read. */
export async function schemaAt(definition: Definition, part: Part): Promise<SchemaNode | Diagnostic> {
  const { schema, diagnostics } = await definition.link(part);
  return diagnostics.find(isError) ?? (schema?.root as SchemaNode);
}

export async function ruleSchemaAt(rules: Definition, part: Part): Promise<SchemaNode> {
  const schema = await schemaAt(rules, part);
  if ("severity" in schema) throw new BblocksError(schema);
  return schema;
}
