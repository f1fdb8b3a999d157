import { join } from "node:path";
import { validateExamples } from "../../src/index.js";
import { SchemaChecker } from "../../src/instance/schema-checker.js";
import { openRegister } from "../../src/register/open-register.js";
import { loadPackage } from "../../src/source/load-package.js";
import { parseDocument } from "../../src/source/parse.js";
import { makeRegister } from "./folders.js";

export const documentOf = (value, file = "data.json") =>
  parseDocument({
    url: `file:///${file}`,
    file,
    text: typeof value === "string" ? value : JSON.stringify(value, null, 2),
  });

/** Gives a function from a document, or its JSON text, to its faults. */
export async function checkerOf(schema, options = {}) {
  const root = makeRegister({ "a/schema.yaml": schema });
  const { schema: linked } = await openRegister({ root }).linkFile(join(root, "_sources/a/schema.yaml"));
  const checker = new SchemaChecker(loadPackage, options);
  return (value) => checker.check(linked.root, documentOf(value));
}

export const PREFIXES = `@prefix sh: <http://www.w3.org/ns/shacl#> . @prefix ex: <http://example.org/> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
`;
export const CONTEXT = { "@context": { ex: "http://example.org/" } };

export const examplesIn = (sources, options = {}, config = "") =>
  validateExamples({ root: makeRegister(sources, config), offline: true, ...options });

/** The one result for a block with these shapes and this document: Turtle if it is text, else JSON. */
export async function shaclOf(shapes, data, more = {}) {
  const { results, diagnostics } = await examplesIn({
    "a/bblock.json": {},
    "a/rules.shacl": PREFIXES + shapes,
    "a/context.jsonld": CONTEXT,
    ...(typeof data === "string" ? { "a/tests/data.ttl": PREFIXES + data } : { "a/example.json": data }),
    ...more,
  });
  return { ...results[0], ofRegister: diagnostics };
}

export const codesOf = (diagnostics) => diagnostics.map(({ code }) => code);

export const told = (diagnostics) =>
  diagnostics.map(({ severity, code, file, line }) => `${severity} ${code} ${file}:${line}`);
