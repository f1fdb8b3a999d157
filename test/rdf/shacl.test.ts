import { describe, expect, it } from "vitest";
import { codesOf, shaclOf } from "../support/checks.js";
import { startServer } from "../support/http.js";

const onThing = (constraints) => `ex:S a sh:NodeShape ; sh:targetClass ex:Thing ; ${constraints} .`;
const onP = (constraints) => onThing(`sh:property [ sh:path ex:p ; ${constraints} ]`);
const select = (query) => `sh:sparql [ sh:select """${query}""" ]`;

describe("SHACL Core", () => {
  // Each row has a node that conforms, and one that gives exactly one result.
  it.each([
    [
      onP("sh:class ex:A"),
      "ex:p [ a ex:B ] . ex:B rdfs:subClassOf ex:A . ex:A rdfs:subClassOf ex:B",
      "ex:p [ a ex:C ]",
    ],
    [onP("sh:datatype xsd:date"), 'ex:p "2026-01-01"^^xsd:date', 'ex:p "soon"^^xsd:date'],
    [onP("sh:nodeKind sh:IRI"), "ex:p ex:x", "ex:p []"],
    [onP("sh:minCount 1 ; sh:maxCount 1"), "ex:p 1, 1", "ex:p 1, 2"],
    [onP("sh:minExclusive 1 ; sh:maxInclusive 2.5"), "ex:p 2.5", "ex:p 1"],
    [onP("sh:minInclusive 1 ; sh:maxExclusive 3"), "ex:p 1", "ex:p 3"],
    [onP("sh:minLength 1 ; sh:maxLength 1"), 'ex:p "😀"', 'ex:p "ab"'],
    [onP('sh:pattern "^\\\\p{L} b$" ; sh:flags "ix"'), 'ex:p "éB"', 'ex:p "é b"'],
    [onP('sh:languageIn ("en")'), 'ex:p "a"@en-GB', 'ex:p "a"@enm'],
    [onP("sh:uniqueLang true"), 'ex:p "a"@en, "b"@de', 'ex:p "a"@en, "b"@en'],
    [onP("sh:equals ex:q"), "ex:p 1 ; ex:q 1", "ex:p 1"],
    [onP("sh:disjoint ex:q"), "ex:p 1 ; ex:q 2", "ex:p 1 ; ex:q 1"],
    [onP("sh:lessThan ex:q"), "ex:p 2 ; ex:q 10", "ex:p 2 ; ex:q 2"],
    [onP("sh:lessThanOrEquals ex:q"), "ex:p 2 ; ex:q 2", "ex:p 3 ; ex:q 2"],
    [onP("sh:not [ sh:hasValue 1 ]"), "ex:p 2", "ex:p 1"],
    [onP("sh:and ( [ sh:path ex:q ; sh:minCount 1 ] )"), "ex:p [ ex:q 1 ]", "ex:p [ ex:r 1 ]"],
    [onP("sh:or ( [ sh:in (1 2) ] ) ; sh:or ( [ sh:in (2 3) ] )"), "ex:p 2", "ex:p 1"],
    [onP("sh:xone ( [ sh:in (1 2) ] [ sh:in (2 3) ] )"), "ex:p 1", "ex:p 2"],
    [onP("sh:node [ sh:property [ sh:path ex:q ; sh:hasValue 1 ] ]"), "ex:p [ ex:q 1 ]", "ex:p [ ex:q 2 ]"],
    [
      onP("sh:qualifiedValueShape [ sh:in (1 2) ] ; sh:qualifiedMinCount 1 ; sh:qualifiedMaxCount 1"),
      "ex:p 1, 3",
      "ex:p 1, 2",
    ],
    [
      onThing(
        "sh:closed true ; sh:property [ sh:path ex:p ] ; sh:ignoredProperties (<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>)",
      ),
      "ex:p 1",
      "ex:q 1",
    ],
    [
      onThing("sh:property [ sh:path [ sh:inversePath (ex:p ex:q) ] ; sh:minCount 1 ]"),
      ". [] ex:p [ ex:q ex:x ]",
      ". [] ex:q [ ex:p ex:x ]",
    ],
    [
      onThing("sh:property [ sh:path [ sh:oneOrMorePath [ sh:alternativePath (ex:p ex:q) ] ] ; sh:hasValue 1 ]"),
      "ex:p ex:x, [ ex:q 1 ]",
      "ex:p ex:x",
    ],
    ["ex:Thing a rdfs:Class, sh:NodeShape ; sh:property [ sh:path ex:p ; sh:minCount 1 ] .", "ex:p 1", "ex:q 1"],
    ["[] sh:targetObjectsOf ex:p ; sh:in (1) .", "ex:p 1", "ex:p 2"],
    ["[] sh:targetSubjectsOf ex:p ; sh:path ex:q ; sh:minCount 1 .", "ex:p 1 ; ex:q 1", "ex:p 1"],
    [
      "[] sh:targetNode ex:x ; sh:path ex:r ; sh:minCount 2 ; sh:node [ sh:deactivated true ; sh:in () ] .",
      "ex:r 1, 2",
      "ex:r 1",
    ],
  ])("%s", async (shapes, good, bad) => {
    const violationsOf = async (triples) => (await shaclOf(shapes, `ex:x a ex:Thing ; ${triples} .`)).shacl.violations;
    expect([await violationsOf(good), await violationsOf(bad)]).toEqual([0, 1]);
  });

  it("finds every result of a much-used node", async () => {
    const things = Array.from({ length: 60 }, (_, index) => `ex:t${index} a ex:Thing ; ex:p ex:shared .`);
    const { shacl } = await shaclOf(onP("sh:property [ sh:path ex:q ; sh:minCount 1 ]"), things.join("\n"));
    expect(shacl.violations).toBe(60);
  });

  it("ends on a recursive shape over densely cyclic data", async () => {
    const shapes = onThing("sh:property [ sh:path ex:p ; sh:node ex:S ], [ sh:path ex:name ; sh:minCount 1 ]");
    const all = Array.from({ length: 25 }, (_, index) => `ex:t${index}`);
    const named = all.map((node) => `${node} a ex:Thing ; ex:name "a" ; ex:p ${all} .`).join("\n");
    expect((await shaclOf(shapes, named)).shacl.violations).toBe(0);
    const chain =
      'ex:a a ex:Thing ; ex:p ex:b . ex:b ex:name "b" ; ex:p ex:a . ex:c a ex:Thing ; ex:name "c" ; ex:p ex:b .';
    expect((await shaclOf(shapes, chain)).diagnostics.map(({ hint }) => hint).join()).toContain(
      "the focus node is ex:c",
    );
  });
});

describe("SPARQL", () => {
  it("selects targets, blank ones too, with sh:prefixes", async () => {
    const { diagnostics } = await shaclOf(
      `ex:P sh:declare [ sh:prefix "my" ; sh:namespace "http://example.org/"^^xsd:anyURI ] .
       ex:S sh:target [ a sh:SPARQLTarget ; sh:prefixes ex:P ; sh:select "SELECT ?this { ?any my:part ?this }" ] ;
         sh:property [ sh:path ex:name ; sh:minCount 1 ] .`,
      { "ex:part": [{ "ex:name": "a" }, { "ex:size": 1 }, { "@id": "http://example.org/a|b#c#{d}", "ex:size": 1 }] },
    );
    const results = diagnostics.filter(({ code }) => code === "shacl-result");
    expect(results.map(({ pointer }) => pointer)).toEqual(["/ex:part/1", "/ex:part/2"]);
  });

  it.each([
    ["a filter alone", "SELECT $this { FILTER NOT EXISTS { $this ex:p 1 } }"],
    ["a union", 'SELECT $this { { FILTER NOT EXISTS { $this ex:p 1 } } UNION { FILTER (STR($this) = "{") } } # {'],
    [
      "a sub-query",
      "SELECT $this { { SELECT $this (SUM(?n) AS ?sum) { ?this ex:p ?n } GROUP BY $this } FILTER (?sum > 1) }",
    ],
    ["an optional part", "SELECT $this { OPTIONAL { $this ex:p ?n } FILTER (?n = 2) }"],
  ])("binds $this in %s", async (_, query) => {
    const things = [1, 2].map((number) => ({ "@type": "ex:Thing", "ex:p": number }));
    const { diagnostics } = await shaclOf(onThing(select(query)), [...things, { "ex:p": 2 }]);
    expect(diagnostics.map(({ pointer }) => pointer)).toEqual(["/1"]);
  });

  it("fills in $PATH and the message, beside core constraints and inside sh:not", async () => {
    const constraint = `sh:sparql [ sh:message "{?value} is odd" ; sh:select "SELECT $this ?value { $this $PATH ?value FILTER (?value = 3) }" ]`;
    const data = { "@type": "ex:Thing", "ex:p": [2, 3] };
    expect((await shaclOf(onP(`sh:maxCount 1 ; ${constraint}`), data)).diagnostics).toMatchObject([
      { message: "ex:p: expected at most 1 value", pointer: "/ex:p" },
      { message: "ex:p: 3 is odd", pointer: "/ex:p/1" },
    ]);
    expect((await shaclOf(onThing(`sh:not [ sh:path ex:p ; ${constraint} ]`), data)).passed).toBe(true);
  });

  it("never reaches the network", async () => {
    const server = await startServer((_, response) => response.end());
    const shapes = `${onThing(`${select(`SELECT $this { SERVICE <${server.url}> { ?s ?p ?o } }`)} ; ${select(`SELECT $this FROM <${server.url}> { $this ?p ?o }`)}`)}
      ex:O <http://www.w3.org/2002/07/owl#imports> <${server.url}> .`;
    const { ofRegister, passed } = await shaclOf(shapes, { "@type": "ex:Thing" }).finally(server.close);
    expect(ofRegister.map(({ message }) => message)).toEqual([
      "this query cannot be run: SERVICE would reach the network",
      "owl:imports is not followed",
    ]);
    expect([passed, server.requests]).toEqual([false, []]);
  });

  it("fails the example for a query that cannot be run, at the query's line", async () => {
    const { passed, diagnostics } = await shaclOf(onThing(select("SELECT $this { $this no:p }")), {
      "@type": "ex:Thing",
    });
    expect(passed).toBe(false);
    expect(diagnostics).toMatchObject([{ code: "invalid-shape", file: "_sources/a/rules.shacl", line: 3 }]);
  });
});

describe("what is not evaluated is reported", () => {
  it.each([
    [onThing("sh:rule [ a sh:TripleRule ]"), "shacl-unsupported", "sh:rule"],
    [onThing("sh:js []"), "shacl-unsupported", "JavaScript"],
    [onThing("sh:target [ a ex:MyTarget ]"), "shacl-unsupported", "no sh:select"],
    [onThing(select("SELECT $this { FILTER ex:unknown($this) }")), "shacl-unsupported", "is unknown"],
    ["ex:C a sh:ConstraintComponent ; sh:validator [] .", "shacl-unsupported", "sh:validator is not evaluated"],
    [onP("sh:minValue 1"), "invalid-shape", "sh:minValue is no term"],
    [onP("sh:severity sh:info"), "invalid-shape", "counts as sh:Info"],
    [onThing("sh:minCount 1"), "invalid-shape", "without sh:path"],
    [onP('sh:pattern "("'), "invalid-shape", "not evaluated"],
    [onP("sh:node ex:Elsewhere"), "invalid-shape", "does not define"],
  ])("%s", async (shapes, code, words) => {
    const { passed, ofRegister } = await shaclOf(shapes, { "@type": "ex:Thing", "ex:p": 0 });
    expect(ofRegister).toMatchObject([{ code, severity: "warning", line: 3, message: expect.stringContaining(words) }]);
    expect(passed).toBe(true);
  });

  it("says when no shape targets anything", async () => {
    expect(codesOf((await shaclOf(onP("sh:minCount 1"), { "@type": "ex:Other" })).diagnostics)).toEqual([
      "shacl-no-target",
    ]);
  });

  it("says what JSON-LD drops", async () => {
    const data = { "@type": "ex:Thing", "ex:p": { size: 1 }, "ex:q": { "@id": "ex:two words", "ex:r": 1 } };
    expect((await shaclOf(onP("sh:minCount 1"), data)).diagnostics).toMatchObject([
      { code: "jsonld-dropped", severity: "warning", pointer: "/ex:p/size", line: 4 },
      { code: "jsonld-dropped", pointer: "/ex:q/@id", message: expect.stringContaining("two words") },
    ]);
  });

  it("goes on without a context's broken term", async () => {
    const context = { "@context": { ex: "http://example.org/", csvw: { const: "x" } } };
    const { shacl, ofRegister } = await shaclOf(
      onP("sh:minCount 1"),
      { "@type": "ex:Thing" },
      { "a/context.jsonld": context },
    );
    expect([shacl.violations, ofRegister]).toMatchObject([
      1,
      [{ code: "invalid-context", severity: "warning", line: 4 }],
    ]);
  });

  it("fails a document that is no JSON-LD", async () => {
    const { passed, shacl, diagnostics } = await shaclOf(onP("sh:minCount 1"), { "ex:p": { "@type": {} } });
    expect([passed, shacl, diagnostics]).toMatchObject([
      false,
      null,
      [{ code: "invalid-jsonld", pointer: "/ex:p/@type" }],
    ]);
  });
});

describe("a result", () => {
  it("has the shape's message, the path as a CURIE, the place in the JSON and the rule's line", async () => {
    const { diagnostics } = await shaclOf(
      `ex:S sh:targetClass ex:Thing ; sh:property [
         sh:path ex:p ; sh:severity sh:Warning ; sh:message "Ganze Zahl"@de, "Give a whole number"@en ;
         sh:datatype xsd:integer ] .`,
      {
        "@context": { sizes: "ex:p", label: { "@id": "ex:label", "@container": "@language" } },
        "@graph": [{ label: { en: "a" }, "ex:part": { "@list": [{ "@type": "ex:Thing", sizes: [1, "two"] }] } }],
      },
    );
    expect(diagnostics).toMatchObject([
      {
        severity: "warning",
        message: "ex:p: Give a whole number",
        pointer: "/@graph/0/ex:part/@list/0/sizes/1",
        line: 20,
        rule: { file: "_sources/a/rules.shacl", line: 5 },
        hint: expect.stringContaining('found "two"'),
      },
    ]);
  });

  it("has its line in Turtle, and the cause behind sh:node", async () => {
    const shapes = onP("sh:node [ sh:property [ sh:path ex:q ; sh:minCount 1 ] ]");
    const { diagnostics } = await shaclOf(shapes, "ex:x a ex:Thing ;\n ex:p ex:y .");
    expect(diagnostics).toMatchObject([{ line: 4, message: "ex:p: ex:q: expected at least 1 value" }]);
  });

  it("says what each branch of sh:or expects", async () => {
    const shapes = onP("sh:or ( [ sh:datatype xsd:string ] [ sh:path ex:q ; sh:minCount 1 ] )");
    const [{ message }] = (await shaclOf(shapes, "ex:x a ex:Thing ; ex:p ex:y .")).diagnostics;
    expect(message).toBe("ex:p: expected a valid literal of the type xsd:string or ex:q with at least 1 value");
  });

  it("sees every digit of a big integer", async () => {
    const files = { "a/example.json": '{"@type": "ex:Thing", "ex:p": 9007199254740993}' };
    expect((await shaclOf(onP("sh:hasValue 9007199254740993"), {}, files)).shacl.violations).toBe(0);
  });
});
