import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { SchemaChecker } from "../../instance/schema-checker.js";
import { keysOf, member } from "../../json/value.js";
import { loadPackage } from "../../source/load-package.js";
import type { Register } from "../register.js";

const SCHEMAS = "@seriousme/openapi-schema-validator/schemas";
const PATHS_WORTH_COMPILING = 300;

/** The faults of a document by the official schema of a version such as "3.0". Our own checker gives them lines. */
export async function structuralFaults(
  register: Register,
  document: Pick<ParsedDocument, "value" | "place">,
  version: string,
): Promise<Diagnostic[]> {
  const path = createRequire(import.meta.url).resolve(`${SCHEMAS}/v${version}/schema.json`);
  const { schema } = await register.linkOneFile(pathToFileURL(path).href);
  const compile = keysOf(Object(member(document.value, "paths"))).length > PATHS_WORTH_COMPILING;
  const faults = new SchemaChecker(loadPackage, { compile }).check(schema.root, document);
  return faults.map(({ rule: _, message, ...fault }) => ({
    ...fault,
    code: "invalid-openapi",
    message: `not valid OpenAPI ${version}: ${message}`,
  }));
}
