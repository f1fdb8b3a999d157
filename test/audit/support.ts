import { rmSync } from "node:fs";
import { join } from "node:path";
import { audit, build } from "../../src/index.js";
import { makeRegister, writeTree } from "../support/folders.js";

const metadata = (name) => `{
  "$schema": "https://example.org/metadata-schema.yaml",
  "name": "${name}",
  "abstract": "A sample block.",
  "status": "stable",
  "dateTimeAddition": "2026-01-02T00:00:00Z",
  "itemClass": "schema",
  "register": "samples",
  "version": "1.0",
  "dateOfLastChange": "2026-01-03",
  "link": "https://example.org/",
  "maturity": "draft",
  "scope": "unstable",
  "tags": [],
  "sources": []
}
`;

const listing = (name) => `# The examples.
prefixes:
  schema: http://schema.org/
examples:
  - title: Small
    snippets:
      - language: json
        ref: example${name}Minimal.json
  - title: Large
    snippets:
      - language: json
        ref: example${name}Complete.json
`;

const CONTEXT = `{
  "@context": {
    "schema": "http://schema.org/",
    "dcterms": "http://purl.org/dc/terms/"
  }
}
`;

const PREFIXES = `@prefix sh: <http://www.w3.org/ns/shacl#> .
@prefix s: <http://schema.org/> .
@prefix dct: <http://purl.org/dc/terms/> .
`;

export const CORE_URI = "https://example.org/spec/core/1.0";

export const record = (more = "") => `{
  "schema:subjectOf": {
    "dcterms:conformsTo": [
      { "@id": "${CORE_URI}" }
    ]
  }${more}
}
`;

const AUTHOR = ',\n  "schema:author": { "@type": ["schema:Person"], "schema:name": "Sample" }';

/** A type, a block that uses it, and a profile, in which the audit has nothing to find. */
export const CLEAN = {
  "person/bblock.json": metadata("Person"),
  "person/description.md": "A person.\n",
  "person/context.jsonld": CONTEXT,
  "person/schema.yaml": `# A comment that has to stay.
type: object
properties:
  '@type':
    type: array
    contains:
      const: schema:Person
  schema:name:
    type: string
    minLength: 1
  schema:email:
    type: string
required: [schema:name]
`,
  "person/rules.shacl": `${PREFIXES}
<#Person> a sh:NodeShape ;
  sh:targetClass s:Person ;
  sh:property [ sh:path s:name ; sh:minCount 1 ] ;
  sh:property [ sh:path s:email ] .
`,
  "person/examples.yaml": listing("Person"),
  "person/examplePersonMinimal.json": '{\n  "@type": ["schema:Person"],\n  "schema:name": "Sample"\n}\n',
  "person/examplePersonComplete.json": '{\n  "schema:name": "Sample",\n  "schema:email": "sample@example.org"\n}\n',

  "core/bblock.json": metadata("Core"),
  "core/description.md": "A record.\n",
  "core/context.jsonld": CONTEXT,
  "core/schema.yaml": `type: object
properties:
  schema:author:
    $ref: '#/$defs/Person'
  schema:subjectOf:
    type: object
    properties:
      dcterms:conformsTo:
        type: array
        contains:
          properties:
            '@id':
              const: '${CORE_URI}' # The version.
required: [schema:subjectOf]
$defs:
  Person:
    $ref: ../person/schema.yaml
`,
  "core/rules.shacl": `${PREFIXES}
<#Core> a sh:NodeShape ;
  sh:targetSubjectsOf s:subjectOf ;
  sh:property [ sh:path s:author ] ;
  sh:property [
    sh:path ( s:subjectOf dct:conformsTo ) ;
    sh:hasValue <${CORE_URI}> ;
  ] .
`,
  "core/examples.yaml": listing("Core"),
  "core/exampleCoreMinimal.json": record(),
  "core/exampleCoreComplete.json": record(AUTHOR),

  "profiles/basic/bblock.json": metadata("Basic"),
  "profiles/basic/description.md": "A profile.\n",
  "profiles/basic/schema.yaml": "allOf:\n  - $ref: ../../core/schema.yaml\n",
  "profiles/basic/examples.yaml": listing("Basic"),
  "profiles/basic/exampleBasicMinimal.json": record(),
  "profiles/basic/exampleBasicComplete.json": record(AUTHOR),
};

/** A change is a file's new content, `[old, new]` to replace a text in it, or null to remove it. */
export function changed(changes, files = CLEAN) {
  const result = { ...files };
  for (const [name, change] of Object.entries(changes)) {
    if (change === null) delete result[name];
    else if (!Array.isArray(change)) result[name] = change;
    else if (result[name].includes(change[0])) result[name] = result[name].replace(change[0], () => change[1]);
    else throw new Error(`${name} does not hold ${change[0]}`);
  }
  return result;
}

export const registerWith = (changes = {}, config = "") => makeRegister(changed(changes), config);

/** The clean register, built, and then changed. */
export async function builtThen(changes = {}) {
  const root = registerWith();
  await build({ root });
  const files = changed(changes);
  for (const name of Object.keys(changes)) {
    if (name in files) writeTree({ [name]: files[name] }, join(root, "_sources"));
    else rmSync(join(root, "_sources", name));
  }
  return root;
}

/** Each finding as "severity code file:line", less the note that nothing has been built. */
export async function findingsIn(root, options = {}) {
  const { diagnostics } = await audit({ root, ...options });
  return diagnostics
    .filter(({ code }) => code !== "not-built")
    .map(
      ({ severity, code, file, line }) =>
        `${severity} ${code} ${file.replace("_sources/", "")}${line ? `:${line}` : ""}`,
    );
}
