import { entriesOf, isObject, type Json, member, objectFrom } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import { Renderer } from "../../schema/render/renderer.js";

const REF_PATTERN = "^\\$ref$";

/** OpenAPI's tools take any key `$ref` for a reference, so a property of that name is said by a pattern. */
export class Oas31Renderer extends Renderer {
  override body(node: SchemaNode): Json {
    const json = super.body(node);
    const own = member(member(json, "properties"), "$ref");
    if (own === undefined || !isObject(json) || !isObject(json.properties)) return json;
    const patterns = isObject(json.patternProperties) ? json.patternProperties : {};
    const other = patterns[REF_PATTERN];
    return {
      ...json,
      properties: objectFrom(entriesOf(json.properties).filter(([name]) => name !== "$ref")),
      patternProperties: { ...patterns, [REF_PATTERN]: other === undefined ? own : { allOf: [other, own] } },
    };
  }
}
