import { type Diagnostic, diagnosticsOf, error, warning } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import type { SchemaChecker } from "../../instance/schema-checker.js";
import type { Definition } from "../../register/openapi/definition.js";
import { describesJson, isJson, isRange } from "../../register/openapi/media-types.js";
import { responseFor } from "../../register/openapi/operation.js";
import { Part } from "../../register/openapi/part.js";
import { SchemaNode } from "../../schema/node.js";
import type { PathRule } from "./compare-paths.js";
import { followRule, ruleSchemaAt, schemaAt, statusOf, unchecked, unreadable } from "./findings.js";
import { SAMPLE_LIMITS, type Sample, type Sampler } from "./sampler.js";

const FAULTS_SHOWN = 5;

function faultsOf(checker: SchemaChecker, schema: SchemaNode, body: ParsedDocument): Diagnostic[] {
  try {
    return checker
      .check(schema, body)
      .slice(0, FAULTS_SHOWN)
      .map((it) => ({ ...it, code: "api-body" }));
  } catch (thrown) {
    return diagnosticsOf(thrown).map((it) => unreadable(body.file, it));
  }
}

/** Only a path without variables is surely there: a listed member may be gone, or be of another kind. */
function explainFailure({ url, status, operation }: Sample, fault: Diagnostic, rule: PathRule): Diagnostic {
  const details = { file: url, line: fault.line, column: fault.column };
  const isAbsent = (status === 404 || status === 405 || status === 410) && !rule.path.includes("{") && !rule.isOptional;
  if (isAbsent) return error("api-body", `${operation.label} is defined, but ${fault.message}`, details);
  return unchecked(`the body is not checked: ${fault.message}`, details);
}

/** Validates a sample of a server's bodies against the schemas of one class. */
export async function checkBodies(
  { sampler, checker }: { sampler: Sampler; checker: SchemaChecker },
  rules: Definition,
  pathRules: PathRule[],
): Promise<Diagnostic[]> {
  const found: Diagnostic[] = [];
  for (const rule of pathRules) {
    const operation = rule.operations.get("get");
    const response = operation && responseFor(operation, "200");
    const content = response ? followRule(rules, response).at("content").entries : [];
    const schemas = content.filter(([key, media]) => (isJson(key) || isRange(key)) && media.at("schema").exists);
    if (!schemas[0]) continue;
    const results: Diagnostic[][] = [];
    for (const sample of await sampler.samplesOf(rule.path)) {
      const { body, mediaType, url } = sample;
      // Servers send GeoJSON as application/json, too.
      const isPlain = /^application\/json/i.test(mediaType) && schemas.length === 1;
      const media = (schemas.find(([key]) => describesJson(key, mediaType)) ?? (isPlain ? schemas[0] : undefined))?.[1];
      if ("severity" in body) results.push([explainFailure(sample, body, rule)]);
      else if (!media)
        results.push([unchecked(`the body is not checked: it is ${mediaType || "of no media type"}`, { file: url })]);
      else results.push(faultsOf(checker, await ruleSchemaAt(rules, media.at("schema")), body));
    }
    if (!rule.needsOnlyOne || !results.some((it) => statusOf(it) === "met")) found.push(...results.flat());
    if (results.length === 0 && sampler.isExhausted)
      found.push(unchecked(`${rule.path} is not sampled: the limit is ${SAMPLE_LIMITS.requests} resources`));
  }
  return found;
}

/** A definition can be wrong about its own server. Which of the two is wrong we cannot tell, so these are warnings. */
export async function checkAgainstDefinition(
  { sampler, checker }: { sampler: Sampler; checker: SchemaChecker },
  api: Definition,
): Promise<Diagnostic[]> {
  const found: Diagnostic[] = [];
  for (const { operation, body, mediaType } of sampler.samples.values()) {
    const written = responseFor(operation, "200");
    if (!written || "severity" in body) continue;
    const response = api.references.follow(written);
    const content = response instanceof Part ? response.at("content").entries : [];
    const part = content.find(([key]) => describesJson(key, mediaType))?.[1].at("schema");
    const schema = response instanceof Part ? (part?.exists ? await schemaAt(api, part) : undefined) : response;
    if (schema === undefined) continue;
    if (!(schema instanceof SchemaNode)) {
      found.push(unreadable(`whether ${operation.label} answers as it is defined`, schema));
      continue;
    }
    for (const fault of faultsOf(checker, schema, body)) {
      const message = `the answer does not fit the server's own definition of ${operation.label}: ${fault.message}`;
      found.push(
        fault.code === "api-body"
          ? warning("api-body", message, {
              ...body.place(fault.pointer ?? ""),
              pointer: fault.pointer,
              rule: written.place,
            })
          : fault,
      );
    }
  }
  return found;
}
