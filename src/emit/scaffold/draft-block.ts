import type { Register } from "../../register/register.js";
import { encodePath } from "../../source/paths.js";
import { type Draft, SCHEMA_ORG } from "./block-files.js";

const SCHEMA = `type: object
properties:
  '@id':
    title: IRI
    description: An IRI by which other records can refer to it.
    type: string
    format: uri
  '@type':
    type: array
    items:
      type: string
    contains:
      # Name the block's class here, in rules.shacl and in the examples.
      const: schema:Thing
    minItems: 1
  schema:name:
    title: Name
    description: What it is called.
    type: string
  schema:description:
    title: Description
    description: What it is, in a few sentences.
    type: string
  # To use another block, give a property a $ref to that block's schema.yaml.
required: ['@type', schema:name]
`;

const shapesIn = (namespace: string): string => `@prefix schema: <${SCHEMA_ORG.schema}> .
@prefix sh: <http://www.w3.org/ns/shacl#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
@prefix shapes: <${namespace}> .

shapes:Shape
  a sh:NodeShape ;
  sh:targetClass schema:Thing ;
  sh:property [
    sh:path schema:name ;
    sh:minCount 1 ;
    sh:datatype xsd:string ;
    sh:message "Give a name, as text." ;
  ] ;
  sh:property [
    sh:path schema:description ;
    sh:datatype xsd:string ;
    sh:message "Give the description as text." ;
  ] .
`;

/** A small block that follows every authoring rule, for its author to rewrite. */
export function draftBlock({ settings }: Register, path: string): Draft {
  const minimal = { "@context": SCHEMA_ORG, "@type": ["schema:Thing"], "schema:name": "Sample name" };
  const { "@context": context, ...rest } = minimal;
  const site = new URL("shapes/", settings.baseUrl ?? "https://example.org/").href.replace(/[|^]/g, encodeURIComponent);
  return {
    abstract: "A thing with a name and a description.",
    description: "Say here what the block describes, when to use it, and what its properties mean.\n",
    schema: SCHEMA,
    prefixes: SCHEMA_ORG,
    shapes: shapesIn(`${site}${encodePath(path)}#`),
    minimal,
    complete: {
      "@context": context,
      "@id": "https://example.org/things/1",
      ...rest,
      "schema:description": "A sample description.",
    },
  };
}
