import { entriesOf, isObject, type Json, type JsonObject, objectFrom } from "../../json/value.js";
import { keywordOf } from "../../schema/keywords.js";
import { joinSchemas } from "./checks.js";

const DRAFT_07_HOLDS: Record<string, string> = { definitions: "map", dependencies: "map", additionalItems: "schema" };

const unless = (schema: Json): JsonObject => ({ if: schema, then: false });

function respellHeld(keyword: string, value: Json): Json {
  const holds = Object.hasOwn(DRAFT_07_HOLDS, keyword) ? DRAFT_07_HOLDS[keyword] : keywordOf(keyword).holds;
  if (holds === "data") return value;
  if (Array.isArray(value)) return value.map(respell);
  if (holds !== "map") return respell(value);
  return objectFrom(entriesOf(value as JsonObject).map(([name, schema]) => [name, respell(schema)]));
}

/**
 * A relaxed schema still needs `not` and `contains` where it tells cases apart. This says them with `if`, so that the
 * whole file is without the two keywords, as the form builders that want a relaxed schema expect.
 */
export function respell(schema: Json): Json {
  if (!isObject(schema)) return schema;
  const { not, contains, ...rest } = objectFrom(
    entriesOf(schema).map(([key, value]) => [key, respellHeld(key, value)]),
  );
  const rules = [
    ...(not === undefined ? [] : [unless(not)]),
    ...(contains === undefined ? [] : [unless({ type: "array", items: unless(contains) })]),
  ];
  return rules.length === 0 ? rest : joinSchemas([rest, ...rules]);
}
