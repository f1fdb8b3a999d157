import { join } from "node:path";
import jsonld from "jsonld";
import { expect } from "vitest";
import { once } from "../../src/cache.js";
import { frameRecords } from "../../src/index.js";
import { makeRegister, writeTree } from "../support/folders.js";

export const BASE = "https://example.org/records/";
export const SDO = "http://schema.org/";
const OFFLINE = { base: BASE, documentLoader: (url) => Promise.reject(new Error(`not read: ${url}`)) };

/** By jsonld.js, with no network. Two equal graphs give the same text. */
export const canonical = async (document, safe = true) =>
  jsonld.canonize(await jsonld.expand(JSON.parse(JSON.stringify(document)), { ...OFFLINE, safe }), {
    ...OFFLINE,
    canonizeOptions: { maxWorkFactor: 4 },
  });

export const flattened = (record) => jsonld.flatten(record, { sdo: SDO }, { ...OFFLINE, compactToRelative: false });
export const expanded = (record) => jsonld.expand(record, OFFLINE);

export const text = { type: "string" };
export const listOf = (items) => ({ type: "array", items });
export const reference = {
  type: "object",
  required: ["@id"],
  additionalProperties: false,
  properties: { "@id": text },
};
const ofClass = (name, properties, required = []) => ({
  type: "object",
  required: ["@type", ...required],
  properties: { "@id": text, "@type": { ...listOf(text), contains: { const: name } }, ...properties },
});

export const CORE = "https://example.org/profiles/core";
const agent = { anyOf: [reference, { $ref: "#/$defs/Person" }, { $ref: "#/$defs/Organization" }] };

/** A catalogue's profile, written as CDIF writes its own. */
export const DATASETS = {
  "profiles/core/context.jsonld": { "@context": { schema: SDO, dcterms: "http://purl.org/dc/terms/" } },
  "profiles/core/schema.yaml": {
    ...ofClass(
      "schema:Dataset",
      {
        "@context": { type: "object", required: ["schema", "dcterms"], properties: { schema: { const: SDO } } },
        "schema:name": text,
        "schema:url": { ...text, format: "uri" },
        "schema:dateModified": text,
        "schema:size": { type: "number" },
        "schema:keywords": listOf(text),
        "schema:license": listOf(reference),
        "schema:creator": { type: "object", properties: { "@list": listOf(agent) } },
        "schema:provider": listOf(agent),
        "schema:publisher": { $ref: "#/$defs/Organization" },
        "schema:subjectOf": {
          type: "object",
          required: ["dcterms:conformsTo"],
          properties: {
            "dcterms:conformsTo": { ...listOf(reference), contains: { properties: { "@id": { const: CORE } } } },
          },
        },
      },
      ["@context", "schema:name", "schema:subjectOf"],
    ),
    $defs: {
      Person: ofClass(
        "schema:Person",
        { "schema:name": text, "schema:affiliation": agent, "schema:knows": listOf(agent) },
        ["schema:name"],
      ),
      Organization: ofClass("schema:Organization", { "schema:name": text, "schema:contactPoint": { type: "object" } }, [
        "schema:name",
      ]),
    },
  },
};

export const dataset = (more = {}, id = "d") => ({
  "@context": { schema: SDO, dcterms: "http://purl.org/dc/terms/" },
  "@id": `https://example.org/${id}`,
  "@type": ["schema:Dataset"],
  "schema:name": "Rain",
  "schema:subjectOf": { "dcterms:conformsTo": [{ "@id": CORE }] },
  ...more,
});

export const TURTLE = `@prefix s: <${SDO}> . @prefix : <https://example.org/> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .\n`;
export const DECLARES = `s:subjectOf [ <http://purl.org/dc/terms/conformsTo> <${CORE}> ]`;

export const datasetRegister = once(() => makeRegister(DATASETS));

/** A register of the one block `it`. */
export const blockOf = (schema, context) => ({
  root: makeRegister({ "it/schema.yaml": schema, "it/context.jsonld": { "@context": context } }),
  profile: "it",
});

/** The results for one file. */
export async function frame(name, content, options = {}) {
  const files = [join(writeTree({ [name]: content }), name)];
  return (await frameRecords({ root: datasetRegister(), offline: true, files, ...options })).records;
}

/** Frames a record's triples, and checks that they give one valid record with the same graph and no warning. */
export async function roundTrip(record, options) {
  const triples = await canonical(record);
  const results = await frame("record.nq", triples, options);
  expect(results).toMatchObject([{ diagnostics: [], valid: true }]);
  expect(await canonical(results[0].record)).toBe(triples);
  return results[0].record;
}

export const codesIn = ({ diagnostics }) => diagnostics.map(({ code }) => code);
