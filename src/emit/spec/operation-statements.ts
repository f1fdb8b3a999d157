import { valueAt } from "../../json/pointer.js";
import { entriesOf, isObject, type Json, type JsonObject, member } from "../../json/value.js";
import { code, plain, series, slugOf } from "./asciidoc-text.js";

/** A requirement and its test, before they have identifiers. The texts are AsciiDoc. */
export interface Demand {
  name: string;
  title: string;
  statement: string;
  parts: string[];
  guidance?: string;
  purpose: string;
  steps: string[];
}

const METHODS = ["get", "head", "post", "put", "patch", "delete", "options", "trace"];
const MAX_HOPS = 32;

const isDemanded = (part: Json | undefined): boolean => member(part, "x-optional") !== true;

/** One for each operation of a self-contained OpenAPI document. */
export function operationDemands(document: JsonObject): Demand[] {
  const followed = (value: Json | undefined, hops = 0): JsonObject => {
    const ref = member(value, "$ref");
    if (typeof ref !== "string" || hops > MAX_HOPS) return isObject(value) ? value : {};
    return followed(valueAt(document, decodeURIComponent(ref.slice(1))), hops + 1);
  };
  const typesOf = (holder: Json | undefined): string[] =>
    entriesOf(followed(followed(holder).content)).flatMap(([type, it]) => (isDemanded(it) ? code(type) : []));
  const inTypes = (types: string[]): string =>
    types.length === 0 ? "" : ` in the media ${types.length === 1 ? "type" : "types"} ${series(types, "and")}`;

  const demandOf = (path: string, item: JsonObject, method: string): Demand => {
    const operation = followed(item[method]);
    const declared = [item.parameters, operation.parameters].flatMap((it) => (Array.isArray(it) ? it : []));
    // An operation's parameter replaces the path's.
    const byName = new Map(declared.map((it) => followed(it)).map((it) => [`${it.in} ${it.name}`, it]));
    const parameters = [...byName.values()].filter(
      (it) => typeof it.name === "string" && it.in !== "path" && isDemanded(it),
    );
    const listed = (location: string, isRequired: boolean): string[] => {
      const chosen = parameters.filter((it) => it.in === location && (it.required === true) === isRequired);
      const names = series(
        chosen.map(({ name }) => code(name as string)),
        "and",
      );
      return names ? [`the ${location} ${chosen.length === 1 ? "parameter" : "parameters"} ${names}`] : [];
    };
    const [required = [], optional = []] = [true, false].map((isRequired) =>
      ["query", "header", "cookie"].flatMap((location) => listed(location, isRequired)),
    );
    const successes = entriesOf(followed(operation.responses)).filter(
      ([status, it]) => /^2/.test(status) && isDemanded(followed(it)),
    );
    const statuses = series(
      successes.map(([status]) => code(status)),
      "or",
    );
    const body = typesOf(operation.requestBody);
    const [verb, at] = [method.toUpperCase(), code(path)];
    const hasBody = successes.some(([, response]) => typesOf(response).length > 0);
    return {
      name: `${method}-${slugOf(path) || "root"}`,
      title: `${verb} ${plain(path)}`,
      statement: `The server SHALL support the HTTP ${verb} operation at the path ${at}.`,
      parts: [
        ...required.map((it) => `The operation SHALL require ${it}.`),
        ...optional.map((it) => `The operation SHALL accept ${it}.`),
        ...(body.length > 0 ? [`The operation SHALL accept a request body${inTypes(body)}.`] : []),
        ...(statuses ? [`A successful response SHALL have the status code ${statuses}.`] : []),
        ...successes.flatMap(([status, response]) => {
          const types = typesOf(response);
          const rule = "and SHALL validate against the schema that the API definition gives for it";
          return types.length > 0
            ? `The body of a ${code(status)} response SHALL be available${inTypes(types)}, ${rule}.`
            : [];
        }),
      ],
      purpose: `Verify that the server answers ${verb} at ${at} as specified.`,
      steps: [
        `Send a valid ${verb} request to ${at}${required.length > 0 ? `, with ${series(required, "and")}` : ""}.`,
        `Verify that the status code is ${statuses || "one that the API definition lists"}.`,
        ...(hasBody ? ["For each media type, validate the body against its schema in the API definition."] : []),
        ...optional.map(
          (it) => `Repeat the request with a valid value for ${it.includes(" parameters ") ? "each of " : ""}${it}.`,
        ),
      ],
    };
  };

  return entriesOf(followed(document.paths)).flatMap(([path, value]) => {
    const item = followed(value);
    const methods =
      path.startsWith("/") && isDemanded(item)
        ? METHODS.filter((method) => isObject(item[method]) && isDemanded(item[method]))
        : [];
    return methods.map((method) => demandOf(path, item, method));
  });
}
