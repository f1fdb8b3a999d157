import { RDF, RDFS, SH, XSD } from "../graph.js";
import { everyToken, iriOf, isPrefixedName, isWord, type Token } from "./tokens.js";

/** The prefixes that rdflib, and so pySHACL, lets every query use undeclared. */
const BUILT_IN: Record<string, string> = {
  brick: "https://brickschema.org/schema/Brick#",
  csvw: "http://www.w3.org/ns/csvw#",
  dc: "http://purl.org/dc/elements/1.1/",
  dcam: "http://purl.org/dc/dcam/",
  dcat: "http://www.w3.org/ns/dcat#",
  dcmitype: "http://purl.org/dc/dcmitype/",
  dcterms: "http://purl.org/dc/terms/",
  doap: "http://usefulinc.com/ns/doap#",
  foaf: "http://xmlns.com/foaf/0.1/",
  geo: "http://www.opengis.net/ont/geosparql#",
  odrl: "http://www.w3.org/ns/odrl/2/",
  org: "http://www.w3.org/ns/org#",
  owl: "http://www.w3.org/2002/07/owl#",
  prof: "http://www.w3.org/ns/dx/prof/",
  prov: "http://www.w3.org/ns/prov#",
  qb: "http://purl.org/linked-data/cube#",
  rdf: RDF,
  rdfs: RDFS,
  schema: "https://schema.org/",
  sh: SH,
  skos: "http://www.w3.org/2004/02/skos/core#",
  sosa: "http://www.w3.org/ns/sosa/",
  ssn: "http://www.w3.org/ns/ssn/",
  time: "http://www.w3.org/2006/time#",
  vann: "http://purl.org/vocab/vann/",
  void: "http://rdfs.org/ns/void#",
  wgs: "https://www.w3.org/2003/01/geo/wgs84_pos#",
  xml: "http://www.w3.org/XML/1998/namespace",
  xsd: XSD,
};

export const prefixOf = ({ text }: Token): string => text.slice(0, text.indexOf(":"));

/** Whether an IRI can stand between angle brackets, and so cannot change the query around it. */
export const isWritable = (iri: string): boolean => !/[\s<>"{}|^`\\]/.test(iri);

/**
 * Writes out prefixed names, by the query's own PREFIX lines, or else `declared`, or else the built-in prefixes.
 * Those that remain are left to the data, which thus cannot give a known prefix another meaning.
 */
export function withFullIris(tokens: Token[], declared: Record<string, string> = {}): Token[] {
  const prefixes = new Map([BUILT_IN, declared].flatMap((it) => Object.entries(it)));
  const kept: Token[] = [];
  for (let index = 0; index < tokens.length; index++) {
    const [token, name, namespace] = [tokens[index] as Token, tokens[index + 1], iriOf(tokens[index + 2])];
    if (isWord(token, "PREFIX") && name?.text.endsWith(":") && namespace !== undefined) {
      prefixes.set(prefixOf(name), namespace);
      index += 2;
      continue;
    }
    for (const word of everyToken([token]).filter(isPrefixedName)) {
      const start = prefixes.get(prefixOf(word));
      const local = word.text.slice(word.text.indexOf(":") + 1).replace(/\\(.)/g, "$1");
      if (start !== undefined && isWritable(start + local)) word.text = `<${start}${local}>`;
    }
    kept.push(token);
  }
  return kept;
}
