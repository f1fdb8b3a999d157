import { registerSchema, validate } from "@hyperjump/json-schema/openapi-3-0";
import "@hyperjump/json-schema/openapi-3-1";
import "../support/oracle.js";

let serial = 0;

/** An independent validator for each component of a document, in the document's own dialect. */
export function componentOracle(document) {
  const uri = `https://oracle.test/openapi/${serial++}`;
  const dialect = document.openapi.startsWith("3.0") ? "3.0/schema" : "3.1/schema-draft-2020-12";
  registerSchema(document, uri, `https://spec.openapis.org/oas/${dialect}`);
  return async (name) => {
    const check = await validate(`${uri}#/components/schemas/${name}`);
    const reached = new Set([name]);
    let omits = false;
    for (const each of reached) {
      const text = JSON.stringify(document.components.schemas[each]);
      omits ||= text.includes('"x-omitted"');
      for (const [, other] of text.matchAll(/"#\/components\/schemas\/([^"]+)"/g)) reached.add(other);
    }
    return { accepts: (data) => check(data).valid, omits };
  };
}
