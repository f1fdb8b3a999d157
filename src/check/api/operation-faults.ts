/**
 * What OpenAPI's text demands of paths and operations, and its JSON Schema cannot say.
 * These are warnings, which fail under `--strict`: servers in wide use have them, and each request is still described.
 */
import { type Diagnostic, warning } from "../../diagnostics/diagnostic.js";
import { describePlace } from "../../diagnostics/place.js";
import type { ApiPath, Definition } from "../../register/openapi/definition.js";
import { keyOf, type Operation, operationOf } from "../../register/openapi/operation.js";
import { METHODS, Part } from "../../register/openapi/part.js";

const VARIABLE = /\{([^{}]+)\}/g;

const fault = (message: string, { place }: Part): Diagnostic =>
  warning("invalid-openapi", `not valid OpenAPI: ${message}`, place);

/** A fault for each part whose key an earlier one has. */
function repeats(parts: [key: string | undefined, part: Part][], describe: (key: string) => string): Diagnostic[] {
  const first = new Map<string, Part>();
  return parts.flatMap(([key, part]) => {
    if (key === undefined) return [];
    const earlier = first.get(key);
    if (!earlier) first.set(key, part);
    return earlier ? fault(`${describe(key)} stands at ${describePlace(earlier.place)} already`, part) : [];
  });
}

function parameterFaults(api: Definition, { path, fields }: ApiPath, operation: Operation): Diagnostic[] {
  const { label, part, parameters, unread } = operation;
  const keyIn = (entry: Part): string | undefined => {
    const parameter = api.references.follow(entry);
    return parameter instanceof Part && parameter.text("name") !== undefined ? keyOf(parameter) : undefined;
  };
  const repeated = [part.at("parameters"), ...(fields.get("parameters") ?? [])].flatMap(({ entries }) =>
    repeats(
      entries.map(([, entry]) => [keyIn(entry), entry]),
      (key) => `the ${key.replace(" ", ' parameter "')}"`,
    ),
  );
  const variables = [...path.matchAll(VARIABLE)].map(([, name]) => name);
  const inPath = parameters.filter((it) => it.text("in") === "path");
  const stray = inPath.filter((it) => !variables.includes(it.text("name")));
  // A parameter that cannot be read may be the missing one.
  const missing = variables.filter((name) => unread.length === 0 && !inPath.some((it) => it.text("name") === name));
  return [
    ...repeated,
    ...stray.map((it) => fault(`${label} has the path parameter "${it.text("name")}", and no such variable`, part)),
    ...missing.map((name) => fault(`${label} has no path parameter for {${name}}`, part)),
  ];
}

function unknownSchemes({ root }: Definition, holder: Part): Diagnostic[] {
  const declared = root.at("components").at("securitySchemes");
  const named = holder.at("security").entries.flatMap(([, requirement]) => requirement.entries);
  // Since 3.2, a scheme may be named by a URI.
  const unknown = named.filter(([name]) => !declared.at(name).exists && !declared.reference && !/[/#]/.test(name));
  return unknown.map(([name, part]) => fault(`the security scheme "${name}" is not declared`, part));
}

export function operationFaults(api: Definition): Diagnostic[] {
  const paths = api.paths();
  if (!Array.isArray(paths)) return [];
  const operations = paths.flatMap((path) =>
    METHODS.flatMap((method) => {
      const operation = operationOf(api, path, method);
      return operation && "label" in operation ? { path, operation } : [];
    }),
  );
  return [
    ...repeats(
      operations.map(({ operation: { part } }) => [part.text("operationId"), part.at("operationId")]),
      (id) => `the operationId "${id}"`,
    ),
    ...repeats(
      api.root.at("paths").entries.map(([path, part]) => [path.replace(VARIABLE, "{}"), part]),
      (path) => `a path of the form ${path}`,
    ),
    ...repeats(
      api.root.at("tags").entries.map(([, tag]) => [tag.text("name"), tag]),
      (name) => `the tag "${name}"`,
    ),
    ...operations.flatMap(({ path, operation }) => parameterFaults(api, path, operation)),
    ...[api.root, ...operations.map(({ operation }) => operation.part)].flatMap((part) => unknownSchemes(api, part)),
  ];
}
