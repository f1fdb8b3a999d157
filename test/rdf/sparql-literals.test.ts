import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { placeAtOffset } from "../../src/diagnostics/place.js";
import { nodeEngine } from "../../src/model/shacl/node-engine.js";
import { Graph, keyOf, keyOfTriple, XSD } from "../../src/rdf/graph.js";
import { parseTurtle } from "../../src/rdf/parse-turtle.js";
import { construct, update } from "../../src/rdf/sparql/change-graph.js";
import { needsMask } from "../../src/rdf/sparql/masks.js";
import { Query } from "../../src/rdf/sparql/query.js";
import { Sparql } from "../../src/rdf/sparql/sparql.js";
import { PREFIXES, shaclOf } from "../support/checks.js";

const sourceOf = (text) => ({
  text,
  prefixes: { ex: "http://example.org/" },
  place: (offset) => placeAtOffset({ file: "q.rq", text }, offset),
});
const quadsOf = async (text) => (await parseTurtle({ file: "d.ttl", text: PREFIXES + text })).quads;
const shortly = (text) => text.replaceAll("http://example.org/", "").replaceAll(XSD, "").replaceAll('"', "");

async function valuesOf(data, text) {
  const sparql = new Sparql(new Graph(await quadsOf(data)), { engine: nodeEngine });
  const rows = sparql.select(new Query(sourceOf(text), { form: "SELECT" }));
  const values = rows.map((row) => (row.has("x") ? shortly(keyOf(row.get("x"))) : "none"));
  return text.includes("ORDER BY") ? values : values.sort();
}

describe("a query sees each literal as it is written", () => {
  const DATA = `ex:a ex:n "3"^^xsd:positiveInteger . ex:b ex:n 3 . ex:c ex:n 03 . ex:d ex:n 1.50 . ex:e ex:n "10"^^xsd:int .
    ex:t ex:at "2020-01-01T01:00:00.50+00:00"^^xsd:dateTime ; ex:is "1"^^xsd:boolean .`;
  it.each([
    ["SELECT (DATATYPE(?v) AS ?x) { ex:a ex:n ?v }", ["positiveInteger"]],
    ["SELECT (STR(?v) AS ?x) { ex:d ex:n ?v }", ["1.50"]],
    ["SELECT (STR(?v) AS ?x) { ex:t ?p ?v }", ["1", "2020-01-01T01:00:00.50+00:00"]],
    ["SELECT ?x { ?x ex:n 3 }", ["b"]],
    ["SELECT ?x { ?x ex:n 03 }", ["c"]],
    ["SELECT ?x { ?x ex:n 1.5 }", []],
    ["SELECT ?x { ?x ex:n '\\u0033'^^xsd:positiveInteger }", ["a"]],
    ["SELECT ?x { ?x ex:n ?v VALUES ?v { 1.50 10 } }", ["d"]],
    ["SELECT ?x { ex:a ex:n ?v . ?x ex:n ?v }", ["a"]],
    ["SELECT ?x { ?x ex:n ?v FILTER sameTerm(?v, 03) }", ["c"]],
    ["SELECT DISTINCT ?x { ?s ex:n ?x FILTER(?x = 3) }", ["03^^integer", "3^^integer", "3^^positiveInteger"]],
    ["SELECT (COUNT(DISTINCT ?v) AS ?x) { ?s ex:n ?v }", ["5^^integer"]],
    ["SELECT (COUNT(*) AS ?x) { ?s ex:n ?v FILTER(?v = 3) } GROUP BY ?v", ["1^^integer", "1^^integer", "1^^integer"]],
    ["SELECT ?x { ex:d ex:n ?v BIND(IF(?v > 1, COALESCE(?none, (?v)), 0) AS ?x) }", ["1.50^^decimal"]],
    ["SELECT (MIN(?v) AS ?x) { ?s ex:n ?v }", ["1.50^^decimal"]],
    ["SELECT (DATATYPE(MAX(?v)) AS ?x) { ?s ex:n ?v }", ["int"]],
    ["SELECT (MAX(?v) AS ?x) { ?v ex:n ?w }", ["e"]],
    ["SELECT (MAX(?v) AS ?x) { ?s ex:none ?v }", ["none"]],
    ["SELECT (GROUP_CONCAT(?v) AS ?x) { ex:c ex:n ?v }", ["03"]],
    ["SELECT ?x { BIND(STRDT('10', xsd:int) AS ?v) ?x ex:n ?v }", ["e"]],
    ["SELECT ?x { BIND(STRDT('3', xsd:integer) AS ?v) ?x ex:n ?v }", ["b"]],
  ])("%s", async (text, expected) => expect(await valuesOf(DATA, text)).toEqual(expected));

  it.each([
    ["SELECT ?x { ?x ex:n ?v FILTER(?v = 3.0) }", ["a", "b", "c"]],
    ["SELECT ?x { ?x ex:n ?v FILTER(?v IN (1.5, 010) && isNumeric(?v)) }", ["d", "e"]],
    ["SELECT (?v+1 AS ?x) { ex:d ex:n ?v }", ["2.5^^decimal"]],
    ["SELECT (1 + 2 AS ?x) { ex:a ex:n ?v }", ["3^^integer"]],
    ["SELECT ?x { ?x ex:is ?v FILTER(?v) }", ["t"]],
    ["SELECT ?x { ?x ex:at ?v FILTER(HOURS(?v) = 1 && ?v < '2021-01-01T00:00:00+00:00'^^xsd:dateTime) }", ["t"]],
    ["SELECT ?x { ?x ex:n ?v } ORDER BY DESC(?v) ?x LIMIT 04", ["e", "a", "b", "c"]],
    ["SELECT ?x { ?x ex:n ?v FILTER NOT EXISTS { ?y ex:n ?w FILTER(?w < ?v) } }", ["d"]],
    ["SELECT ?x { ?x ex:n ?v } GROUP BY ?x HAVING (SUM(?v) > 9.50)", ["e"]],
    ["SELECT (SUM(DISTINCT ?v) AS ?x) { ?s ex:n ?v . ex:t ?p ?twice }", ["20.5^^decimal"]],
    ["SELECT (AVG(DISTINCT ?v) AS ?x) { ?s ex:n ?v }", ["4.1^^decimal"]],
  ])("but compares and computes by value: %s", async (text, expected) =>
    expect(await valuesOf(DATA, text)).toEqual(expected),
  );

  it.each([
    ["SELECT ?x { BIND(1.50 AS ?x) }", ["1.50^^decimal"]],
    ["SELECT (STR(STRDT('07', xsd:byte)) AS ?x) { }", ["07"]],
    ["SELECT ?x { ?x ex:n '1'^^xsd:int }", []],
  ])("and so its own constants: %s", async (text, expected) =>
    expect(await valuesOf("ex:a ex:n 1 .", text)).toEqual(expected),
  );

  it("in a constraint, where the value is bound beforehand too", async () => {
    const shapes = `ex:Cents a sh:ConstraintComponent ; sh:parameter [ sh:path ex:decimals ] ;
        sh:validator [ a sh:SPARQLAskValidator ; sh:ask "ASK { FILTER(STRLEN(STRAFTER(STR($value), '.')) = $decimals) }" ] .
      ex:S sh:targetSubjectsOf ex:price ; sh:property [ sh:path ex:price ; ex:decimals "2"^^xsd:byte ] .`;
    const passes = async (price) => (await shaclOf(shapes, `ex:x ex:price ${price} .`)).passed;
    expect([await passes("1.50"), await passes("1.250"), await passes("1.25")]).toEqual([true, false, true]);
  });

  it("in a step that copies, orders or deletes triples", async () => {
    const quads = await quadsOf(DATA);
    const triplesOf = (all) => all.map(keyOfTriple).sort();
    expect(triplesOf(construct(quads, sourceOf("CONSTRUCT WHERE { ?s ?p ?o }"), nodeEngine))).toEqual(triplesOf(quads));
    const largest = sourceOf("CONSTRUCT { ?s ex:is 1.0 } { ?s ex:n ?v } ORDER BY DESC(?v) LIMIT 1");
    expect(triplesOf(construct(quads, largest, nodeEngine)).map(shortly)).toEqual(["e is 1.0^^decimal"]);
    const left = update(quads, sourceOf("DELETE WHERE { ?s ex:n 03 }"), nodeEngine);
    expect(left).toEqual(quads.filter(({ object }) => object.value !== "03"));
  });
});

it("the engine gives back unchanged every literal that gets no mask", () => {
  const digits = /^[+-]?(0|[01]?[0-9]{1,3}|[1-9][0-9]{5,20})(\.[0-9]{0,3}|\.[0-9]{5,19})?(e1)?$/;
  const [date, zone] = ["[012][0-9]{3}-0[1-9]-[012][0-9]", "(Z|[+-][01][0-4]:[03]0)?"];
  const time = "(0[0-9]|24):[03]0:00(\\.[0-9]{1,10})?";
  const forms = [
    ["integer decimal double float int unsignedByte nonNegativeInteger boolean gYear token anyURI", digits],
    ["integer double boolean", /^(true|false|INF|NaN| 1|1 |one|)$/],
    ["date dateTime dateTimeStamp", new RegExp(`^${date}(T${time})?${zone}$`)],
    ["time", new RegExp(`^${time}${zone}$`)],
    ["duration dayTimeDuration", /^PT[0-9]{1,3}[HMS]$/],
  ].map(([types, form]) => fc.tuple(fc.stringMatching(form), fc.constantFrom(...types.split(" "))));
  const literals = fc.sample(fc.oneof(...forms, forms[0], forms[0]), { seed: 1, numRuns: 5000 });
  const kept = literals.filter(([form, type]) => !needsMask(form, XSD + type));
  expect(kept.length).toBeGreaterThan(1000);
  const store = new (nodeEngine.loadEngine().Store)();
  const lines = kept.map(([form, type], index) => `<urn:s> <urn:${index}> "${form}"^^<${XSD}${type}> .\n`);
  store.load(lines.join(""), { format: "application/n-triples" });
  const returned = [];
  for (const { predicate, object } of store.match()) {
    returned[Number(predicate.value.slice(4))] = [object.value, object.datatype.value.slice(XSD.length)];
  }
  expect(returned).toEqual(kept);
});
