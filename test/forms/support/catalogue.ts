// A small register with the habits of a real one: prefixed names, and profiles that records declare.
import { object, text } from "./forms.js";

export const uriOf = (profile) => `https://example.org/profile/${profile}`;
const list = (items, more) => ({ type: "array", items, ...more });
const reference = (id = text) => object({ "@id": id }, { required: ["@id"], additionalProperties: false });
const typed = (type, properties, more = {}) =>
  object(
    { "@type": list(text, { contains: { const: type } }), ...properties },
    { ...more, required: ["@type", ...(more.required ?? [])] },
  );
const declaring = (profile) => ({
  properties: { "ex:entry": { properties: { "ex:follows": { contains: reference({ const: uriOf(profile) }) } } } },
});
const needsOne = (...names) => ({ anyOf: names.map((name) => ({ required: [name] })) });
const spanOf = (title, from, to) => typed("time:Span", { [from]: text, [to]: text }, { title, ...needsOne(from, to) });

const person = typed(
  "ex:Person",
  { "ex:name": text, "ex:code": { ...text, description: "Such as an ORCID" }, "ex:employer": text },
  { title: "Person", required: ["ex:name"] },
);
const club = typed("ex:Club", { "ex:name": text, "ex:town": text }, { title: "Club" });

const CORE = {
  ...typed(
    "ex:Dataset",
    {
      "@context": object({ ex: { const: "https://example.org/v/" } }, { required: ["ex"] }),
      "@id": text,
      "ex:name": text,
      "ex:description": text,
      "ex:modified": text,
      "ex:license": list(text),
      "ex:keywords": list(text),
      "ex:station": { ...text, pattern: "^[A-Z]{2}-\\d{3}$" },
      "ex:access": { enum: ["open", "closed"] },
      "ex:identifier": { anyOf: [text, object({ "ex:value": text, "ex:schemeID": { anyOf: [reference(), text] } })] },
      "ex:creator": object({ "@list": list({ anyOf: [person, club, reference()] }) }),
      "ex:publisher": person,
      "ex:period": list({
        anyOf: [spanOf("Eras", "time:firstEra", "time:lastEra"), spanOf("Dates", "time:start", "time:end")],
      }),
      "ex:variable": list(
        typed("ex:Variable", {
          "ex:isKey": { type: "boolean", default: false },
          "ex:description": { ...text, default: "missing" },
          "unit:symbol": text,
          "lab:method": text,
          "own:code": text,
        }),
      ),
      "ex:entry": object(
        { "ex:about": reference(), "ex:follows": list(reference()) },
        { required: ["ex:about", "ex:follows"] },
      ),
    },
    { required: ["@context", "@id", "ex:name", "ex:entry"] },
  ),
  allOf: [declaring("core")],
};

const PREFIXES = "@prefix sh: <http://www.w3.org/ns/shacl#> . @prefix ex: <https://example.org/v/> .";
const STRING = "<http://www.w3.org/2001/XMLSchema#string>";
const SHAPES = `${PREFIXES} ex:S sh:targetClass ex:Dataset ;
  sh:property [ sh:path ex:modified ; sh:pattern "^[0-9]{4}-[0-9]{2}(-[0-9]{2})?$" ] ,
    [ sh:path ex:identifier ; sh:message "An identifier must be provided" ;
      sh:or ( [ sh:datatype ${STRING} ] [ sh:property [ sh:path ex:schemeID ; sh:datatype ${STRING} ] ] ) ] ,
    [ sh:path ex:publisher ;
      sh:or ( [ sh:path ex:code ; sh:minCount 1 ] [ sh:path ex:name ; sh:minCount 1 ; sh:minLength 2 ] ) ] .`;
const CONTEXT = {
  "@context": { ex: "https://example.org/v/", time: "https://example.org/time#", unit: "https://example.org/unit/" },
};

export const personNamed = (name, more) => ({ "@type": ["ex:Person"], "ex:name": name, ...more });

/** A valid record of `core`, which declares these profiles. */
export const recordOf = (more = {}, profiles = ["core"]) => ({
  "@context": { ex: "https://example.org/v/" },
  "@type": ["ex:Dataset"],
  "@id": "https://example.org/reef",
  "ex:name": "Reef",
  "ex:entry": {
    "ex:about": { "@id": "https://example.org/reef" },
    "ex:follows": profiles.map((it) => ({ "@id": uriOf(it) })),
  },
  ...more,
});

const figures = (more) => ({
  oneOf: ["Dot", "Line"].map((title) => object({ type: { enum: [title] }, ...more }, { title, required: ["type"] })),
});
const core = { $ref: "../core/schema.yaml" };

export const SETTINGS = "kit: { conforms-to-path: ex:entry/ex:follows }";

export const CATALOGUE = {
  "profiles/core/schema.yaml": CORE,
  "profiles/core/context.jsonld": CONTEXT,
  "profiles/core/rules.shacl": SHAPES,
  "profiles/core/exampleReef.json": recordOf(),
  "profiles/measured/schema.yaml": { allOf: [core, declaring("measured")], required: ["ex:variable"] },
  // Its URI is demanded under a condition.
  "profiles/layered/schema.yaml": { allOf: [core, { if: { required: ["ex:layer"] }, else: declaring("layered") }] },
  // It requires nothing, not even its URI.
  "profiles/extra/schema.yaml": { ...object({ "ex:note": text }), allOf: [declaring("extra")] },
  "profiles/extra/context.jsonld": CONTEXT,
  "profiles/extra/rules.shacl": `${PREFIXES} ex:N sh:targetClass ex:Note ; sh:nodeKind sh:IRI .`,
  // No profile composes these two. They agree on one prefix, and not on another.
  "parts/lab/schema.yaml": object({ "lab:method": text, "own:code": text }),
  "parts/lab/context.jsonld": { "@context": { lab: "https://example.org/lab/", own: "https://example.org/a/" } },
  "parts/twin/schema.yaml": object({ "own:code": text }),
  "parts/twin/context.jsonld": { "@context": { own: "https://example.org/b/" } },
  // It has a namesake, and takes an address too, or an object that two unions describe.
  "profiles/our shapes/twin/schema.yaml": { anyOf: [text, { allOf: [figures(), figures({ size: text })] }] },
};
