import { describe, expect, it } from "vitest";
import { placeAtOffset } from "../../src/diagnostics/place.js";
import { nodeEngine } from "../../src/model/shacl/node-engine.js";
import { Graph, keyOfTriple } from "../../src/rdf/graph.js";
import { parseTurtle } from "../../src/rdf/parse-turtle.js";
import { construct, update } from "../../src/rdf/sparql/change-graph.js";
import { Query } from "../../src/rdf/sparql/query.js";
import { Sparql } from "../../src/rdf/sparql/sparql.js";
import { PREFIXES, shaclOf } from "../support/checks.js";

const constraint = (query, more = "") =>
  `ex:S sh:targetClass ex:Thing ; sh:sparql [ ${more} sh:select """${query}""" ] .`;
const sourceOf = (text) => ({
  text,
  prefixes: { ex: "http://example.org/" },
  place: (offset) => placeAtOffset({ file: "q.rq", text }, offset),
});
const quadsOf = async (text) => (await parseTurtle({ file: "d.ttl", text: PREFIXES + text })).quads;
const shortly = (quads) => quads.map((quad) => keyOfTriple(quad).replace(/http:\S*?(\.org\/|#)(?=\w+( |$))/g, ""));

describe("a standard query means what the engine alone makes of it", () => {
  const DATA =
    'ex:a a ex:T ; ex:p 1, -2, 2.5 ; ex:q ex:b ; ex:n "x # y"@en . ex:b ex:q ex:c.d ; ex:l (1 2) ; ex:n "{" .';
  it.each([
    "SELECT*{?s ex:q+?o.?o ^ex:q ?t}",
    "SELECT ?o { ex:nowhere ex:none* ?o }",
    "SELECT ?s ?o { ?s (ex:none|ex:q)/ex:none? ?o }",
    "SELECT ?s ?o { ?s !(ex:p|ex:l|^ex:none) ?o FILTER isIRI(?o) FILTER isIRI(?s) }",
    "SELECT ?s { ?s ex:p -2, 2.5 ; a ex:T ; ex:q [ ex:l ( 1 2 ) ; ex:q ex:c.d ] . }",
    'SELECT ?s { { ?s ex:n "x # y"@en } UNION { ?s ex:none 1 } UNION { ?s ex:n """{"""^^xsd:string } } # }',
    "SELECT ?v (?v-1 AS ?w) (-?v*+2e0 AS ?x) { ?s ex:p ?v FILTER(?v<2&&?v!=0 || !BOUND(?v)) }",
    "SELECT ?v { ?s ex:p ?v FILTER(?v NOT IN (1) && NOT EXISTS { ?s ex:none ?v }) OPTIONAL { ?s ex:none ?w } }",
    "SELECT ?s { ?s ex:q ?o MINUS { ?s ex:none ?v } VALUES (?s ?u) { (ex:a UNDEF) (ex:none 1) } }",
    "SELECT ?s { ?s ex:q ?o } VALUES ?s { ex:a }",
    "SELECT (COUNT(*) AS ?n) { ?s ex:none ?o }",
    "SELECT ?k (COUNT(DISTINCT ?v) AS ?n) (SUM(?v) AS ?t) { ?s ex:p ?v } GROUP BY (STR(?s) AS ?k) ORDER BY DESC(?n) OFFSET 0",
    "SELECT (GROUP_CONCAT(DISTINCT ?v ; separator='|') AS ?all) { ex:b ex:n ?v }",
    "SELECT ?x { { SELECT (MAX(?v) AS ?m) { ?s ex:p ?v } } BIND(IF(?m > 1, CONCAT('a', COALESCE(?no, STR(xsd:integer(?m)))), 0) AS ?x) }",
    "SELECT ?x { ?s ex:n ?v BIND(REPLACE(SUBSTR(UCASE(?v), 1, 2), 'x', 'y', 'i') AS ?x) FILTER REGEX(?v, '.') FILTER(YEAR(NOW()) > 1) }",
    "PREFIX : <http://example.org/> PREFIX ex: <urn:other:> SELECT ?o { :b :q ?o FILTER NOT EXISTS { :b ex:q ?o } }",
  ])("%s", async (text) => {
    const store = new (nodeEngine.loadEngine().Store)();
    store.load(PREFIXES + DATA, { format: "text/turtle" });
    const prologue = "PREFIX ex: <http://example.org/> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> ";
    const valuesOf = (rows) =>
      rows
        .map((row) =>
          [...row]
            .map(([name, term]) => `${name}=${term.value}`)
            .sort()
            .join(),
        )
        .sort();
    const expected = valuesOf(store.query(prologue + text));
    const [query, graph] = [new Query(sourceOf(text), { form: "SELECT" }), new Graph(await quadsOf(DATA))];
    // Only a second run can be left out for want of a predicate.
    for (const _ of [1, 2]) expect(valuesOf(new Sparql(graph, { engine: nodeEngine }).select(query))).toEqual(expected);
  });
});

describe("what only rdflib accepts", () => {
  const DATA =
    '@prefix mine: <http://example.org/> . ex:x a ex:Thing ; ex:p 1, 2 ; ex:q ex:y ; rdfs:label "a"@en, "b"@en . ex:y a ex:Thing .';
  it.each([
    [
      "SELECT $this (?l AS ?value) { $this rdfs:label ?t BIND(LANG(?t) AS ?l) } GROUP BY ?l HAVING (COUNT(?t) > 1)",
      ["ex:x en"],
    ],
    ["SELECT $this (COUNT(?v) AS ?value) { $this ex:p ?v } HAVING (COUNT(?v) > 1)", ["ex:x 2"]],
    ["SELECT $this (COUNT(?v) AS ?value) { $this ex:p ?v } HAVING (COUNT(?v) < 1)", ["ex:y 0"]],
    ["SELECT $this (COUNT(?v) AS ?value) { $this ex:none ?v } GROUP BY $this HAVING (COUNT(?v) < 1)", []],
    [
      "SELECT $this ?value { $this ex:p ?v ; ex:q ?value } GROUP BY $this HAVING (COUNT(?v) > 1 && ?value = ex:y)",
      ["ex:x ex:y"],
    ],
    ["SELECT $this (GROUP_CONCAT(?v) AS ?value) { $this ex:q ?v } GROUP BY $this", ["ex:x http://example.org/y"]],
    ["SELECT $this (?n AS ?value) { { SELECT $this (COUNT(?v) AS ?n) { $this ex:p ?v } } FILTER(?n < 1) }", ["ex:y 0"]],
    ["SELECT $this (?value * 10 AS ?value) { $this ex:p ?value FILTER(?value > 1) }", ["ex:x 20"]],
    ["SELECT $this ?value { FILTER(?value > 10) $this ex:p ?value BIND(?value * 10 AS ?value) }", ["ex:x 20"]],
    ["SELECT $this ?value { $this ex:q ?value BIND(?value * 10 AS ?value) }", ["ex:x ex:y"]],
    [
      "SELECT $this $this ?value { $this rdf:type ex:Thing ; mine:q ?value FILTER NOT EXISTS { ?value skos:broader [] } }",
      ["ex:x ex:y"],
    ],
    ["SELECT $this ?value { $this ex:p ?value FILTER(ex:unknown(?value) || ?value = 2) }", ["ex:x 2"]],
  ])("%s", async (query, expected) => {
    const { diagnostics } = await shaclOf(constraint(query, 'sh:message "{$this} {?value}" ;'), DATA);
    expect(diagnostics.map(({ message }) => message.replaceAll("mine:", "ex:"))).toEqual(expected);
  });

  it("lets no record give a built-in prefix another meaning", async () => {
    const record = {
      "@context": { skos: "urn:other/" },
      "@type": "ex:Thing",
      "http://www.w3.org/2004/02/skos/core#note": 1,
    };
    expect((await shaclOf(constraint("SELECT $this { $this skos:note [] }"), record)).shacl.violations).toBe(1);
  });
});

describe("a query that cannot be run fails the document, with a sentence and a place", () => {
  it.each([
    ["SELECT $this {\n  $this ex:p ?v\n  ?v ex:q ?w }", '"?v" is not expected here', 5, 3],
    ["SELECT $this {\n $this ex:none ?v FILTER(?v > ) }", '")" is not expected here', 4, 31],
    ["SELECT $this {\n $this ex:p \\t'😀' FILTER(LENGTH(?v)) }", '"LENGTH" is not expected here', 4, 27],
    ["\nSELEC $this { }", '"SELEC" is not expected here', 4, 1],
    ["SELECT $this { }\nGROUP BY", "it ends too early", 4, 7],
    ["SELECT $this\n{ $this ex:p ?v", 'this "{" is never closed', 4, 1],
    ["SELECT $this {\n$this ex:p 'a }", "this quotation is never closed", 4, 12],
    ["SELECT $this {\n$this no:p ?v }", 'the prefix "no:" is not declared', 4, 7],
    ["SELECT $this { $this ex:p ?v\nMINUS { ?v ex:q 1 } }", "SHACL forbids MINUS in a constraint", 4, 1],
    ["\nCONSTRUCT { $this ex:p 1 } { }", "expected SELECT, found CONSTRUCT", 4, 1],
  ])("%s", async (query, cause, line, column) => {
    const { passed, diagnostics } = await shaclOf(constraint(query), "ex:x a ex:Thing .");
    const message = `this query cannot be run: ${cause}`;
    expect([passed, diagnostics]).toMatchObject([false, [{ code: "invalid-shape", message, line, column }]]);
  });
});

describe("changing a graph", () => {
  it("keeps the spelling, order and blank nodes of what an update leaves alone", async () => {
    const quads = await quadsOf('_:b ex:z "01"^^xsd:int ; ex:gone 5 ; ex:a 1.0E0 .');
    const text =
      "DELETE { ?s ex:gone ?v } INSERT { ?s ex:twice ?w ; ex:copy ?z } WHERE { ?s ex:gone ?v ; ex:z ?z BIND(?v * 2 AS ?w) }";
    const after = update(quads, sourceOf(text), nodeEngine);
    expect(after.every(({ subject }) => subject.equals(quads[0].subject))).toBe(true);
    expect(shortly(after).map((triple) => triple.replace(/^\S+ /, ""))).toEqual([
      'z "01"^^int',
      'a "1.0E0"^^double',
      'copy "01"^^int',
      'twice "10"^^integer',
    ]);
  });

  it("constructs the same triples and labels at every run", async () => {
    const quads = await quadsOf("ex:a ex:p 1, 2, 3, 4 .");
    const run = () =>
      shortly(construct(quads, sourceOf("CONSTRUCT { ?s ex:q [ ex:r [ ex:v ?v ] ] } { ?s ex:p ?v }"), nodeEngine));
    expect(run()).toHaveLength(12);
    expect([run(), run()]).toEqual([run(), run()]);
    expect(shortly(construct(quads, sourceOf("CONSTRUCT WHERE { ?s ex:p 2 }"), nodeEngine))).toEqual([
      'a p "2"^^integer',
    ]);
  });

  it("refuses to LOAD", () => {
    expect(() => update([], sourceOf("LOAD <urn:x>"), nodeEngine)).toThrow(
      "q.rq:1: this query cannot be run: LOAD would",
    );
  });
});
