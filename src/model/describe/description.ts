import type { Json, JsonType } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import type { Conjuncts } from "../../schema/query/in-place.js";

/** A "reference" is an object with `@id` alone, and a "list" one with `@list` alone. */
export type Kind = JsonType | "reference" | "list" | "any";

/** What may stand in one place. Descriptions are made when read and lead round in circles where the schema does. */
export interface Value {
  /** The same for the same schemas, in each description of a run. */
  readonly key: string;
  /** One for each branch of a union. None where no value can pass. */
  readonly options: readonly Option[];
  readonly description: string | undefined;
  readonly default: Json | undefined;
  readonly deprecated: boolean;
}

export interface Option {
  /** The same for the same kind and schemas, in each description of a run. */
  readonly key: string;
  readonly kind: Kind;
  /** The block or `$defs` entry that it is, or extends. */
  readonly name: string | undefined;
  /** The schemas behind `name`; their `origin` tells the file. */
  readonly types: readonly SchemaNode[];
  /** The schemas that all apply. */
  readonly facets: readonly SchemaNode[];
  readonly format: string | undefined;
  /** What `const` and `enum` leave, or undefined without them. */
  readonly constants: readonly Json[] | undefined;
  /** For an array or a list. */
  readonly items: Value | undefined;
  /** For each `contains` rule that names constants, those that meet it. */
  readonly mustContain: readonly (readonly Json[])[];
  /** The classes that an object's `@type` has to name: one out of each entry. */
  readonly classes: readonly (readonly string[])[];
  /** Empty for all but objects, references and lists. */
  readonly properties: readonly Property[];
  /** What the members that `properties` does not name have to be, by pattern; "*" stands for all others. */
  readonly otherProperties: readonly Property[];
}

export interface Condition {
  /** For a cell beside the cardinality: "1 of: license, conditionsOfAccess". */
  readonly brief: string;
  /** "at least one is required: license, conditionsOfAccess". */
  readonly full: string;
}

export interface Property {
  readonly name: string;
  readonly value: Value;
  readonly required: boolean;
  /** When it is required, or declared, if not always. */
  readonly conditions: readonly Condition[];
  /** The source schemas that declare it, base first. `register.blockOf(node.origin.document)` gives the block. */
  readonly origins: readonly SchemaNode[];
}

/** The same for the same schemas. */
export const keyOf = (schemas: Conjuncts): string => schemas.map(({ id }) => id).join();
