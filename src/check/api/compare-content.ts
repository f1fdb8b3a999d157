import { type Diagnostic, error } from "../../diagnostics/diagnostic.js";
import { describesJson, isInRange, isJson, isRange, sameMediaType } from "../../register/openapi/media-types.js";
import { type Operation, responseFor, successesOf } from "../../register/openapi/operation.js";
import { Part } from "../../register/openapi/part.js";
import { SchemaNode } from "../../schema/node.js";
import { conjunctsOf } from "../../schema/query/in-place.js";
import { type Comparison, followRule, ruleSchemaAt, schemaAt, unchecked, unreadable } from "./findings.js";
import { typeConflict } from "./types.js";

/** Only a sure conflict counts, so a schema that cannot be read is passed over. Real bodies say more. */
async function compareSchemas(
  { api, rules }: Comparison,
  subject: string,
  own: Part,
  rule: Part,
): Promise<Diagnostic[]> {
  if (!own.exists || !rule.exists) return [];
  const offered = await schemaAt(api, own);
  // Generators write a string of bytes for a body that they know nothing about.
  if (
    !(offered instanceof SchemaNode) ||
    conjunctsOf([offered]).some((it) => /^b(inary|yte)$/.test(String(it.data("format"))))
  )
    return [];
  const conflict = typeConflict(offered, await ruleSchemaAt(rules, rule));
  return conflict ? [error("api-response", `${subject} ${conflict}`, { ...own.place, rule: rule.place })] : [];
}

/** @param written the response or request body of the API, which may be a reference */
async function compareContent(
  comparison: Comparison,
  subject: string,
  written: Part,
  rule: Part,
): Promise<Diagnostic[]> {
  const demanded = followRule(comparison.rules, rule).at("content").entries;
  const named = demanded.filter(([mediaType, media]) => !isRange(mediaType) && media.at("x-optional").value !== true);
  const own = comparison.api.references.follow(written);
  if (!(own instanceof Part)) return named.length > 0 ? [unreadable(subject, own)] : [];
  const offered = own.at("content").entries;
  // In another file, the response is shared, and the reference is what its author can change.
  const shown = own.document === written.document && own.at("content").exists ? own.at("content") : written;
  const found: Diagnostic[] = [];
  for (const [mediaType, media] of named) {
    if (offered.some(([key]) => sameMediaType(key, mediaType))) continue;
    const offers = offered.map(([key]) => key).join(", ");
    if (offered.length === 0 || offered.some(([key]) => isInRange(mediaType, key)))
      found.push(unchecked(`${subject} does not say whether it can be ${mediaType}`, shown.place));
    else
      found.push(
        error("api-response", `${subject} offers ${offers}, but not ${mediaType}`, {
          ...shown.place,
          rule: media.place,
        }),
      );
  }
  for (const [mediaType, media] of demanded) {
    // Of the encodings that a range covers, only plain JSON surely has the members that the rule names.
    const applies = (key: string): boolean =>
      isJson(key) && describesJson(mediaType, key) && (!isRange(mediaType) || sameMediaType(key, "application/json"));
    for (const [, offer] of offered.filter(([key]) => applies(key)))
      found.push(...(await compareSchemas(comparison, subject, offer.at("schema"), media.at("schema"))));
  }
  return found;
}

/** One of the rule's success statuses is enough. Error responses are written in too many ways to be demanded. */
export async function compareResponses(comparison: Comparison, own: Operation, rule: Operation): Promise<Diagnostic[]> {
  const demanded = successesOf(rule);
  const responses = own.part.at("responses");
  const found: Diagnostic[] = [];
  if (demanded.length > 0 && demanded.every(([status]) => !responseFor(own, status))) {
    const [has, wanted] = [successesOf(own), demanded].map((list) => list.map(([status]) => status).join(" or "));
    const details = { ...responses.place, rule: rule.part.at("responses").place };
    if (has) return [error("api-response", `${own.label} answers ${has}, not ${wanted}`, details)];
    if (responses.entries.length === 0 || responses.at("$ref").exists)
      return [unchecked(`${own.label} lists no responses`, responses.place)];
    return [error("api-response", `${own.label} has no response ${wanted}`, details)];
  }
  for (const [status, response] of demanded) {
    const offered = responseFor(own, status);
    if (offered) found.push(...(await compareContent(comparison, `the response of ${own.label}`, offered, response)));
  }
  const [body, demandedBody] = [own.part.at("requestBody"), rule.part.at("requestBody")];
  if (demandedBody.exists)
    found.push(...(await compareContent(comparison, `the request of ${own.label}`, body, demandedBody)));
  return found;
}
