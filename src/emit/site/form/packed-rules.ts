import type { Json } from "../../../json/value.js";

export interface PackedTurtle {
  file: string;
  text: string;
  baseIri: string;
}

/** All that `validate --shacl` applies to a block's records beside its schema, for a browser. */
export interface PackedRules {
  shapes: PackedTurtle[];
  closures: PackedTurtle[];
  contexts: Json[];
  /** Those of `semantic-uplift.yaml`. */
  steps: { type: string; text: string }[];
  prefixes: Record<string, string>;
  base: string;
  /** The contexts that the block's examples and starting values name, by address. */
  named: Record<string, Json[]>;
  /** Some of them cannot be read, so the command passes no record. */
  isBroken: boolean;
}
