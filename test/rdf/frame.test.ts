import fc from "fast-check";
import jsonld from "jsonld";
import { Parser } from "n3";
import { describe, expect, it } from "vitest";
import { stringifyJson } from "../../src/json/stringify.js";
import { frameGraph } from "../../src/rdf/frame/frame-graph.js";
import { writeNQuads } from "../../src/rdf/write-turtle.js";
import { documentOf, PREFIXES } from "../support/checks.js";

const EX = "http://example.org/";
const XSD = "http://www.w3.org/2001/XMLSchema#";
const quadsOf = (turtle) => new Parser().parse(PREFIXES + turtle);
const ours = async (quads, frame, loader?) =>
  JSON.parse(stringifyJson(await frameGraph(quads, documentOf(frame), loader, [])));

async function theirs(quads, frame) {
  const options = { format: "application/n-quads", useNativeTypes: true };
  const expanded = await jsonld.fromRDF(
    writeNQuads(quads, (iri) => iri),
    options,
  );
  // With native types, jsonld.js types each plain string, which the specification does not.
  const plain = JSON.stringify(expanded, (_, value) => (value === `${XSD}string` ? undefined : value));
  return jsonld.frame(JSON.parse(plain), structuredClone(frame));
}

/** Neither the order of values nor the labels of blank nodes are fixed. Those of `@list` and `route` are lists. */
function normal(value, isList = false) {
  if (typeof value === "string") return value.replace(/^_:.*/, "_:");
  if (!value || typeof value !== "object") return value;
  if (!Array.isArray(value)) {
    const entries = Object.entries(value).sort(([a], [b]) => a.localeCompare(b));
    return Object.fromEntries(entries.map(([key, it]) => [key, normal(it, key === "@list" || key === "route")]));
  }
  const items = value.map((it) => normal(it, isList));
  return isList ? items : items.sort((a, b) => JSON.stringify(a).localeCompare(JSON.stringify(b)));
}

const FLEET = quadsOf(`
  ex:fleet a ex:Fleet ; ex:ship ex:a, ex:b ; ex:name "Fleet"@en, "Flotte"@de .
  ex:a a ex:Ship ; ex:name "A" ; ex:tons 12 ; ex:draught 2.5e0 ; ex:afloat true ; ex:built "2001-02-03"^^xsd:date ;
    ex:route (ex:port "sea" (1 2)) ; ex:crew [ ex:name "Kim" ; ex:rank ex:Mate ] ; ex:home ex:port .
  ex:b a ex:Ship, ex:Wreck ; ex:name "B" ; ex:owner ex:fleet ; ex:route () .
  ex:port ex:name "Port" .`);

const CONTEXTS = {
  "no terms": {},
  "a prefix": { ex: EX, xsd: XSD },
  "a vocabulary, aliases and a base": { "@vocab": EX, "@base": EX, id: "@id", type: "@type", all: "@graph" },
  "coercion and containers": {
    ex: EX,
    Ship: "ex:Ship",
    Mate: "ex:Mate",
    ships: { "@id": "ex:ship", "@container": "@set", "@type": "@id" },
    home: { "@id": "ex:home", "@type": "@id" },
    rank: { "@id": "ex:rank", "@type": "@vocab" },
    built: { "@id": "ex:built", "@type": `${XSD}date` },
    route: { "@id": "ex:route", "@container": "@list" },
    names: { "@id": "ex:name", "@container": "@language" },
  },
  languages: { "@vocab": EX, "@language": "en", german: { "@id": "name", "@language": "de" } },
  maps: {
    "@vocab": EX,
    ship: { "@container": "@id" },
    owner: { "@container": "@type" },
    crew: { "@container": "@index" },
  },
  "scopes and nests": {
    "@version": 1.1,
    ex: EX,
    details: "@nest",
    tons: { "@id": "ex:tons", "@nest": "details" },
    crew: { "@id": "ex:crew", "@context": { called: "ex:name" } },
    Ship: { "@id": "ex:Ship", "@context": { title: "ex:name" } },
  },
};

const [Ship, name, ship, owner, tons, route] = ["Ship", "name", "ship", "owner", "tons", "route"].map((it) => EX + it);
const FRAMES = {
  everything: {},
  "a type": { "@type": Ship },
  "any type": { "@type": {} },
  "no type": { "@type": [], "@explicit": true },
  "a default type": { "@id": `${EX}port`, "@type": { "@default": Ship } },
  ids: { "@id": [`${EX}a`, `${EX}port`] },
  "a property": { [tons]: {} },
  "an absent property": { "@type": Ship, [tons]: [], "@requireAll": true },
  "a value": { [name]: "B" },
  "a value pattern": { [name]: { "@value": {}, "@language": "de" } },
  "a reference": { [owner]: { "@id": `${EX}fleet` } },
  "all of two": { "@requireAll": true, [name]: {}, [tons]: {} },
  "only what is listed": { "@type": Ship, "@explicit": true, [tons]: {}, [owner]: { "@omitDefault": true } },
  "a default": { "@type": Ship, [tons]: { "@default": 0 } },
  "nothing embedded": { "@type": `${EX}Fleet`, [ship]: { "@embed": "@never" } },
  "all embedded": { "@type": Ship, "@embed": "@always" },
  "a filter below": { "@type": `${EX}Fleet`, [ship]: { "@type": `${EX}Wreck` } },
  "a list's members": { "@id": `${EX}a`, [route]: { "@list": [{ "@embed": "@never" }] } },
  "a reverse property": { "@id": `${EX}port`, "@reverse": { [`${EX}home`]: { "@explicit": true } } },
  "no match": { "@type": `${EX}Raft` },
};

describe("framing gives what jsonld.js gives", () => {
  it.each(Object.keys(FRAMES))("for %s, in every context", async (kind) => {
    for (const [terms, context] of Object.entries(CONTEXTS)) {
      const frame = { ...(terms !== "no terms" && { "@context": context }), ...FRAMES[kind] };
      expect.soft(normal(await ours(FLEET, frame)), terms).toEqual(normal(await theirs(FLEET, frame)));
    }
  });

  it("for random graphs with circles", async () => {
    const node = fc.constantFrom("ex:a", "ex:b", "ex:c", "ex:d");
    const triple = fc.tuple(node, fc.constantFrom("ex:ship", "ex:owner"), fc.oneof(node, fc.constantFrom("1", '"x"')));
    const embed = fc.constantFrom("@once", "@always", "@never");
    const property = fc.asyncProperty(
      fc.array(triple, { minLength: 1 }),
      embed,
      embed,
      async (triples, outer, inner) => {
        const quads = quadsOf(triples.map((it) => `${it.join(" ")} .`).join("\n"));
        const frame = { "@context": { "@vocab": EX }, "@embed": outer, ship: { "@embed": inner } };
        expect(normal(await ours(quads, frame))).toEqual(normal(await theirs(quads, frame)));
      },
    );
    await fc.assert(property, { seed: 12, numRuns: 150 });
  });
});

describe("a frame", () => {
  it("may name its context, and use a reverse term", async () => {
    const loader = { load: async () => [{ "@vocab": EX, homeOf: { "@reverse": "home" } }] };
    const frame = { "@context": `${EX}context`, "@id": `${EX}port`, homeOf: { "@embed": "@never" } };
    expect(await ours(FLEET, frame, loader)).toEqual({ ...frame, name: "Port", homeOf: { "@id": `${EX}a` } });
  });

  it("keeps every digit of an integer", async () => {
    const framed = await frameGraph(quadsOf("ex:a ex:tons 12345678901234567890 ."), documentOf({}), undefined, []);
    expect(stringifyJson(framed)).toContain(": 12345678901234567890");
  });

  it.each([
    [[], /should be a map/],
    [{ "@embed": "@last" }, /"@embed" should be/],
    [{ "@set": {} }, /"@set" is not supported/],
    [{ "@id": "_:a" }, /cannot match a blank node/],
  ])("%j is refused", (frame, message) => expect(ours(FLEET, frame)).rejects.toThrow(message));
});
