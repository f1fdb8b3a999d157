import { describe, expect, it } from "vitest";
import { examplesIn, PREFIXES, shaclOf } from "../support/checks.js";

/** Reports each value of ex:out, which shows what the rules inferred. */
const SHOW =
  '[] sh:targetSubjectsOf ex:out ; sh:sparql [ sh:message "{?value}" ; sh:select "SELECT $this ?value { $this ex:out ?value }" ] .';
const DATA = "ex:x a ex:Thing ; ex:p 1, 2 ; ex:q 2, 3 ; ex:next [ ex:p 7 ] .";
const messagesOf = async (shapes) => (await shaclOf(shapes, DATA)).diagnostics.map(({ message }) => message);
const triple = (object, more = "") =>
  `[ a sh:TripleRule ; sh:subject sh:this ; sh:predicate ex:out ; sh:object ${object} ${more} ]`;
const TIMES = `ex:times a sh:SPARQLFunction ; sh:parameter [ sh:path ex:a ], [ sh:path ex:b ] ;
  sh:select "SELECT ($a * $b AS ?result) { }" .`;

describe("sh:rule", () => {
  it.each([
    [triple("5"), ["5"]],
    [triple("[ sh:path ex:p ; sh:nodes [ sh:path ex:next ] ]"), ["7"]],
    [triple("[ sh:union ( [ sh:path ex:p ] [ sh:path ex:q ] ) ]"), ["1", "2", "3"]],
    [triple("[ sh:intersection ( [ sh:path ex:p ] [ sh:path ex:q ] ) ]"), ["2"]],
    [triple("[ sh:filterShape [ sh:minInclusive 3 ] ; sh:nodes [ sh:path ex:q ] ]"), ["3"]],
    [triple("[ ex:times ( [ sh:path ex:p ] 4 ) ]"), ["4", "8"]],
    [
      `${triple("5", "; sh:condition [ sh:class ex:Other ]")}, ${triple("6", "; sh:deactivated true")}, ${triple("8")}`,
      ["8"],
    ],
    ['[ sh:construct "CONSTRUCT { $this ex:out ?v } WHERE { $this ex:next/ex:p ?v }" ]', ["7"]],
    [
      `${triple("[ sh:path ex:mid ]", "; sh:order 2")}, [ sh:order 1 ; sh:construct "CONSTRUCT { $this ex:mid 9 } { }" ]`,
      ["9"],
    ],
    [
      `${triple("[ sh:path ex:mid ]", "; sh:order 1")}, [ sh:order 2 ; sh:construct "CONSTRUCT { $this ex:mid 9 ; ex:out 0 } { }" ]`,
      ["0"],
    ],
  ])("%s", async (rules, expected) => {
    expect(await messagesOf(`${SHOW} ${TIMES} ex:S sh:targetClass ex:Thing ; sh:rule ${rules} .`)).toEqual(expected);
  });

  it("adds nothing to what another file sees", async () => {
    const { shacl } = await shaclOf(SHOW, DATA, {
      "a/shapes.shacl": `${PREFIXES}[] sh:targetClass ex:Thing ; sh:rule ${triple("5")} .`,
      "a/bblock.json": { shaclShapes: ["rules.shacl"] },
    });
    expect(shacl.violations).toBe(0);
  });
});

describe("what a file defines by queries", () => {
  const using = (query) => `[] sh:targetClass ex:Thing ; sh:sparql [ sh:message "{?value}" ; sh:select "${query}" ] .`;
  it.each([
    [
      `${TIMES} ${using("SELECT $this ?value { $this ex:p ?value FILTER(ex:times(ex:times(?value, 2), 3) = 12) }")}`,
      ["2"],
    ],
    [`${TIMES} ${using("SELECT $this (ex:times(?v, 5) AS ?value) { $this ex:q ?v }")}`, ["10", "15"]],
    [
      `ex:top sh:parameter [ sh:path ex:of ] ; sh:select "SELECT ?v { $of ex:q ?v } ORDER BY DESC(?v)" .
       ${using("SELECT $this ?value { BIND(ex:top($this) AS ?value) }")}`,
      ["3"],
    ],
    [
      `ex:isQ sh:parameter [ sh:path ex:v ] ; sh:ask "ASK { [] ex:q $v }" .
       ${using("SELECT $this ?value { $this ex:p ?value FILTER(!ex:isQ(?value)) }")}`,
      ["1"],
    ],
    [
      `ex:Having a sh:SPARQLTargetType ; sh:parameter [ sh:path ex:number ] ; sh:select "SELECT ?this { ?this ex:p $number }" .
       [] sh:target [ a ex:Having ; ex:number 7 ] ; sh:path ex:q ; sh:minCount 1 .`,
      ["ex:q: expected at least 1 value"],
    ],
    [
      `ex:C sh:parameter [ sh:path ex:below ] ; sh:validator [ sh:ask "ASK { FILTER($value < $below) }" ] .
       [] sh:targetClass ex:Thing ; sh:path ex:q ; ex:below 3 .`,
      ["ex:q: expected a value that meets ex:below 3"],
    ],
    [
      `ex:isQ sh:parameter [ sh:path ex:v ] ; sh:ask "ASK { [] ex:q $v }" .
       [] sh:targetClass ex:Thing ; sh:path ex:p ; sh:expression [ ex:isQ ( sh:this ) ] .`,
      ["ex:p: expected sh:expression to be true"],
    ],
  ])("%s", async (shapes, expected) => {
    expect(await messagesOf(shapes)).toEqual(expected);
  });
});

it("validates a closure's nodes too, in its own block only", async () => {
  const { results } = await examplesIn({
    "a/bblock.json": { shaclClosures: ["closure.ttl"] },
    "a/closure.ttl": `${PREFIXES}ex:y a ex:Thing .`,
    "a/rules.shacl": `${PREFIXES}[] sh:targetClass ex:Thing ; sh:path ex:p ; sh:minCount 1 .`,
    "a/tests/data.ttl": PREFIXES + DATA,
    "b/bblock.json": { dependsOn: ["test.a"] },
    "b/tests/data.ttl": PREFIXES + DATA,
  });
  expect(results.map(({ shacl, diagnostics }) => [shacl.violations, diagnostics.length])).toEqual([
    [1, 1],
    [0, 0],
  ]);
});
