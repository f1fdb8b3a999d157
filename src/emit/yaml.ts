import yaml from "js-yaml";
import { ExactNumber } from "../json/exact-number.js";
import type { JsonObject } from "../json/value.js";

/** Writes every digit of a number that a double would round. */
const EXACT_NUMBER = new yaml.Type("!exact", {
  kind: "scalar",
  instanceOf: ExactNumber,
  resolve: () => false,
  represent: String,
});

export function asYaml(document: JsonObject): string {
  return yaml.dump(document, { schema: yaml.DEFAULT_SCHEMA.extend({ implicit: [EXACT_NUMBER] }), noRefs: true });
}
