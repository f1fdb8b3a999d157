/** What a `schema.yaml` can hold. The official meta-schema has no hover texts, and would have to be fetched. */
import type { JsonObject } from "../../../json/value.js";
import { JSON_TYPES, KEYWORDS } from "../../../schema/keywords.js";
import { anything, DRAFT, flag, map, oneOrMore, text } from "./describing.js";

const DESCRIPTIONS: Record<string, string> = {
  allOf: "The value has to fit all of these schemas.",
  anyOf: "The value has to fit at least one of these schemas.",
  oneOf: "The value has to fit exactly one of these schemas.",
  not: "The value must not fit this schema.",
  if: "Chooses whether `then` or `else` applies.",
  then: "Applies where the value fits `if`.",
  else: "Applies where the value does not fit `if`.",
  dependentSchemas: "For each property, a schema that the object has to fit if it has that property.",
  properties: "The schema of each property, by its name.",
  patternProperties: "The schemas of the properties whose names match a pattern.",
  additionalProperties: "The schema of each property that this very schema does not name. false forbids them.",
  unevaluatedProperties: "The schema of each property that neither this schema nor its allOf and $ref name.",
  propertyNames: "The schema that each property's name has to fit.",
  required: "The properties that the object must have.",
  dependentRequired: "For each property, the others that the object must have with it.",
  minProperties: "The fewest properties that the object may have.",
  maxProperties: "The most properties that the object may have.",
  prefixItems: "The schemas of the first items, one for each.",
  items: "The schema of each item, after those of prefixItems.",
  unevaluatedItems: "The schema of each item that no other keyword has checked.",
  contains: "At least one item has to fit this schema.",
  minContains: "The fewest items that have to fit `contains`.",
  maxContains: "The most items that may fit `contains`.",
  minItems: "The fewest items that the list may have.",
  maxItems: "The most items that the list may have.",
  uniqueItems: "No two items may be equal.",
  enum: "The value has to be one of these.",
  const: "The value has to be this.",
  minimum: "The lowest number allowed.",
  exclusiveMinimum: "The number has to be above this.",
  maximum: "The highest number allowed.",
  exclusiveMaximum: "The number has to be below this.",
  multipleOf: "The number has to be a multiple of this.",
  minLength: "The fewest characters that the text may have.",
  maxLength: "The most characters that the text may have.",
  pattern: "A regular expression that has to match in the text. Write ^ and $ to match all of it.",
  format: "The kind of text, such as date or uri. It is checked only with --formats.",
  contentEncoding: "How bytes are written as this text, such as base64.",
  contentMediaType: "The media type of what the text holds.",
  contentSchema: "The schema of what the text holds.",
  title: "A short name, which forms and pages show.",
  description: "What the value means, for those who fill it in.",
  $comment: "A note for the schema's maintainers.",
  default: "The value to start with.",
  examples: "Some values that fit.",
  deprecated: "The value should no longer be used.",
  readOnly: "Only its owner sets the value.",
  writeOnly: "The value is never sent back.",
};

const SCHEMA = { $ref: "#" };
// Older drafts have a list under `items`.
const HOLDERS = {
  schema: { anyOf: [SCHEMA, { type: "array", items: SCHEMA }] },
  list: { type: "array", items: SCHEMA },
  map: { type: "object", additionalProperties: SCHEMA },
  data: {},
};

export const SOURCE_SCHEMA: JsonObject = {
  $schema: DRAFT,
  type: ["object", "boolean"],
  properties: {
    $schema: { ...text("The draft of JSON Schema."), examples: ["https://json-schema.org/draft/2020-12/schema"] },
    $id: text("The address against which this schema's references are resolved."),
    $anchor: text("A name by which a reference can find this schema, as #name."),
    $ref: text("Another schema that applies too: ../person/schema.yaml, #/$defs/Name or bblocks://identifier."),
    $defs: { description: "Schemas to refer to, as #/$defs/Name.", ...HOLDERS.map },
    type: oneOrMore("The kind of value.", { enum: [...JSON_TYPES] }),
    ...Object.fromEntries(
      Object.entries(DESCRIPTIONS).map(([name, description]) => [
        name,
        { description, ...HOLDERS[KEYWORDS.get(name)?.holds ?? "data"] },
      ]),
    ),
    "x-ui": map("How a form shows the property.", {
      tab: text("The tab of a top-level property."),
      order: { ...anything("Lower comes first."), type: "number" },
      label: text("The field's label."),
      widget: { ...text("The kind of field."), examples: ["textarea", "date", "select", "radio", "toggle", "slider"] },
      hidden: flag("Leaves the field out, and keeps its value."),
    }),
    "x-jsonld-context": anything("The JSON-LD context that gives this schema's properties their IRIs."),
    "x-jsonld-id": text("The IRI of this property."),
    "x-jsonld-type": text("The datatype of this property's values, or @id where they are IRIs."),
  },
};
