import type { Quad, Term } from "@rdfjs/types";
import { DataFactory } from "n3";
import { entriesOf, isObject, type Json, type JsonObject, member, stringsOf } from "../../json/value.js";
import { RDF, RDFS, XSD } from "../../rdf/graph.js";
import { RELATIVE_BASE } from "../published-layout.js";

const { blankNode, literal, namedNode, quad } = DataFactory;

/** The vocabulary in which the OGC pipeline describes a register. */
export const REGISTER_PREFIXES: Record<string, string> = {
  bblocks: "https://www.opengis.net/def/bblocks/",
  dcat: "http://www.w3.org/ns/dcat#",
  dct: "http://purl.org/dc/terms/",
  modspec: "http://www.opengis.net/def/ont/modspec/",
  owl: "http://www.w3.org/2002/07/owl#",
  prof: "http://www.w3.org/ns/dx/prof/",
  rdf: RDF,
  rdfs: RDFS,
  role: "http://www.w3.org/ns/dx/prof/role/",
  skos: "http://www.w3.org/2004/02/skos/core#",
  void: "http://rdfs.org/ns/void#",
  xsd: XSD,
};
const MARKDOWN = namedNode("https://www.w3.org/ns/iana/media-types/text/markdown");

const named = (curie: string): Term =>
  namedNode(curie.replace(/^(\w+):/, (whole, prefix) => REGISTER_PREFIXES[prefix] ?? whole));
const texts = (value: Json | undefined): Term[] =>
  stringsOf(typeof value === "number" ? String(value) : value).map((it) => literal(it));
const markdown = (value: Json | undefined): Term[] => stringsOf(value).map((it) => literal(it, MARKDOWN));
const iris = (value: Json | undefined, start = ""): Term[] =>
  stringsOf(value).map((it) => namedNode(URL.canParse(it) ? it : start + it));
const blocks = (value: Json | undefined): Term[] =>
  stringsOf(value).map((it) => namedNode(/^\w+:\/\//.test(it) ? it : `bblocks://${it}`));
const dates = (value: Json | undefined): Term[] =>
  stringsOf(value).map((it) => literal(it, named(it.includes("T") ? "xsd:dateTime" : "xsd:date") as never));
const membersOf = (value: Json | undefined): [string, Json][] => (isObject(value) ? entriesOf(value) : []);
const itemsOf = (value: Json | undefined): Json[] => [value ?? []].flat();

class Description {
  readonly quads: Quad[] = [];
  private blanks = 0;

  say(subject: Term, properties: Record<string, Term[]>): Term {
    for (const [predicate, objects] of Object.entries(properties))
      for (const object of objects) this.quads.push(quad(subject as never, named(predicate) as never, object as never));
    return subject;
  }

  private blank(properties: Record<string, Term[]>): Term {
    return this.say(blankNode(`r${this.blanks++}`), properties);
  }

  private resourcesOf(entry: JsonObject): Term[] {
    const resource = (
      role: Json | undefined,
      format: Json | undefined,
      url: Json | undefined,
      standard?: Json,
      more = {},
    ): Term[] =>
      iris(url).map((artifact) =>
        this.blank({
          "prof:hasRole": iris(role, REGISTER_PREFIXES.role),
          "dct:format": texts(format),
          "dct:conformsTo": iris(standard),
          "prof:hasArtifact": [artifact],
          ...more,
        }),
      );
    return [
      ...membersOf(entry.schema).flatMap(([format, url]) =>
        resource("schema", format, url, "https://json-schema.org/draft/2020-12/schema"),
      ),
      ...membersOf(entry.shaclShapes).flatMap(([owner, urls]) =>
        resource("validation", "text/turtle", urls, "https://www.w3.org/TR/shacl/", { "rdfs:seeAlso": blocks(owner) }),
      ),
      ...resource("mapping", "application/ld+json", entry.ldContext, "https://www.w3.org/TR/json-ld11/"),
      ...resource("specification", undefined, entry.openAPIDocument, "https://spec.openapis.org/oas/latest.html"),
      ...resource("vocabulary", undefined, entry.ontology),
      ...itemsOf(entry.resources).flatMap((it) =>
        resource(member(it, "role"), member(it, "format"), member(it, "ref"), member(it, "conformsTo")),
      ),
    ];
  }

  block(entry: JsonObject, scheme: Term): Term {
    const kinds = stringsOf(entry.itemClass).map(
      (it) => `bblocks:${it.replace(/^./, (letter) => letter.toUpperCase())}`,
    );
    const sourceOf = (source: Json): Term[] => {
      const [link] = iris(member(source, "link") ?? source);
      const title = { "rdfs:label": texts(member(source, "title")) };
      return [link ? this.say(link, title) : this.blank(title)];
    };
    const { validationPassed: passed } = entry;
    return this.say(blocks(entry.itemIdentifier)[0] as Term, {
      "rdf:type": ["skos:Concept", "dcat:Dataset", "bblocks:BBlock", ...kinds].map(named),
      "rdfs:label": texts(entry.name),
      "skos:prefLabel": texts(entry.name),
      "dct:abstract": markdown(entry.abstract),
      "dct:hasVersion": texts(entry.version),
      "dct:created": dates(entry.dateTimeAddition),
      "dct:modified": dates(entry.dateOfLastChange),
      "bblocks:status": iris(entry.status, "http://www.opengis.net/def/status/"),
      "bblocks:scope": iris(entry.scope, "http://www.opengis.net/def/bblocks/scope/"),
      "dcat:keyword": texts(entry.tags),
      "skos:inScheme": [scheme],
      "skos:topConceptOf": [scheme],
      "dct:source": itemsOf(entry.sources).flatMap(sourceOf),
      "bblocks:dependsOn": blocks(entry.dependsOn),
      "prof:isProfileOf": blocks(entry.isProfileOf ?? entry.profileOf),
      "modspec:class": iris(entry.conformanceClasses),
      "modspec:requirementsClass": iris(entry.requirementClasses),
      "bblocks:hasSourceJsonLdContext": iris(entry.sourceLdContext),
      "bblocks:validationPassed":
        typeof passed === "boolean" ? [literal(String(passed), named("xsd:boolean") as never)] : [],
      "dct:description": membersOf(entry.documentation).map(([, it]) =>
        this.blank({ "dct:format": texts(member(it, "mediatype")), "rdfs:isDefinedBy": iris(member(it, "url")) }),
      ),
      "prof:hasResource": this.resourcesOf(entry),
    });
  }
}

/** A complete register.json as triples. Without a base URL, its addresses stay relative. */
export function registerTriples(json: JsonObject): Quad[] {
  const description = new Description();
  const scheme = description.say(namedNode(stringsOf(json.baseURL)[0] ?? RELATIVE_BASE), {
    "rdf:type": ["skos:ConceptScheme", "dcat:Catalog", "bblocks:BBlocksRegister"].map(named),
    "rdfs:label": texts(json.name),
    "dct:abstract": markdown(json.abstract),
    "dct:description": markdown(json.description),
    "dct:modified": dates(json.modified),
    "owl:imports": iris(json.imports),
    "void:sparqlEndpoint": iris(json.sparqlEndpoint),
    "bblocks:hasValidationReport": iris(json.validationReport),
  });
  const entries = itemsOf(json.bblocks).filter(isObject);
  description.say(scheme, { "skos:hasTopConcept": entries.map((entry) => description.block(entry, scheme)) });
  return description.quads;
}
