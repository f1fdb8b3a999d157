import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  blockOf,
  canonical,
  codesIn,
  DECLARES,
  dataset,
  frame,
  listOf,
  reference,
  roundTrip,
  SDO,
  TURTLE,
  text,
} from "./support.js";

const EX = "https://example.org/";
const XSD = "http://www.w3.org/2001/XMLSchema#";
const person = (id, more) => ({
  ...(id && { "@id": id }),
  "@type": ["schema:Person"],
  "schema:name": id ?? "Ann",
  ...more,
});
const lab = (more) => ({ "@id": `${EX}lab`, "@type": ["schema:Organization"], "schema:name": "Lab", ...more });
const without = ({ "@context": _, ...rest }) => rest;

describe("the schema decides", () => {
  it("between an array and a single value, a list and a union's branches", async () => {
    const record = dataset({
      "schema:keywords": ["rain"],
      "schema:size": 1.5,
      "schema:creator": { "@list": [person(), lab(), { "@id": `${EX}other` }] },
    });
    expect(await roundTrip(record)).toEqual(record);
  });

  it("that a node is a reference where it offers one, and a copy where it does not", async () => {
    const framed = await roundTrip(
      dataset({ "schema:publisher": lab(), "schema:provider": [person(undefined, { "schema:affiliation": lab() })] }),
    );
    expect(framed["schema:publisher"]).toEqual(lab());
    expect(framed["schema:provider"][0]["schema:affiliation"]).toEqual({ "@id": `${EX}lab` });
  });

  it("on the spelling of an IRI", async () => {
    const schema = {
      properties: {
        "@id": { pattern: "^ex:" },
        "@type": { const: `${EX}Thing` },
        kind: { enum: ["ex:big", "ex:small"] },
        page: { pattern: "^https:" },
      },
    };
    const context = { ex: EX, kind: { "@id": "ex:kind", "@type": "@id" }, page: { "@id": "ex:page", "@type": "@id" } };
    const record = { "@context": context, "@id": "ex:a", "@type": `${EX}Thing`, kind: "ex:big", page: `${EX}p` };
    expect(await roundTrip(record, blockOf(schema, context))).toMatchObject(record);
  });

  it("by its conditions, so that no spelling slips past them", async () => {
    const isBook = { properties: { "@type": { type: "array", contains: { const: "Book" } } } };
    const schema = { if: isBook, then: { required: ["tag"], properties: { tag: listOf(text) } } };
    const options = blockOf(schema, { "@vocab": EX });
    const book = { "@context": { "@vocab": EX }, "@type": ["Book"], tag: ["a"] };
    expect(await roundTrip(book, options)).toMatchObject(book);
    const [untagged] = await frame("r.ttl", `[] a <${EX}Book> .`, options);
    expect(untagged.diagnostics).toMatchObject([{ message: expect.stringContaining('"tag" is missing') }]);
  });

  it("whether there is a @context, and which terms it holds", async () => {
    const context = { ex: EX, unused: "https://unused.example/", name: "ex:name" };
    const framed = async (schema) => (await frame("r.ttl", `[] <${EX}name> "a" .`, blockOf(schema, context)))[0];
    const properties = { name: text };
    expect((await framed({ properties })).record["@context"]).toMatchObject({ ex: EX, name: "ex:name" });
    expect((await framed({ properties })).record["@context"]).not.toHaveProperty("unused");
    expect(await framed({ properties, additionalProperties: false })).toMatchObject({
      valid: true,
      record: { name: "a" },
    });
    const named = await framed({ properties: { ...properties, "@context": { const: `${EX}context.jsonld` } } });
    expect(named).toMatchObject({ valid: true, record: { "@context": `${EX}context.jsonld`, name: "a" } });
  });

  it("that several nodes stand in a @graph", async () => {
    const schema = { required: ["@graph"], properties: { "@graph": listOf({ properties: { tag: listOf(text) } }) } };
    const record = {
      "@context": { "@vocab": EX },
      "@graph": [
        { "@id": `${EX}a`, tag: ["x"] },
        { "@id": `${EX}b`, tag: ["y"] },
      ],
    };
    expect(await roundTrip(record, blockOf(schema, { "@vocab": EX }))).toMatchObject(record);
  });
});

describe("a context", () => {
  const GEO = "https://purl.org/geojson/vocab#";
  const context = {
    geojson: GEO,
    id: "@id",
    type: "@type",
    featureType: "@type",
    Feature: "geojson:Feature",
    Point: "geojson:Point",
    properties: "@nest",
    title: `${EX}title`,
    geometry: {
      "@id": "geojson:geometry",
      "@context": { coordinates: { "@id": "geojson:coordinates", "@container": "@list" } },
    },
    links: {
      "@id": `${EX}link`,
      "@context": {
        href: { "@id": `${EX}target`, "@type": "@id" },
        title: `${EX}label`,
        rel: { "@id": `${EX}rel`, "@type": "@id", "@context": { "@base": `${EX}relation/` } },
      },
    },
  };
  const geometry = {
    type: "object",
    required: ["type"],
    properties: { type: { enum: ["Point"] }, coordinates: { type: "array" } },
  };
  const feature = {
    type: "object",
    required: ["type", "geometry", "properties"],
    properties: {
      id: text,
      type: { const: "Feature" },
      featureType: text,
      geometry: { oneOf: [{ type: "null" }, geometry] },
      properties: { oneOf: [{ type: "null" }, { type: "object", properties: { title: listOf(text) } }] },
      links: listOf({ required: ["href"], properties: { href: text, rel: text, title: text } }),
    },
  };

  it("with scoped terms and @nest gives a GeoJSON feature", async () => {
    const record = {
      id: `${EX}f`,
      type: "Feature",
      featureType: `${EX}Well`,
      geometry: {
        type: "Point",
        coordinates: [
          [1.5, 2],
          [3, 3],
        ],
      },
      properties: { title: ["Well"], [`${EX}depth`]: 3 },
      links: [{ href: `${EX}x`, rel: "self", title: "Itself" }],
    };
    expect(without(await roundTrip({ "@context": context, ...record }, blockOf(feature, context)))).toEqual(record);
  });

  it("gets back the null and the empty nest that a graph cannot show", async () => {
    const record = { type: "Feature", geometry: null, properties: {} };
    expect(without(await roundTrip({ "@context": context, ...record }, blockOf(feature, context)))).toEqual(record);
  });

  const map = (values) => ({ type: "object", additionalProperties: values });
  it.each([
    ["a language map", { "@container": "@language" }, map(text), { en: "a", de: "b" }],
    ["an id map", { "@container": "@id" }, map({ type: "object" }), { [`${EX}x`]: { name: "a" } }],
    ["a type map", { "@container": "@type" }, map({ type: "object" }), { Book: { name: "a" } }],
    ["an index map", { "@container": "@index", "@index": "code" }, map({ type: "object" }), { k: { name: "a" } }],
    ["a JSON literal", { "@type": "@json" }, { type: "object" }, { any: [1, null] }],
    ["a datatype", { "@type": `${XSD}int` }, { type: "integer" }, 5],
    ["a datatype, as text", { "@type": `${XSD}int` }, text, "5"],
    ["a term of a vocabulary", { "@type": "@vocab" }, { enum: ["big"] }, "big"],
    ["an empty list", { "@container": "@list" }, listOf(text), []],
    ["a reverse property", { "@reverse": `${EX}partOf` }, listOf({ properties: { name: text } }), [{ name: "a" }]],
  ])("with %s", async (_, definition, schema, value) => {
    const terms = { "@vocab": EX, it: definition };
    const record = { "@id": `${EX}a`, "@type": "Top", it: value };
    const options = blockOf({ properties: { "@type": { const: "Top" }, it: schema } }, terms);
    expect(without(await roundTrip({ "@context": terms, ...record }, options))).toEqual(record);
  });

  it("scoped to a class stays within that node", async () => {
    const terms = {
      name: `${EX}name`,
      part: `${EX}part`,
      Book: { "@id": `${EX}Book`, "@context": { name: `${EX}title` } },
    };
    const record = { "@type": "Book", name: "a", part: { name: "b" } };
    const schema = {
      required: ["name"],
      properties: { "@type": { const: "Book" }, name: text, part: { required: ["name"] } },
    };
    expect(without(await roundTrip({ "@context": terms, ...record }, blockOf(schema, terms)))).toEqual(record);
  });
});

describe("the graph stays the same", () => {
  it("with properties that the schema does not name", async () => {
    const framed = await roundTrip(
      dataset({ "schema:version": 2, [`${EX}note`]: { "@value": "x", "@language": "en" } }),
    );
    expect(framed).toMatchObject({ "schema:version": 2, [`${EX}note`]: { "@value": "x", "@language": "en" } });
  });

  it("with an IRI whose scheme is a prefix of the context", async () => {
    const options = blockOf({ properties: { "ex:a": text } }, { ex: EX, doi: "https://doi.org/" });
    await roundTrip({ "@context": { ex: EX }, "@id": "doi:10.1/x", "ex:a": "b" }, options);
  });

  it("with an organisation that is described twice", async () => {
    const twice = lab({ "schema:contactPoint": { "schema:email": "a@example.org" } });
    const framed = await roundTrip(dataset({ "schema:provider": [twice], "schema:publisher": twice }));
    expect([framed["schema:provider"][0], framed["schema:publisher"]]).toEqual([twice, twice]);
  });

  it.each(["schema:funder", "schema:sponsor"])(
    "also where the schema does not name its other place, %s",
    async (key) => {
      const twice = lab({ "schema:contactPoint": { "schema:email": "a@example.org" } });
      expect((await roundTrip(dataset({ [key]: twice, "schema:publisher": twice })))["schema:publisher"]).toEqual(
        twice,
      );
    },
  );

  it("and such an organisation is no fault of a record that has another", async () => {
    const twice = lab({ "schema:contactPoint": { "schema:email": "a@example.org" } });
    const record = dataset({ "schema:name": 7, "schema:publisher": twice, "schema:provider": twice });
    const [result] = await frame("r.nq", await canonical(record));
    expect(result.diagnostics.map(({ pointer }) => pointer)).toEqual(["/schema:name"]);
    expect(await canonical(result.record)).toBe(await canonical(record));
  });

  it("where the schema wants a plain text for an IRI, a date or a text in a language", async () => {
    const framed = await roundTrip(
      dataset({
        "schema:name": { "@value": "Rain", "@language": "en" },
        "schema:url": { "@id": `${EX}page` },
        "schema:dateModified": { "@value": "2020-01-01", "@type": `${XSD}date` },
        "schema:publisher": lab(),
      }),
    );
    expect(framed).toMatchObject({
      "schema:name": "Rain",
      "schema:url": `${EX}page`,
      "schema:dateModified": "2020-01-01",
      "schema:publisher": lab(),
    });
  });

  it("for any cycles and shared nodes", async () => {
    const ids = ["_:a", "_:b", `${EX}c`, `${EX}e`];
    const some = fc.subarray(ids).map((all) => all.map((id) => ({ "@id": id })));
    const property = fc.asyncProperty(fc.array(fc.tuple(some, some), { minLength: 4, maxLength: 4 }), async (links) => {
      const people = ids.map((id, at) =>
        person(id, { "schema:knows": links[at][0], [`${EX}saw`]: links[at][1], "schema:about": { "@id": `${EX}d` } }),
      );
      await roundTrip(dataset({ "schema:provider": people.slice(0, 1), [`${EX}others`]: people.slice(1) }));
    });
    await fc.assert(property, { seed: 1, numRuns: 25 });
  });

  it("or a warning says what differs", async () => {
    const [result] = await frame("r.ttl", `${TURTLE}:d a s:Dataset; s:name "Rain"; ${DECLARES};\n s:size 1.50 .`);
    expect(result).toMatchObject({
      valid: true,
      record: { "schema:size": 1.5 },
      diagnostics: [{ code: "frame-changed", line: 3 }],
    });
  });

  it("with a node that has no place, which gets a warning", async () => {
    const record = dataset({
      "schema:license": [{ "@id": `${EX}cc`, "schema:name": "CC" }],
      "@included": [{ "@id": `${EX}crumbs`, "schema:name": "Home" }],
    });
    const [result] = await frame("r.nq", await canonical(record));
    expect(result).toMatchObject({ valid: true, record: { "schema:license": [{ "@id": `${EX}cc` }] } });
    expect(result.diagnostics.map(({ message }) => message)).toEqual([
      expect.stringMatching(/cc has no place/),
      expect.stringMatching(/crumbs is not reached/),
    ]);
    expect(await canonical(result.record)).toBe(await canonical(record));
  });

  it("and a closed schema leaves such a node out, with a warning", async () => {
    const options = blockOf(
      { additionalProperties: false, required: ["link"], properties: { link: reference } },
      { "@vocab": SDO },
    );
    const [result] = await frame("r.ttl", `${TURTLE}[] s:link :x . :x s:name "X" .`, options);
    expect(result.record).toEqual({ link: { "@id": `${EX}x` } });
    expect(result.diagnostics).toMatchObject([{ code: "frame-unplaced", message: expect.stringMatching(/left out/) }]);
  });
});

describe("a place that a graph leaves open", () => {
  const CONTEXT = { "@vocab": SDO, parent: { "@reverse": `${SDO}hasPart`, "@type": "@id" } };

  it("in a tuple goes to the value that fits it", async () => {
    const pair = { type: "array", prefixItems: [text, { type: "integer" }] };
    const results = await frame("r.ttl", `${TURTLE}:x s:pair 1, "z" .`, blockOf({ properties: { pair } }, CONTEXT));
    expect(results).toMatchObject([{ valid: true, record: { pair: ["z", 1] } }]);
  });

  it("under a @reverse term leaves nothing unplaced", async () => {
    const block = blockOf({ required: ["name"], properties: { name: text, parent: text } }, CONTEXT);
    const record = { "@context": CONTEXT, name: "Part", parent: "https://example.org/whole" };
    expect(await roundTrip(record, block)).not.toHaveProperty("@included");
  });

  it("under the @reverse term of a branch that is not taken loses no triple", async () => {
    const anyOf = [{ properties: { name: { const: "Other" }, parent: text } }, { properties: { name: text } }];
    const block = blockOf({ required: ["name"], anyOf }, CONTEXT);
    const record = { "@context": CONTEXT, name: "Part", parent: "https://example.org/whole" };
    const [result] = await frame("r.nq", await canonical(record), block);
    expect(await canonical(result.record)).toBe(await canonical(record));
  });

  it("takes a plain text, with a warning, where the schema fixes the context", async () => {
    const block = blockOf(
      { properties: { "@context": { const: "https://schema.org" }, url: text } },
      { "@vocab": SDO },
    );
    const results = await frame("r.ttl", `${TURTLE}:x s:url "https://example.org/" .`, block);
    expect(results).toMatchObject([
      { valid: true, record: { url: "https://example.org/" }, diagnostics: [{ code: "frame-changed", line: 2 }] },
    ]);
  });
});

describe("framing hides no fault", () => {
  it.each([
    ["a missing property", "", /"schema:name" is missing/],
    ["two values for one", 's:name "a", "b";', /expected a string, found the array/],
    ["a number for a text", "s:name 5;", /expected a string, found the number 5/],
    ["a node for a text", "s:name :x;", /expected a string/],
    ["a faulty node where a reference would do", 's:name "a"; s:provider :ann;', /"schema:name" is missing/],
    [
      "a faulty node that is also mentioned elsewhere",
      's:name "a"; :saw :ann; s:provider :ann;',
      /"schema:name" is missing/,
    ],
  ])("%s", async (_, properties, message) => {
    const ann = properties.includes(":ann") ? ":ann a s:Person ." : "";
    const [result] = await frame("r.ttl", `${TURTLE}:d a s:Dataset; ${properties} ${DECLARES} . ${ann}`);
    expect(codesIn(result)).toEqual(["schema-violation"]);
    expect(result.diagnostics[0].message).toMatch(message);
  });
});

describe("a schema without a type is not slipped past", () => {
  it.each([
    ["by a single value", { contains: { const: "a" } }, '"b"'],
    ["by an array", { required: ["name"] }, "[ s:size 1 ]"],
    ["by a value object", { anyOf: [text, { type: "object", properties: { "@value": text } }] }, "42"],
  ])("%s", async (_, it, value) => {
    const results = await frame(
      "r.ttl",
      `${TURTLE}:x s:it ${value} .`,
      blockOf({ required: ["it"], properties: { it } }, { "@vocab": SDO }),
    );
    expect(results.map(codesIn)).toEqual([["schema-violation"]]);
  });
});

describe("a graph that would blow up", () => {
  const node = {
    type: "object",
    required: ["name"],
    properties: { name: text, left: { $ref: "#" }, right: { $ref: "#" } },
  };
  const ladder = (length) =>
    TURTLE +
    Array.from(
      { length },
      (_, at) => `:n${at} s:name "${at}"${at + 1 < length ? `; s:left :n${at + 1}; s:right :n${at + 1}` : ""} .`,
    ).join("\n");

  it.each([40, 3000])("stays small at %i levels that each double", async (length) => {
    const [result, second] = await frame(
      "r.ttl",
      ladder(length),
      blockOf({ ...node, required: [] }, { "@vocab": SDO }),
    );
    expect([result.valid, second]).toEqual([true, undefined]);
    expect(JSON.stringify(result.record).length).toBeLessThan(length * 400);
    expect((await canonical(result.record)).split("\n")).toHaveLength(length * 3 - 1);
  });

  it("is refused where every copy has to hold all the rest", async () => {
    const whole = { ...node, anyOf: [{ required: ["left", "right"] }, { properties: { name: { const: "39" } } }] };
    const [result] = await frame("r.ttl", ladder(40), blockOf(whole, { "@vocab": SDO }));
    expect(result.valid).toBe(false);
    expect(JSON.stringify(result.record).length).toBeLessThan(200_000);
  });
});
