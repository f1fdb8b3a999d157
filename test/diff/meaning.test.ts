import jsonld from "jsonld";
import { describe, expect, it } from "vitest";
import { diff } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import { blockOf, edited, messagesOf } from "./support.js";

const EX = "http://example.org/";
const SCHEMA = {
  type: "object",
  properties: {
    name: { type: "string" },
    tags: { type: "array", items: { type: "string" } },
    "ex:size": { type: "integer" },
    author: { type: "object", properties: { name: { type: "string" } } },
  },
};
const TERMS = { ex: EX, name: "ex:name", tags: "ex:tags", author: "ex:author", spare: "ex:spare" };
const files = (terms, schema = SCHEMA) => ({ "doc/schema.yaml": schema, "doc/context.jsonld": { "@context": terms } });
const sidesOf = (changes, before = {}) =>
  edited(files({ ...TERMS, ...before }), files({ ...TERMS, ...before, ...changes }));
const triplesOf = (record, terms) =>
  jsonld.canonize(
    { "@context": JSON.parse(JSON.stringify(terms)), ...record },
    { base: "file:///record", safe: false, format: "application/n-quads" },
  );

describe("a context", () => {
  it.each([
    [
      { ex: "http://example.org/moved/" },
      "the prefix `ex` now means `http://example.org/moved/`, and meant `http://example.org/`",
    ],
    [{ name: "ex:label" }, "the term `name` now means `http://example.org/label`, and meant `http://example.org/name`"],
    [{ name: undefined }, "the term `name` has no IRI any more, and meant `http://example.org/name`"],
    [{ name: { "@id": "ex:name", "@type": "ex:Text" } }, "the term `name` now has `@type` `http://example.org/Text`"],
    [{ tags: { "@id": "ex:tags", "@container": "@list" } }, "the term `tags` now has `@container` `@list`"],
    [
      { author: { "@reverse": "ex:author" } },
      "the term `author` now means `the reverse of http://example.org/author`, and meant `http://example.org/author`",
    ],
    [
      { author: { "@id": "ex:author", "@context": { name: "ex:fullName" } } },
      "the term `name` within `author` now means `http://example.org/fullName`, and meant `http://example.org/name`",
    ],
    [
      { spare: "ex:other" },
      "the term `spare` now means `http://example.org/other`, and meant `http://example.org/spare`",
    ],
  ])("breaks with %j", async (changes, message) => {
    const { blocks, passed } = await diff(...sidesOf(changes));
    const { verdict, witness, triples } = blocks[0].aspects.meaning;
    expect([passed, blocks[0].verdict, verdict, messagesOf(blocks[0])]).toEqual([false, "same", "breaking", [message]]);
    expect(triples.old).not.toEqual([]);
    expect(await triplesOf(witness, TERMS)).not.toBe(await triplesOf(witness, { ...TERMS, ...changes }));
  });

  it.each([
    ["an IRI written out", { name: `${EX}name` }, {}],
    ["a definition as a map", { name: { "@id": "ex:name" } }, {}],
    ["a container that gives the same triples", { tags: { "@id": "ex:tags", "@container": "@set" } }, {}],
  ])("is the same with %s", async (_, changes, before) => {
    const { blocks } = await diff(...sidesOf(changes, before));
    expect([blocks[0].aspects.meaning, blocks[0].changes]).toEqual([{ verdict: "same" }, []]);
  });

  it.each([
    ["a new term", { nick: "ex:nick" }, {}],
    ["a term for a property that had none", { name: "ex:name" }, { name: undefined }],
    ["the loss of a term that the schema never names", { spare: undefined }, {}],
  ])("is additive with %s", async (_, changes, before) => {
    const { blocks, passed } = await diff(...sidesOf(changes, before));
    expect([passed, blocks[0].aspects.meaning.verdict]).toEqual([true, "additive"]);
    expect(blocks[0].changes).toMatchObject([{ kind: "term", effect: "additive" }]);
  });

  it("breaks with a new term that takes a property away from @vocab", async () => {
    const { blocks } = await diff(...sidesOf({ name: "ex:label" }, { "@vocab": EX, name: undefined }));
    expect(blocks[0].aspects.meaning).toMatchObject({
      verdict: "breaking",
      triples: { old: [expect.stringContaining(`<${EX}name>`)] },
    });
  });

  it("is left open where each record has to bring the term itself", async () => {
    const own = { required: ["name"], properties: { name: { const: `${EX}name` } }, type: "object" };
    const schema = { type: "object", required: ["@context"], properties: { "@context": own, name: true } };
    const { blocks, passed } = await diff(
      ...edited(files(TERMS, schema), files({ ...TERMS, name: "ex:label" }, schema)),
    );
    expect([passed, blocks[0].aspects.meaning.verdict]).toEqual([true, "unknown"]);
  });

  it("reaches the blocks that use it, and prints the record with its triples", async () => {
    const shelf = {
      "shelf/schema.yaml": { type: "object", properties: { [`${EX}holds`]: { $ref: "../doc/schema.yaml" } } },
    };
    const sides = edited({ ...files(TERMS), ...shelf }, files({ ...TERMS, name: "ex:label" }));
    expect(blockOf(await diff(...sides), "shelf").aspects.meaning.verdict).toBe("breaking");
    const { code, stdout } = await runCli(["diff", ...sides]);
    expect(code).toBe(1);
    expect(stdout).toMatch(
      /blocks: doc, shelf\n.*\n +\{"name": (".+")\}\n +triples:\n +- \[\] <\S+name> \1 \.\n +\+ \[\] <\S+label> \1 \./,
    );
  });
});

it("counts a prefix of examples.yaml only where the schema uses it", async () => {
  const listing = (prefixes) => ({ "doc/examples.yaml": { prefixes, examples: [] } });
  const sources = { "doc/schema.yaml": SCHEMA, ...listing({ ex: EX, mine: EX }) };
  const verdictOf = async (prefixes) =>
    (await diff(...edited(sources, listing(prefixes)))).blocks[0].aspects.meaning.verdict;
  expect([await verdictOf({ ex: EX, mine: `${EX}a/` }), await verdictOf({ ex: `${EX}a/`, mine: EX })]).toEqual([
    "same",
    "breaking",
  ]);
});

it("compares the steps that turn a record into triples", async () => {
  const steps = (code) => ({ "doc/semantic-uplift.yaml": { additionalSteps: [{ type: "jq", code }] } });
  const { blocks } = await diff(...edited({ ...files(TERMS), ...steps(".") }, steps("del(.name)")));
  expect(blocks[0].aspects.meaning).toMatchObject({ verdict: "breaking", witness: { name: expect.any(String) } });
});
