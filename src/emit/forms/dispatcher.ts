import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Json, JsonObject } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import type { Checks } from "./checks.js";
import type { Definitions } from "./definitions.js";
import type { EffectiveSchema } from "./effective-schema.js";
import type { Site, View } from "./site.js";

/** What the views of objects, lists and unions are handed, to call back for what lies inside them. */
export interface Dispatcher {
  readonly definitions: Definitions;
  readonly checks: Checks;
  readonly diagnostics: Diagnostic[];
  controls: number;
  isFull: boolean;
  of(node: SchemaNode, site: Site): View;
  single(effective: EffectiveSchema, site: Site): View;
  shared(effective: EffectiveSchema, site?: Site): JsonObject;
  boundsOf(effective: EffectiveSchema, drawn?: readonly string[]): Json;
  finish(schema: JsonObject, effective: EffectiveSchema, rules: Json[]): JsonObject;
}
