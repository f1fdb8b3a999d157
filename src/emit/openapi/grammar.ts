import { isExtension, METHODS } from "../../register/openapi/part.js";

/** The sections of `components` that a reference may lead to, by the kind of object that they hold. */
export const SECTIONS: Record<string, string> = {
  parameter: "parameters",
  header: "headers",
  requestBody: "requestBodies",
  response: "responses",
  example: "examples",
  link: "links",
  callback: "callbacks",
  securityScheme: "securitySchemes",
};

const VALUE_FIELDS = { schema: "schema", content: "mediaType*", examples: "example*" };

/** The fields that hold further objects. A kind with "*" is a list or a map of that kind; all else is copied. */
const FIELDS: Record<string, Record<string, string>> = {
  document: { paths: "paths", webhooks: "pathItem*", info: "info", tags: "tag*", externalDocs: "externalDocs" },
  info: { contact: "contact", license: "license" },
  tag: { externalDocs: "externalDocs" },
  pathItem: { parameters: "parameter*", ...Object.fromEntries(METHODS.map((method) => [method, "operation"])) },
  operation: {
    parameters: "parameter*",
    requestBody: "requestBody",
    responses: "responses",
    callbacks: "callback*",
    externalDocs: "externalDocs",
  },
  parameter: VALUE_FIELDS,
  header: VALUE_FIELDS,
  requestBody: { content: "mediaType*" },
  response: { content: "mediaType*", headers: "header*", links: "link*" },
  mediaType: { schema: "schema", examples: "example*", encoding: "encoding*" },
  encoding: { headers: "header*" },
};
/** The field that holds an address which is relative to its file, by the kind of object. */
export const ADDRESS_FIELDS: Record<string, string> = {
  example: "externalValue",
  link: "operationRef",
  externalDocs: "url",
  info: "termsOfService",
  contact: "url",
  license: "url",
};
/** Maps that have one kind under every key but an extension. */
const MEMBERS: Record<string, string> = { paths: "pathItem", callback: "pathItem", responses: "response" };

/** The kind of object under a key of another; none for plain data. */
export function kindUnder(kind: string, key: string): string | undefined {
  if (kind.endsWith("*")) return kind.slice(0, -1);
  const fields = FIELDS[kind] ?? {};
  return isExtension(key) ? undefined : (MEMBERS[kind] ?? (Object.hasOwn(fields, key) ? fields[key] : undefined));
}
